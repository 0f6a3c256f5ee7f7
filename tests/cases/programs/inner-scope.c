#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  char *outer = NULL;
  for (int i = 0; i < 3; i++) {
    char *inner = malloc(4);
    if (i == 1)
      outer = inner;
    else
      free(inner);
  }
  free(outer);
}
