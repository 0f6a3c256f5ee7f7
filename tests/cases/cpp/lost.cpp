#include <map>
#include <string>
#include <vector>
struct Node { int key; };
std::map<std::string, Node *> kept;
int &local() { int x = 1; return x; } // finds dead-local: x
int main() {
  kept["a name too long to be kept inline"] = new Node{1};
  {
    std::vector<Node *> nodes;
    nodes.push_back(new Node{2});
  } // finds leak: line 11
  std::string *text = new std::string(40, 'x');
  text = nullptr; // finds leak: text
  local();
} // finds leak: line 8, container
