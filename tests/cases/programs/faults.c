#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  int local = 0, *numbers = calloc(4, sizeof *numbers);
  char *text = strdup("abc"), *word = malloc(3);
  numbers[4] = 1;            /* overflow */
  local = numbers[-1];       /* overflow */
  sscanf("long", "%s", word); /* overflow */
  free(&local);              /* bad-free */
  free(numbers + 1);         /* bad-free */
  free(text);
  printf("%s\n", text);      /* use-after-free */
  free(realloc(text, 9));    /* use-after-free */
  free(numbers);
  free(word);
  free(word);                /* double-free */
}
