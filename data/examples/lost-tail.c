// A list loses its tail.
// Press Run, then step. Freeing the head
// frees nothing that it points to.
#include <stdio.h>
#include <stdlib.h>

struct node {
  int value;
  struct node *next;
};

int main(void) {
  struct node *list = NULL;
  for (int i = 1; i <= 3; i++) {
    struct node *n = malloc(sizeof *n);
    n->value = i;
    n->next = list;
    list = n;
  }
  printf("first: %d\n", list->value);
  free(list);
  return 0;
}
