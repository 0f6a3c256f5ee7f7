/* Strings that have no end. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  char word[16];
  char joined[16];
  char full[3] = {'a', 'b', 'c'};
  char cut[8];
  word[0] = 'o';
  word[1] = 'k';
  size_t length = strlen(word); // finds unset: word, \0, 2
  strcat(joined, "x"); // finds unset: joined, \0
  length = strlen(full); // finds overflow: full, \0
  strncpy(cut, "lengthy", 4);
  length = strchr(cut, '!') != NULL; // finds unset: cut, \0
  return (int)(length * 0);
}
