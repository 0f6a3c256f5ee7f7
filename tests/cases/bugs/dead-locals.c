/* Pointers that outlive their locals. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct link { int key; struct link *next; };
struct link *head;
static void push(int key) {
  struct link fresh = {key, head};
  head = &fresh;
}
static int *numbers(void) {
  int made[2] = {1, 2};
  int *start = made;
  return start; // finds dead-local: made, numbers
}
static int peek(void) {
  long covers[16] = {0};
  return head->key + (int)covers[0]; // finds dead-local: head->key, fresh, push
}
int main(void) {
  push(1);
  peek();
  int *got = numbers();
  int value = got[1]; // finds dead-local: got[1], made
  char *greeting;
  {
    char text[] = "hello";
    greeting = text;
  }
  value = (int)strlen(greeting); // finds dead-local: greeting, text, line 27
  return value * 0;
}
