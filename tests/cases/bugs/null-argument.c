/* A library function follows it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static size_t measure(const char *text) {
  return strlen(text); // finds crash: text, NULL, Line 9
}
int main(void) {
  return (int)measure(NULL);
}
