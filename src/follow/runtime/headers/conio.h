/* The console functions of Turbo C and Visual Studio. */
#ifndef HEAPGRID_CONIO_H
#define HEAPGRID_CONIO_H

__asm__(".ident \"heapgrid-supplied conio.h\"");

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif
int getch(void);
int _getch(void);
int getche(void);
int _getche(void);
int kbhit(void);
int _kbhit(void);
int putch(int character);
int _putch(int character);
void clrscr(void);
void textcolor(int color);
void textbackground(int color);
#ifdef __cplusplus
}
#endif

#define cprintf printf
#define cscanf scanf

#endif
