/* Who freed it, and what cannot be freed. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct link { int key; struct link *next; };
int main(void) {
  struct link *first = calloc(1, sizeof *first), *same = first;
  free(first);
  int key = same->key; // finds use-after-free: same->key, Line 8, first
  free(same); // finds double-free: same, first
  int *old = malloc(8), *grown = realloc(old, 64);
  old[0] = 1; // finds use-after-free: old[0], realloc
  char *name = strdup("Ada");
  free(name);
  key = (int)strlen(name); // finds use-after-free: strlen, name
  int *inside = grown + 1, *local = &key;
  free(inside); // finds bad-free: inside, 4 bytes
  free(local); // finds bad-free: local, key
  char *constant = "text";
  free(constant); // finds bad-free: constant, literal
  free(grown);
}
