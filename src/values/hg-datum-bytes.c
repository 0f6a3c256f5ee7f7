/* What a datum holds at a step. */
#include <math.h>

#include "values/hg-containers.h"

#define WIDEST_SCALAR 16
#define FEW_CHANGES 8
#define ALL_SET 0xffU
/* x86's long double: a sign, 15 bits of exponent, and 64 of mantissa with the point after one. */
#define EXTENDED_EXPONENTS 0x7fff
#define EXTENDED_BIAS (16383 + 63)

static void place_byte(HgScalar *scalar, guint index, guint64 byte) {
  *(index < HG_WORD_SIZE ? &scalar->bits : &scalar->high_bits) |= byte << 8 * (index % 8);
}

static void cut_to_width(HgScalar *scalar, const HgDataType *type, const HgField *field) {
  const gboolean is_bit_field = field && field->bits;
  const guint shift = is_bit_field ? field->place % 8 : 0;
  const guint width = is_bit_field ? field->bits : 8 * (guint)MIN(type->size, HG_WORD_SIZE);
  const gboolean is_signed = type->kind == HG_DATA_SIGNED ||
                             (type->kind == HG_DATA_ENUM && !is_bit_field && type->size > 2);
  if (shift)
    scalar->bits = scalar->bits >> shift | scalar->high_bits << (64 - shift);
  if (type->size <= HG_WORD_SIZE)
    scalar->high_bits = 0;
  scalar->bits <<= 64 - width;
  scalar->bits =
      is_signed ? (guint64)((gint64)scalar->bits >> (64 - width)) : scalar->bits >> (64 - width);
}

static gboolean lacks_numbers(const HgMemory *memory, const HgObject *object, guint32 step) {
  return object->block && step >= memory->unrecorded_from[HG_UNRECORDED_NUMBERS];
}

/* A byte counts as set once it has changed, so one that is set shows that the whole was written. */
HgScalar hg_datum_read(const HgMemory *memory, HgDatum self, guint32 step) {
  const HgObject *object = hg_memory_object(memory, self.object);
  const HgDataType *type = hg_datum_type(memory, self);
  const guint64 size =
      MIN(self.field && self.field->bits ? hg_datum_size(memory, self) : type->size, WIDEST_SCALAR);
  HgScalar scalar = {.state = HG_SCALAR_UNSET};
  HgWrite word = {0};
  if (!size || self.offset >= object->size || size > object->size - self.offset)
    return (HgScalar){.state = HG_SCALAR_OUTSIDE};
  for (guint i = 0; i < size; i++) {
    const guint index = (self.offset + i) % HG_WORD_SIZE;
    if (i == 0 || index == 0)
      word = hg_memory_read_word(memory, object, (self.offset + i) / HG_WORD_SIZE, step);
    scalar.state = word.set_mask >> index & 1 ? HG_SCALAR_SET : scalar.state;
    place_byte(&scalar, i, word.value >> 8 * index & 0xff);
  }
  if ((self.offset >= object->known && !word.step) ||
      (type->kind != HG_DATA_POINTER && lacks_numbers(memory, object, step)))
    return (HgScalar){.state = HG_SCALAR_UNRECORDED};
  cut_to_width(&scalar, type, self.field);
  /* clang fills a new real with ones, which no calculation gives. */
  const guint64 ones = G_MAXUINT64 >> (64 - 8 * MIN(size, HG_WORD_SIZE));
  if (scalar.state == HG_SCALAR_UNSET ||
      (type->kind == HG_DATA_REAL && scalar.bits == ones &&
       (size <= HG_WORD_SIZE || (~scalar.high_bits & 0xffff) == 0)))
    return (HgScalar){.state = HG_SCALAR_UNSET};
  return scalar;
}

/* Both have the same sign and exponent, but IEEE leaves out the bit before the point. */
static HgScalar quad_to_extended(HgScalar self) {
  const guint64 top = self.high_bits >> 48;
  const guint64 first_bit = top & EXTENDED_EXPONENTS ? G_GUINT64_CONSTANT(1) << 63 : 0;
  self.bits = first_bit | self.high_bits << 16 >> 1 | self.bits >> 49;
  self.high_bits = top;
  return self;
}

