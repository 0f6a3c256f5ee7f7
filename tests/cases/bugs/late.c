/* Bugs after more lines than are followed. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  int marks[3] = {0}, never;
  long sum = 0;
  for (int i = 0; i < 150000; i++)
    sum += i;
  for (int i = 0; i <= 3; i++)
    marks[i] = 1; // finds overflow: marks[3]
  sum += never; // finds unset: never
}
