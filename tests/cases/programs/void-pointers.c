#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void *box(void *content) {
  void *cell = malloc(2 * sizeof(void *));
  memcpy(cell, &content, sizeof content);
  return cell;
}
int main(void) {
  void *outer = box(box(malloc(5)));
  free(outer); /* leak leak */
}
