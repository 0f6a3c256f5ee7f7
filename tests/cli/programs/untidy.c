/* A child process, and memory errors that it survives only under valgrind. The parent leaks
 * 11 + 13 bytes. */
#include <stdlib.h>
#include <sys/wait.h>

#include "record.h"

static int make_errors(void) {
  char *volatile block = malloc(8);
  block[8] = 'x';
  free(block);
  free(block);
  if (realloc(block, 40))
    return 1;

  /* The report on an undefined size comes between the call and its result. */
  size_t *undefined = malloc(sizeof *undefined);
  volatile size_t one = 1;
  /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): valgrind is to see it */
  free(malloc(16 + (*undefined & one)));
  free(undefined);
  return 0;
}

int main(void) {
  void *before = malloc(11);
  if (fork() == 0) {
    free(before);
    exit(!malloc(999));
  }
  wait(NULL);
  say("--- the child is done ---\n");
  return make_errors() || !malloc(13);
}
