// A list with no end.
// Press Run. Nothing sets the last node's next,
// and malloc does not make it NULL.
#include <stdio.h>
#include <stdlib.h>

struct node {
  int value;
  struct node *next;
};

int main(void) {
  struct node *list = malloc(sizeof *list);
  list->value = 1;
  list->next = malloc(sizeof *list);
  list->next->value = 2;
  for (struct node *p = list; p; p = p->next)
    printf("%d\n", p->value);
  free(list->next);
  free(list);
  return 0;
}
