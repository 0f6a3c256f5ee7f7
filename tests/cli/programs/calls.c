/* Every allocation call of C. It leaks 1000 + 77 + 60 + 128 bytes in four blocks. */
#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>

#include "record.h"

int main(void) {
  volatile size_t huge = SIZE_MAX / 4;
  void *volatile nothing = NULL;
  start_recording();

  char *text = malloc(10);
  int *numbers = calloc(5, 12);
  say("a line of the program's own\n");
  text = realloc(text, 5000);
  text = realloc(text, 1000);
  char *fresh = realloc(nothing, 33);
  fresh = reallocarray(fresh, 7, 11);
  say("no newline -- ");
  free(malloc(0)); /* NOLINT(clang-analyzer-optin.portability.UnixAPI): size 0 is the point */
  free(nothing);
  if (realloc(malloc(21), 0))
    return 1;

  void *aligned = NULL;
  if (posix_memalign(&aligned, 64, 200) != 0)
    return 1;
  free(aligned);
  free(memalign(32, 48));
  free(valloc(300));
  aligned = aligned_alloc(64, 128);

  /* These fail, and must change nothing. */
  if (malloc(huge) || calloc(huge, 16) || calloc(huge, 1) || realloc(numbers, huge) ||
      memalign(64, huge) || malloc(huge * 4))
    return 1;
  free(malloc(9));
  return !text || !fresh || !aligned;
}
