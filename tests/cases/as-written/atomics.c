#include <stdatomic.h>
#include <stdio.h>
atomic_int count;
int main(void) {
  count += 2;
  printf("%d\n", atomic_fetch_add(&count, 1)); // prints 2
}
