#include <stdio.h>
#include <stdlib.h>
struct entry { char *word; int hash; struct entry *next; };
struct table { int size, count; struct entry **bins; } *table;
void put(struct entry **bins, int size, struct entry *e) {
  e->next = bins[e->hash % size];
  bins[e->hash % size] = e;
}
void grow(void) {
  struct entry **bins = calloc(2 * table->size, sizeof *bins);
  for (int i = 0; i < table->size; i++) {
    for (struct entry *e; (e = table->bins[i]);) {
      table->bins[i] = e->next;
      put(bins, 2 * table->size, e);
    }
  }
  free(table->bins);
  table->bins = bins;
  table->size *= 2;
}
void add(int hash) {
  struct entry *e = calloc(1, sizeof *e);
  e->hash = hash;
  e->word = malloc(5);
  sprintf(e->word, "w%d", hash);
  put(table->bins, table->size, e);
  if (++table->count > 2 * table->size)
    grow();
}
int main(int argc, char **argv) {
  srand(atoi(argv[1]));
  table = malloc(sizeof *table);
  *table = (struct table){2, 0, calloc(2, sizeof *table->bins)};
  for (int i = 0; i < atoi(argv[2]); i++)
    add(rand() % 1000);
}
