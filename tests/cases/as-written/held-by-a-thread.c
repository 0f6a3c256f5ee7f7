#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
sem_t ready;
_Thread_local char *own;
void *work(void *unused) {
  char *buffer = malloc(8);
  own = malloc(8);
  sem_post(&ready);
  pause();
  return buffer;
}
int main(void) {
  pthread_t thread;
  sem_init(&ready, 0, 0);
  pthread_create(&thread, NULL, work, NULL);
  sem_wait(&ready);
}
