/* The heap, under each name by which an allocator may ask for it. */
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "hg-host.h"

#define SMALLEST_PAGE 4096U
#define PAGE ((size_t)getpagesize())
#define IS_WIDE (UINTPTR_MAX > UINT32_MAX)
/* CMU's driver puts the heap here, and some solutions count on it. */
#define HEAP_BASE (IS_WIDE ? UINT64_C(0x800000000) : 0x30000000)
#ifdef __aarch64__
/* Some of its kernels have addresses of only 39 bits. */
#define MOST_BYTES (UINT64_C(1) << 36)
#else
#define MOST_BYTES (IS_WIDE ? UINT64_C(1) << 40 : 1 << 30)
#endif
#define HEAP_LIMIT ((size_t)((uint64_t)(HG_HEAP_LIMIT) < MOST_BYTES ? (HG_HEAP_LIMIT) : MOST_BYTES))
#define MAP_BYTES ((size_t)(IS_WIDE ? UINT64_C(1) << 34 : 1 << 30))
#define MAP_PAGES (MAP_BYTES / PAGE)
/* Under the courses' drivers a stray access just outside the heap goes unpunished. */
#define MARGIN (1U << 20)
/* Up to this size a driver allocates its whole heap, so that all of it can be touched. */
#define LARGEST_DRIVER_HEAP (128U << 20)
/* Enough of a given segment is shown for the next block's header and links. */
#define SHOWN_PAST_PAYLOADS 64
/* What a heap may still grow by, once memory is scarce. */
#define LAST_BYTES (64U << 10)
#define MOST_DIRT (4U << 20)
/* From this size on, what an allocator takes from the C library's malloc is a heap. */
#define SMALLEST_HEAP 1000
#define SUPPLIED __attribute__((weak))

bool HOST(was_refused);

static uintptr_t heap_base;
static uintptr_t map_base;
static size_t fixed_size; /* of a heap that is an array, or was handed over; or 0 */
static size_t most_held = SIZE_MAX;
static size_t break_size;
static size_t break_peak;
static size_t mapped_size;
static size_t mapped_peak;
static char is_page_mapped[MAP_BYTES / SMALLEST_PAGE];

