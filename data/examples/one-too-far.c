// One push too many.
// Press Run. The fourth item lands on the
// member that comes after the array.
#include <stdio.h>

struct stack {
  int items[3];
  int count;
};

int main(void) {
  struct stack pile = {{0}, 0};
  for (int i = 0; i <= 3; i++) {
    pile.items[i] = 10 * (i + 1);
    pile.count++;
  }
  printf("%d items\n", pile.count);
  return 0;
}
