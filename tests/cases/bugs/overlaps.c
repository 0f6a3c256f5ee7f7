/* Copies within one array. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  char text[32] = "abcdef";
  int numbers[4] = {1, 2, 3, 4};
  memmove(numbers, numbers + 1, 3 * sizeof *numbers);
  memcpy(numbers, numbers + 2, 2 * sizeof *numbers);
  memcpy(numbers, numbers + 1, 3 * sizeof *numbers); // finds overlap: numbers, memmove
  strcpy(text + 1, text); // finds overlap: text
  strcat(text, text); // finds overlap: strcat
  sprintf(text, "%s!", text); // finds overlap: sprintf
}
