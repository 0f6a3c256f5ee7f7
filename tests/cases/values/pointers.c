#include <stdlib.h>
#include <string.h>
struct node { int key; struct node *next; char *name; int (*order)(int, int); };
int spare[4] = {1, 2, 3, 4};
void check(void) {}
int ascending(int a, int b) { return a - b; }
void visit(struct node **link, int depth, int *counter) {
  int own = depth * 2;
  ++*counter;
  if (*link)
    visit(&(*link)->next, depth + 1, &own);
  else
    check();
}
int main(void) {
  struct node *list = NULL;
  const char *literal = "constant";
  const char *inside = literal + 3;
  int count = 0, *third = &spare[2];
  for (int i = 0; i < 3; i++) {
    struct node *n = malloc(sizeof *n);
    *n = (struct node){i, list, strdup(literal + i), ascending};
    list = n;
  }
  char *middle = list->name + 2;
  visit(&list, 0, &count);
  exit(0);
}
