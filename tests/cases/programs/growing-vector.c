#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  int **items = NULL;
  size_t capacity = 0;
  for (size_t i = 0; i < 40; i++) {
    if (i == capacity)
      items = realloc(items, (capacity = 2 * capacity + 1) * sizeof *items);
    items[i] = malloc(sizeof(int));
  }
  for (size_t i = 0; i < 38; i++)
    free(items[i]);
  items = realloc(items, 39 * sizeof *items); /* leak */
  free(items[38]);
  free(items);
}
