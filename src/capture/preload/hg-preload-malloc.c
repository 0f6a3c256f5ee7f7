/* The malloc family, noted and passed on. C++'s new and delete come here by themselves. */
#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hg-preload.h"

#define CALLER __builtin_return_address(0)
/* Without it the allocator's own pointer to the next chunk would point into a block's last bytes.
 */
#define SLACK 8
/* So much of a new block is cleared of the stale pointers that it may hold. */
#define CLEARED 65536

static struct {
  void *(*malloc)(size_t);
  void *(*calloc)(size_t, size_t);
  void *(*realloc)(void *, size_t);
  void (*free)(void *);
  int (*posix_memalign)(void **, size_t, size_t);
  int (*dlclose)(void *);
} next;

#define FIND(name) next.name = (__typeof__(next.name))dlsym(RTLD_NEXT, #name)

/* The first call comes before any thread. */
void hg_start(void) {
  if (next.malloc)
    return;
  FIND(calloc);
  FIND(realloc);
  FIND(free);
  FIND(posix_memalign);
  FIND(dlclose);
  FIND(malloc);
  hg_is_busy = true;
  hg_attach();
  hg_is_busy = false;
}

static bool is_recording(void) {
  hg_start();
  return hg_calls && !hg_is_busy && !hg_calls->is_full;
}

static size_t padded(size_t size) {
  return size > SIZE_MAX - SLACK ? size : size + SLACK;
}

static void *cleared(void *block, size_t size) {
  return block ? memset(block, 0, size < CLEARED ? size : CLEARED) : NULL;
}

__attribute__((always_inline)) static inline void *noted(void *block, size_t size, void *caller) {
  if (!block)
    return NULL;
  const int saved_errno = errno;
  hg_is_busy = true;
  hg_note_call(block, NULL, size, hg_take_stack(caller));
  hg_unlock();
  hg_stop_being_busy();
  errno = saved_errno;
  return block;
}

EXPORTED void *malloc(size_t size) {
  if (hg_is_copy)
    return NULL;
  return is_recording() ? noted(cleared(next.malloc(padded(size)), size), size, CALLER)
                        : next.malloc(size);
}

EXPORTED void *calloc(size_t nmemb, size_t size) {
  size_t bytes = 0;
  if (!is_recording() || __builtin_mul_overflow(nmemb, size, &bytes))
    return next.calloc(nmemb, size);
  return noted(next.calloc(padded(bytes), 1), bytes, CALLER);
}

/* It is noted first, since another thread may get the address at once. */
static void release(void *block, void *caller) {
  if (is_recording() && block) {
    hg_is_busy = true;
    hg_lock();
    hg_note_call(NULL, block, 0, hg_number_stack(&caller, 1));
    hg_unlock();
    hg_stop_being_busy();
  }
  if (!hg_is_copy)
    next.free(block);
}

EXPORTED void free(void *ptr) {
  release(ptr, CALLER);
}

void free_sized(void *ptr, size_t size);
void free_aligned_sized(void *ptr, size_t alignment, size_t size);

/* The C library's own may not call free, and would be given a size without the slack. */
EXPORTED void free_sized(void *ptr, size_t size) {
  (void)size;
  release(ptr, CALLER);
}

EXPORTED void free_aligned_sized(void *ptr, size_t alignment, size_t size) {
  (void)alignment, (void)size;
  release(ptr, CALLER);
}

/* Under the lock, for the same reason. */
__attribute__((always_inline)) static inline void *resize(void *old, size_t size, void *caller) {
  if (!is_recording())
    return next.realloc(old, size);
  if (old && size == 0) {
    release(old, caller);
    return NULL;
  }
  hg_is_busy = true;
  const uint32_t stack = hg_take_stack(caller);
  void *block = next.realloc(old, padded(size));
  if (block)
    hg_note_call(old ? block : cleared(block, size), old, size, stack);
  hg_unlock();
  hg_stop_being_busy();
  return block;
}

EXPORTED void *realloc(void *ptr, size_t size) {
  return resize(ptr, size, CALLER);
}

EXPORTED void *reallocarray(void *ptr, size_t nmemb, size_t size) {
  size_t bytes = 0;
  return resize(ptr, __builtin_mul_overflow(nmemb, size, &bytes) ? SIZE_MAX : bytes, CALLER);
}

__attribute__((always_inline)) static inline void *aligned(size_t alignment, size_t size,
                                                           void *caller) {
  const bool is_noted = is_recording();
  size_t power = sizeof(void *);
  while (power && power < alignment)
    power *= 2;
  void *block = NULL;
  const int failure = next.posix_memalign(&block, power, padded(size));
  errno = failure ? failure : errno;
  return is_noted ? noted(cleared(block, size), size, caller) : block;
}

EXPORTED int posix_memalign(void **memptr, size_t alignment, size_t size) {
  if (alignment < sizeof(void *) || alignment & (alignment - 1))
    return EINVAL;
  void *block = aligned(alignment, size, CALLER);
  if (block)
    *memptr = block;
  return block ? 0 : ENOMEM;
}

EXPORTED void *aligned_alloc(size_t alignment, size_t size) {
  return aligned(alignment, size, CALLER);
}

EXPORTED void *memalign(size_t alignment, size_t size) {
  return aligned(alignment, size, CALLER);
}

EXPORTED void *valloc(size_t size) {
  return aligned((size_t)getpagesize(), size, CALLER);
}

EXPORTED void *pvalloc(size_t size) {
  const size_t page = (size_t)getpagesize();
  return aligned(page, size > SIZE_MAX - page ? size : (size + page - 1) / page * page, CALLER);
}

EXPORTED int dlclose(void *handle) {
  const bool is_noted = is_recording();
  const int result = next.dlclose(handle);
  if (is_noted)
    hg_forget_addresses();
  return result;
}
