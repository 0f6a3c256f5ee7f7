/* Reads from a module's call frame information (.eh_frame) how to get from one frame to the next.
 *
 * It knows what compilers write for ordinary functions, and calls all else unusual. The unwinders
 * in libraries know it all, but keep their findings to themselves, and are several times slower. */
#include <dwarf.h>
#include <string.h>

#include "hg-preload.h"
#include "hg-registers.h"

#define WORD ((int64_t)sizeof(uintptr_t))
#define MOST_STATES 8
#define HEADER_BYTES 12
#define RELATIVE_32 (DW_EH_PE_pcrel | DW_EH_PE_sdata4)
#define OPERAND_BITS 0x3f
#define FRAME_WORD_MASK ((1U << 18) - 1)
#define SAVED_WORD_MASK ((1U << 15) - 1)

/* Where a register is saved is an offset from the CFA, the caller's stack pointer; or one of these.
 */
enum {
  UNCHANGED = 0,
  UNDEFINED = 1,
  ELSEWHERE = 2
};

typedef struct {
  uint64_t cfa_register;
  int64_t cfa_offset;
  int64_t return_address;
  int64_t frame_pointer;
} State;

typedef struct {
  const uint8_t *at;
  uint64_t code_unit;
  int64_t data_unit;
  uint64_t return_register;
  uintptr_t pc;
  State state;
  State initial;
  State remembered[MOST_STATES];
  int remembered_count;
} Reader;

static int32_t int32_at(const uint8_t *at) {
  int32_t value = 0;
  memcpy(&value, at, sizeof value);
  return value;
}

/* Both processors that Heapgrid knows have the lowest byte first. */
static uint32_t read_fixed(Reader *self, size_t size) {
  uint32_t value = 0;
  memcpy(&value, self->at, size);
  self->at += size;
  return value;
}

static uint64_t read_leb128(Reader *self, bool is_signed) {
  uint64_t value = 0;
  for (unsigned shift = 0;; shift += 7) {
    const uint8_t byte = *self->at++;
    value |= (uint64_t)(byte & 0x7f) << shift % 64;
    if (byte < 0x80)
      return is_signed && byte & 0x40 && shift < 57 ? value | UINT64_MAX << (shift + 7) : value;
  }
}

static int64_t read_offset(Reader *self, bool is_signed) {
  return (int64_t)read_leb128(self, is_signed) * self->data_unit;
}

static void skip_block(Reader *self) {
  const uint64_t length = read_leb128(self, false);
  self->at += length;
}

static void set_place(Reader *self, uint64_t number, int64_t place) {
  if (number == self->return_register)
    self->state.return_address = place;
  else if (number == HG_DWARF_FRAME_POINTER)
    self->state.frame_pointer = place;
}

static void restore_place(Reader *self, uint64_t number) {
  set_place(self, number,
            number == self->return_register ? self->initial.return_address
                                            : self->initial.frame_pointer);
}

/* An instruction whose first operand is a register. FALSE if it is none of those. */
static bool run_on_register(Reader *self, uint8_t code) {
  const uint64_t number = read_leb128(self, false);
  if (code == DW_CFA_def_cfa || code == DW_CFA_def_cfa_register)
    self->state.cfa_register = number;
  if (code == DW_CFA_def_cfa)
    self->state.cfa_offset = (int64_t)read_leb128(self, false);
  else if (code == DW_CFA_offset_extended || code == DW_CFA_offset_extended_sf)
    set_place(self, number, read_offset(self, code == DW_CFA_offset_extended_sf));
  else if (code == DW_CFA_restore_extended)
    restore_place(self, number);
  else if (code == DW_CFA_undefined || code == DW_CFA_same_value)
    set_place(self, number, code == DW_CFA_undefined ? UNDEFINED : UNCHANGED);
  else if (code == DW_CFA_register)
    set_place(self, number, read_leb128(self, false) == number ? UNCHANGED : ELSEWHERE);
  else
    return code == DW_CFA_def_cfa_register;
  return true;
}

static bool run_instruction(Reader *self) {
  const uint8_t code = *self->at++;
  const uint8_t group = code & (uint8_t)~OPERAND_BITS;
  if (group == DW_CFA_advance_loc)
    self->pc += (code & OPERAND_BITS) * self->code_unit;
  else if (group == DW_CFA_offset)
    set_place(self, code & OPERAND_BITS, read_offset(self, false));
  else if (group == DW_CFA_restore)
    restore_place(self, code & OPERAND_BITS);
  else if (code >= DW_CFA_advance_loc1 && code <= DW_CFA_advance_loc4)
    self->pc += read_fixed(self, 1U << (code - DW_CFA_advance_loc1)) * self->code_unit;
  else if (code == DW_CFA_def_cfa_offset)
    self->state.cfa_offset = (int64_t)read_leb128(self, false);
  else if (code == DW_CFA_remember_state && self->remembered_count < MOST_STATES)
    self->remembered[self->remembered_count++] = self->state;
  else if (code == DW_CFA_restore_state && self->remembered_count > 0)
    self->state = self->remembered[--self->remembered_count];
  else if (code == DW_CFA_GNU_args_size)
    read_leb128(self, false);
  else if (code != DW_CFA_nop && code != DW_CFA_AARCH64_negate_ra_state)
    return run_on_register(self, code);
  return true;
}