double hg_scalar_to_real(HgScalar self, const HgDataType *type) {
  const union {
    guint64 bits;
    double real;
  } wide = {self.bits};
  const union {
    guint32 bits;
    float real;
  } narrow = {(guint32)self.bits};
  if (type->size <= HG_WORD_SIZE)
    return type->size == sizeof(float) ? (double)narrow.real : wide.real;
  self = type->stride == HG_QUAD_REAL ? quad_to_extended(self) : self;
  const int exponent = (int)(self.high_bits & EXTENDED_EXPONENTS);
  const double size = exponent < EXTENDED_EXPONENTS
                          ? ldexp((double)self.bits, exponent - EXTENDED_BIAS)
                          : (double)(self.bits << 1 ? NAN : INFINITY);
  return self.high_bits & (EXTENDED_EXPONENTS + 1) ? -size : size;
}

GString *hg_datum_read_text(const HgMemory *memory, HgDatum self, guint32 step, gsize limit) {
  GString *text = g_string_new(NULL);
  for (guint64 i = 0, count = MIN(hg_datum_count(memory, self), limit); i < count; i++) {
    const HgScalar character = hg_datum_read(memory, hg_datum_part(memory, self, i), step);
    if (character.state != HG_SCALAR_SET || !character.bits)
      break;
    g_string_append_c(text, (char)character.bits);
  }
  return text;
}

/* Of the bytes of a word, those in a range of the object. */
static guint32 bytes_within(guint64 word, guint64 start, guint64 end) {
  const guint64 first = word * HG_WORD_SIZE;
  return ALL_SET << MIN(start - MIN(start, first), HG_WORD_SIZE) &
         ~(ALL_SET << MIN(end - MIN(end, first), HG_WORD_SIZE)) & ALL_SET;
}

/* The bytes of a word that are not 0. */
static guint32 bytes_in_use(guint64 value) {
  guint32 mask = 0;
  for (guint i = 0; i < HG_WORD_SIZE; i++)
    mask |= value >> 8 * i & 0xff ? 1U << i : 0;
  return mask;
}

/* The datum's bytes in a word that a step changed. */
static guint32 bytes_changed_at(const HgMemory *memory, HgDatum self, guint64 word, guint32 step) {
  const HgObject *object = hg_memory_object(memory, self.object);
  const HgWrite before = hg_memory_read_word(memory, object, word, step - 1);
  const HgWrite after = hg_memory_read_word(memory, object, word, step);
  const guint32 changed = (before.set_mask ^ after.set_mask) |
                          (bytes_in_use(before.value ^ after.value) & after.set_mask);
  return changed & bytes_within(word, self.offset, self.offset + hg_datum_size(memory, self));
}

static gboolean scalar_changed_at(const HgMemory *memory, HgDatum self, guint32 step) {
  const HgScalar before = hg_datum_read(memory, self, step - 1);
  const HgScalar after = hg_datum_read(memory, self, step);
  return before.state != after.state || before.bits != after.bits ||
         before.high_bits != after.high_bits;
}

gboolean hg_datum_changed_at(const HgMemory *memory, HgDatum self, guint32 step) {
  const HgObject *object = hg_memory_object(memory, self.object);
  /* A global has its first value before the program starts. */
  if (step < object->born || step == 0 || !hg_memory_has_values_at(memory, step - 1) ||
      (memory->recording && step == object->born && !object->frame && !object->block))
    return FALSE;
  if (hg_datum_type(memory, self)->meaning >= HG_MEANS_STRING)
    return hg_contents_changed_at(&(HgMoment){memory, step}, self);
  if (hg_type_is_scalar(hg_datum_type(memory, self)))
    return scalar_changed_at(memory, self, step);
  const guint64 end = self.offset + hg_datum_size(memory, self);
  for (guint32 i = hg_memory_step(memory, step)->first_change;
       i < hg_memory_changes_end(memory, step); i++) {
    const HgChangedWord *change = hg_memory_change(memory, i);
    if (change->object == self.object && bytes_within(change->word, self.offset, end) &&
        bytes_changed_at(memory, self, change->word, step))
      return TRUE;
  }
  return FALSE;
}

