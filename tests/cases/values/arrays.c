#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct person { char name[12]; int marks[3]; struct { double x, y; } home; };
struct packet { int length; short data[]; };
int board[3][4];
void check(void) {}
void fill(int rows, int columns) {
  int grid[rows][columns];
  int cube[2][2][3] = {{{1, 2, 3}}, {{4}, {5, 6}}};
  char words[2][6] = {"one", "three"};
  char line[40];
  struct person people[2] = {{"Ada", {1, 2, 3}, {0.5, -1}}, {"Alan"}};
  int *many = malloc(500 * sizeof *many);
  struct packet *packet = malloc(sizeof *packet + 3 * sizeof(short));
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < columns; j++)
      grid[i][j] = board[i][j] = 10 * i + j;
  for (int i = 0; i < 500; i++)
    many[i] = i * i;
  many = realloc(many, 600 * sizeof *many);
  memset(many + 500, 0, 100 * sizeof *many);
  *packet = (struct packet){3};
  memcpy(packet->data, (short[]){7, 8, 9}, 3 * sizeof(short));
  snprintf(line, sizeof line, "%s has %d", people[0].name, people[0].marks[2]);
  people[1] = people[0];
  strcat(people[1].name, "m");
  check();
  free(many);
  free(packet);
}
int main(void) {
  fill(2, 3);
}
