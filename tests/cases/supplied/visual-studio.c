#include <Windows.h>
int main(void) {
  char word[4], digits[9], letter;
  int n;
  scanf_s("%3s %c %d", word, (unsigned)_countof(word), &letter, 1, &n); // input abc x -12
  printf_s("%s %c %s|", word, letter, _itoa(n, digits, 10)); // prints abc x -12|
  n = sscanf_s("long", "%s", digits, 4);
  printf("%d[%s]", n, digits); // prints 0[]
  FILE *file;
  errno_t cause = fopen_s(&file, "missing", "r");
  char *copy = _strdup(word);
  printf("%d %d %s", cause, !file, _strupr(_strrev(copy))); // prints 2 1 CBA
  SetConsoleCursorPosition(GetStdHandle(STD_OUTPUT_HANDLE), (COORD){1, 2});
  strcat_s(copy, 40, "d"); // finds overflow: strcat_s, copy
  free(copy);
  system("PAUSE");
}