static uintptr_t reserve(uintptr_t wish, size_t size) {
  void *memory = __real_mmap(HOST(pointer)(wish - MARGIN), size + 2 * (size_t)MARGIN, PROT_NONE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory == MAP_FAILED ? 0 : (uintptr_t)memory + MARGIN;
}

/* The rest of what is reserved stays closed, so that a wild pointer crashes wherever the system or
 * an emulator has put it. */
static bool allow_access(uintptr_t base, size_t size) {
  return mprotect(HOST(pointer)(base - MARGIN), size + 2 * (size_t)MARGIN,
                  PROT_READ | PROT_WRITE) == 0;
}

static void soil(void *memory, size_t size) {
  if (HOST(log)->orders.is_dirty && memory != MAP_FAILED)
    __real_memset(memory, HG_DIRT, size < MOST_DIRT ? size : MOST_DIRT);
}

size_t HOST(init_size)(void) {
  return HOST(log)->orders.init_size ? (size_t)HOST(log)->orders.init_size : HEAP_LIMIT;
}

bool HOST(open_heap)(void) {
  const HgHostOrders *orders = &HOST(log)->orders;
  heap_base = reserve((uintptr_t)HEAP_BASE, HEAP_LIMIT);
  map_base = reserve(heap_base + HEAP_LIMIT + 4 * (size_t)MARGIN, MAP_BYTES);
  HOST(log)->map_base = map_base;
  const bool is_open_at_once = orders->has_segment || HEAP_LIMIT <= LARGEST_DRIVER_HEAP;
  if (!heap_base || !map_base || !allow_access(heap_base, is_open_at_once ? HEAP_LIMIT : 0))
    return false;
  fixed_size = orders->has_segment ? HOST(init_size)() : 0;
  soil(HOST(pointer)(heap_base), fixed_size);
  if (orders->static_heap.size) {
    heap_base = (uintptr_t)(orders->static_heap.start / 8 * 8);
    fixed_size = (size_t)(orders->static_heap.start % 8 + orders->static_heap.size);
  }
  HOST(log)->base = heap_base;
  return true;
}

/* As a driver does between traces. What the heap held is left to the test of a dirty heap. */
void HOST(empty_heap)(void) {
  const size_t size = fixed_size ? fixed_size : break_size;
  __real_memset(HOST(pointer)(heap_base), 0, size < MOST_DIRT ? size : MOST_DIRT);
  break_size = 0;
  HOST(log)->heap_size = 0;
}

void HOST(make_scarce)(void) {
  if (most_held == SIZE_MAX)
    most_held = break_size + mapped_size + LAST_BYTES;
}

static bool has_room_for(size_t size) {
  return size <= most_held && break_size + mapped_size <= most_held - size;
}

bool HOST(may_be_heap)(uintptr_t address) {
  return address - heap_base < (HOST(log)->orders.static_heap.size ? fixed_size : HEAP_LIMIT) ||
         address - map_base < mapped_peak;
}

static bool is_within(uintptr_t offset, size_t size, size_t room) {
  return offset <= room && size <= room - offset;
}

static size_t smaller(size_t a, size_t b) {
  return a < b ? a : b;
}

static size_t pages_in(size_t size) {
  return size / PAGE + (size % PAGE != 0);
}

bool HOST(is_in_heap)(uintptr_t address, size_t size) {
  const uintptr_t offset = address - map_base;
  if (is_within(offset, size, mapped_peak))
    return !memchr(is_page_mapped + offset / PAGE, false, pages_in(offset % PAGE + size));
  return is_within(address - heap_base, size, fixed_size ? fixed_size : break_size);
}

static void note_size(size_t size) {
  if (size > HOST(log)->heap_size)
    HOST(log)->heap_size = size;
}

/* Of a heap whose size is not the allocator's doing, only the part that was used counts. */
static bool is_size_given(void) {
  return fixed_size || HOST(log)->orders.init_size;
}

static void note_growth(void) {
  HOST(trace_store)(0, 0);
  if (!is_size_given())
    note_size(break_size + mapped_size);
}

void HOST(note_payload)(uintptr_t start, size_t size) {
  const bool is_mapped = start - map_base < mapped_peak;
  const size_t offset = start - (is_mapped ? map_base : heap_base);
  if (is_size_given() && size)
    note_size(offset + size);
}

void HOST(describe_heap)(HgTrialStep *step) {
  const size_t used = ((size_t)HOST(log)->heap_size + SHOWN_PAST_PAYLOADS) / 8 * 8;
  step->break_peak =
      fixed_size ? smaller(fixed_size <= LAST_BYTES ? fixed_size : used, fixed_size) : break_peak;
  step->mapped_peak = mapped_peak;
}

static void *refuse(void) {
  HOST(was_refused) = true;
  errno = ENOMEM;
  return MAP_FAILED;
}

/* Pages that go back to the system lose what they held, be it a payload. */
static void give_back(uintptr_t start, uintptr_t end) {
  start = pages_in(start) * PAGE;
  if (start >= end)
    return;
  HOST(note_store)(start, end - start);
  madvise(HOST(pointer)(start), end - start, MADV_DONTNEED);
}

// NOLINTBEGIN(misc-unused-parameters)
#pragma GCC diagnostic ignored "-Wmissing-prototypes"
#pragma GCC diagnostic ignored "-Wunused-parameter"

void *__wrap_sbrk(intptr_t increment) {
  const uintptr_t old = heap_base + break_size;
  if (break_size + (size_t)increment > HEAP_LIMIT || fixed_size ||
      (increment > 0 && !has_room_for((size_t)increment)))
    return refuse();
  break_size += (size_t)increment;
  give_back(heap_base + break_size, old);
  if (break_size / MARGIN > break_peak / MARGIN || !break_peak)
    allow_access(heap_base, smaller((break_size / MARGIN + 1) * MARGIN, HEAP_LIMIT));
  break_peak = break_size > break_peak ? break_size : break_peak;
  if (increment)
    note_growth();
  return HOST(pointer)(old);
}

int __wrap_brk(void *end) {
  return -(__wrap_sbrk((intptr_t)((uintptr_t)end - heap_base - break_size)) == MAP_FAILED);
}

static void mark_pages(size_t first, size_t count, bool mapped) {
  for (size_t page = first; page < first + count; page++) {
    mapped_size += (size_t)(mapped - is_page_mapped[page]) * PAGE;
    is_page_mapped[page] = (char)mapped;
  }
  if (mapped && (first + count) * PAGE > mapped_peak) {
    mapped_peak = (first + count) * PAGE;
    allow_access(map_base, mapped_peak);
  }
  note_growth();
}

/* MAP_PAGES if there are not so many in a row. */
static size_t find_free_pages(size_t count) {
  for (size_t first = 0; count && count <= MAP_PAGES - first;) {
    const char *taken = memrchr(is_page_mapped + first, true, count);
    if (!taken)
      return first;
    const char *next = memchr(taken, false, (size_t)(is_page_mapped + MAP_PAGES - taken));
    first = next ? (size_t)(next - is_page_mapped) : MAP_PAGES;
  }
  return MAP_PAGES;
}

int __wrap_munmap(void *address, size_t size) {
  const uintptr_t offset = (uintptr_t)address - map_base;
  if (offset % PAGE || !size || !is_within(offset, size, mapped_peak))
    return -1;
  mark_pages(offset / PAGE, pages_in(size), false);
  give_back((uintptr_t)address, (uintptr_t)address + pages_in(size) * PAGE);
  return 0;
}

/* Whatever is asked for, it is zeroed memory that can be written. */
void *__wrap_mmap(void *address, size_t size, int protection, int flags, int file, long offset) {
  const bool is_fixed = flags & MAP_FIXED && __wrap_munmap(address, size) == 0;
  const size_t first =
      is_fixed ? ((uintptr_t)address - map_base) / PAGE : find_free_pages(pages_in(size));
  if (first == MAP_PAGES || (!is_fixed && !has_room_for(size)))
    return refuse();
  mark_pages(first, pages_in(size), true);
  return HOST(pointer)(map_base + first * PAGE);
}

void *__wrap_mmap64(void *address, size_t size, int protection, int flags, int file,
                    int64_t offset) {
  return __wrap_mmap(address, size, protection, flags, file, 0);
}

void *__wrap_mremap(void *old, size_t old_size, size_t size, int flags, ...) {
  void *memory = flags & MREMAP_MAYMOVE ? __wrap_mmap(NULL, size, 0, 0, -1, 0) : refuse();
  if (memory != MAP_FAILED) {
    memcpy(memory, old, smaller(old_size, size));
    __wrap_munmap(old, old_size);
  }
  return memory;
}

void *__real_calloc(size_t count, size_t size);
void __real_free(void *memory);

/* A course's stand-in for sbrk often takes its heap from the C library. */
void *__wrap_calloc(size_t count, size_t size) {
  if (!HG_MAY_MALLOC_HEAP || (uint64_t)count * size < SMALLEST_HEAP) {
    HOST(log)->has_called_malloc = true;
    return __real_calloc(count, size);
  }
  void *memory = __wrap_mmap(NULL, count * size, 0, 0, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

void *__wrap_malloc(size_t size) {
  void *memory = __wrap_calloc(1, size);
  if (memory)
    soil(memory, size);
  return memory;
}

void __wrap_free(void *memory) {
  if (!HG_MAY_MALLOC_HEAP || !HOST(may_be_heap)((uintptr_t)memory))
    __real_free(memory);
}

SUPPLIED void *mem_sbrk(HG_INCREMENT increment) {
  void *memory = increment < 0 ? refuse() : __wrap_sbrk(increment);
  soil(memory, (size_t)increment);
  return memory;
}

SUPPLIED void *mem_heap_lo(void) {
  return HOST(pointer)(heap_base);
}

SUPPLIED void *mem_heap_hi(void) {
  return HOST(pointer)(heap_base + break_size - 1);
}

SUPPLIED size_t mem_heapsize(void) {
  return break_size;
}

SUPPLIED size_t mem_pagesize(void) {
  return PAGE;
}

SUPPLIED void mem_reset_brk(void) {
  break_size = 0;
}

void mem_init(void) __attribute__((weak, alias("mem_reset_brk")));
void *mm_sbrk(HG_INCREMENT increment) __attribute__((weak, alias("mem_sbrk")));
void *mm_heap_lo(void) __attribute__((weak, alias("mem_heap_lo")));
void *mm_heap_hi(void) __attribute__((weak, alias("mem_heap_hi")));
size_t mm_heapsize(void) __attribute__((weak, alias("mem_heapsize")));
size_t mm_pagesize(void) __attribute__((weak, alias("mem_pagesize")));
// NOLINTEND(misc-unused-parameters)
