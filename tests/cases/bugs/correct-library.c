/* No finding: library functions set what they are given. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <math.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
static jmp_buf back;
static void leave(int depth) {
  char pad[40] = "";
  if (depth == 0)
    longjmp(back, 1);
  leave(depth - 1 + pad[0]);
}
static int add(int count, ...) {
  va_list args;
  int total = 0;
  va_start(args, count);
  while (count--)
    total += va_arg(args, int);
  va_end(args);
  return total;
}
static void format(char *to, size_t size, const char *pattern, ...) {
  va_list args;
  va_start(args, pattern);
  vsnprintf(to, size, pattern, args);
  va_end(args);
}
static void *work(void *result) {
  int own[2] = {0, 0};
  *(int *)result = own[1];
  return NULL;
}
int main(void) {
  char text[32], *end;
  int ends[2], exponent, result, taken, number;
  struct stat status;
  struct tm parts;
  time_t start = 0;
  pthread_t thread;
  if (!setjmp(back))
    leave(3);
  format(text, sizeof text, "%d!", add(8, 1, 2, 3, 4, 5, 6, 7, 8));
  long value = strtol(text, &end, 10);
  sscanf(text, "%d%n", &number, &taken);
  printf("%ld %c %d %d\n", value, *end, number, taken); // prints 36 ! 36 2
  gmtime_r(&start, &parts);
  strftime(text, sizeof text, "%Y", &parts);
  frexp(0.0 * value, &exponent);
  pthread_create(&thread, NULL, work, &result);
  pthread_join(thread, NULL);
  printf("%s %d %d %d\n", text, parts.tm_sec, exponent, result); // prints 1970 0 0 0
  return pipe(ends) || fstat(ends[0], &status) || status.st_size;
}
