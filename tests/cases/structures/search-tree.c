#include <stdlib.h>
typedef struct node { int key; struct node *left, *right; } node;
node *insert(node *t, int key) {
  if (!t) {
    t = calloc(1, sizeof *t);
    t->key = key;
  } else if (key < t->key)
    t->left = insert(t->left, key);
  else
    t->right = insert(t->right, key);
  return t;
}
node *erase(node *t, int key) {
  if (!t)
    return t;
  if (key != t->key) {
    node **side = key < t->key ? &t->left : &t->right;
    *side = erase(*side, key);
  } else if (t->left && t->right) {
    node *next = t->right;
    while (next->left)
      next = next->left;
    t->key = next->key;
    t->right = erase(t->right, next->key);
  } else {
    node *child = t->left ? t->left : t->right;
    free(t);
    return child;
  }
  return t;
}
node *root;
int main(int argc, char **argv) {
  srand(atoi(argv[1]));
  for (int i = 0; i < atoi(argv[2]); i++)
    root = insert(root, rand() % 1000);
  for (int i = 0; argc > 3 && root && i < atoi(argv[3]); i++)
    root = erase(root, root->left && rand() % 2 ? root->left->key : root->key);
}
