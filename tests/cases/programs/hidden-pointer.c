#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  size_t hidden = ~(size_t)malloc(8);
  char *end = (char *)malloc(4) + 4;
  free((void *)~hidden);
  free(end - 4);
}
