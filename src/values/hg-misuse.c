/* Finds which of a line's expressions made a bad access, by where each of them leads. */
#include "values/hg-misuse.h"

#include <signal.h>

#define NULL_PAGE 4096
/* Further from its pointer, an address is not taken to have come from that. */
#define FARTHEST_REACH (G_GINT64_CONSTANT(1) << 36)

/* What speaks for a reach. Each outweighs all before it. */
enum {
  FITS_AT_ALL = 1,
  FITS_COLUMN = 2,
  FITS_VERB = 4,
  FITS_INDEX = 8,
};

static const HgMemory *memory_of(const HgMisuse *self) {
  return self->moment.memory;
}

static const HgObject *object_of(const HgMisuse *self) {
  return hg_memory_object(memory_of(self), self->object);
}

static gboolean is_fault(const HgMisuse *self, HgFault fault) {
  return self->row->kind == HG_ROW_FAULT && self->row->fault.access == fault;
}

static gboolean leaves_member(const HgMisuse *self) {
  return is_fault(self, HG_FAULT_MEMBER_READ) || is_fault(self, HG_FAULT_MEMBER_WRITE);
}

/* Whether it is a crash at an address that a null pointer leads to. */
static gboolean follows_null(const HgMisuse *self) {
  return self->kind == HG_FINDING_CRASH && self->row->crash.signal == SIGSEGV &&
         self->row->crash.address_plus_one - 1 < NULL_PAGE;
}

static guint64 address_of(const HgMisuse *self) {
  if (self->kind == HG_FINDING_CRASH)
    return self->row->crash.address_plus_one - 1;
  return self->object ? object_of(self)->address + (guint64)self->offset : self->about.address;
}

static gint64 index_at(const HgReach *reach, guint64 address) {
  const gint64 distance = (gint64)(address - reach->start.bits);
  const gint64 stride = (gint64)CLAMP(reach->stride, 1, G_MAXINT32);
  return distance / stride - (distance % stride < 0);
}

static guint fit_index_check(const HgMisuse *self, const HgReach *reach) {
  const HgFaultRow *fault = &self->row->fault;
  const gboolean is_array = hg_datum_type(memory_of(self), reach->base)->kind == HG_DATA_ARRAY;
  if (!is_array || !reach->closing ||
      (fault->size && fault->size != hg_datum_count(memory_of(self), reach->base)))
    return 0;
  /* With a ++ in it, the index may have moved on. */
  const guint64 miss = (guint64)reach->index - fault->offset;
  if (reach->is_index_known && miss + 1 > 2)
    return 0;
  return reach->is_index_known && !miss ? FITS_INDEX : FITS_AT_ALL;
}

static gboolean starts_in_object(const HgMisuse *self, const HgReach *reach) {
  if (leaves_member(self))
    return reach->start.bits - self->about.address <= hg_datum_size(memory_of(self), self->datum);
  return self->object && reach->start.bits - object_of(self)->address <= object_of(self)->size;
}

static guint fit_address(const HgMisuse *self, const HgReach *reach) {
  const guint64 address = address_of(self);
  const gint64 index = index_at(reach, address);
  /* An address that no page can have is not reported. */
  if (self->kind == HG_FINDING_CRASH && reach->start.state == HG_SCALAR_UNSET)
    return address == G_MAXINT64 || follows_null(self) ? FITS_INDEX : 0;
  if (reach->start.state != HG_SCALAR_SET ||
      address - reach->start.bits + FARTHEST_REACH > 2 * FARTHEST_REACH)
    return 0;
  if (reach->is_index_known && (reach->stride ? index == reach->index : (guint64)index < NULL_PAGE))
    return FITS_INDEX;
  /* As in *p++, the pointer may have moved on. */
  if (!reach->closing)
    return index == -1 || index == 1 ? FITS_AT_ALL : 0;
  const gboolean is_only_known_way = !self->object && !reach->is_index_known;
  return starts_in_object(self, reach) || is_only_known_way ? FITS_AT_ALL : 0;
}

static gboolean is_at(const HgMisuse *self, HgDatum datum, guint64 address) {
  return hg_memory_object(memory_of(self), datum.object)->address + datum.offset == address;
}

static guint fit_container(const HgMisuse *self, const HgReach *reach) {
  if (!reach->closing || !is_at(self, reach->base, self->about.address))
    return 0;
  return (guint64)reach->index == self->row->fault.offset ? FITS_INDEX : FITS_AT_ALL;
}

