#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  char *text;
  size_t n;
  FILE *f = open_memstream(&text, &n);
  for (int i = 0; i < 100; i++) fprintf(f, "%9999d", i);
  fclose(f);
  free(text);
  free(text); // finds bad-free
}
