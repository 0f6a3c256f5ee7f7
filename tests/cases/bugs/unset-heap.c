/* What malloc and realloc leave unset, and what carries that along. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct item { int key; struct item *next; };
int main(void) {
  int *scores = malloc(3 * sizeof *scores);
  scores[0] = scores[1] = 1;
  int sum = scores[0] + scores[2]; // finds unset: scores[2], Line 7, malloc
  int *more = calloc(2, sizeof *more);
  more = realloc(more, 4 * sizeof *more);
  sum = more[1];
  sum += more[3]; // finds unset: more[3], Line 11, realloc
  struct item *first = malloc(sizeof *first);
  first->key = 1;
  struct item copy = *first;
  if (copy.next) // finds unset: copy.next, Line 16
    puts("more");
  int moved[3];
  memcpy(moved, scores, sizeof moved);
  sum = moved[1];
  sum = moved[2] + 1; // finds unset: moved[2]
  unsigned char *bytes = malloc(4);
  bytes[0] = bytes[1] = bytes[2] = 0;
  sum = *(int *)bytes > 0; // finds unset
  free(bytes);
  free(first);
  free(more);
  free(scores);
}