static guint fit(const HgMisuse *self, const HgReach *reach) {
  const guint score = is_fault(self, HG_FAULT_INDEX)       ? fit_index_check(self, reach)
                      : is_fault(self, HG_FAULT_PAST_SIZE) ? fit_container(self, reach)
                                                           : fit_address(self, reach);
  const gboolean has_verb = self->verb == HG_VERB_WRITES
                                ? reach->is_assigned
                                : self->verb == HG_VERB_READS && reach->is_read;
  const gboolean has_column =
      self->about.column >= reach->column && self->about.column <= reach->end_column + 1;
  return score ? score | (has_verb ? FITS_VERB : 0) | (has_column ? FITS_COLUMN : 0) : 0;
}

/* An index that misses by far may land nearer to another block than to its own. */
static void blame_own_block(HgMisuse *self, const HgReach *reach) {
  const guint64 address = address_of(self);
  const guint32 own = hg_moment_target(&self->moment, reach->start.bits).object;
  const HgObject *block = hg_memory_object(memory_of(self), own);
  if (self->kind != HG_FINDING_OVERFLOW || !object_of(self)->block || !block->block ||
      own == self->object || !reach->is_index_known ||
      !(is_fault(self, HG_FAULT_READ) || is_fault(self, HG_FAULT_WRITE)))
    return;
  self->object = own;
  self->datum = hg_datum_of(memory_of(self), own);
  self->offset = (gint64)(address - block->address);
}

static void take_reach(HgMisuse *self, const HgReach *reach) {
  self->has_index = reach->closing != NULL;
  self->index =
      reach->start.state == HG_SCALAR_SET ? index_at(reach, address_of(self)) : reach->index;
  if (is_fault(self, HG_FAULT_PAST_SIZE))
    self->index = (gint64)self->row->fault.offset;
  if (is_fault(self, HG_FAULT_INDEX)) {
    self->index = (gint64)self->row->fault.offset;
    self->object = reach->base.object;
    self->datum = reach->base;
    self->offset = (gint64)(reach->base.offset + (guint64)self->index * reach->stride);
    self->size = reach->stride;
  }
  if (self->verb == HG_VERB_USES && (reach->is_assigned || reach->is_read))
    self->verb = reach->is_assigned ? HG_VERB_WRITES : HG_VERB_READS;
  blame_own_block(self, reach);
  self->text = hg_reach_to_string(reach, self->index);
  self->base = reach->base;
  self->base_text = g_strdup(reach->base_text);
  self->counter = reach->counter;
}

/* With `least` as the lowest score that counts. */
static gboolean find_reach(HgMisuse *self, guint least) {
  g_autoptr(GArray) reaches = hg_reaches_of_line(&self->moment);
  const HgReach *best = NULL;
  for (guint i = 0; i < reaches->len; i++) {
    const HgReach *reach = &g_array_index(reaches, HgReach, i);
    const guint score = fit(self, reach);
    /* Of m[1] and m[1][2], the second says more. */
    if (score > least || (score == least && (!best || !best->is_read))) {
      best = reach;
      least = score;
    }
  }
  if (best)
    take_reach(self, best);
  return best != NULL;
}

/* How far an address lies beyond where an argument leads; G_MAXUINT64 if it leads elsewhere. */
static guint64 distance_from(const HgMoment *moment, const HgExpression *argument,
                             guint64 address) {
  const HgMemory *memory = moment->memory;
  const HgScalar pointer = hg_datum_read(memory, argument->datum, moment->step);
  const guint64 own =
      address - hg_memory_object(memory, argument->datum.object)->address - argument->datum.offset;
  if (own < hg_datum_size(memory, argument->datum))
    return own;
  if (hg_datum_type(memory, argument->datum)->kind != HG_DATA_POINTER ||
      pointer.state != HG_SCALAR_SET || address < pointer.bits)
    return G_MAXUINT64;
  const HgTarget target = hg_moment_target(moment, pointer.bits);
  const HgObject *pointee = hg_memory_object(memory, target.object);
  const guint64 room = target.object ? pointee->address + pointee->size - pointer.bits : NULL_PAGE;
  return address - pointer.bits <= room ? address - pointer.bits : G_MAXUINT64;
}

/* Among those that come after a column; NULL if none leads there. */
static const HgExpression *find_argument(const HgMoment *moment, const GArray *expressions,
                                         guint32 column, guint64 address) {
  const HgExpression *best = NULL;
  guint64 least = G_MAXUINT64;
  for (guint i = 0; i < expressions->len; i++) {
    const HgExpression *argument = hg_expression(expressions, i);
    const guint64 distance = distance_from(moment, argument, address);
    /* Stepping an iterator reads its node. */
    const gboolean is_read =
        !argument->is_assigned ||
        hg_datum_type(moment->memory, argument->datum)->meaning == HG_MEANS_ITERATOR;
    if (argument->end_column > column && is_read && distance < least) {
      best = argument;
      least = distance;
    }
  }
  return best;
}

