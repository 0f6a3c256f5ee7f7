#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char *third(void) {
  return malloc(9);
}
static char *second(void) {
  return third();
}
static char *first(void) {
  char *p = second();
  return p;
}
int main(void) {
  free(first());
  first(); /* leak */
  return 0;
}
