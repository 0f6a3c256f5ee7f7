#include <cstdlib>
#include <memory>
struct Item { int id = 0; ~Item() { id = -1; } };
int main() {
  int *numbers = new int[4];
  delete numbers; // finds mismatch: numbers, Line 5, new[], needs delete[]
  Item *items = new Item[3];
  delete items; // finds mismatch: items, delete[]
  Item *one = new Item;
  delete[] one; // finds mismatch: one, needs delete
  int *old = (int *)malloc(4);
  delete old; // finds mismatch: malloc, needs free
  int *fresh = new int;
  free(fresh); // finds mismatch: with free, needs delete
  std::unique_ptr<int> owner(new int[2]);
  owner.reset(); // finds mismatch: delete[]
}
