/* Stand-ins for what reads from a C++ stream into the program's memory, and for throw. */
#include <stdlib.h>
#include <string.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define LONGEST_WORD ((size_t)1 << 26)
#define LONGEST_THROWN_TEXT 192
/* What a target holds until the library writes to it. */
#define UNWRITTEN 0xa5

#define READ_WORD _ZStrsIcSt11char_traitsIcEERSt13basic_istreamIT_T0_ES6_PS3_
#define STAND_IN(name) RUNTIME(name)

typedef struct {
  const ptrdiff_t *virtual_table;
} Stream;

bool has_failed(const void *state) __asm__("_ZNKSt9basic_iosIcSt11char_traitsIcEE4failEv");
bool has_ended(const void *state) __asm__("_ZNKSt9basic_iosIcSt11char_traitsIcEE3eofEv");
Stream *READ_WORD(Stream *stream, char *to);
/* Since GCC 11, >> calls this. */
void _ZSt17__istream_extractRSiPcl(Stream *stream, char *to, ptrdiff_t size) __attribute__((weak));
Stream *_ZNSi7getlineEPclc(Stream *stream, char *to, ptrdiff_t size, char end);
_Noreturn void __cxa_throw(void *object, const char *const *type, void (*destroy)(void *));

/* It is a virtual base, whose offset comes before the table of virtual functions. */
static const void *state_of(const Stream *stream) {
  return (const char *)stream + stream->virtual_table[-3];
}

/* At the end of the input, and once a read has failed, >> leaves its target as it was. */
static Stream *read_value(const Call *call, Stream *(*read)(Stream *, void *), Stream *stream,
                          char *to, size_t size) {
  _Alignas(long double) unsigned char value[sizeof(long double)];
  memset(value, UNWRITTEN, sizeof value);
  read(stream, value);
  RUNTIME(note_read)(stdin, call->pc);
  if (*value == UNWRITTEN && memcmp(value, value + 1, size - 1) == 0 &&
      has_failed(state_of(stream)))
    RUNTIME(note_unread)(call, to, has_ended(state_of(stream)));
  else
    memcpy(to, value, RUNTIME(check_write)(call, to, size));
  return stream;
}

#define DEFINE_READER(name, type)                                                                  \
  Stream *name(Stream *stream, void *to);                                                          \
  Stream *__heapgrid_##name(Stream *stream, char *to) {                                            \
    return read_value(CALL_OF(NULL), name, stream, to, sizeof(type));                              \
  }

DEFINE_READER(_ZNSirsERs, short)
DEFINE_READER(_ZNSirsERi, int)
DEFINE_READER(_ZNSirsERj, unsigned)
DEFINE_READER(_ZNSirsERl, long)
DEFINE_READER(_ZNSirsERm, unsigned long)
DEFINE_READER(_ZNSirsERx, long long)
DEFINE_READER(_ZNSirsERf, float)
DEFINE_READER(_ZNSirsERd, double)
DEFINE_READER(_ZStrsIcSt11char_traitsIcEERSt13basic_istreamIT_T0_ES6_RS3_, char)

static char *text_buffer(void) {
  static __thread char *buffer;
  if (!buffer && !(buffer = RUNTIME(reserve)(LONGEST_WORD)))
    abort();
  *buffer = '\0';
  return buffer;
}

static void deliver_word(const Call *call, const Stream *stream, char *to, const char *word) {
  RUNTIME(note_read)(stdin, RUNTIME(own_pc)(call));
  if (*word)
    RUNTIME(write_text)(call, to, 0, word, strlen(word));
  else
    RUNTIME(note_unread)(call, to, has_ended(state_of(stream)));
}

Stream *STAND_IN(READ_WORD)(Stream *stream, char *to) {
  char *word = text_buffer();
  deliver_word(CALL_OF(">>"), READ_WORD(stream, word), to, word);
  return stream;
}

void RUNTIME(_ZSt17__istream_extractRSiPcl)(Stream *stream, char *to, ptrdiff_t size) {
  const Call *call = CALL_OF(">>");
  char *word = text_buffer();
  _ZSt17__istream_extractRSiPcl(stream, word,
                                size < (ptrdiff_t)LONGEST_WORD ? size : (ptrdiff_t)LONGEST_WORD);
  deliver_word(call, stream, to, word);
}

static Stream *read_line(const Call *call, Stream *stream, char *to, ptrdiff_t size, char end) {
  char *line = text_buffer();
  _ZNSi7getlineEPclc(stream, line, size < (ptrdiff_t)LONGEST_WORD ? size : (ptrdiff_t)LONGEST_WORD,
                     end);
  RUNTIME(note_read)(stdin, call->pc);
  if (size > 0)
    RUNTIME(write_text)(call, to, 0, line, strlen(line));
  return stream;
}

Stream *RUNTIME(_ZNSi7getlineEPclc)(Stream *stream, char *to, ptrdiff_t size, char end) {
  return read_line(CALL_OF("getline"), stream, to, size, end);
}

Stream *RUNTIME(_ZNSi7getlineEPcl)(Stream *stream, char *to, ptrdiff_t size) {
  return read_line(CALL_OF("getline"), stream, to, size, '\n');
}

/* The streams stay unbuffered, so that output belongs to the line that wrote it. */
bool RUNTIME(_ZNSt8ios_base15sync_with_stdioEb)(void) {
  return true;
}

/* If nothing catches them, the library prints the text of a std::exception, but not of these. */
_Noreturn void RUNTIME(__cxa_throw)(void *object, const char *const *type,
                                    void (*destroy)(void *)) {
  const char *name = type[1];
  const bool is_text =
      strcmp(name, "PKc") == 0 || strstr(name, "NSt7__cxx1112basic_stringIc") == name;
  char text[LONGEST_THROWN_TEXT] = "";
  uint64_t words[3];
  if (strcmp(name, "i") == 0)
    snprintf(text, sizeof text, "%d", *(const int *)object);
  else if (is_text && *(const char **)object)
    snprintf(text, sizeof text, "%s", *(const char **)object);
  RUNTIME(lock)();
  for (uint32_t at = 0; at <= strlen(text) && RUNTIME(log_length)() < HG_LAST_ENTRY_FOR_VALUES;
       at += sizeof words) {
    memcpy(words, text + at, sizeof words);
    RUNTIME(log)(HG_LOG_THROWN, at, words[0], words[1], words[2]);
  }
  RUNTIME(unlock)();
  __cxa_throw(object, type, destroy);
}
