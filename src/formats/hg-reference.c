/* The entries of the statement reference. */
#include "formats/hg-reference.h"

#include <glib/gi18n.h>

static const HgReferenceEntry entries[] = {
    {N_("Blocks"), "x = malloc(5)", "malloc(", N_("Gives x a new block of 5 bytes")},
    {NULL, "x = malloc(5) at 40", NULL,
     N_("Gives x a new block of 5 bytes that starts at address 40")},
    {NULL, "x = calloc(3, 4)", "calloc(", N_("Gives x a new block of 3 times 4 bytes")},
    {NULL, "realloc(x, 7)", "realloc(", N_("Resizes the block of x, moving it if need be")},
    {NULL, "free(x)", "free(", N_("Gives the blocks of x back; x is then null")},
    {NULL, "free(0x18)", NULL, N_("Frees the block whose pointer is that address")},
    {NULL, "release(20, 10)", "release(", N_("Frees the 10 bytes from address 20")},
    {NULL, "policy best", "policy ", N_("Switches to first, best, worst or next fit")},
    {NULL, "compact()", "compact()", N_("Slides all used blocks to the low end")},

    {N_("Pointers and Garbage"), "x = null", "null", N_("Makes x forget its block; frees nothing")},
    {NULL, "y = x", NULL, N_("Makes y point where x does")},
    {NULL, "x.next = y", NULL, N_("Stores a pointer in a field of the block of x")},
    {NULL, "free(x.next.next)", NULL, N_("A chain of fields may stand wherever a name may")},
    {NULL, "gc()", "gc()", N_("Frees the blocks that no name reaches")},

    {N_("Processes"), "RQ P1 200 B", "RQ ",
     N_("Adds a block to P1, by first (F), best (B), worst (W) or next (N) fit")},
    {NULL, "RL P1", "RL ", N_("Releases all blocks of P1")},
    {NULL, "Request A: 200K", NULL, N_("As books write A = malloc(200K)")},
    {NULL, "Return A", NULL, N_("As books write free(A)")},

    {N_("Set-up, Before the First Statement"), "heap 10x10", "heap ",
     N_("The size: rows by columns, bytes such as 100 or 1M, or grow")},
    {NULL, "holes 100K 500K 200K", "holes ",
     N_("In place of heap: given holes, which never merge")},
    {NULL, "partitions 40K 80K", "partitions ",
     N_("In place of heap: fixed partitions, each of which is taken whole")},
    {NULL, "layout csapp,order=lifo", "layout ",
     N_("Tags, alignment and the hole order; New Heap lists the choices")},
    {NULL, "collector copy", "collector ", N_("The collector: sweep, count, compact or copy")},
    {NULL, "collector sweep auto", NULL, N_("It also runs when a request finds no room")},
    {NULL, "rules c", "rules ", N_("Null pointers and size 0 behave as in C")},
    {NULL, "rules strict", NULL, N_("As rules c, and free leaves its pointer dangling")},
    {NULL, "# a comment", NULL, N_("Anywhere; it runs to the end of the line")},
    {0},
};

const HgReferenceEntry *hg_reference(void) {
  return entries;
}
