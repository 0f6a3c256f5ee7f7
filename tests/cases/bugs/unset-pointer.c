/* A pointer that was never set. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct cell { int value; struct cell *next; };
int main(void) {
  struct cell *last;
  last->next = NULL; // finds unset: last, Line 7 // finds crash: last->next, never set
}
