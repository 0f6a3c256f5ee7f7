#include <stdio.h>
#include <stdlib.h>
int main(void) {
  char *s = strdup("a-b");
  printf("%s %zu\n", strchr(strcpy(s, "c-d"), '-'), strlen(s)); // prints -d 3
  free(s);
}
