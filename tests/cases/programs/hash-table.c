#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct entry {
  char *key;
  struct entry *next;
};
static struct {
  int count;
  struct entry *buckets[2][4];
} table;
int main(void) {
  for (int i = 0; i < 30; i++) {
    struct entry *e = malloc(sizeof *e), **bucket = &table.buckets[i % 2][i % 3];
    e->key = malloc(8);
    snprintf(e->key, 8, "k%d", i);
    e->next = *bucket;
    *bucket = e;
  }
  table.buckets[1][2] = NULL; /* leak leak */
  return 0;
}
