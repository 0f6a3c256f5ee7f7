/* A read that fails leaves its target as it was. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  int age, height;
  char line[8];
  // input ten
  scanf("%d", &age);
  printf("%d\n", age > 0 && age < 0); // finds unset: age, Line 9, format
  scanf("%*s ");
  scanf("%d", &height);
  int tall = height > 180; // finds unset: height, ended
  fgets(line, sizeof line, stdin);
  tall = (int)strlen(line); // finds unset: line, ended
}
