// A list as a class.
// Press Run, then step. Its destructor
// frees the nodes when main ends.
#include <string>
using namespace std;

class List {
  struct Node {
    string name;
    Node *next;
  };
  Node *head = nullptr;
  int size = 0;

public:
  void push(const string &name) {
    head = new Node{name, head};
    size++;
  }

  ~List() {
    while (head) {
      Node *next = head->next;
      delete head;
      head = next;
    }
  }
};

int main() {
  List guests;
  for (string name : {"Ada", "Grace", "Edsger"})
    guests.push(name);
}
