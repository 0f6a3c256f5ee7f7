/* A library function writes to a literal. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  char *greeting = "hello";
  strcpy(greeting, "bye"); // finds crash: greeting, literal
}
