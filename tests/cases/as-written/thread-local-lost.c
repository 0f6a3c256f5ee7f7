#include <stdio.h>
#include <stdlib.h>
#include <string.h>
_Thread_local int count = 5;
_Thread_local int *kept;
int main(void) {
  kept = malloc(4);
  kept = NULL; // finds leak: kept
}
