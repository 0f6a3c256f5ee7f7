// A copy onto itself.
// Press Run. Only memmove may copy between
// ranges that overlap.
#include <stdio.h>
#include <string.h>

int main(void) {
  int queue[5] = {1, 2, 3, 4, 5};
  memcpy(queue, queue + 1, 4 * sizeof(int));
  printf("%d is next\n", queue[0]);
  return 0;
}
