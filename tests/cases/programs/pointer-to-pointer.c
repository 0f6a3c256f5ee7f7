#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct node {
  int value;
  struct node *next;
};
static void push(struct node **list, int value) {
  struct node *n = malloc(sizeof *n);
  *n = (struct node){value, *list};
  *list = n;
}
static void remove_odd(struct node **at) {
  while (*at) {
    if ((*at)->value % 2)
      *at = (*at)->next; /* leak */
    else
      at = &(*at)->next;
  }
}
struct node *list;
int main(void) {
  for (int i = 0; i < 7; i++)
    push(&list, i);
  remove_odd(&list);
}
