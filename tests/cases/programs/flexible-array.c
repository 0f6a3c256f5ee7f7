#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct table {
  int count;
  char *names[];
};
int main(void) {
  struct table *t = malloc(sizeof *t + 3 * sizeof(char *));
  for (t->count = 0; t->count < 3; t->count++)
    t->names[t->count] = strdup("name");
  free(t->names[0]);
  free(t); /* leak */
}
