/* Tells what an x86-64 instruction does from its mnemonic and its operands. It knows those that a
 * compiler uses without optimization. Any other is taken to compute, with unwatched memory. */
#include "arch/x86_64/hg-instructions.h"

#define MAX_OPERANDS 4
#define WORD 8
#define VECTOR 16
#define LONG_DOUBLE 10

typedef struct {
  HgWord text;
  enum {
    CONSTANT,
    REGISTER,
    MEMORY
  } kind;
  HgRegisters registers;
  guint size; /* of a register */
} Operand;

typedef struct {
  char mnemonic[16];
  Operand operands[MAX_OPERANDS];
  guint count;
  gboolean repeats;
  gboolean is_spill;
} Parts;

/* What becomes of the last operand. */
typedef enum {
  UPDATED,
  REPLACED,
  ONLY_READ,
  WITH_RAX_AND_RDX, /* alone it is only read, and those two are updated */
  EXCHANGED,
} Destination;

typedef struct {
  const char *stem;
  HgAction action;
  Destination destination;
  guint size; /* of a memory operand; 0 if a suffix or a register tells */
} Form;

// clang-format off
static const Form forms[] = {
    {"mov", HG_ACTION_MOVE, REPLACED, 0},      {"movabs", HG_ACTION_MOVE, REPLACED, 0},
    {"movzb", HG_ACTION_MOVE, REPLACED, 1},    {"movsb", HG_ACTION_MOVE, REPLACED, 1},
    {"movzw", HG_ACTION_MOVE, REPLACED, 2},    {"movsw", HG_ACTION_MOVE, REPLACED, 2},
    {"movsl", HG_ACTION_MOVE, REPLACED, 4},    {"movd", HG_ACTION_MOVE, REPLACED, 4},
    {"movss", HG_ACTION_MOVE, REPLACED, 4},    {"movsd", HG_ACTION_MOVE, REPLACED, 8},
    {"movlps", HG_ACTION_MOVE, REPLACED, 8},   {"movlpd", HG_ACTION_MOVE, REPLACED, 8},
    {"movhps", HG_ACTION_PACK, REPLACED, 8},   {"movhpd", HG_ACTION_PACK, REPLACED, 8},
    {"movaps", HG_ACTION_MOVE, REPLACED, 0},   {"movups", HG_ACTION_MOVE, REPLACED, 0},
    {"movapd", HG_ACTION_MOVE, REPLACED, 0},   {"movupd", HG_ACTION_MOVE, REPLACED, 0},
    {"movdqa", HG_ACTION_MOVE, REPLACED, 0},   {"movdqu", HG_ACTION_MOVE, REPLACED, 0},
    {"push", HG_ACTION_MOVE, ONLY_READ, 8},    {"pop", HG_ACTION_MOVE, REPLACED, 8},
    {"add", HG_ACTION_ADD, UPDATED, 0},        {"lea", HG_ACTION_ADD, REPLACED, 0},
    {"sub", HG_ACTION_ADD, UPDATED, 0},        {"neg", HG_ACTION_COMPUTE, UPDATED, 0},
    {"inc", HG_ACTION_COMPUTE, UPDATED, 0},    {"dec", HG_ACTION_COMPUTE, UPDATED, 0},
    {"adc", HG_ACTION_COMPUTE, UPDATED, 0},    {"sbb", HG_ACTION_COMPUTE, UPDATED, 0},
    {"not", HG_ACTION_COMPUTE, UPDATED, 0},    {"xor", HG_ACTION_PACK, UPDATED, 0},
    {"and", HG_ACTION_PACK, UPDATED, 0},       {"or", HG_ACTION_PACK, UPDATED, 0},
    {"sal", HG_ACTION_PACK, UPDATED, 0},       {"shl", HG_ACTION_PACK, UPDATED, 0},
    {"sar", HG_ACTION_PACK, UPDATED, 0},       {"shr", HG_ACTION_PACK, UPDATED, 0},
    {"rol", HG_ACTION_PACK, UPDATED, 0},       {"ror", HG_ACTION_PACK, UPDATED, 0},
    {"cmp", HG_ACTION_COMPARE, ONLY_READ, 0},  {"test", HG_ACTION_COMPARE, ONLY_READ, 0},
    {"comiss", HG_ACTION_COMPARE, ONLY_READ, 4},  {"comisd", HG_ACTION_COMPARE, ONLY_READ, 8},
    {"ucomiss", HG_ACTION_COMPARE, ONLY_READ, 4}, {"ucomisd", HG_ACTION_COMPARE, ONLY_READ, 8},
    {"mul", HG_ACTION_COMPUTE, WITH_RAX_AND_RDX, 0}, {"imul", HG_ACTION_COMPUTE, WITH_RAX_AND_RDX, 0},
    {"div", HG_ACTION_COMPUTE, WITH_RAX_AND_RDX, 0}, {"idiv", HG_ACTION_COMPUTE, WITH_RAX_AND_RDX, 0},
    {"xchg", HG_ACTION_MOVE, EXCHANGED, 0},    {"xadd", HG_ACTION_COMPUTE, EXCHANGED, 0},
    {"cmpxchg", HG_ACTION_COMPUTE, UPDATED, 0},
    {"addss", HG_ACTION_COMPUTE, UPDATED, 4},  {"addsd", HG_ACTION_COMPUTE, UPDATED, 8},
    {"subss", HG_ACTION_COMPUTE, UPDATED, 4},  {"subsd", HG_ACTION_COMPUTE, UPDATED, 8},
    {"mulss", HG_ACTION_COMPUTE, UPDATED, 4},  {"mulsd", HG_ACTION_COMPUTE, UPDATED, 8},
    {"divss", HG_ACTION_COMPUTE, UPDATED, 4},  {"divsd", HG_ACTION_COMPUTE, UPDATED, 8},
    {"cvtsi2ss", HG_ACTION_COMPUTE, REPLACED, 0},  {"cvtsi2sd", HG_ACTION_COMPUTE, REPLACED, 0},
    {"cvtss2sd", HG_ACTION_COMPUTE, REPLACED, 4},  {"cvtsd2ss", HG_ACTION_COMPUTE, REPLACED, 8},
    {"cvttss2si", HG_ACTION_COMPUTE, REPLACED, 4}, {"cvttsd2si", HG_ACTION_COMPUTE, REPLACED, 8},
    /* The x87's registers are not followed, so what it loads may be a mere copy. */
    {"flds", HG_ACTION_PACK, ONLY_READ, 4},    {"fldl", HG_ACTION_PACK, ONLY_READ, 8},
    {"fldt", HG_ACTION_PACK, ONLY_READ, LONG_DOUBLE}, {"fstpt", HG_ACTION_PACK, REPLACED, LONG_DOUBLE},
    {"fstps", HG_ACTION_PACK, REPLACED, 4},    {"fstpl", HG_ACTION_PACK, REPLACED, 8},
    {"fsts", HG_ACTION_PACK, REPLACED, 4},     {"fstl", HG_ACTION_PACK, REPLACED, 8},
    {"fistps", HG_ACTION_PACK, REPLACED, 2},   {"fistpl", HG_ACTION_PACK, REPLACED, 4},
    {"fistpll", HG_ACTION_PACK, REPLACED, 8},  {"fistpq", HG_ACTION_PACK, REPLACED, 8},
};
// clang-format on

