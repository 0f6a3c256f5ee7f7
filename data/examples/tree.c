// A correct tree.
// Press Run, and watch the frames come and
// go. Children are freed before their parent.
#include <stdlib.h>

typedef struct tree {
  int key;
  struct tree *left, *right;
} Tree;

static Tree *insert(Tree *t, int key) {
  if (!t) {
    t = calloc(1, sizeof *t);
    t->key = key;
  } else if (key < t->key) {
    t->left = insert(t->left, key);
  } else {
    t->right = insert(t->right, key);
  }
  return t;
}

static void destroy(Tree *t) {
  if (!t)
    return;
  destroy(t->left);
  destroy(t->right);
  free(t);
}

int main(void) {
  int keys[] = {4, 2, 6, 1, 5};
  Tree *root = NULL;
  for (int i = 0; i < 5; i++)
    root = insert(root, keys[i]);
  destroy(root);
  return 0;
}
