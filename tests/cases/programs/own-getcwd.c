#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char *getcwd(const char *text) {
  return strcpy(malloc(strlen(text) + 1), text);
}
int main(void) {
  long double sum = 0;
  char *p = getcwd("mine");
  for (double x = 0.5;
       x < 4 &&
       sum < 100;
       x *= 2)
    sum += x;
  printf("%Lg %g %s\n", sum, 0.25, p);
  free(p);
}
