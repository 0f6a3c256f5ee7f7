#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char *cache;
static void clean_up(void) {
  free(cache);
}
int main(void) {
  cache = malloc(30);
  atexit(clean_up);
}
