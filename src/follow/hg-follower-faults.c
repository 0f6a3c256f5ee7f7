/* Turns the log's faults into findings, each about a block or a variable. */
#include "follow/hg-follower-private.h"

#define RETURNS_NAME                                                                               \
  "^(?:(?!return).)*return[\\s(]*(?:[\\w\\s]+\\*+\\s*\\)[\\s(]*)?(&?)[\\s(]*(\\w+)\\s*(.)(?!.*"    \
  "return)"

void hg_follower_add_finding(Follower *self, HgFaultRow fault, HgAboutRow about) {
  fault.kind = HG_ROW_FAULT;
  about.kind = HG_ROW_ABOUT;
  hg_follower_add(self, (HgRow){.fault = fault});
  hg_follower_add(self, (HgRow){.about = about});
  /* What the line does after the access is a step of its own. */
  self->step_is_open = FALSE;
}

static const DeadLocal *find_dead_local(const Follower *self, guint64 address) {
  for (guint age = 1; age <= MIN(self->dead_local_count, DEAD_LOCALS_KEPT); age++) {
    const DeadLocal *local = &self->dead_locals[(self->dead_local_count - age) % DEAD_LOCALS_KEPT];
    if (address - local->address < local->size)
      return local;
  }
  return NULL;
}

static void note_dead_local(Follower *self, guint32 depth, Variable *variable) {
  hg_follower_reveal(self, depth, variable);
  self->dead_locals[self->dead_local_count++ % DEAD_LOCALS_KEPT] =
      (DeadLocal){variable->address, variable->size, variable->object};
}

void hg_follower_note_dangling(Follower *self, guint64 pointer) {
  guint32 depth = 0;
  Variable *variable = hg_follower_variable_at(self, pointer, &depth);
  if (variable)
    note_dead_local(self, depth, variable);
}

/* Fills in the block or the variable that is at or near `address`, and the offset of the access. */
static void find_object(Follower *self, const Access *access, guint64 address, Place place,
                        HgFaultRow *fault, HgAboutRow *about) {
  guint32 depth = 0;
  const gboolean is_dead = fault->access == HG_FAULT_DEAD_USE;
  const DeadLocal *dead = is_dead ? find_dead_local(self, address) : NULL;
  Variable *variable = is_dead ? NULL : hg_follower_variable_near(self, address, &depth);
  fault->block = hg_follower_block_near(self, address);
  if (fault->block) {
    fault->label = hg_follower_name_for(self, fault->block, place);
    fault->offset = access->address - block_at(self, fault->block)->address;
  } else if (dead || variable) {
    if (variable)
      hg_follower_reveal(self, depth, variable);
    about->object = dead ? dead->object : variable->object;
    fault->offset = access->address - (dead ? dead->address : variable->address);
  }
}

static void add_access(Follower *self, const Access *access, HgFault kind, guint64 address) {
  static const char *const releasers[] = {
      [HG_FAMILY_MALLOC] = "free", [HG_FAMILY_NEW] = "delete", [HG_FAMILY_NEW_ARRAY] = "delete[]"};
  const Place place = hg_follower_begin_event(self, access->pc);
  HgFaultRow fault = {
      .access = kind, .offset = kind == HG_FAULT_INDEX ? access->address : 0, .size = access->size};
  HgAboutRow about = {.column = place.column, .address = address};
  if (access->function)
    about.function = hg_follower_label(self, 0, HG_LABEL_OTHER, access->function, NULL);
  hg_follower_reveal_line(self, access->pc);
  if (kind == HG_FAULT_MISMATCH)
    about.function = hg_follower_label(self, 0, HG_LABEL_OTHER,
                                       releasers[access->size % G_N_ELEMENTS(releasers)], NULL);
  if (kind == HG_FAULT_PAST_SIZE)
    fault = (HgFaultRow){
        .access = kind, .offset = (guint64)((gint64)access->size >> 32), (guint32)access->size};
  else if (kind != HG_FAULT_INDEX && !hg_fault_is_of_container(kind))
    find_object(self, access, address, place, &fault, &about);
  hg_follower_add_finding(self, fault, about);
}

/* The access itself comes after such a finding, and would make a second of the same. */
static guint64 *overflow_flag(Follower *self, const Access *access) {
  const Place place = hg_follower_place(self, access->pc);
  return hg_map_at(&self->overflowed_lines, ((guint64)place.line + 1) << 16 | place.file);
}

static void take_index(Follower *self, const Access *access) {
  g_autofree char *code = hg_follower_statement(self, hg_follower_place(self, access->pc));
  /* A row just past the last serves as an end, and an array of one as a structure's open end. */
  const gboolean is_end =
      access->kind == HG_LOG_BAD_ROW && access->size == access->address &&
      (!strstr(code, "][") ||
       g_regex_match_simple("[=<(]\\s*&\\w+\\[[^]]*]\\[0]", code, G_REGEX_RAW, 0));
  if (is_end || (access->size == 1 && (gint64)access->address > 0 && strstr(code, "->")))
    return;
  *overflow_flag(self, access) = TRUE;
  add_access(self, access, HG_FAULT_INDEX, 0);
}

/* &v[n] serves as an end. And delete[] reads a count before its block, which is a mismatch if that
 * has none. */
