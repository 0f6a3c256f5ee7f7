#include <algorithm>
#include <functional>
#include <iostream>
#include <memory>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>
using namespace std;
struct Base { int id = 1; virtual ~Base() = default; virtual string name() const { return "base"; } };
struct Left : virtual Base { char tag = 'l'; };
struct Right : virtual Base { double weight = 2; };
struct Both : Left, Right { string name() const override { return "both"; } };
struct Padded { char small; long large; int later; Padded(char c) : small(c), large(c) {} };
template <typename T> class Stack {
  T *items = new T[4];
  int count = 0;
public:
  Stack() = default;
  Stack(const Stack &other) : count(other.count) { copy(other.items, other.items + count, items); }
  ~Stack() { delete[] items; }
  void push(const T &item) { items[count++] = item; }
  T pop() {
    if (!count) throw underflow_error("empty");
    return items[--count];
  }
};
vector<string> words{"a global", "that is constructed before main"};
vector<int> squares(int count) {
  vector<int> result;
  for (int i = 0; i < count; i++) result.push_back(i * i);
  return result;
}
void fail(int depth) {
  char buffer[40] = "unwound";
  string held(30, *buffer);
  if (depth) fail(depth - 1);
  else words.at(9) = held;
}
int main() {
  ios::sync_with_stdio(false);
  Right *right = new Both;
  cout << right->name() << right->id << endl; // prints both1
  delete right;
  vector<Padded> padded{Padded('b'), Padded('a'), Padded('c')};
  sort(padded.begin(), padded.end(), [](const Padded &a, Padded b) { return a.small < b.small; });
  Stack<string> stack;
  stack.push(words[1]);
  Stack<string> other = stack;
  try {
    cout << other.pop().size() << other.pop();
  } catch (const exception &error) {
    cout << error.what() << endl; // prints empty
  }
  try { fail(3); } catch (const out_of_range &) {}
  int sum = 0;
  function<void(int)> add = [&sum, padded](int n) { sum += n + (int)padded.size(); };
  for (int square : squares(4)) add(square);
  stringstream stream("3 4");
  int a, b;
  stream >> a >> b;
  auto owned = make_unique<int[]>(3);
  cout << to_string(sum + a * b + owned[2]) + "!" << endl; // prints 38!
  exit(0);
}
