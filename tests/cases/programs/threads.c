#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <pthread.h>
static void *work(void *size) {
  for (int i = 0; i < 100; i++)
    free(malloc((size_t)size));
  return malloc((size_t)size);
}
int main(void) {
  pthread_t threads[2];
  void *results[2];
  for (size_t i = 0; i < 2; i++)
    pthread_create(&threads[i], NULL, work, (void *)(i + 3));
  for (int i = 0; i < 2; i++)
    pthread_join(threads[i], &results[i]);
  free(results[0]);
  free(results[1]);
}
