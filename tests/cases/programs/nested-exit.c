#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void fail(const char *why) {
  char *copy = strdup(why);
  exit(copy[0] == 'x');
}
static void work(void) {
  int *lost = malloc(12);
  lost = malloc(24); /* leak */
  fail(lost ? "done" : "x");
}
int main(void) {
  char *held = malloc(7);
  work();
  free(held);
}
