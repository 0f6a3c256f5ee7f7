/* Turbo C's name for the header of malloc. */
#ifndef HEAPGRID_ALLOC_H
#define HEAPGRID_ALLOC_H

__asm__(".ident \"heapgrid-supplied alloc.h\"");

#include <stdlib.h>

#endif
