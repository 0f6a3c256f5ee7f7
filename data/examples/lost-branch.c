// A tree loses a branch.
// Press Run. The left child's own left
// side is dropped, and never freed.
#include <stdlib.h>

typedef struct node {
  int key;
  struct node *left, *right;
} node;

node *insert(node *t, int key) {
  if (t == NULL) {
    t = malloc(sizeof *t);
    *t = (node){key, NULL, NULL};
  } else if (key < t->key) {
    t->left = insert(t->left, key);
  } else {
    t->right = insert(t->right, key);
  }
  return t;
}

void remove_left(node *t) {
  t->left = t->left->right;
}

int main(void) {
  int keys[] = {50, 30, 70, 20, 40, 60, 80, 10};
  node *root = NULL;
  for (int i = 0; i < 8; i++)
    root = insert(root, keys[i]);
  remove_left(root);
  exit(0);
}