/* Up to the end of a record, or to the instructions for the code from `return_address` on. */
static bool run_record(Reader *self, const uint8_t *record, uintptr_t return_address) {
  const uint8_t *end = record + sizeof(int32_t) + int32_at(record);
  while (self->at < end && self->pc < return_address) {
    if (!run_instruction(self))
      return false;
  }
  return true;
}

/* The record that several functions have in common (a CIE). Stops before its instructions. */
static bool read_common_record(Reader *self, const uint8_t *record) {
  const char *augmentation = (const char *)record + 2 * sizeof(int32_t) + 1;
  if (strcmp(augmentation, "zR") != 0 && strcmp(augmentation, "zPLR") != 0 &&
      strcmp(augmentation, "zPR") != 0)
    return false;
  self->at = (const uint8_t *)augmentation + strlen(augmentation) + 1;
  self->code_unit = read_leb128(self, false);
  self->data_unit = (int64_t)read_leb128(self, true);
  self->return_register = read_leb128(self, false);
  skip_block(self);
  /* The R: how a function's address is written. */
  return self->at[-1] == RELATIVE_32;
}

/* The record (an FDE) of the last function that starts before the address; or NULL. */
static const uint8_t *find_record(const uint8_t *header, uintptr_t return_address) {
  const uint8_t *table = header + HEADER_BYTES;
  const size_t pair = 2 * sizeof(int32_t);
  size_t low = 0;
  for (size_t high = (uint32_t)int32_at(table - sizeof(int32_t)); low < high;) {
    const size_t middle = low + (high - low) / 2;
    if ((uintptr_t)(header + int32_at(table + middle * pair)) < return_address)
      low = middle + 1;
    else
      high = middle;
  }
  return low ? header + int32_at(table + low * pair - sizeof(int32_t)) : NULL;
}

static bool fits(int64_t bytes, uint32_t mask) {
  return bytes >= 0 && bytes % WORD == 0 && bytes / WORD <= mask;
}

static HgFrameRule make_rule(State state) {
  const bool uses_frame_pointer = state.cfa_register == HG_DWARF_FRAME_POINTER;
  if (state.return_address == UNDEFINED)
    return (HgFrameRule){.kind = HG_RULE_NO_CALLER};
  if ((!uses_frame_pointer && state.cfa_register != HG_DWARF_STACK_POINTER) ||
      state.return_address == UNCHANGED || !fits(state.cfa_offset, FRAME_WORD_MASK) ||
      !fits(-state.return_address, SAVED_WORD_MASK) || !fits(-state.frame_pointer, SAVED_WORD_MASK))
    return (HgFrameRule){.kind = HG_RULE_UNUSUAL};
  return (HgFrameRule){.kind =
                           uses_frame_pointer ? HG_RULE_BY_FRAME_POINTER : HG_RULE_BY_STACK_POINTER,
                       .frame_words = (uint64_t)(state.cfa_offset / WORD) & FRAME_WORD_MASK,
                       .return_words = (uint64_t)(-state.return_address / WORD) & SAVED_WORD_MASK,
                       .link_words = (uint64_t)(-state.frame_pointer / WORD) & SAVED_WORD_MASK};
}

HgFrameRule hg_read_frame_rule(const uint8_t *header, uintptr_t return_address) {
  static const uint8_t usual_header[] = {1, RELATIVE_32, DW_EH_PE_udata4,
                                         DW_EH_PE_datarel | DW_EH_PE_sdata4};
  const HgFrameRule unusual = {.kind = HG_RULE_UNUSUAL};
  if ((header && memcmp(header, usual_header, sizeof usual_header) != 0) ||
      hg_is_bare_signal_return(return_address))
    return unusual;
  const uint8_t *record = header ? find_record(header, return_address) : NULL;
  if (!record)
    return (HgFrameRule){.kind = HG_RULE_NO_CALLER};
  /* After its length come the way back to the common record, its start and its size. */
  const uint8_t *fields = record + sizeof(int32_t);
  const uint8_t *common = fields - int32_at(fields);
  Reader reader = {0};
  if (!read_common_record(&reader, common) || !run_record(&reader, common, UINTPTR_MAX))
    return unusual;
  fields += sizeof(int32_t);
  reader.initial = reader.state;
  reader.pc = (uintptr_t)(fields + int32_at(fields));
  reader.at = fields + sizeof(int32_t);
  if (return_address - reader.pc > read_fixed(&reader, sizeof(int32_t)))
    return (HgFrameRule){.kind = HG_RULE_NO_CALLER};
  skip_block(&reader);
  return run_record(&reader, record, return_address) ? make_rule(reader.state) : unusual;
}
