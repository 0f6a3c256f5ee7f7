/* Library functions that write too much. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct pupil { char name[4]; int year; };
char title[4];
int main(void) {
  char a[4], b[6] = "abc", c[4], d[4], e[4], f[4], g[4];
  int numbers[2], four[4] = {0};
  float small;
  struct pupil pupil;
  strcpy(a, "four"); // finds overflow: a, \0, 5
  strcat(b, "defg"); // finds overflow: b, 8
  sprintf(c, "%d", 123456); // finds overflow: c, sprintf
  // input lengthy 1.5
  scanf("%s", d); // finds overflow: d, %3s
  scanf("%lf ", &small); // finds overflow: small, float
  // input another line
  fgets(e, 20, stdin); // finds overflow: e, fgets
  // input 0123456789
  fread(f, 1, 8, stdin); // finds overflow: f, fread
  strncpy(g, "a", 5); // finds overflow: g
  memcpy(numbers, four, sizeof four); // finds overflow: numbers, 4 ints
  memset(title, 0, 100); // finds overflow: title, 100
  strcpy(pupil.name, "Grace"); // finds overflow: pupil.name
  char huge[8];
  memset(huge, 'x', 4000); // finds overflow: huge
  puts("still here"); // prints still here
}
