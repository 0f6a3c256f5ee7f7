#include <deque>
#include <list>
#include <map>
#include <memory>
#include <vector>
struct Node {
  int key;
  int get() { return key; } // finds crash: this is NULL, Line 31
};
int main() {
  std::map<int, int> ages{{1, 20}, {2, 30}, {3, 40}};
  int sum = 0;
  for (auto at = ages.begin(); at != ages.end(); ++at) sum += at->second;
  auto found = ages.find(5);
  sum += found->second; // finds overflow: found, end()
  std::list<int> list{1};
  sum += *list.begin() + *list.rbegin();
  sum += *list.end(); // finds overflow: an iterator, end()
  std::deque<int> line(300);
  line.pop_front();
  line[0] = line[298];
  line[299] = 1; // finds overflow: line[299], the size of line is 299
  std::vector<bool> seen(3);
  seen[2] = true;
  seen[3] = true; // finds overflow: seen[3], the size of seen is 3
  int *numbers = new int(5);
  numbers[1] = 2; // finds overflow: new int(5), square brackets
  std::shared_ptr<int> first(numbers), second(numbers);
  first.reset();
  second.reset(); // finds double-free: count of its own
  return ((Node *)nullptr)->get();
}
