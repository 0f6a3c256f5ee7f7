/* Threads that allocate at once, and free each other's blocks. */
#include <pthread.h>
#include <stdlib.h>

static void *shared[64];

static void *work(void *data) {
  for (int i = 0; i < 2000; i++) {
    void *block = realloc(malloc(8), 24);
    free(__atomic_exchange_n(&shared[i % 64], block, __ATOMIC_SEQ_CST));
  }
  return data;
}

int main(void) {
  pthread_t threads[4];
  for (int i = 0; i < 4; i++)
    pthread_create(&threads[i], NULL, work, NULL);
  for (int i = 0; i < 4; i++)
    pthread_join(threads[i], NULL);
  return 0;
}
