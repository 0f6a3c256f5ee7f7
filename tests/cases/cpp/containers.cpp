#include <array>
#include <deque>
#include <forward_list>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <queue>
#include <set>
#include <stack>
#include <string>
#include <unordered_map>
#include <vector>
using namespace std;
struct Animal { string name; virtual ~Animal() {} };
struct Dog : Animal { int tricks = 2; };
int main() {
  string brief = "hi", lengthy(20, 'x');
  vector<vector<int>> rows{{1, 2}, {}, {3}};
  vector<bool> flags{true, false, true};
  array<int, 2> fixed{4, 5};
  pair<int, string> both{6, "six"};
  list<char> letters{'a', 'b'};
  forward_list<int> chain{1, 2};
  deque<int> line(200);
  line.push_front(9);
  stack<int> pile;
  pile.push(1);
  pile.push(2);
  queue<string> waiting({"first"});
  map<string, vector<int>> named{{"b", {2}}, {"a", {1}}};
  set<long> sorted{3, 1, 2};
  unordered_map<int, int> hashed{{7, 49}};
  unique_ptr<Animal> pet = make_unique<Dog>();
  shared_ptr<int> shared = make_shared<int>(8), again = shared;
  weak_ptr<int> weak = shared;
  auto found = sorted.find(2);
  int &alias = fixed[1];
  optional<int> other = 1;
  alias = *found;
  return 0;
}
