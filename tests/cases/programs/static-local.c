#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char *buffer(size_t size) {
  static char *kept;
  kept = realloc(kept, size);
  return kept;
}
int main(void) {
  strcpy(buffer(8), "short");
  strcat(buffer(64), " and longer");
}
