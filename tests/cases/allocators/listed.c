/* A sound allocator with an explicit list. Each FAULT plants one bug, on the line that names it. */
#include <string.h>

#include "memlib.h"

#define FAULT 0

#if defined OFFSETS
typedef unsigned Link;
#define LINK(hole) ((hole) ? (Link)((char *)(hole) - (char *)mem_heap_lo()) : 0)
#define FOLLOW(link) ((link) ? (Hole *)((char *)mem_heap_lo() + (link)) : NULL)
#else
typedef void *Link;
#define LINK(hole) (hole)
#define FOLLOW(link) ((Hole *)(link))
#endif

typedef struct {
  Link next, previous;
} Hole;

enum { USED = 1, AFTER_USED = 2, SMALLEST = 24 };
#define HEADER(p) (((unsigned *)(p))[-1])
#define SIZE(p) (HEADER(p) & ~7U)
#define AFTER(p) ((char *)(p) + SIZE(p))
#define FOOTER(p) (((unsigned *)AFTER(p))[-2])

static Hole *holes;

static void enlist(Hole *hole) {
  hole->next = LINK(holes);
  hole->previous = 0;
  if (holes)
    holes->previous = LINK(hole);
  holes = hole;
}

static void delist(Hole *hole) {
  if (hole->previous)
    FOLLOW(hole->previous)->next = hole->next; /* 2 */
  else
    holes = FOLLOW(hole->next);
  if (hole->next && (FAULT != 2 || !hole->previous))
    FOLLOW(hole->next)->previous = hole->previous;
}

static char *release(char *p) {
  unsigned size = SIZE(p);
  const int joins_next = !(HEADER(AFTER(p)) & USED);
  const int joins_previous = !(HEADER(p) & AFTER_USED);
  if (joins_next) {
    if (FAULT != 3)
      delist((Hole *)AFTER(p));
    size += SIZE(AFTER(p));
  }
  if (joins_previous) {
    p -= ((unsigned *)p)[-2];
    delist((Hole *)p);
    size += SIZE(p);
  }
  HEADER(p) = size | AFTER_USED; /* 3, 4 */
  if (FAULT != 4 || !joins_previous || size > 400)
    FOOTER(p) = size;
  HEADER(AFTER(p)) &= ~AFTER_USED;
  enlist((Hole *)p);
  return p;
}

int mm_init(void) {
  holes = FAULT == 1 ? holes : NULL;
  HEADER((char *)mem_sbrk(8) + 8) = USED | AFTER_USED;
  return 0;
}

void *mm_malloc(size_t request) {
  const unsigned size = request + 4 < SMALLEST ? SMALLEST : (request + 11) & ~7U;
  Hole *hole = holes;
  while (hole && SIZE(hole) < size)
    hole = FOLLOW(hole->next);
  char *p = (char *)hole;
  if (!hole) {
    const unsigned more = FAULT == 5 && size > 60000 ? size + 4 : size;
    if ((p = mem_sbrk(more)) == (char *)-1) /* 5 */
      return NULL;
    HEADER(p) = size | (HEADER(p) & AFTER_USED);
    HEADER(AFTER(p)) = USED;
    p = release(p);
  }
  delist((Hole *)p);
  const unsigned rest = SIZE(p) - size;
  if (rest >= SMALLEST) {
    HEADER(p) = size | AFTER_USED;
    HEADER(AFTER(p)) = rest;
    FOOTER(AFTER(p)) = rest;
    enlist((Hole *)AFTER(p));
  }
  HEADER(p) |= USED; /* 6 */
  if (FAULT != 6 || rest != 16)
    HEADER(AFTER(p)) |= AFTER_USED;
  return p;
}

void mm_free(void *p) {
  if (FAULT != 7)
    release(p);
}

void *mm_realloc(void *old, size_t request) {
  if (!old && FAULT != 8)
    return mm_malloc(request);
  size_t kept = SIZE(old) - (FAULT == 9 ? 16 : 4); /* 8, 9 */
  char *p = request ? mm_malloc(request) : NULL;
  if (request < kept && FAULT != 10)
    kept = request;
  if (!p && request && FAULT != 12)
    return NULL;
  if (request)
    memcpy(p, old, kept); /* 10 */
  mm_free(old);
  return p;
}

void *mm_calloc(size_t count, size_t size) {
  void *p = mm_malloc(count * size);
  return p ? memset(p, 0, FAULT == 11 ? size : count * size) : NULL;
}