static guint32 column_of_call(const HgMoment *moment, const char *function) {
  g_autofree char *line = hg_memory_line_text(moment->memory, moment->step);
  char *comment = strstr(line, "//") ? strstr(line, "//") : g_strrstr(line, "/*");
  if (comment && !strchr(comment, ';'))
    *comment = '\0';
  return function && strstr(line, function) ? (guint32)(strstr(line, function) - line) + 1 : 0;
}

char *hg_name_freed_pointer(const HgMoment *moment, guint64 address) {
  g_autoptr(GArray) expressions = hg_expressions_of_line(moment);
  const guint32 column = MAX(MAX(column_of_call(moment, "free"), column_of_call(moment, "realloc")),
                             column_of_call(moment, "delete"));
  const HgMoment before = {moment->memory, MAX(moment->step, 1) - 1};
  const HgExpression *pointer = find_argument(moment, expressions, column, address);
  pointer = pointer ? pointer : find_argument(&before, expressions, column, address);
  return pointer && column ? g_strdup(pointer->text) : NULL;
}

static void take_argument(HgMisuse *self, guint32 column) {
  g_autoptr(GArray) expressions = hg_expressions_of_line(&self->moment);
  const HgExpression *argument =
      find_argument(&self->moment, expressions, column, address_of(self));
  if (!argument)
    return;
  self->text = g_strdup(argument->text);
  self->base = argument->datum;
  self->base_text = g_strdup(argument->text);
}

/* The innermost part at an offset that is a scalar, or with `wants_array` an array of them. */
static HgDatum find_part(const HgMisuse *self, guint64 offset, gboolean wants_array) {
  HgDatum found = self->datum;
  for (HgDatum part = found; part.object; part = hg_datum_part_at(memory_of(self), part, offset)) {
    if (!wants_array || hg_datum_type(memory_of(self), part)->kind == HG_DATA_ARRAY)
      found = part;
  }
  return found;
}

/* Through a cast, one read may take in several parts. */
static HgDatum find_first_unset(const HgMisuse *self) {
  for (guint64 i = 0; i < MIN(self->size, HG_WORD_SIZE); i++) {
    const HgDatum part = find_part(self, (guint64)self->offset + i, FALSE);
    if (hg_datum_read(memory_of(self), part, self->moment.step).state == HG_SCALAR_UNSET)
      return part;
  }
  return find_part(self, (guint64)self->offset, FALSE);
}

static void name_unset(HgMisuse *self) {
  g_autoptr(GArray) expressions = hg_expressions_of_line(&self->moment);
  self->datum = find_first_unset(self);
  for (guint i = 0; i < expressions->len && !self->text; i++) {
    const HgExpression *expression = hg_expression(expressions, i);
    const HgMemory *memory = memory_of(self);
    /* A bit-field or a union's member may start where another does. */
    if (hg_type_is_scalar(hg_datum_type(memory, expression->datum)) &&
        expression->datum.object == self->object &&
        expression->datum.offset - (guint64)self->offset < self->size &&
        hg_datum_read(memory, expression->datum, self->moment.step).state == HG_SCALAR_UNSET) {
      self->datum = expression->datum;
      self->text = g_strdup(expression->text);
    }
  }
  if (!self->text && !find_reach(self, FITS_AT_ALL))
    self->text = hg_expressions_name(expressions, memory_of(self), self->datum);
}

/* It becomes the base; and what is marked is the element in a vector's block, or else itself. */
static void name_container(HgMisuse *self) {
  const HgMemory *memory = memory_of(self);
  const HgTarget place = hg_moment_target(&self->moment, self->about.address);
  HgDatum container = place.object ? hg_datum_of(memory, place.object) : (HgDatum){0};
  while (container.object && !hg_type_is_scalar(hg_datum_type(memory, container)))
    container = hg_datum_part_at(memory, container, place.offset);
  const gboolean has_index = is_fault(self, HG_FAULT_PAST_SIZE);
  if (!has_index || !find_reach(self, FITS_AT_ALL)) {
    g_autoptr(GArray) expressions = hg_expressions_of_line(&self->moment);
    self->base_text = container.object ? hg_expressions_name(expressions, memory, container) : NULL;
  }
  const HgTarget elements = has_index ? hg_moment_follow(&self->moment, container) : (HgTarget){0};
  self->base = self->datum = container;
  self->object = elements.object ? elements.object : container.object;
  self->size = elements.object ? hg_datum_type(memory, container)->stride : 1;
  self->offset =
      (gint64)(elements.object ? self->row->fault.offset * self->size : container.offset);
}

