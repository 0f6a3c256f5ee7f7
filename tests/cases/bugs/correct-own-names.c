// A program's own functions and variables may have the names of the library's.
int printf(const char *, ...);
int close = 2, signal[2];
void strcpy(char *from, char *to) {
  while ((*to++ = *from++)) {
  }
}
int memcmp(int a) {
  return a + close + signal[1];
}
int main(void) {
  char copy[8];
  int (*function)(int) = memcmp;
  strcpy("close", copy);
  printf("%s %d\n", copy, function(1)); // prints close 3
}
