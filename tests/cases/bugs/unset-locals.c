/* Locals that are read before they are set, in each way that a value can be used. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct point { int x, y; };
struct flags { unsigned ready : 1, done : 1; };
static int twice(int n) { return 2 * n; } // finds unset: n, passed
static int forget(int fails) {
  int result;
  if (fails)
    result = -1;
  return result; // finds unset: result, Line 9
}
int main(void) {
  int total;
  double mean;
  char grade;
  long counts[4];
  struct point at;
  struct flags state;
  int given;
  total++; // finds unset: total, Line 15
  printf("%.0f\n", mean * 0); // finds unset: mean, Line 16
  if (grade == 'A') // finds unset: grade
    puts("best");
  counts[0] = counts[1] = counts[3] = 0;
  long sum = 0;
  for (int i = 0; i < 4; i++)
    sum += counts[i]; // finds unset: counts[2]
  at.x = 1;
  sum = at.x + at.y; // finds unset: at.y
  if (state.done) // finds unset: state.done
    puts("done");
  twice(given); // finds unset: given
  forget(0);
  for (int round = 0; round < 2; round++) {
    int best;
    if (round == 0)
      best = 5;
    sum = best; // finds unset: best
  }
  return 0;
}
