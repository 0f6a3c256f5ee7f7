#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct pair {
  char *a, *b;
};
struct wide {
  long numbers[4];
  char *text;
};
static struct pair make_pair(void) {
  struct pair p = {malloc(1), malloc(2)};
  return p;
}
static struct wide make_wide(struct pair from) {
  free(from.a);
  return (struct wide){{0}, from.b};
}
static void finish(struct wide w) {
  free(w.text);
}
int main(void) {
  finish(make_wide(make_pair()));
}
