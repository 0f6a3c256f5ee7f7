// A pointer outlives its variable.
// Press Run. Step back to see the frame that
// the pointer led into.
#include <stdio.h>

void find_best(int **best) {
  int score = 93;
  *best = &score;
}

int main(void) {
  int *winner = NULL;
  find_best(&winner);
  printf("%d\n", *winner);
  return 0;
}
