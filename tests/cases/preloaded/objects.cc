// new and delete in their forms, containers and an exception.
#include <map>
#include <stdexcept>
#include <string>

namespace shop {
struct Cart {
  int *items;
  void fill() { items = new int[25]; }
};
}

static shop::Cart cart;

int main() {
  std::map<int, std::string> names;
  for (int i = 0; i < 50; i++)
    names[i] = std::string(40, 'x');
  delete new (std::nothrow) long;
  delete[] new char[9];
  try {
    throw std::runtime_error("a message that is too long to be stored in place");
  } catch (const std::exception &) {
  }
  cart.fill();
}