static gboolean is_cxx_idiom(Follower *self, const Access *access) {
  const gboolean is_at_end =
      access->kind == HG_LOG_PAST_SIZE && access->size >> 32 == (guint32)access->size;
  const gboolean is_at_count = access->kind == HG_LOG_BAD_READ &&
                               hg_follower_block_holding(self, access->address + sizeof(guint64));
  return (is_at_end || is_at_count) &&
         g_regex_match_simple(is_at_end ? "([=(,]|return)\\s*&[\\w.>-]+\\[" : "\\bdelete\\s*\\[",
                              hg_follower_line_code(self, hg_follower_place(self, access->pc)),
                              G_REGEX_RAW, 0);
}

void hg_follower_take_fault(Follower *self, const Access *access) {
  static const HgFault kinds[HG_N_LOG_FAULTS] = {
      [HG_LOG_BAD_READ] = HG_FAULT_READ,       [HG_LOG_BAD_WRITE] = HG_FAULT_WRITE,
      [HG_LOG_BAD_FREE] = HG_FAULT_FREE,       [HG_LOG_BAD_REALLOC] = HG_FAULT_REALLOC,
      [HG_LOG_UNSET] = HG_FAULT_UNSET,         [HG_LOG_UNSET_TEXT] = HG_FAULT_UNSET_TEXT,
      [HG_LOG_DEAD_READ] = HG_FAULT_DEAD_USE,  [HG_LOG_DEAD_WRITE] = HG_FAULT_DEAD_USE,
      [HG_LOG_OVERLAP] = HG_FAULT_OVERLAP,     [HG_LOG_BAD_INDEX] = HG_FAULT_INDEX,
      [HG_LOG_BAD_ROW] = HG_FAULT_INDEX,       [HG_LOG_MISMATCH] = HG_FAULT_MISMATCH,
      [HG_LOG_PAST_SIZE] = HG_FAULT_PAST_SIZE, [HG_LOG_EMPTY] = HG_FAULT_EMPTY,
      [HG_LOG_AT_END] = HG_FAULT_AT_END};
  const HgFault kind = kinds[access->kind];
  const gboolean may_repeat =
      !block_at(self, hg_follower_block_holding(self, access->address))->is_freed &&
      (kind == HG_FAULT_READ || kind == HG_FAULT_WRITE || kind == HG_FAULT_UNSET ||
       kind == HG_FAULT_UNSET_TEXT || kind == HG_FAULT_INDEX);
  if ((may_repeat && access->pc && *overflow_flag(self, access)) || is_cxx_idiom(self, access))
    return;
  if ((kind == HG_FAULT_DEAD_USE || hg_fault_is_of_container(kind)) && access->pc)
    *overflow_flag(self, access) = TRUE;
  if (kind == HG_FAULT_INDEX)
    take_index(self, access);
  else if (kind != HG_FAULT_UNSET || hg_follower_reads_unset_value(self, access))
    add_access(self, access, kind, access->address);
}

void hg_follower_take_access(Follower *self, const Access *access) {
  const guint64 array = hg_follower_find_overrun_member(self, access);
  if (!array || (*overflow_flag(self, access))++)
    return;
  add_access(self, access,
             access->kind == HG_LOG_BAD_READ ? HG_FAULT_MEMBER_READ : HG_FAULT_MEMBER_WRITE, array);
}

/* Where GCC sees that a local's address is returned, it returns NULL instead. */
static Variable *find_local_named_in_return(const Follower *self, const Frame *frame) {
  static GRegex *regex;
  if (g_once_init_enter(&regex))
    g_once_init_leave(&regex, g_regex_new(RETURNS_NAME, G_REGEX_RAW, 0, NULL));
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(regex, hg_follower_line_code(self, frame->place), 0, &match))
    return NULL;
  g_auto(GStrv) parts = g_match_info_fetch_all(match);
  const gboolean returns_reference =
      hg_cxx_type_meaning(frame->place.function->result) == HG_MEANS_REFERENCE;
  for (guint i = frame->variables->len; i-- > 0;) {
    Variable *variable = &g_array_index(frame->variables, Variable, i);
    const gboolean is_array = hg_c_type_is_array(variable->declared->type);
    const char *followers =
        *parts[1] || returns_reference ? (is_array ? ";)[" : ";).") : (is_array ? ";)+" : "");
    if (g_str_equal(variable->declared->name, parts[2]) &&
        (variable->slots || variable->declared->line == frame->place.line))
      return strchr(followers, *parts[3]) ? variable : NULL;
  }
  return NULL;
}

void hg_follower_check_result(Follower *self, guint64 result) {
  const Frame *frame = frame_at(self, top_depth(self));
  guint32 depth = top_depth(self);
  if (!hg_c_type_is_pointer(frame->place.function->result))
    return;
  Variable *variable = result ? hg_follower_variable_at(self, result, &depth)
                              : find_local_named_in_return(self, frame);
  if (!variable || depth != top_depth(self) || variable->is_temporary ||
      variable->declared->is_by_address)
    return;
  hg_follower_begin_event(self, 0);
  note_dead_local(self, depth, variable);
  hg_follower_add_finding(self, (HgFaultRow){.access = HG_FAULT_DEAD_RETURN},
                          (HgAboutRow){.object = variable->object, .address = result});
}
