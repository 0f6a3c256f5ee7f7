/* Children that allocate, one of which becomes another program; then an end by _exit. */
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static void *kept[2];

int main(void) {
  kept[0] = malloc(11);
  for (int i = 0; i < 2; i++) {
    if (fork() == 0) {
      kept[1] = malloc(1000);
      free(kept[0]);
      if (i)
        execlp("ls", "ls", "-d", "/", NULL);
      exit(0);
    }
    wait(NULL);
  }
  kept[1] = malloc(22);
  _exit(3);
}
