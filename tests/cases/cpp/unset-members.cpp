#include <iostream>
#include <memory>
#include <string>
#include <vector>
struct Node {
  std::string name;
  Node *next;
  int count;
  Node(const std::string &name) : name(name) {}
  int twice() { return 2 * count; } // finds unset: count, constructor at line 9 does not set count
};
int main() {
  Node *head = new Node("a");
  if (head->next) // finds unset: head->next, constructor at line 9 does not set next
    return 1;
  delete head;
  std::vector<Node> nodes;
  nodes.push_back(Node("b"));
  nodes.push_back(Node("c"));
  nodes[0].twice();
  int *numbers = new int[2], typed;
  std::cout << numbers[1]; // finds unset: numbers[1], new does not clear it
  delete[] numbers;
  std::cin >> typed;
  std::cout << typed; // finds unset: typed, Line 24, the input had ended
}
