/* The library functions for which the runtime has a stand-in, named with its prefix. */
#pragma once

#define HG_STAND_IN_PREFIX "__heapgrid_"

/* These write only where they say that they do. */
#define HG_PRECISE_STAND_INS                                                                       \
  "malloc", "calloc", "realloc", "free", "free_sized", "free_aligned_sized", "strlen", "strcmp",   \
      "strncmp", "memcmp", "strdup", "strndup", "memcpy", "memmove", "memset", "strcpy",           \
      "strncpy", "strcat", "strncat", "puts", "fputs", "putchar", "fwrite", "printf", "fprintf"

#define HG_OTHER_STAND_INS                                                                         \
  "reallocarray", "aligned_alloc", "memalign", "valloc", "posix_memalign", "wcsdup", "getline",    \
      "getdelim", "asprintf", "vasprintf", "realpath", "getcwd", "exit", "_exit", "_Exit",         \
      "quick_exit", "fgets", "fread", "sprintf", "snprintf", "getchar", "getc", "fgetc", "gets",   \
      "read", "scanf", "fscanf", "__isoc99_scanf", "__isoc99_fscanf", "__isoc23_scanf",            \
      "__isoc23_fscanf", "sscanf", "__isoc99_sscanf", "__isoc23_sscanf", "qsort", "swapcontext",   \
      "setcontext", "system"

/* As the first, but the compiler may still know them: without a header only it has their types. */
#define HG_BUILT_IN_STAND_INS                                                                      \
  "strchr", "strrchr", "strstr", "strspn", "strcspn", "strtok", "stpcpy", "strcasecmp", "atoi",    \
      "atol", "atof"

/* Of the C++ library, by their mangled names. They may write where no hook sees it. */
#define HG_CXX_STAND_INS                                                                           \
  "_ZNSirsERs", "_ZNSirsERi", "_ZNSirsERj", "_ZNSirsERl", "_ZNSirsERm", "_ZNSirsERx",              \
      "_ZNSirsERf", "_ZNSirsERd", "_ZStrsIcSt11char_traitsIcEERSt13basic_istreamIT_T0_ES6_RS3_",   \
      "_ZStrsIcSt11char_traitsIcEERSt13basic_istreamIT_T0_ES6_PS3_",                               \
      "_ZSt17__istream_extractRSiPcl", "_ZNSi7getlineEPcl", "_ZNSi7getlineEPclc",                  \
      "_ZNSt8ios_base15sync_with_stdioEb", "__cxa_throw"

/* These are not in the C library. A program gets them if nothing else defines them. */
#define HG_SUPPLIED_FUNCTIONS                                                                      \
  "get_string", "get_char", "get_int", "get_long", "get_long_long", "get_float", "get_double",     \
      "getch", "getche", "kbhit", "putch", "clrscr", "gotoxy", "textcolor", "textbackground",      \
      "delay", "Sleep", "GetTickCount", "scanf_s", "fscanf_s", "sscanf_s", "printf_s",             \
      "fprintf_s", "sprintf_s", "gets_s", "fopen_s", "strcpy_s", "strcat_s", "strncpy_s",          \
      "memcpy_s", "strtok_s", "strdup", "stricmp", "strcmpi", "strnicmp", "strrev", "strupr",      \
      "strlwr", "itoa"

/* These write to no memory of the program's, and need none. */
#define HG_HARMLESS_FUNCTIONS                                                                      \
  "rand", "srand", "abs", "labs", "sqrt", "pow", "floor", "ceil", "fabs", "log", "toupper",        \
      "tolower", "__ctype_b_loc"
