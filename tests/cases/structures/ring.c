#include <stdlib.h>
struct link { struct link *next, *prev; int value; } *ring;
void add_after(struct link *at, int value) {
  struct link *n = malloc(sizeof *n);
  *n = (struct link){at->next, at, value};
  at->next->prev = n;
  at->next = n;
}
void remove_link(struct link *n) {
  n->prev->next = n->next;
  n->next->prev = n->prev;
  free(n);
}
void change(int value) {
  struct link *at = ring;
  for (int i = rand() % 5; i > 0; i--)
    at = at->next;
  if (at != ring && rand() % 4 == 0)
    remove_link(at);
  else
    add_after(at, value);
}
int main(int argc, char **argv) {
  srand(atoi(argv[1]));
  ring = malloc(sizeof *ring);
  *ring = (struct link){ring, ring, 0};
  for (int i = 1; i < atoi(argv[2]); i++)
    change(i);
}
