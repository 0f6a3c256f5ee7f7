/* Each of the malloc family, a wrapper, and blocks that are kept and lost. */
#define _GNU_SOURCE
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { struct node *next; char text[40]; };
static void *kept[4];

static void *xmalloc(size_t size) {
  return malloc(size);
}

static void lose_a_list(void) {
  struct node *list = NULL;
  for (int i = 0; i < 10; i++) {
    struct node *node = xmalloc(sizeof *node);
    node->next = list;
    list = node;
  }
}

static void wipe_the_stack(void) {
  volatile char junk[8192];
  for (size_t i = 0; i < sizeof junk; i++)
    junk[i] = 0;
}

int main(void) {
  lose_a_list();
  wipe_the_stack();
  kept[0] = realloc(calloc(3, 7), 100);
  kept[1] = strdup("kept");
  posix_memalign(&kept[2], 64, 50);
  kept[3] = reallocarray(NULL, 4, 5);
  free(aligned_alloc(32, 64));
  free(memalign(16, 9));
  free(NULL);
  puts("done");
  return 0;
}
