#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct node {
  int value;
  struct node *next;
};
static struct node *count_down(int n) {
  if (n == 0)
    return NULL;
  struct node *head = malloc(sizeof *head);
  head->next = count_down(n - 1);
  return head;
}
int main(void) {
  struct node *list = count_down(6);
  list->next->next = NULL; /* leak */
  free(list->next);
  free(list);
}
