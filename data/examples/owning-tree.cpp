// A tree of unique_ptr.
// Each node owns its children, so the
// tree frees itself with no delete.
#include <initializer_list>
#include <memory>
using namespace std;

struct Node {
  int key;
  unique_ptr<Node> left, right;
  Node(int key) : key(key) {}
};

void insert(unique_ptr<Node> &tree, int key) {
  if (!tree)
    tree = make_unique<Node>(key);
  else
    insert(key < tree->key ? tree->left : tree->right, key);
}

int main() {
  unique_ptr<Node> root;
  for (int key : {50, 30, 70, 20, 40, 80})
    insert(root, key);
  return 0;
}
