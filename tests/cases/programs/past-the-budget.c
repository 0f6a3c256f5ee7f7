#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct node {
  int value;
  struct node *next;
};
static struct node *kept;
int main(void) {
  char *early = malloc(3);
  early = NULL; /* leak */
  volatile long sum = 0;
  for (long i = 0; i < 300000; i++)
    sum += i;
  kept = calloc(1, sizeof *kept);
  kept->next = calloc(1, sizeof *kept);
  char *held = malloc(5);
  exit(early == held);
}
