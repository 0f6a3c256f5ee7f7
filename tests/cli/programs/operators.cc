// Every form of new and delete. It leaks 24 + 100 + 64 + 17 bytes in four blocks.
#include <cstdint>
#include <map>
#include <new>
#include <string>
#include <vector>

#include "record.h"

struct Node {
  char bytes[24];
};

struct alignas(64) Wide {
  char bytes[64];
};

static void use_containers() {
  std::map<int, std::string> words;
  std::vector<int> numbers;
  for (int i = 0; i < 50; i++) {
    words[i % 7] += "some more letters";
    numbers.push_back(i);
  }
}

int main() {
  volatile std::size_t huge = SIZE_MAX / 4;
  start_recording();

  delete new Node;
  delete[] new Node[3];
  delete[] new std::string[2];
  delete new (std::nothrow) Node;
  delete[] new (std::nothrow) Node[3];
  delete new Wide;
  delete[] new Wide[2];
  delete new (std::nothrow) Wide;
  operator delete(operator new(0));
  operator delete(operator new(5, std::nothrow), std::nothrow);
  operator delete[](operator new[](6, std::nothrow), std::nothrow);
  say("halfway\n");
  use_containers();

  if (operator new(huge, std::nothrow))
    return 1;
  const void *leaks[] = {new Node, new char[100], new Wide, new (std::nothrow) char[17]};
  return !leaks[3];
}
