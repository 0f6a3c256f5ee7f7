/* Indexes outside local, global and member arrays. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define SIZE 4
struct stack { int items[SIZE]; int top; };
struct pupil { char name[4]; int year; };
int seen[SIZE];
int main(void) {
  int marks[SIZE] = {0};
  int grid[2][3] = {{0}};
  struct stack pile = {{0}, SIZE - 1};
  struct pupil class[2] = {{"Al", 1}, {"Bo", 2}};
  static short table[3];
  int n = 3, sum = 0, before = -1;
  int sized[n];
  for (int i = 0; i <= SIZE; i++)
    marks[i] = i; // finds overflow: marks[4], 4 ints, <=
  sum += seen[SIZE]; // finds overflow: seen[4]
  sum += table[before]; // finds overflow: table[-1], before, line 15
  grid[0][n] = 1; // finds overflow: grid[0][3]
  pile.items[++pile.top] = 7; // finds overflow: pile.items[4]
  class[n - 1].year = 3; // finds overflow: class[2].year
  sized[n] = 0; // finds overflow: sized[3]
  return sum * 0;
}
