#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct allocator {
  void *(*take)(size_t);
  void (*give)(void *);
};
static const struct allocator standard = {malloc, free};
int main(void) {
  void (*release)(void *) = free;
  char *a = standard.take(10);
  char *b = standard.take(20);
  standard.give(a);
  release(b);
}
