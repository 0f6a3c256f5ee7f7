/* new and delete, by their mangled names. They give way to a program's own. */
#include <link.h>
#include <stdlib.h>
#include <string.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define GIVES_WAY __attribute__((weak))

_Noreturn void throw_bad_alloc(void) __asm__("_ZSt17__throw_bad_allocv");

static void *allocate(const Call *call, HgLogFamily family, size_t size, size_t alignment) {
  /* Those are the buffers of streams and locales, and none of the user's business. */
  if (family == HG_FAMILY_NEW_ARRAY && !RUNTIME(is_in_executable)(call->pc))
    return malloc(size);
  return RUNTIME(allocate_in)(family, size, alignment, call->pc, call);
}

static void *or_throw(void *block) {
  if (!block)
    throw_bad_alloc();
  return block;
}

/* The operators of a family: plain, nothrow, aligned, and with a size. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define DEFINE_OPERATORS(new, delete, family)                                                      \
  GIVES_WAY void *_Z##new##m(size_t size) {                                                        \
    return or_throw(allocate(CALL_OF(NULL), family, size, 0));                                     \
  }                                                                                                \
  GIVES_WAY void *_Z##new##mRKSt9nothrow_t(size_t size) {                                          \
    return allocate(CALL_OF(NULL), family, size, 0);                                               \
  }                                                                                                \
  GIVES_WAY void *_Z##new##mSt11align_val_t(size_t size, size_t alignment) {                       \
    return or_throw(allocate(CALL_OF(NULL), family, size, alignment));                             \
  }                                                                                                \
  GIVES_WAY void _Z##delete##Pv(void *pointer) {                                                   \
    RUNTIME(release_in)(family, pointer, 0, RUNTIME(own_pc)(CALL_OF(NULL)));                       \
  }                                                                                                \
  GIVES_WAY void _Z##delete##PvSt11align_val_t(void *pointer) {                                    \
    RUNTIME(release_in)(family, pointer, 0, RUNTIME(own_pc)(CALL_OF(NULL)));                       \
  }                                                                                                \
  GIVES_WAY void _Z##delete##Pvm(void *pointer, size_t size) {                                     \
    release_sized(CALL_OF(NULL), family, pointer, size, _Z##delete##Pv);                           \
  }
/* NOLINTEND(bugprone-macro-parentheses) */

/* A program that has its own delete mostly lacks the one with a size, which is to call the other.
 */
static void release_sized(const Call *call, HgLogFamily family, void *pointer, size_t size,
                          void (*plain)(void *)) {
  if (RUNTIME(shared_log)() && RUNTIME(is_own_code)((uintptr_t)plain + 1))
    plain(pointer);
  else
    RUNTIME(release_in)(family, pointer, size, RUNTIME(own_pc)(call));
}

DEFINE_OPERATORS(nw, dl, HG_FAMILY_NEW)
DEFINE_OPERATORS(na, da, HG_FAMILY_NEW_ARRAY)

static int log_roots_in_module(struct dl_phdr_info *module, size_t size, void *unused) {
  (void)size, (void)unused;
  for (size_t i = 0; i < module->dlpi_phnum; i++) {
    const ElfW(Phdr) *part = &module->dlpi_phdr[i];
    const char *start =
        (const char *)module->dlpi_addr + part->p_vaddr; // NOLINT(performance-no-int-to-ptr)
    if (part->p_type == PT_LOAD && part->p_flags & PF_W &&
        (!*module->dlpi_name || strstr(module->dlpi_name, "c++")))
      RUNTIME(log_roots_between)(start, start + part->p_memsz);
  }
  return 0;
}

/* The library keeps some blocks for good, in globals that no variable of the user's shows. */
__attribute__((destructor(102))) static void log_library_roots(void) {
  RUNTIME(lock)();
  dl_iterate_phdr(log_roots_in_module, NULL);
  RUNTIME(unlock)();
}

/* GCC calls these round the constructors of globals. */
void __asan_before_dynamic_init(void) {
}

void __asan_after_dynamic_init(void) {
}
