#include <stdlib.h>
struct node { char *name; struct node *next; };
int main(void) {
  struct node *head = calloc(1, sizeof *head), *same = head;
  head->name = malloc(5);
  char *first = malloc(2), *second = first;
  if (first) second[2] = 0; /* not first */ // finds overflow: second
  free(first);
  free(head); // finds leak: head->name
  return same->next != NULL; // finds use-after-free: same
}
