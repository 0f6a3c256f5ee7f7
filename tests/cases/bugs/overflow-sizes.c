/* Blocks that were asked for in the wrong measure. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef struct link { long key; struct link *next; } *Link;
int main(void) {
  int count = 6;
  Link a = malloc(sizeof(Link));
  a->next = NULL; // finds overflow: a->next, sizeof(Link), pointer, 16
  struct link *b = malloc(sizeof b);
  b->next = NULL; // finds overflow: sizeof b, 16
  struct link *c = (struct link *)malloc(sizeof(struct link *));
  c->next = NULL; // finds overflow: pointer, 16
  int *d = malloc(count);
  d[count - 1] = 0; // finds overflow: d[5], 6 bytes, sizeof(int)
  double *e = malloc(count * sizeof(int));
  e[4] = 0; // finds overflow: e[4], sizeof(int), double
  size_t bytes = count * sizeof(int);
  int *f = malloc(bytes);
  f[count] = 0; // finds overflow: f[6], 6 ints, last index is 5
  const char *text = "a long text";
  char *g = malloc(sizeof(text));
  strcpy(g, text); // finds overflow: g, sizeof(text), pointer
  void *all[] = {a, b, c, d, e, f, g};
  for (int i = 0; i < 7; i++)
    free(all[i]);
}
