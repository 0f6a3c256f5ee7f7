#include <array>
#include <stack>
#include <string>
#include <vector>
int main() {
  std::vector<std::vector<int>> grid(2);
  grid[1].reserve(4);
  grid[1].push_back(7);
  int i = 1, *end = &grid[1][1];
  grid[1][i] = 2; // finds overflow: writes grid[1][1], the size of grid[1] is 1, capacity of 4
  std::vector<long> v(3);
  long sum = v[v.size()]; // finds overflow: v[3], 0 to 2
  std::string s = "ab";
  sum += s[2];
  s[5] = 'x'; // finds overflow: s[5], the size of s is 2
  std::array<int, 2> pair{};
  pair[i + 1] = 1; // finds overflow: pair[2]
  std::stack<int> stack;
  stack.push(1);
  stack.pop();
  stack.top(); // finds overflow: stack, empty
  return !end;
}
