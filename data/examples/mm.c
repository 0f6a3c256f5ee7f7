// An allocator with one bug.
// Press Check to find it.
#include <string.h>

#include "memlib.h"
#include "mm.h"

#define TAG sizeof(size_t)
#define SMALLEST (2 * TAG + sizeof(Links))

typedef struct Links {
  struct Links *next;
  struct Links *prev;
} Links;

static Links *holes;

static size_t *header(void *p) { return (size_t *)p - 1; }
static size_t size_of(void *p) { return *header(p) & ~(size_t)1; }
static int is_used(size_t *tag) { return *tag & 1; }

static void set_tags(char *p, size_t size, int used) {
  *header(p) = size | used;
  *header(p + size - TAG) = size | used;
}

static void link_hole(Links *hole) {
  hole->next = holes;
  hole->prev = NULL;
  if (holes)
    holes->prev = hole;
  holes = hole;
}

static void unlink_hole(Links *hole) {
  if (hole->prev)
    hole->prev->next = hole->next;
  else
    holes = hole->next;
  if (hole->next)
    hole->next->prev = hole->prev;
}

int mm_init(void) {
  size_t *tags = mem_sbrk(2 * TAG);
  tags[0] = tags[1] = 1;
  holes = NULL;
  return 0;
}

void mm_free(void *payload) {
  char *p = payload;
  size_t size = size_of(p);
  if (!is_used(header(p + size))) {
    unlink_hole((Links *)(p + size));
    size += size_of(p + size);
  }
  if (!is_used(header(p) - 1)) {
    size += header(p)[-1];
    p -= header(p)[-1];
    unlink_hole((Links *)p);
  }
  set_tags(p, size, 0);
  link_hole((Links *)p);
}

static void *grow(size_t size) {
  char *p = mem_sbrk(size);
  if (p == (void *)-1)
    return NULL;
  set_tags(p, size, 1);
  *header(p + size) = 1;
  return p;
}

void *mm_malloc(size_t request) {
  size_t size = (request + 7) / 8 * 8 + 2 * TAG;
  if (size < SMALLEST)
    size = SMALLEST;
  Links *hole = holes;
  while (hole && size_of(hole) < size)
    hole = hole->next;
  if (!hole)
    return grow(size);
  unlink_hole(hole);
  size_t rest = size_of(hole) - size;
  if (rest < TAG) {
    set_tags((char *)hole, size + rest, 1);
    return hole;
  }
  set_tags((char *)hole, size, 1);
  set_tags((char *)hole + size, rest, 0);
  link_hole((Links *)((char *)hole + size));
  return hole;
}

void *mm_realloc(void *old, size_t request) {
  if (!old)
    return mm_malloc(request);
  size_t room = size_of(old) - 2 * TAG;
  if (request <= room)
    return old;
  void *new = mm_malloc(request);
  if (new) {
    memcpy(new, old, room);
    mm_free(old);
  }
  return new;
}
