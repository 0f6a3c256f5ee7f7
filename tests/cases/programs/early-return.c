#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int parse(const char *text) {
  char *copy = strdup(text);
  if (*copy == '-')
    return -1; /* leak */
  const int length = (int)strlen(copy);
  free(copy);
  return length;
}
int main(void) {
  return parse("12") + parse("-1") - 1;
}
