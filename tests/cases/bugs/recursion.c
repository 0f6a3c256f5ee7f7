/* The case that should end it is stepped over. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int halve(int n) {
  if (n == 0)
    return 0;
  return 1 + halve(n - 2); // finds crash: recursion
}
int main(void) {
  return halve(7);
}
