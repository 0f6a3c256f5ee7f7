/* The little of Windows that exercises use. Colours, titles and sounds do nothing. */
#ifndef HEAPGRID_WINDOWS_H
#define HEAPGRID_WINDOWS_H

__asm__(".ident \"heapgrid-supplied windows.h\"");

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int BOOL;
typedef unsigned char BYTE;
typedef unsigned short WORD;
typedef unsigned int DWORD;
typedef unsigned int UINT;
typedef short SHORT;
typedef int LONG;
typedef void *HANDLE;
typedef struct {
  SHORT X;
  SHORT Y;
} COORD;

#ifndef TRUE
#define TRUE 1
#define FALSE 0
#endif
#define MAX_PATH 260
#define CP_UTF8 65001
#define STD_INPUT_HANDLE ((DWORD)-10)
#define STD_OUTPUT_HANDLE ((DWORD)-11)
#define FOREGROUND_BLUE 1
#define FOREGROUND_GREEN 2
#define FOREGROUND_RED 4
#define FOREGROUND_INTENSITY 8

#ifdef __cplusplus
extern "C" {
#endif
void Sleep(DWORD milliseconds);
DWORD GetTickCount(void);
BOOL __heapgrid_move_cursor(HANDLE console, COORD place);
#ifdef __cplusplus
}
#endif

#define GetStdHandle(stream) ((HANDLE)0)
#define SetConsoleCursorPosition(console, ...) __heapgrid_move_cursor(console, __VA_ARGS__)
#define SetConsoleTextAttribute(console, colors) ((void)(console), (void)(colors))
#define SetConsoleTitle(title) ((void)(title))
#define SetConsoleTitleA(title) ((void)(title))
#define SetConsoleCP(page) ((void)(page))
#define SetConsoleOutputCP(page) ((void)(page))
#define Beep(frequency, milliseconds) ((void)(frequency), (void)(milliseconds))
#define ZeroMemory(start, size) memset(start, 0, size)

#endif
