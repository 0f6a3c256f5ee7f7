#include <stdio.h>
int main(void) { show(7); }
void show(int n) { printf("%d\n", n); } // prints 7
