/* A search that finds nothing. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct link { int key; struct link *next; };
static struct link *find(struct link *list, int key) {
  while (list && list->key != key)
    list = list->next;
  return list;
}
int main(void) {
  struct link only = {1, NULL};
  struct link *found = find(&only, 2);
  only.key = 0;
  found->key = only.key; // finds crash: writes found->key, NULL, line 13, find
}