static guint size_of_suffix(char suffix) {
  const char *const suffixes = "bwlq";
  return suffix && strchr(suffixes, suffix) ? 1U << (strchr(suffixes, suffix) - suffixes) : 0;
}

/* `name` follows the percent sign. It is no register at all if it is the x87's or rip. */
static void read_register(const char *name, Operand *operand) {
  static const char stems[][3] = {"ax", "dx", "cx", "bx", "si", "di", "bp", "sp"};
  char *end = NULL;
  if (g_str_has_prefix(name + 1, "mm")) {
    operand->registers |= HG_REGISTER(XMM0 + strtoul(name + 3, NULL, 10) % VECTOR);
    operand->size = *name == 'x' ? VECTOR : 2 * VECTOR;
  } else if (*name == 'r' && g_ascii_isdigit(name[1])) {
    operand->registers |= HG_REGISTER(strtoul(name + 1, &end, 10) % XMM0);
    operand->size = *end == 'd' ? 4 : *end == 'w' || *end == 'b' ? size_of_suffix(*end) : WORD;
  } else {
    const char *stem = name + (*name == 'r' || *name == 'e');
    const gboolean is_byte = stem[1] == 'l' || stem[1] == 'h';
    for (guint i = 0; i < G_N_ELEMENTS(stems); i++) {
      if (stem[0] == stems[i][0] && (is_byte ? 'x' : stem[1]) == stems[i][1])
        operand->registers |= HG_REGISTER(i);
    }
    operand->size = *name == 'r' ? WORD : *name == 'e' ? 4 : is_byte || stem[2] == 'l' ? 1 : 2;
  }
}

