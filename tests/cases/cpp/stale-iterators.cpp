#include <list>
#include <string>
#include <vector>
int main() {
  std::vector<int> v{1, 2};
  auto it = v.begin();
  int &first = v[0];
  v.push_back(3);
  int sum = *it; // finds use-after-free: *it, Line 8, the vector v grow
  sum += first; // finds use-after-free: first, Line 8, grow
  std::list<int> l{1, 2};
  auto at = l.begin();
  l.erase(at);
  ++at; // finds use-after-free: at, Line 13
  std::string *name = new std::string("x");
  delete name;
  sum += name->size(); // finds use-after-free: name, Line 16
  std::vector<int> w{1, 2};
  for (int each : w) // finds use-after-free: Line 20, the vector w grow
    w.push_back(each);
}
