/* The same through pointers, which carry no length. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct row { int cells[2]; int total; };
double weights[2];
static void clear(int *values, int count) {
  for (int i = 0; i < count; i++)
    values[i] = 0; // finds overflow: values[3], marks
}
static void mark(int *cells, int at) {
  cells[at] = 1; // finds overflow: cells[2]
}
static void fill(char *to) {
  for (int i = 0; i < 500; i++)
    *to++ = 'x'; // finds overflow: line
}
int main(void) {
  int marks[3];
  char line[8];
  int single = 0;
  struct row row = {{0}, 0};
  clear(marks, 4);
  mark(row.cells, 2);
  fill(line);
  double *weight = weights;
  *(weight + 2) = 1; // finds overflow: *(weight + 2), weights
  int *one = &single;
  one[1] = 1; // finds overflow: one[1], single
  puts("still here"); // prints still here
}