static Operand read_operand(HgScanner *line) {
  hg_scanner_skip_spaces(line);
  Operand operand = {{line->at, 0}, *line->at == '$' ? CONSTANT : MEMORY, 0, 0};
  const char *start = line->at + (*line->at == '*');
  gboolean is_plain = *start == '%';
  for (guint depth = 0; line->at < line->end && *line->at != '#' && (depth || *line->at != ',');
       line->at++) {
    depth += (guint)((*line->at == '(') - (*line->at == ')'));
    is_plain = is_plain && *line->at != ':';
    if (*line->at == '%')
      read_register(line->at + 1, &operand);
    if (!g_ascii_isspace(*line->at))
      operand.text.length = (gsize)(line->at + 1 - operand.text.text);
  }
  operand.kind = is_plain ? REGISTER : operand.kind;
  return operand;
}

static Parts split(HgScanner line) {
  Parts parts = {0};
  HgWord word = hg_scanner_word(&line, "");
  while (hg_word_is(word, "rep") || hg_word_is(word, "lock") || hg_word_is(word, "notrack")) {
    parts.repeats = hg_word_is(word, "rep");
    hg_scanner_accept(&line, ";");
    word = hg_scanner_word(&line, "");
  }
  /* The forms for the wider vector registers do the same. */
  const gsize skipped = word.length && *word.text == 'v';
  memcpy(parts.mnemonic, word.text + skipped,
         MIN(word.length - skipped, sizeof parts.mnemonic - 1));
  do {
    parts.operands[parts.count] = read_operand(&line);
  } while (parts.operands[parts.count].text.length && ++parts.count < MAX_OPERANDS &&
           hg_scanner_accept(&line, ","));
  parts.is_spill = g_strstr_len(line.at, line.end - line.at, "Spill") ||
                   g_strstr_len(line.at, line.end - line.at, "Reload");
  return parts;
}

/* With a size of 0 if it is not known. */
static Form find_form(const Parts *parts) {
  const char *name = parts->mnemonic;
  if (g_str_has_prefix(name, "set"))
    return (Form){name, HG_ACTION_COMPUTE, REPLACED, 1};
  for (const Form *form = forms; form < forms + G_N_ELEMENTS(forms); form++) {
    const gsize length = *form->stem == *name ? strlen(form->stem) : 0;
    if (!length || strncmp(name, form->stem, length) != 0 ||
        (name[length] && (!size_of_suffix(name[length]) || name[length + 1])))
      continue;
    guint size = form->size ? form->size : size_of_suffix(name[length]);
    for (guint i = 0; i < parts->count && !size; i++)
      size = parts->operands[i].kind == REGISTER ? parts->operands[i].size : 0;
    const gboolean converts_int = g_str_has_prefix(name, "cvt") && size == VECTOR;
    return (Form){form->stem, form->action, form->destination, converts_int ? 4 : size};
  }
  const gboolean has_vector = parts->count && parts->operands[parts->count - 1].size >= VECTOR;
  return (Form){name, has_vector ? HG_ACTION_PACK : HG_ACTION_COMPUTE, UPDATED, 0};
}

