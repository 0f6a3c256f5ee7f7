#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  char *words = strdup("a b c");
  strtok(words, " ");
  fwrite(&words, sizeof words, 1, tmpfile());
  words = NULL; // finds leak: words
}
