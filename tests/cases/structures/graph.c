#include <stdlib.h>
struct vertex { int name; struct vertex *one, *other; int *weights; };
int main(int argc, char **argv) {
  srand(atoi(argv[1]));
  int count = atoi(argv[2]);
  struct vertex **all = calloc(count, sizeof *all);
  for (int i = 0; i < count; i++)
    all[i] = calloc(1, sizeof **all);
  for (int i = 0; i < 3 * count; i++) {
    struct vertex *from = all[rand() % count], *to = all[rand() % count];
    *(rand() % 2 ? &from->one : &from->other) = to;
    if (rand() % 6 == 0)
      from->weights = realloc(from->weights, (1 + rand() % 4) * sizeof(int));
    int *last = from->weights ? from->weights + rand() % 2 : &count;
  }
  struct vertex *start = all[0];
  free(all);
  free(start->one);
}
