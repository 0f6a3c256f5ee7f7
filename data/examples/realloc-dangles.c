// Left behind by realloc.
// Press Run. The array moves, and last
// still points to where it was.
#include <stdio.h>
#include <stdlib.h>

int main(void) {
  int *scores = calloc(4, sizeof *scores);
  int *last = &scores[3];
  char *name = calloc(8, 1);
  *last = 42;
  scores = realloc(scores, 8 * sizeof *scores);
  printf("%d\n", *last);
  free(scores);
  free(name);
  return 0;
}
