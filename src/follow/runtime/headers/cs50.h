/* The functions by which Harvard's CS50 reads input. Each asks again until the answer fits. */
#ifndef HEAPGRID_CS50_H
#define HEAPGRID_CS50_H

__asm__(".ident \"heapgrid-supplied cs50.h\"");

#include <float.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

typedef char *string;

char get_char(const char *prompt, ...);
int get_int(const char *prompt, ...);
long get_long(const char *prompt, ...);
long long get_long_long(const char *prompt, ...);
float get_float(const char *prompt, ...);
double get_double(const char *prompt, ...);

/* The course's own library has this first argument, and may be installed without its header. */
string get_string(va_list *arguments, const char *prompt, ...);
#define get_string(...) get_string(NULL, __VA_ARGS__)

#endif
