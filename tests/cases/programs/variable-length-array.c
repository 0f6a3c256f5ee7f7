#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void fill(int count) {
  char *rows[count];
  for (int i = 0; i < count; i++)
    rows[i] = malloc(6);
  free(rows[0]);
} /* leak */
int main(void) {
  fill(3);
}
