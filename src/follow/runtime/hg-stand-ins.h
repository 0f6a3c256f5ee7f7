/* The library functions for which the runtime has a stand-in, named with its prefix. */
#pragma once

/* These write to no memory of the program's. */
#define HG_PURE_STAND_INS                                                                          \
  "malloc", "calloc", "realloc", "free", "free_sized", "free_aligned_sized", "strlen", "strcmp",   \
      "strncmp", "memcmp"

#define HG_OTHER_STAND_INS                                                                         \
  "reallocarray", "aligned_alloc", "memalign", "valloc", "posix_memalign", "strdup", "strndup",    \
      "wcsdup", "getline", "getdelim", "asprintf", "vasprintf", "realpath", "getcwd", "exit",      \
      "_exit", "_Exit", "quick_exit", "memcpy", "memmove", "memset", "strcpy", "strncpy",          \
      "strcat", "strncat", "puts", "fputs", "fgets", "fread", "fwrite", "printf", "fprintf",       \
      "sprintf", "snprintf", "getchar", "getc", "fgetc", "gets", "read", "scanf", "fscanf",        \
      "__isoc99_scanf", "__isoc99_fscanf", "__isoc23_scanf", "__isoc23_fscanf"
