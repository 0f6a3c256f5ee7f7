#include <stdlib.h>
#include <stdio.h>
char *bins[200000];
int counts[200000];
int main(void) {
  for (int i = 0; i < 9000; i++)
    printf("%.0d", counts[i]);
  bins[7] = malloc(8);
  bins[7] = NULL; // finds leak: bins[7]
}
