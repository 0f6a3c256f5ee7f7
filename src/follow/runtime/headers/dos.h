/* Turbo C's pause. */
#ifndef HEAPGRID_DOS_H
#define HEAPGRID_DOS_H

__asm__(".ident \"heapgrid-supplied dos.h\"");

#ifdef __cplusplus
extern "C" {
#endif
void delay(unsigned milliseconds);
#ifdef __cplusplus
}
#endif

#endif