HgDatum hg_datum_only_change(const HgMemory *memory, HgDatum self, guint32 step) {
  const guint32 first = hg_memory_step(memory, step)->first_change;
  const guint32 end = hg_memory_changes_end(memory, step);
  HgDatum found = {0};
  for (guint32 i = first; i < end && end - first <= FEW_CHANGES; i++) {
    const HgChangedWord *change = hg_memory_change(memory, i);
    const guint32 bytes =
        change->object == self.object ? bytes_changed_at(memory, self, change->word, step) : 0;
    if (bytes && (found.object || bytes & (bytes - 1)))
      return (HgDatum){0};
    if (bytes)
      found = hg_datum_part_at(memory, self,
                               (guint64)change->word * HG_WORD_SIZE + g_bit_storage(bytes) - 1);
  }
  return found;
}

guint32 hg_datum_last_written(const HgMemory *memory, HgDatum self, guint32 step) {
  const HgObject *object = hg_memory_object(memory, self.object);
  const gboolean is_scalar = hg_type_is_scalar(hg_datum_type(memory, self));
  const guint64 end = self.offset + hg_datum_size(memory, self);
  const guint32 first = hg_memory_find_write(memory, object, self.offset / HG_WORD_SIZE);
  guint32 last = 0;
  for (guint32 i = hg_memory_find_write(memory, object, (end + HG_WORD_SIZE - 1) / HG_WORD_SIZE);
       i-- > first;) {
    const HgWrite *write = hg_memory_write(memory, i);
    if (write->step > last && write->step <= step &&
        (is_scalar ? scalar_changed_at(memory, self, write->step)
                   : bytes_changed_at(memory, self, write->word, write->step) != 0))
      last = write->step;
  }
  return last ? last : object->born;
}

HgFilling hg_memory_filling(const HgMemory *self, guint32 object, guint64 start, guint64 end,
                            guint32 step) {
  const HgObject *whole = hg_memory_object(self, object);
  guint32 set = 0;
  guint32 unset = 0;
  if (end > whole->known || lacks_numbers(self, whole, step))
    return HG_FILLING_MIXED;
  /* A word without writes is like its neighbours, but where the cleared bytes end. */
  for (guint64 word = start / HG_WORD_SIZE; word * HG_WORD_SIZE < end;) {
    const HgWrite read = hg_memory_read_word(self, whole, word, step);
    const guint32 bytes = bytes_within(word, start, end);
    set |= read.set_mask & bytes;
    unset |= ~read.set_mask & bytes;
    if ((set && unset) || bytes_in_use(read.value) & read.set_mask & bytes)
      return HG_FILLING_MIXED;
    const guint32 next = hg_memory_find_write(self, whole, word + 1);
    const guint64 written = next < whole->end_write ? hg_memory_write(self, next)->word : end;
    const guint64 edge = whole->cleared / HG_WORD_SIZE;
    word = read.step || word == edge ? word + 1 : MIN(written, edge > word ? edge : end);
  }
  return set ? HG_FILLING_ZEROS : HG_FILLING_UNSET;
}

guint64 hg_memory_used_end(const HgMemory *self, guint32 object, guint64 start, guint64 end,
                           guint32 step) {
  const HgObject *whole = hg_memory_object(self, object);
  const guint32 first = hg_memory_find_write(self, whole, start / HG_WORD_SIZE);
  for (guint32 i = hg_memory_find_write(self, whole, (end + HG_WORD_SIZE - 1) / HG_WORD_SIZE);
       i-- > first;) {
    const HgWrite *write = hg_memory_write(self, i);
    if (write->step > step || !write->value)
      continue;
    const HgWrite read = hg_memory_read_word(self, whole, write->word, step);
    const guint32 used =
        bytes_in_use(read.value) & read.set_mask & bytes_within(write->word, start, end);
    if (used)
      return (guint64)write->word * HG_WORD_SIZE + g_bit_storage(used);
  }
  return start;
}
