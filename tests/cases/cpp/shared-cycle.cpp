#include <memory>
struct Parent;
struct Child { std::shared_ptr<Parent> parent; };
struct Parent { std::shared_ptr<Child> child; };
struct Loop { std::weak_ptr<Loop> self; };
void build() {
  auto parent = std::make_shared<Parent>();
  parent->child = std::shared_ptr<Child>(new Child{parent});
} // finds leak: cycle of shared_ptr, weak_ptr
int main() {
  auto loop = std::make_shared<Loop>();
  loop->self = loop;
  build();
}
