#include <stdlib.h>
struct treap { int key, priority; struct treap *kids[2]; };
struct treap *rotate(struct treap *top, int side) {
  struct treap *up = top->kids[side];
  top->kids[side] = up->kids[!side];
  up->kids[!side] = top;
  return up;
}
struct treap *insert(struct treap *t, int key) {
  if (!t) {
    t = malloc(sizeof *t);
    *t = (struct treap){key, rand() % 100};
    return t;
  }
  int side = key >= t->key;
  t->kids[side] = insert(t->kids[side], key);
  return t->kids[side]->priority > t->priority ? rotate(t, side) : t;
}
struct treap *root;
int main(int argc, char **argv) {
  srand(atoi(argv[1]));
  for (int i = 0; i < atoi(argv[2]); i++)
    root = insert(root, rand() % 100);
}
