#include <stdio.h>
#include <stdlib.h>
#include <string.h>
union value {
  double real;
  char *text;
  long whole;
};
int main(void) {
  union value a, *b = malloc(sizeof *b);
  a.text = strdup("on the stack");
  b->text = strdup("in the heap");
  a.real = 2.5; /* leak */
  free(b->text);
  free(b);
}
