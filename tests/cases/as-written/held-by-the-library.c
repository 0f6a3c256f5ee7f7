#define _GNU_SOURCE
#include <pthread.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void *tree;
int main(void) {
  pthread_key_t key;
  pthread_key_create(&key, NULL);
  pthread_setspecific(key, malloc(4));
  putenv(strdup("HOME=/"));
  putenv(strdup("NEW_ONE=1"));
  setvbuf(stderr, malloc(64), _IOFBF, 64);
  tsearch(strdup("a"), &tree, (int (*)(const void *, const void *))strcmp);
}
