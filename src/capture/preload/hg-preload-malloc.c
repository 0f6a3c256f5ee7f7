/* The malloc family, noted and passed on. C++'s new and delete come here by themselves. */
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hg-preload.h"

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
  void *(*dlopen)(const char *, int);
  void *(*dlmopen)(Lmid_t, const char *, int);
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
  FIND(dlopen);
  FIND(dlmopen);
  FIND(dlclose);
  FIND(malloc);
  hg_is_busy = true;
  hg_attach();
  hg_is_busy = false;
}

static inline bool is_recording(void) {
  if (!next.malloc)
    hg_start();
  return hg_calls && !hg_is_busy && hg_has_channel();
}

/* A program that only takes malloc's address has a symbol for it too, but an undefined one. */
bool hg_has_own_malloc(void) {
  Dl_info found = {0};
  Dl_info library = {0};
  const ElfW(Sym) *symbol = NULL;
  return dladdr1(dlsym(RTLD_DEFAULT, "malloc"), &found, (void **)&symbol, RTLD_DL_SYMENT) &&
         dladdr(&next, &library) && found.dli_fbase != library.dli_fbase && symbol &&
         symbol->st_shndx != SHN_UNDEF;
}

/* Needs the lock. */
static inline void note_block(const void *block, const void *former, size_t size, uint32_t stack) {
  const uint64_t words[] = {(uintptr_t)block, size, (uintptr_t)former};
  hg_remember_heap_of(block);
  hg_note(former ? HG_ENTRY_REALLOC : HG_ENTRY_MALLOC, stack, words, former ? 3 : 2);
}

static size_t padded(size_t size) {
  return size > SIZE_MAX - SLACK ? size : size + SLACK;
}

static void *cleared(void *block, size_t size) {
  return block ? memset(block, 0, size < CLEARED ? size : CLEARED) : NULL;
}

__attribute__((always_inline)) static inline void *noted(void *block, size_t size,
                                                         const HgCaller *caller) {
  if (!block)
    return NULL;
  hg_is_busy = true;
  note_block(block, NULL, size, hg_take_stack(caller));
  hg_unlock();
  hg_stop_being_busy();
  return block;
}

EXPORTED void *malloc(size_t size) {
  if (hg_is_copy)
    return NULL;
  return is_recording() ? noted(cleared(next.malloc(padded(size)), size), size, HG_CALLER)
                        : next.malloc(size);
}

EXPORTED void *calloc(size_t nmemb, size_t size) {
  size_t bytes = 0;
  if (!is_recording() || __builtin_mul_overflow(nmemb, size, &bytes))
    return next.calloc(nmemb, size);
  return noted(next.calloc(padded(bytes), 1), bytes, HG_CALLER);
}

/* It is noted first, since another thread may get the address at once. */
static void release(void *block, const HgCaller *caller) {
  if (is_recording() && block) {
    hg_is_busy = true;
    const uint64_t words[] = {(uintptr_t)block, hg_locate(caller->pc).word};
    hg_lock();
    hg_note(HG_ENTRY_FREE, 0, words, 2);
    hg_unlock();
    hg_stop_being_busy();
  }
  if (!hg_is_copy)
    next.free(block);
}

EXPORTED void free(void *ptr) {
  release(ptr, HG_CALLER);
}

void free_sized(void *ptr, size_t size);
void free_aligned_sized(void *ptr, size_t alignment, size_t size);

/* The C library's own may not call free, and would be given a size without the slack. */
EXPORTED void free_sized(void *ptr, size_t size) {
  (void)size;
  release(ptr, HG_CALLER);
}

EXPORTED void free_aligned_sized(void *ptr, size_t alignment, size_t size) {
  (void)alignment, (void)size;
  release(ptr, HG_CALLER);
}

/* Under the lock, for the same reason. */
__attribute__((always_inline)) static inline void *resize(void *old, size_t size,
                                                          const HgCaller *caller) {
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
    note_block(old ? block : cleared(block, size), old, size, stack);
  hg_unlock();
  hg_stop_being_busy();
  return block;
}

EXPORTED void *realloc(void *ptr, size_t size) {
  return resize(ptr, size, HG_CALLER);
}

EXPORTED void *reallocarray(void *ptr, size_t nmemb, size_t size) {
  size_t bytes = 0;
  return resize(ptr, __builtin_mul_overflow(nmemb, size, &bytes) ? SIZE_MAX : bytes, HG_CALLER);
}

__attribute__((always_inline)) static inline void *aligned(size_t alignment, size_t size,
                                                           const HgCaller *caller) {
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
  void *block = aligned(alignment, size, HG_CALLER);
  if (block)
    *memptr = block;
  return block ? 0 : ENOMEM;
}

EXPORTED void *aligned_alloc(size_t alignment, size_t size) {
  return aligned(alignment, size, HG_CALLER);
}

EXPORTED void *memalign(size_t alignment, size_t size) {
  return aligned(alignment, size, HG_CALLER);
}

EXPORTED void *valloc(size_t size) {
  return aligned((size_t)getpagesize(), size, HG_CALLER);
}

EXPORTED void *pvalloc(size_t size) {
  const size_t page = (size_t)getpagesize();
  return aligned(page, size > SIZE_MAX - page ? size : (size + page - 1) / page * page, HG_CALLER);
}

/* These two must end in a jump, as they do when they are optimized: the loader goes by its caller's
 * address to search the caller's RUNPATH. */
EXPORTED void *dlopen(const char *file, int mode) {
  if (is_recording() && mode & RTLD_DEEPBIND)
    hg_note_event(HG_ENTRY_OWN_BINDING, 0);
  return next.dlopen(file, mode);
}

EXPORTED void *dlmopen(Lmid_t nsid, const char *file, int mode) {
  if (is_recording() && (nsid != LM_ID_BASE || mode & RTLD_DEEPBIND))
    hg_note_event(HG_ENTRY_OWN_BINDING, 0);
  return next.dlmopen(nsid, file, mode);
}

EXPORTED int dlclose(void *handle) {
  const bool is_noted = is_recording();
  const int result = next.dlclose(handle);
  if (is_noted) {
    hg_is_busy = true;
    hg_lock();
    hg_forget_frames();
    hg_unlock();
    hg_stop_being_busy();
  }
  return result;
}
