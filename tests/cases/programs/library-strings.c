#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  char *a = strndup("truncated", 4), *b = NULL, *c = realpath("/", NULL);
  void *aligned = NULL;
  if (asprintf(&b, "%s-%d", a, 12) < 0 || posix_memalign(&aligned, 256, 100))
    return 1;
  printf("%s %.2s %s %d\n", a, b, c, (int)((size_t)aligned % 256));
  exit(0);
}
