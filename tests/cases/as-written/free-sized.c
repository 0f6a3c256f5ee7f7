#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void free_sized(void *, size_t);
void free_aligned_sized(void *, size_t, size_t);
int main(void) {
  free_sized(malloc(4), 4);
  free_aligned_sized(aligned_alloc(64, 64), 64, 64);
}
