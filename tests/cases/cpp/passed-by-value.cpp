struct Node { int key; Node *next; };
class List {
  Node *head = nullptr;
public:
  void push(int key) { head = new Node{key, head}; }
  int first() const { return head->key; } // finds use-after-free: head->key, Line 13 made copy, a copy of list, copy constructor
  ~List() { delete head; } // finds double-free: head, copy constructor
};
int peek(List copy) { return copy.first(); }
int main() {
  List list;
  list.push(1);
  peek(list);
  return list.first() > 5;
}
