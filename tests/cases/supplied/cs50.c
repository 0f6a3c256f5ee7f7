#include <cs50.h>
#include <stdio.h>
int main(void) {
  string name = get_string("%s: ", "Name"); // input Ada
  name = get_string(NULL); // input Grace
  // input 1.5
  // input 12 apples
  int count = get_int("Count: "); // input -3
  // input no
  char answer = get_char(""); // input y
  double part = get_double(""); // input 0.25
  printf("%s %d %c %g", name, count, answer, part); // prints Count: Count: Count: Grace -3 y 0.25
  return get_string("") != NULL || name[6]; // finds overflow: name[6]
}
