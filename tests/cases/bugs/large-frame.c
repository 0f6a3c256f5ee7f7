/* More than the stack holds. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) { // finds crash: stack, malloc
  int table[4000][4000];
  table[0][0] = 1;
  return table[0][0];
}
