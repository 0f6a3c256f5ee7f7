#include <complex.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
enum suit { CLUBS, HEARTS = 5, JOKER = -1 };
struct flags { unsigned ready : 1; int delta : 5; unsigned long wide : 40; enum suit suit : 4; };
union either { int whole; float real; unsigned char bytes[4]; };
struct __attribute__((packed)) packed { char tag; long value; };
long total = -7;
static const short table[] = {3, -4, 5};
void check(void) {}
int main(void) {
  signed char tiny = -128;
  unsigned short half = 65535;
  int least = INT_MIN;
  unsigned long long most = ULLONG_MAX;
  char letter = 'q';
  bool yes = true;
  float third = 1.0f / 3;
  double huge = -1e300;
  long double precise = 2.5L;
  enum suit suit = JOKER;
  struct flags flags = {1, -9, 1UL << 39, HEARTS};
  union either either = {.real = 1.5f};
  struct packed packed = {'p', -123456789012};
  static int calls = 3;
  struct flags *kept = calloc(1, sizeof *kept);
  kept->delta = 15;
  flags.delta++;
  calls += table[1];
  total *= 3;
  check();
  free(kept);
}