static HgMemoryKind classify(const HgDecoder *decoder, const Parts *parts, const Operand *operand) {
  const HgWord text = operand->text;
  const HgRegisters in_frame = HG_REGISTER(RBP) | HG_REGISTER(RSP) | decoder->frame_registers;
  if (parts->is_spill)
    return HG_MEMORY_SPILL;
  if (memchr(text.text, ':', text.length) || memchr(text.text, '@', text.length) ||
      g_str_has_prefix(text.text, ".L"))
    return HG_MEMORY_UNWATCHED;
  if (!operand->registers)
    return HG_MEMORY_GLOBAL;
  return operand->registers & ~in_frame ? HG_MEMORY_COMPUTED : HG_MEMORY_FRAME;
}

static HgInstruction decode_transfer(const Parts *parts, HgAction action) {
  const Operand *target = &parts->operands[0];
  const gboolean is_indirect = parts->count && *target->text.text == '*';
  const gboolean is_in_memory = is_indirect && target->kind == MEMORY;
  const gsize star = is_indirect ? 1 : 0;
  return (HgInstruction){action,
                         .address = target->registers,
                         .memory = is_in_memory && action == HG_ACTION_CALL && !parts->is_spill
                                       ? HG_MEMORY_COMPUTED
                                       : HG_MEMORY_NONE,
                         .operand = {target->text.text + star, target->text.length - star},
                         .size = is_in_memory ? WORD : 0,
                         .loads = is_in_memory,
                         .is_indirect = is_indirect};
}

/* movsq and stosb, which go by rdi, rsi and rcx. */
static gboolean is_range(const Parts *parts) {
  const char *name = parts->mnemonic;
  return (g_str_has_prefix(name, "movs") || g_str_has_prefix(name, "stos")) &&
         size_of_suffix(name[4]) && !name[5] &&
         (parts->count == 0 || parts->operands[parts->count - 1].kind == MEMORY);
}

static void note_stack_change(HgDecoder *decoder, const Parts *parts, const Form *form,
                              HgInstruction *self) {
  const gboolean is_move = g_str_equal(form->stem, "mov");
  const gint64 amount = (gint64)self->number;
  const gint64 growth = g_str_equal(form->stem, "sub") ? amount : -amount;
  const gboolean sets_stack = self->writes == HG_REGISTER(RSP);
  if (sets_stack && form->action == HG_ACTION_ADD && growth > 0)
    self->frame_bytes = (guint64)growth;
  /* clang makes a frame of eight bytes so. */
  if (self->pushes && self->reads == HG_REGISTER(RAX))
    self->frame_bytes = WORD;
  self->frame_link = (HgWord){"(%rbp)", strlen("(%rbp)")};
  /* In a frame that it has aligned, it goes by rbx. */
  if (sets_stack && g_str_equal(form->stem, "and"))
    decoder->frame_registers = HG_REGISTER(RBX);
  self->drops_frame =
      g_str_has_prefix(parts->mnemonic, "leave") ||
      (g_str_equal(form->stem, "pop") && self->writes == HG_REGISTER(RBP)) ||
      (sets_stack && !self->frame_bytes && (is_move || form->action == HG_ACTION_ADD) &&
       !g_str_equal(form->stem, "sub"));
}

static void take_operand(const HgDecoder *decoder, const Parts *parts, const Form *form,
                         guint index, HgInstruction *self) {
  const Operand *operand = &parts->operands[index];
  const gboolean is_last = index + 1 == parts->count;
  const gboolean is_alone = form->destination == WITH_RAX_AND_RDX && parts->count == 1;
  const gboolean is_written =
      form->destination == EXCHANGED || (is_last && form->destination != ONLY_READ && !is_alone);
  const gboolean is_read = !is_last || (form->destination != REPLACED && parts->count < 3);
  if (operand->kind == CONSTANT) {
    self->constant = (HgWord){operand->text.text + 1, operand->text.length - 1};
    self->number = (guint64)g_ascii_strtoll(self->constant.text, NULL, 0);
    self->names_symbol = TRUE;
  } else if (operand->kind == REGISTER || g_str_equal(form->stem, "lea")) {
    self->reads |= is_read ? operand->registers : 0;
    self->writes |= is_written ? operand->registers : 0;
    /* ah and its kin hold a second byte beside the first. */
    if (operand->size == 1 && operand->text.text[2] == 'h')
      self->action = HG_ACTION_PACK;
  } else {
    self->address = operand->registers;
    self->memory = form->size ? classify(decoder, parts, operand) : HG_MEMORY_UNWATCHED;
    self->operand = operand->text;
    self->displacement = g_ascii_strtoull(operand->text.text, NULL, 10);
    self->names_symbol |= self->memory == HG_MEMORY_UNWATCHED;
    self->loads = is_read && !(form->destination == EXCHANGED && form->action == HG_ACTION_MOVE);
    self->stores = is_written;
    /* GCC loads a small structure as one word, by way of a register that it keeps in the frame. */
    self->may_overhang = !is_written && !(operand->registers &
                                          ~(KEPT_BY_CALLS | HG_REGISTER(RBP) | HG_REGISTER(RSP)));
  }
  self->reads |= is_alone ? HG_REGISTER(RAX) | HG_REGISTER(RDX) : 0;
  self->writes |= is_alone ? HG_REGISTER(RAX) | HG_REGISTER(RDX) : 0;
}

