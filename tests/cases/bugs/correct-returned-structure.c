#include <stdio.h>
typedef struct { int value; } data;
data pop(data *top) {
  if (!top) {
    data none = {0};
    return none;
  }
  data found = *top;
  return found;
}
int main(void) {
  data top = {7};
  printf("%d\n", pop(&top).value); // prints 7
}
