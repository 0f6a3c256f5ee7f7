#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <setjmp.h>
static jmp_buf out;
static void deep(void) {
  char *scratch = malloc(11);
  longjmp(out, scratch != NULL); /* leak */
}
int main(void) {
  if (!setjmp(out))
    deep();
  return 0;
}
