/* What Heapgrid tells the runtime of an instruction, as the number that it passes to a hook. */
#pragma once

#include <stdint.h>

/* Where the compiler's red zones round locals are noted: a byte for every eight of the stack. */
#define HG_RED_ZONE_MAP 2147450880
/* Sections that list each global with its size, and each frame that has red zones. */
#define HG_GLOBALS_SECTION "heapgrid_globals"
#define HG_FRAMES_SECTION "heapgrid_frames"
/* So many bytes are left empty after each global. */
#define HG_GLOBAL_GAP 64

/* What becomes of a value that is loaded. */
typedef enum {
  HG_USE_NONE,
  HG_USE_COPIED,            /* to a variable, an argument or a result */
  HG_USE_COPIED_TO_ELEMENT, /* through a pointer or an index */
  HG_USE_PACKED,            /* shifted or masked, which may be just to copy it */
  HG_USE_COMPUTED,          /* or compared, or given to a library function */
  HG_USE_FOLLOWED,          /* as an address */
} HgUse;

/* A load and the store that copies its value have the same channel. Between functions there is one
 * for each register. */
enum {
  HG_NO_CHANNEL = 0,
  HG_FIRST_ARGUMENT_CHANNEL = 1,
  HG_FIRST_RESULT_CHANNEL = 33,
  HG_FIRST_LOCAL_CHANNEL = 65,
  HG_N_CHANNELS = 256,
};

typedef union {
  struct {
    uint32_t size : 6;
    uint32_t loads : 1;
    uint32_t stores : 1;
    uint32_t is_in_frame : 1;
    uint32_t use : 3;        /* HgUse */
    uint32_t is_changed : 1; /* on its way through the channel */
    uint32_t to_channel : 8;
    uint32_t from_channel : 8;
    uint32_t is_in_library : 1; /* in a template of the C++ library */
    uint32_t may_overhang : 1;  /* the load may be wider than its variable */
  };
  uint32_t number;
} HgAccessSite;

/* For a call of a library function, or of one that may be. */
typedef union {
  struct {
    uint32_t arguments : 4;         /* in registers, at most */
    uint32_t may_return_object : 1; /* by an address that is not among those */
    uint32_t has_target : 1;        /* the hook's address is that of the function */
    uint32_t has_pointer : 1;       /* or that of a pointer to it */
    /* Of a function of the C++ library more may be known, and then `arguments` is 0. */
    uint32_t object_size : 6;
    uint32_t
        read : 4; /* a bit for each of the first four arguments that points to such an object */
    uint32_t written : 2;        /* and for each of the first two */
    uint32_t reads_text : 1;     /* where its second argument points */
    uint32_t returns_object : 1; /* by an address, which counts as its first argument */
  };
  uint32_t number;
} HgLibrarySite;

/* What must hold for the container that a call of a member function is about. */
typedef enum {
  HG_CHECK_NOTHING,
  HG_CHECK_VECTOR_INDEX,
  HG_CHECK_DEQUE_INDEX,
  HG_CHECK_BITS_INDEX,
  HG_CHECK_STRING_INDEX,
  HG_CHECK_TREE_ITERATOR,
  HG_CHECK_LIST_ITERATOR,
  /* Only those from here on are made within the library too, where a stack calls its deque. */
  HG_CHECK_VECTOR_HAS_ANY,
  HG_CHECK_STRING_HAS_ANY,
  HG_CHECK_DEQUE_HAS_ANY,
  HG_CHECK_LIST_HAS_ANY,
} HgContainerCheck;

/* For an instruction that copies or fills a range. */
typedef union {
  struct {
    uint32_t unit : 4;
    uint32_t repeats : 1;
  };
  uint32_t number;
} HgRangeSite;
