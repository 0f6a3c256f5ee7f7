// Rows freed too late.
// Press Run. The array of rows goes first,
// and the loop then reads a freed block.
#include <stdlib.h>

int main(void) {
  int **rows = malloc(3 * sizeof *rows);
  for (int i = 0; i < 3; i++)
    rows[i] = calloc(4, sizeof(int));
  rows[2][1] = 7;
  free(rows);
  for (int i = 0; i < 3; i++)
    free(rows[i]);
  return 0;
}
