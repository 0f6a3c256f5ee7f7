/* The second pointer of a chain is the null one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct link { int key; struct link *next; };
int main(void) {
  struct link *list = malloc(sizeof *list);
  list->next = NULL;
  list->key = 1;
  return list->key + list->next->key; // finds crash: list->next->key, list->next is NULL, line 8
}
