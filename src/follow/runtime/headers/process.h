/* Turbo C's name for the header of exit and system. */
#ifndef HEAPGRID_PROCESS_H
#define HEAPGRID_PROCESS_H

__asm__(".ident \"heapgrid-supplied process.h\"");

#include <stdlib.h>

#endif
