/* No finding: what is unset is only copied, and odd values are values. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct mixed { char tag; double weight; short parts[3]; };
struct small { char a; int b; };
struct three { char a, b, c; };
struct pair { float x, y; };
struct large { long first; long rest[40]; };
struct bits { unsigned low : 3, high : 5; signed wide : 20; };
union either { char letter; long number; };
static struct small make_small(void) { struct small s; s.a = 1; return s; }
static struct three make_three(void) { struct three t; t.b = 2; return t; }
static struct pair make_pair(void) { struct pair p; p.y = 3; return p; }
static struct large make_large(void) { struct large l; l.first = 4; return l; }
static int take(struct small s, struct three t, struct pair p, struct large l, struct mixed m) {
  return s.a + t.b + (int)p.y + (int)l.first + m.tag;
}
static void swap_bytes(void *a, void *b, size_t size) {
  for (char *p = a, *q = b; size--; p++, q++) {
    char kept;
    memcpy(&kept, p, 1);
    *p = *q;
    memcpy(q, &kept, 1);
  }
}
int main(void) {
  struct mixed m, n, many[3];
  m.tag = 5;
  n = m;
  many[1] = n;
  swap_bytes(&many[0], &many[1], sizeof *many);
  printf("%d\n", take(make_small(), make_three(), make_pair(), make_large(), many[0])); // prints 15
  struct bits bits;
  bits.high = 9;
  bits.wide = -4;
  bits.high++;
  union either u, v;
  u.letter = 'u';
  v = u;
  printf("%d %d %c\n", bits.high, bits.wide, v.letter); // prints 10 -4 u
  unsigned char fill = 0xfe, zero = 0;
  long *odd = malloc(2 * sizeof *odd);
  odd[0] = (long)0xfefefefefefefefe;
  odd[1] = 0;
  long double wide = 1.5L;
  printf("%d %d %Lg\n", fill + zero, odd[0] < odd[1], wide * 2); // prints 254 1 3
  free(odd);
}