static HgInstruction decode_operation(HgDecoder *decoder, const Parts *parts) {
  const Form form = find_form(parts);
  HgInstruction self = {form.action, .size = form.size, .pushes = g_str_equal(form.stem, "push")};
  for (guint i = 0; i < parts->count; i++)
    take_operand(decoder, parts, &form, i, &self);
  /* That is how a register is set to 0. */
  if (strstr(parts->mnemonic, "xor") && !self.memory &&
      parts->operands[0].registers == parts->operands[1].registers)
    self.reads = 0;
  note_stack_change(decoder, parts, &form, &self);
  return self;
}

HgInstruction hg_x86_decode(HgDecoder *decoder, HgScanner line) {
  const Parts parts = split(line);
  const char *name = parts.mnemonic;
  if (g_str_has_prefix(name, "call"))
    return decode_transfer(&parts, HG_ACTION_CALL);
  if (g_str_has_prefix(name, "ret"))
    return (HgInstruction){.action = HG_ACTION_RETURN};
  if (g_str_has_prefix(name, "jmp"))
    return decode_transfer(&parts, HG_ACTION_JUMP);
  if (*name == 'j' || g_str_has_prefix(name, "nop") || g_str_has_prefix(name, "prefetch"))
    return (HgInstruction){.action = HG_ACTION_COMPARE};
  if (g_str_equal(name, "cltq") || g_str_equal(name, "cwtl") || g_str_equal(name, "cbtw"))
    return (HgInstruction){HG_ACTION_MOVE, .reads = HG_REGISTER(RAX), .writes = HG_REGISTER(RAX)};
  if (g_str_equal(name, "cltd") || g_str_equal(name, "cqto"))
    return (HgInstruction){HG_ACTION_COMPUTE, .reads = HG_REGISTER(RAX),
                           .writes = HG_REGISTER(RDX)};
  if (is_range(&parts))
    return (HgInstruction){*name == 'm' ? HG_ACTION_COPY_RANGE : HG_ACTION_FILL_RANGE,
                           .writes = HG_REGISTER(RDI) | HG_REGISTER(RSI) | HG_REGISTER(RCX),
                           .address = HG_REGISTER(RDI) | (*name == 'm' ? HG_REGISTER(RSI) : 0),
                           .size = size_of_suffix(name[4]), .repeats = parts.repeats};
  return decode_operation(decoder, &parts);
}

/* The hook takes both pushed words off the stack again. No instruction here changes the flags. */
void hg_x86_append_hook(GString *out, const char *hook, HgWord operand, guint32 number) {
  const gboolean is_register = *operand.text == '%';
  g_string_append(out, is_register ? "\tpush %rcx\n\tmov " : "\tpush %rcx\n\tlea ");
  g_string_append_len(out, operand.text, (gssize)operand.length);
  g_string_append(out, ",%rcx\n");
  if (g_strstr_len(operand.text, (gssize)operand.length, "%rsp"))
    g_string_append(out, "\tlea 8(%rcx),%rcx\n");
  g_string_append_printf(out, "\tpush $%u\n\tcall __heapgrid_%s\n", number, hook);
}
