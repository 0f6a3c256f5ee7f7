#include <alloc.h>
#include <conio.h>
void gotoxy(int x, int y) {
  printf("at %d,%d", x, y);
}
void main() {
  clrscr();
  gotoxy(getche() - '0', 2); // input 7 // prints 7at 7,2
  malloc(1); // finds leak
  getch();
}
