/* No finding: all stays within what C allows. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stddef.h>
struct packet { int length; char bytes[]; };
struct old_packet { int length; char bytes[1]; };
struct record { char name[4]; int year; };
static int sum(const int *from, const int *to) {
  int total = 0;
  while (from != to)
    total += *from++;
  return total;
}
static int *largest(int *a, int *b) { return *a > *b ? a : b; }
static const char *remembered(void) { static char text[4] = "ok"; return text; }
static int depth(int n) { char pad[24] = {1}; return n ? pad[0] + depth(n - 1) : 0; }
int main(void) {
  int row[3] = {1, 2, 3}, grid[2][2] = {{1, 2}, {3, 4}}, n = 3;
  int sized[n][n];
  memset(sized, 0, sizeof sized);
  printf("%d %d %d\n", sum(row, &row[3]), sum(&grid[0][0], &grid[0][0] + 4), sized[2][2]); // prints 6 10 0
  struct packet *packet = malloc(sizeof *packet + 8);
  struct old_packet *old = malloc(sizeof *old + 8);
  strcpy(packet->bytes, "seven..");
  strcpy(old->bytes, packet->bytes);
  for (int i = 0; i < 7; i++)
    old->bytes[i] = packet->bytes[6 - i];
  struct record one, other;
  memset(&one, 0, sizeof one);
  memcpy(&other, &one, sizeof one);
  strncpy(one.name, "full", sizeof one.name);
  int *year = (int *)((char *)&other + offsetof(struct record, year));
  printf("%.4s %d %s %s\n", one.name, *year, old->bytes, remembered()); // prints full 0 ..neves ok
  printf("%d %d\n", *largest(&row[0], &n), depth(20000)); // prints 3 20000
  free(old);
  free(packet);
}