static void name_access(HgMisuse *self) {
  const gboolean starts_outside =
      leaves_member(self)
          ? !hg_datum_covers(memory_of(self), self->datum, self->object, (guint64)self->offset)
          : (guint64)self->offset >= object_of(self)->size;
  if (self->row->kind == HG_ROW_FAULT && hg_fault_is_of_container(self->row->fault.access))
    name_container(self);
  else if (self->kind == HG_FINDING_DOUBLE_FREE || self->kind == HG_FINDING_MISMATCH ||
           is_fault(self, HG_FAULT_FREE) || is_fault(self, HG_FAULT_REALLOC))
    self->text = hg_name_freed_pointer(&self->moment, self->kind == HG_FINDING_MISMATCH
                                                          ? object_of(self)->address
                                                          : address_of(self));
  else if (is_fault(self, HG_FAULT_UNSET))
    name_unset(self);
  else if (!self->function)
    find_reach(self, FITS_AT_ALL);
  else if (!starts_outside || self->kind != HG_FINDING_OVERFLOW || !find_reach(self, FITS_INDEX))
    take_argument(self, column_of_call(&self->moment, self->function));
  if (!self->text && (self->kind == HG_FINDING_CRASH || self->kind == HG_FINDING_USE_AFTER_FREE) &&
      !self->function)
    take_argument(self, 0);
}

static HgVerb verb_of(HgFault fault) {
  if (fault == HG_FAULT_WRITE || fault == HG_FAULT_MEMBER_WRITE || fault == HG_FAULT_OVERLAP)
    return HG_VERB_WRITES;
  return fault == HG_FAULT_INDEX || fault == HG_FAULT_DEAD_USE || fault == HG_FAULT_PAST_SIZE
             ? HG_VERB_USES
             : HG_VERB_READS;
}

static void take_fault(HgMisuse *self) {
  const HgFaultRow *fault = &self->row->fault;
  const HgMemory *memory = memory_of(self);
  self->verb = verb_of(fault->access);
  self->object = self->about.object < memory->objects->len ? self->about.object : 0;
  self->object = fault->block ? hg_memory_find_block(memory, fault->block) : self->object;
  self->offset = (gint64)(fault->offset - object_of(self)->header);
  self->size = fault->size;
  self->datum = self->object ? hg_datum_of(memory, self->object) : (HgDatum){0};
  if (leaves_member(self))
    self->datum = find_part(self, self->about.address - object_of(self)->address, TRUE);
  else if (fault->access == HG_FAULT_UNSET_TEXT)
    self->datum = find_part(self, (guint64)self->offset + fault->size - 1, FALSE);
}

/* A member function's line need not name the pointer that it follows. */
static void blame_this(HgMisuse *self) {
  g_autoptr(GArray) scope = hg_expressions_in_scope(&self->moment);
  for (guint i = 0; i < scope->len && !self->text; i++) {
    const HgExpression *variable = hg_expression(scope, i);
    if (!g_str_equal(variable->text, "this") || variable->target.kind != HG_TARGET_NULL)
      continue;
    self->base = variable->datum;
    self->text = g_strdup(variable->text);
    self->base_text = g_strdup(variable->text);
  }
}

HgMisuse hg_misuse_new(const HgProgram *program, guint32 step, guint32 row) {
  const HgRecording *recording = program->recording;
  HgMisuse self = {{hg_memory_of(program), step},
                   hg_recording_classify(recording, hg_recording_row(recording, row), step),
                   hg_recording_row(recording, row),
                   hg_recording_about(recording, row),
                   .verb = HG_VERB_USES};
  if (self.about.function)
    self.function = hg_names_text(program->names, self.about.function);
  if (self.row->kind == HG_ROW_FAULT)
    take_fault(&self);
  const gboolean has_address = self.row->kind == HG_ROW_FAULT || self.row->crash.address_plus_one;
  if (has_address && hg_memory_has_values_at(self.moment.memory, step))
    name_access(&self);
  if (!self.text && follows_null(&self))
    blame_this(&self);
  return self;
}

guint32 hg_finding_block(const HgProgram *program, const HgFinding *finding) {
  const guint32 block = hg_row_block(hg_recording_row(program->recording, finding->row));
  if (!block || finding->kind != HG_FINDING_OVERFLOW ||
      !hg_recording_about(program->recording, finding->row).kind)
    return block;
  g_auto(HgMisuse) misuse = hg_misuse_new(program, finding->step, finding->row);
  return object_of(&misuse)->block ? object_of(&misuse)->block : block;
}

void hg_misuse_clear(HgMisuse *self) {
  g_free(self->text);
  g_free(self->base_text);
}
