#include <stdlib.h>
struct node { int value; struct node *next; } *list;
struct node **at(int index) {
  struct node **link = &list;
  while (*link && index--)
    link = &(*link)->next;
  return link;
}
void insert(int index, struct node *n) {
  struct node **link = at(index);
  n->next = *link;
  *link = n;
}
struct node *take(int index) {
  struct node **link = at(index), *n = *link;
  if (n)
    *link = n->next;
  return n;
}
void reverse(void) {
  struct node *done = NULL;
  while (list) {
    struct node *rest = list->next;
    list->next = done;
    done = list;
    list = rest;
  }
  list = done;
}
void change(int choice) {
  struct node *n = choice < 5 ? calloc(1, sizeof *n) : choice < 8 ? take(rand() % 4) : NULL;
  if (choice == 8)
    reverse();
  else if (choice == 5)
    free(n);
  else if (n)
    insert(rand() % 6, n);
}
int main(int argc, char **argv) {
  srand(atoi(argv[1]));
  for (int i = 0; i < atoi(argv[2]); i++)
    change(rand() % 9);
}
