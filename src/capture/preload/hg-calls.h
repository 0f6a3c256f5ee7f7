/* The memory in which the preloaded library notes a program's calls, and Heapgrid reads them.
 *
 * Each recorded process has a channel: a ring of 64-bit words. An entry is a head and further
 * words. All threads share the ring, since the order of their calls decides the peak. */
#pragma once

#include <linux/futex.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* In the environment: where that memory is, for hg_attach_shared(). */
#define HG_CALLS_VARIABLE "HEAPGRID_CALLS"

#define HG_MAX_CHANNELS 1024
#define HG_MAX_MODULES 8192
#define HG_MODULE_PATH_WORDS 128
#define HG_COMMAND_WORDS 32
#define HG_STACK_FRAMES 256
/* Stacks are numbered from 1 up to here, and then from 1 again. */
#define HG_STACK_NUMBERS (1U << 21)
/* After the frames of a stack that had more. */
#define HG_FURTHER_FRAMES UINT64_MAX
/* In place of the count of live blocks. */
#define HG_NO_SCAN UINT64_MAX

/* What the head's number and the further words are. */
typedef enum {
  HG_ENTRY_START,   /* the fork that its heap is a copy from, or 0; its command line */
  HG_ENTRY_FORK,    /* the number of a fork that is about to happen */
  HG_ENTRY_MODULE,  /* its number; its path */
  HG_ENTRY_STACK,   /* its number; the locations of its frames, innermost first */
  HG_ENTRY_MALLOC,  /* the stack; the address and the size */
  HG_ENTRY_REALLOC, /* the stack; the address, the size and the former address */
  HG_ENTRY_FREE,    /* no number; the address and the caller's location */
  HG_ENTRY_OWN_MALLOC,
  HG_ENTRY_OWN_BINDING,
  HG_ENTRY_RESIDENT, /* the most KiB that the process has had */
  HG_ENTRY_SCAN,     /* asks for the live blocks, and leaves the ring to them */
  HG_ENTRY_LOST,     /* no number; the address */
  HG_ENTRY_SCANNED,
  HG_ENTRY_EXIT,   /* the status */
  HG_ENTRY_SIGNAL, /* its number */
} HgEntryKind;

typedef union {
  struct {
    uint16_t kind;
    uint16_t words; /* after the head */
    uint32_t number;
  };
  uint64_t word;
} HgEntryHead;

/* Of a return address. It is the same in every run. */
typedef union {
  struct {
    uint64_t offset : 48;
    uint64_t module : 16; /* from 1; 0 for code that is in no file */
  };
  uint64_t word;
} HgLocation;

typedef struct {
  uint64_t address;
  uint64_t size;
} HgLiveBlock;

typedef struct {
  _Alignas(64) uint64_t written; /* words in all, up to the last whole entry */
  _Alignas(64) uint64_t read;
  int32_t process; /* 0 while the channel is free */
  uint32_t bell;   /* Heapgrid rings it when it has read, or handed over */
  /* For the scan, Heapgrid puts the live blocks in the ring by address, a batch at a time. */
  uint64_t live_blocks;
  uint32_t batch_length;
  uint32_t has_batch; /* the scan clears it when it has taken the batch */
} HgChannel;

typedef struct {
  int32_t recorder; /* Heapgrid's process */
  uint32_t records_children;
  uint64_t process_namespace; /* in another, process numbers would mean other processes */
  uint32_t channel_count;
  uint32_t ring_words; /* a power of two */
  uint32_t forks;
  uint32_t is_ending; /* the command has begun to look for lost blocks */
  uint32_t has_unrecorded_children;
  uint32_t is_closed;
  uint32_t bell; /* a process rings it when there is much to read, or when it waits */
  HgChannel channels[HG_MAX_CHANNELS];
  uint64_t rings[];
} HgCalls;

/* Heapgrid and the library are built with different flags, and must agree on the layout. */
_Static_assert(sizeof(HgEntryHead) == 8 && sizeof(HgLocation) == 8, "a word");
_Static_assert(sizeof(HgChannel) == 128 && offsetof(HgChannel, live_blocks) == 80, "a channel");
_Static_assert(offsetof(HgCalls, channels) == 64 && sizeof(HgCalls) % 64 == 0, "the calls");

static inline void hg_ring_bell(uint32_t *bell) { // NOLINT(readability-non-const-parameter)
  __atomic_add_fetch(bell, 1, __ATOMIC_RELEASE);
  syscall(SYS_futex, bell, FUTEX_WAKE, INT32_MAX, NULL, NULL, 0);
}

static inline uint32_t hg_count_rings(const uint32_t *bell) {
  return __atomic_load_n(bell, __ATOMIC_ACQUIRE);
}

/* Returns at once if it has been rung since it had that count. */
static inline void hg_wait_for_bell(uint32_t *bell, uint32_t count, long milliseconds) {
  syscall(SYS_futex, bell, FUTEX_WAIT, count, &(struct timespec){.tv_nsec = milliseconds * 1000000},
          NULL, 0);
}

static inline uint64_t hg_process_namespace(void) {
  struct stat status;
  return stat("/proc/self/ns/pid", &status) == 0 ? status.st_ino : 0;
}
