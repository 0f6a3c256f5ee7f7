#include <vector>
int main() {
  std::vector<int> v(2);
  return v.at(5); // finds crash: out_of_range, nothing catches it, which is 5
}
