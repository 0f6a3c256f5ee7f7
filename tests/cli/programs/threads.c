/* Threads that run long enough to be switched in the middle of a call. It leaks 4 * 50 bytes. */
#include <pthread.h>
#include <stdlib.h>

#define THREADS 4

static void *work(void *nothing) {
  for (size_t i = 0; i < 6000; i++) {
    free(realloc(malloc(i % 97 + 1), i % 51 + 1));
    if (i % 3 == 0)
      free(realloc(nothing, 5));
  }
  return malloc(50);
}

int main(void) {
  pthread_t threads[THREADS];
  for (int i = 0; i < THREADS; i++)
    pthread_create(&threads[i], NULL, work, NULL);
  for (int i = 0; i < THREADS; i++)
    pthread_join(threads[i], NULL);
  return 0;
}
