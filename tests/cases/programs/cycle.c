#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct node {
  int value;
  struct node *next;
};
int main(void) {
  struct node *a = malloc(sizeof *a), *b = malloc(sizeof *b);
  a->next = b;
  b->next = a;
  a = NULL;
  b = NULL; /* leak */
  return 0;
}
