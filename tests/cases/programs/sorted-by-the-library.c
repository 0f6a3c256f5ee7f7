#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int compare(const void *a, const void *b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}
int main(void) {
  char **words = calloc(3, sizeof *words);
  words[0] = strdup("pear");
  words[1] = strdup("fig");
  words[2] = strdup("apple");
  qsort(words, 3, sizeof *words, compare);
  free(words[0]);
  free(words[2]);
  words[1] = NULL; /* leak */
  free(words);
}
