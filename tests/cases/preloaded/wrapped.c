/* One function allocates for several callers. Only two of them lose their blocks. */
#include <stdlib.h>

static void *volatile kept[100];

static inline __attribute__((always_inline)) void *grab(size_t size) {
  return malloc(size);
}

__attribute__((noinline)) static void buf_new(int slot, size_t size) {
  kept[slot] = grab(size);
}

__attribute__((noinline)) static void login(void) {
  for (volatile int i = 0; i < 3; i++)
    buf_new(0, 100);
  kept[0] = NULL;
}

__attribute__((noinline)) static void logout(void) {
  buf_new(0, 50);
  kept[0] = NULL;
}

__attribute__((noinline)) static void load_all(void) {
  for (int i = 0; i < 100; i++)
    kept[i] = malloc(1000);
  for (int i = 0; i < 100; i++) {
    free(kept[i]);
    kept[i] = NULL;
  }
}

__attribute__((noinline)) static void churn(void) {
  for (int i = 0; i < 500; i++) {
    buf_new(0, 400);
    free(kept[0]);
    kept[0] = NULL;
  }
}

int main(void) {
  login();
  load_all();
  logout();
  churn();
  return kept[0] != NULL;
}
