/* Takes the log's entries in turn. */
#include "follow/hg-follower-private.h"

#include <inttypes.h>
#include <signal.h>

/* A correct program may well read once or twice more. */
#define LEAST_READS_IN_VAIN 3

typedef struct {
  Follower model;
  const HgChildResult *result;
  gsize printed[2];
  guint typed_count; /* so far */
  HgEndRow ending;
  GArray *last_frames; /* HgLogEntry: those that have been logged since lines were followed */
  const char *callee;  /* of the next entry */
  const HgLogEntry *lack_of_stack;
  const HgLogEntry *new_call; /* of the next allocation */
  char thrown[256];           /* the text of what was last thrown */
  gboolean exited;
  gboolean crashed;
} Reading;

static void take_output(Reading *self, guint64 out, guint64 err) {
  const guint64 ends[] = {out, err};
  for (gsize i = 0; i < G_N_ELEMENTS(ends); i++) {
    const GString *output = self->result->outputs[i];
    const gsize end = MIN(ends[i], output->len);
    if (end <= self->printed[i])
      continue;
    hg_follower_add(&self->model,
                    (HgRow){.print = {HG_ROW_PRINT, .text = output->str + self->printed[i],
                                      end - self->printed[i]}});
    self->printed[i] = end;
  }
}

/* What was typed before the log had more than so many entries. */
static void take_typed(Reading *self, guint64 entries) {
  for (const GArray *all = self->result->typed; self->typed_count < all->len; self->typed_count++) {
    const HgTyped *typed = &g_array_index(all, HgTyped, self->typed_count);
    if (typed->clock > entries)
      return;
    take_output(self, typed->output_lengths[0], typed->output_lengths[1]);
    hg_follower_add(&self->model, (HgRow){.print = {HG_ROW_TYPED, typed->is_echoed != FALSE,
                                                    .text = typed->keys, strlen(typed->keys)}});
  }
}

static void restore_frames(Reading *self) {
  for (guint i = 0; i < self->last_frames->len; i++) {
    const HgLogEntry *entry = &g_array_index(self->last_frames, HgLogEntry, i);
    if (entry->kind == HG_LOG_ANCHORS)
      memcpy(self->model.next_anchors, entry->values, sizeof entry->values);
    else
      hg_follower_restore_frame(&self->model, entry->values[0], entry->values[1], entry->values[2]);
  }
  g_array_set_size(self->last_frames, 0);
}

/* Once lines are no longer followed, a fault or a crash may bring its frames along. */
static gboolean begin_late_moment(Reading *self, guint64 pc) {
  if (self->last_frames->len == 0)
    return FALSE;
  const guint64 last_line =
      g_array_index(self->last_frames, HgLogEntry, self->last_frames->len - 1).values[0];
  const Place place = hg_follower_place(&self->model, pc);
  const Place known = place.function ? place : hg_follower_place(&self->model, last_line);
  hg_follower_begin_step(&self->model, known.function ? known : self->model.step_place);
  restore_frames(self);
  return TRUE;
}

/* In a step of its own, in which they go although nothing returns. */
static void drop_frames(Follower *self) {
  hg_follower_begin_step(self, top_depth(self) ? frame_at(self, top_depth(self))->place
                                               : self->step_place);
  while (top_depth(self))
    hg_follower_leave_frame(self);
}

static void take_access(Reading *self, const HgLogEntry *entry) {
  const Access access = {(entry->detail & 0xff) % HG_N_LOG_FAULTS,
                         entry->detail >> 8,
                         entry->values[0],
                         entry->values[1],
                         entry->values[2],
                         g_steal_pointer(&self->callee)};
  if (entry->kind == HG_LOG_ACCESS) {
    hg_follower_take_access(&self->model, &access);
    return;
  }
  const gboolean is_late = begin_late_moment(self, access.pc);
  hg_follower_take_fault(&self->model, &access);
  if (is_late) {
    drop_frames(&self->model);
    self->model.step_is_open = FALSE;
  }
}

static void take_word(Follower *self, guint64 address, guint64 value, guint8 unset_mask) {
  const guint32 number = hg_follower_block_holding(self, address);
  if (number)
    hg_follower_store_in_block(self, number, address - block_at(self, number)->address, value,
                               unset_mask);
  /* A result may be built right in a block. */
  if (!number || self->borrowers->len)
    hg_follower_store_in_variable(self, address, value, unset_mask);
}

static void take_landing(Follower *self, guint64 stack_pointer) {
  while (top_depth(self) && frame_at(self, top_depth(self))->pointer < stack_pointer)
    hg_follower_leave_frame(self);
  self->step_is_open = FALSE;
}

static void take_return(Follower *self, guint64 result, guint64 stack_pointer) {
  /* A function that the compiler wrote has no frame here. */
  if (top_depth(self) == 0 ||
      (self->is_cxx && frame_at(self, top_depth(self))->pointer >= stack_pointer))
    return;
  const gboolean has_result = frame_at(self, top_depth(self))->place.function->result.addr != NULL;
  hg_follower_finish_last_line(self);
  hg_follower_check_result(self, result);
  /* So that what a call did can be seen before the frame goes. */
  self->step_is_open = self->step_is_open && !self->step_has_call;
  hg_follower_add_result(self, result);
  hg_follower_leave_frame(self);
  /* The caller's line goes on, in a step of its own. */
  if (top_depth(self))
    hg_follower_begin_step(self, frame_at(self, top_depth(self))->place);
  if (has_result)
    hg_follower_hold_in_temporary(self, hg_follower_block_holding(self, result));
}

/* "out_of_range: its text", from what the library prints before it aborts; or NULL. */
static char *describe_uncaught(const Reading *self) {
  const GString *said = self->result->outputs[1];
  const char *start = g_strrstr_len(said->str, (gssize)said->len, "terminate called after");
  g_autoptr(GRegex) regex =
      g_regex_new("instance of '(.*)'\\s+(?:what\\(\\): +(.*))?", G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!start || !g_regex_match(regex, start, 0, &match))
    return NULL;
  g_auto(GStrv) parts = g_match_info_fetch_all(match);
  g_autofree char *type =
      hg_cxx_simplify_name(g_str_equal(parts[1], "char const*") ? "const char*" : parts[1]);
  const char *text = parts[2] ? parts[2] : self->thrown;
  return g_strconcat(type, *text ? ": " : "", text, NULL);
}

static void take_crash(Reading *self, guint32 signal, const guint64 values[3]) {
  Follower *model = &self->model;
  const guint64 *lack = self->lack_of_stack ? self->lack_of_stack->values : NULL;
  const guint64 own_pc = lack && lack[0] ? lack[0] : values[0];
  const gboolean in_own_code = hg_follower_place(model, own_pc).function != NULL;
  g_autofree char *exception = signal == SIGABRT ? describe_uncaught(self) : NULL;
  begin_late_moment(self, own_pc);
  /* The frames know better, while there are any: the last line may have been a callee's. */
  const guint64 pc = in_own_code || top_depth(model) ? own_pc : values[1];
  HgAboutRow about = {HG_ROW_ABOUT, .column = hg_follower_begin_event(model, pc).column};
  hg_follower_reveal_line(model, in_own_code ? pc : frame_at(model, top_depth(model))->pc);
  if (lack) {
    about.reason = lack[0] ? HG_CRASH_RECURSION : HG_CRASH_LARGE_FRAME;
    about.address = lack[1];
  } else if (signal == SIGSEGV && hg_debug_info_is_constant(model->info, values[2])) {
    about.reason = HG_CRASH_CONSTANT;
  } else if (exception) {
    about.reason = HG_CRASH_EXCEPTION;
    about.function = hg_follower_label(model, 0, HG_LABEL_OTHER, exception, NULL);
  }
  const gboolean has_address = signal == SIGSEGV || signal == SIGBUS;
  hg_follower_add(model, (HgRow){.crash = {HG_ROW_CRASH, .signal = signal % 128,
                                           .address_plus_one = has_address ? values[2] + 1 : 0}});
  hg_follower_add(model, (HgRow){.about = about});
  self->crashed = TRUE;
}

static void stop_following_lines(Follower *self) {
  drop_frames(self);
  self->last_followed_step = hg_follower_step(self);
  hg_follower_add(self, (HgRow){.kind = HG_ROW_CALLS_ONLY});
  self->step_is_open = FALSE;
}

static gboolean is_live(const Follower *self, guint32 number) {
  return number && number < self->blocks->len && !block_at(self, number)->is_freed;
}

static void take_call(Follower *self, const HgLogEntry *entry, const HgLogEntry *new_call) {
  if (entry->kind != HG_LOG_MALLOC && !is_live(self, entry->detail))
    return;
  const Place place = hg_follower_begin_event(self, entry->values[0]);
  if (entry->kind == HG_LOG_FREE)
    hg_follower_free(self, entry->detail);
  else
    hg_follower_allocate(self, place, entry->values[1], MIN(entry->values[2], HG_MAX_LIVE_BYTES),
                         entry->kind == HG_LOG_REALLOC && entry->values[2] ? entry->detail : 0,
                         entry->kind == HG_LOG_MALLOC && entry->detail);
  if (entry->kind == HG_LOG_FREE)
    hg_follower_check_delete(self, entry->detail, entry->values[1]);
  else if (new_call && entry->kind == HG_LOG_MALLOC && new_call + 1 == entry)
    hg_follower_note_new(self, new_call->detail, new_call->values[0]);
}

static void take_unread(Follower *self, const HgLogEntry *entry) {
  hg_follower_add(self, (HgRow){.unread = {HG_ROW_UNREAD, entry->detail != 0, entry->values[1]}});
}

static void log_entry(const Follower *model, const HgLogEntry *entry) {
  static const char *const names[] = {[HG_LOG_LINE] = "line",
                                      [HG_LOG_RETURN] = "return",
                                      [HG_LOG_WORD] = "word",
                                      [HG_LOG_MALLOC] = "malloc",
                                      [HG_LOG_REALLOC] = "realloc",
                                      [HG_LOG_FREE] = "free",
                                      [HG_LOG_FAULT] = "fault",
                                      [HG_LOG_OUTPUT] = "output",
                                      [HG_LOG_CALLS_ONLY] = "calls-only",
                                      [HG_LOG_ROOT] = "root",
                                      [HG_LOG_CRASH] = "crash",
                                      [HG_LOG_LIMIT] = "limit",
                                      [HG_LOG_EXIT] = "exit",
                                      [HG_LOG_FRAME] = "frame",
                                      [HG_LOG_ANCHORS] = "anchors",
                                      [HG_LOG_ARRAY] = "array",
                                      [HG_LOG_CALLEE] = "callee",
                                      [HG_LOG_ACCESS] = "access",
                                      [HG_LOG_UNREAD] = "unread",
                                      [HG_LOG_DANGLES] = "dangles",
                                      [HG_LOG_NO_STACK] = "no-stack",
                                      [HG_LOG_NEW] = "new",
                                      [HG_LOG_ARGUMENT] = "argument",
                                      [HG_LOG_LANDING] = "landing",
                                      [HG_LOG_THROWN] = "thrown"};
  g_debug("step %u, line %u: %s %u %#" PRIx64 " %#" PRIx64 " %#" PRIx64, model->steps,
          model->step_place.line, entry->kind < G_N_ELEMENTS(names) ? names[entry->kind] : "?",
          entry->detail, entry->values[0], entry->values[1], entry->values[2]);
}

static void take_limit(Reading *self, gboolean is_of_calls) {
  self->ending.how = is_of_calls ? HG_ENDED_AT_CALL_LIMIT : HG_ENDED_AT_MEMORY_LIMIT;
  self->ending.value = is_of_calls ? HG_MAX_CALLS : HG_MAX_LIVE_BYTES;
}

static void take_thrown(Reading *self, const HgLogEntry *entry) {
  if (entry->detail < sizeof self->thrown - sizeof entry->values)
    memcpy(self->thrown + entry->detail, entry->values, sizeof entry->values);
}

static void take_frame(Reading *self, const HgLogEntry *entry) {
  if (entry->kind == HG_LOG_ANCHORS)
    memcpy(self->model.next_anchors, entry->values, sizeof entry->values);
  if (self->model.last_followed_step)
    g_array_append_vals(self->last_frames, entry, 1);
}

/* The entries that tell how the run ended. */
static void take_end_entry(Reading *self, const HgLogEntry *entry) {
  if (entry->kind == HG_LOG_CRASH)
    take_crash(self, entry->detail, entry->values);
  else if (entry->kind == HG_LOG_LIMIT)
    take_limit(self, entry->detail == HG_LOG_TOO_MANY_CALLS);
  else
    self->exited = TRUE;
}

static void take_entry(Reading *self, const HgLogEntry *entry) {
  Follower *model = &self->model;
  const guint64 *values = entry->values;
  switch ((HgLogKind)entry->kind) {
  case HG_LOG_LINE:
    hg_follower_reach_line(model, values[0], values[1], values[2]);
    break;
  case HG_LOG_RETURN:
    take_return(model, values[0], values[1]);
    break;
  case HG_LOG_WORD:
    take_word(model, values[0], values[1], (guint8)entry->detail);
    break;
  case HG_LOG_NEW:
    self->new_call = entry;
    break;
  case HG_LOG_MALLOC:
  case HG_LOG_REALLOC:
  case HG_LOG_FREE:
    take_call(model, entry, g_steal_pointer(&self->new_call));
    break;
  case HG_LOG_ARGUMENT:
    model->next_arguments[entry->detail % G_N_ELEMENTS(model->next_arguments)] = values[0];
    break;
  case HG_LOG_LANDING:
    take_landing(model, values[0]);
    break;
  case HG_LOG_THROWN:
    take_thrown(self, entry);
    break;
  case HG_LOG_CALLEE:
    self->callee = hg_debug_info_text_at(model->info, values[0]);
    break;
  case HG_LOG_FAULT:
  case HG_LOG_ACCESS:
    take_access(self, entry);
    break;
  case HG_LOG_UNREAD:
    take_unread(model, entry);
    break;
  case HG_LOG_DANGLES:
    hg_follower_note_dangling(model, values[0]);
    break;
  case HG_LOG_ARRAY:
    hg_follower_note_array(model, (HgLogRange){values[0], values[1]});
    break;
  case HG_LOG_NO_STACK:
    self->lack_of_stack = entry;
    break;
  case HG_LOG_OUTPUT:
    take_output(self, values[0], values[1]);
    break;
  case HG_LOG_CALLS_ONLY:
    stop_following_lines(model);
    break;
  case HG_LOG_ROOT:
    block_at(model, hg_follower_block_holding(model, values[0]))->is_kept = TRUE;
    break;
  case HG_LOG_CRASH:
  case HG_LOG_LIMIT:
  case HG_LOG_EXIT:
    take_end_entry(self, entry);
    break;
  case HG_LOG_ANCHORS:
  case HG_LOG_FRAME:
    take_frame(self, entry);
  }
}

/* The last step of a run that is cut short is at the line that was running, with its variables. */
static void add_last_step(Reading *self, const HgLog *log) {
  Follower *model = &self->model;
  const gboolean is_limit = hg_ending_is_limit(self->ending.how);
  const Place loop = hg_follower_find_loop(model, &log->recent);
  const Place reader = hg_follower_place(model, log->last_read_past_input);
  hg_follower_begin_step(model, model->step_place);
  const guint step_row = model->rows->len - 1;
  restore_frames(self);
  Place place = top_depth(model) ? frame_at(model, top_depth(model))->place
                                 : hg_follower_newest_line(model, &log->recent);
  if (loop.function && !self->result->was_waiting)
    place = loop;
  if (place.function)
    g_array_index(model->rows, HgRow, step_row) =
        (HgRow){.place = {HG_ROW_STEP, .file = place.file, .line = place.line}};
  if (is_limit && log->reads_past_input >= LEAST_READS_IN_VAIN && reader.function)
    hg_follower_add(model,
                    (HgRow){.place = {HG_ROW_EOF, .file = reader.file, .line = reader.line}});
}

/* Those that were allocated after lines were last followed, and still hold only zeros. */
static void give_values_to_last_blocks(Follower *self) {
  for (guint32 number = 1; number < self->blocks->len; number++) {
    const Block *block = block_at(self, number);
    if (!block->is_freed && !block->object)
      hg_follower_add_block_object(self, number, HG_ORIGIN_CALLOC, 0);
  }
}

static void take_ending(Reading *self, const HgLog *log) {
  Follower *model = &self->model;
  /* A program that is killed outright has no chance to log what it holds by then. */
  const gboolean has_last_values = self->exited || self->crashed || self->last_frames->len;
  if (model->last_followed_step && has_last_values)
    give_values_to_last_blocks(model);
  else if (model->last_followed_step)
    hg_follower_add(model, (HgRow){.unrecorded = {HG_ROW_UNRECORDED, HG_UNRECORDED_VALUES}});
  if (self->ending.how == HG_ENDED_BY_SIGNAL && !self->crashed)
    take_crash(self, self->result->value, (const guint64[3]){0, 0, G_MAXUINT64});
  if (hg_ending_cuts_short(self->ending.how))
    add_last_step(self, log);
  /* It has called exec, or has left by a way that the runtime does not know. */
  const gboolean has_vanished = self->ending.how == HG_ENDED_BY_EXIT && !self->exited;
  if (has_vanished || (model->last_followed_step && !self->exited))
    hg_follower_add(model, (HgRow){.unchecked = {HG_ROW_UNCHECKED, .part = HG_UNCHECKED_LEAKS}});
  if (log->has_forked)
    hg_follower_add(model, (HgRow){.unchecked = {HG_ROW_UNCHECKED, .part = HG_UNCHECKED_CHILDREN}});
}

static void clear_file(gpointer data) {
  File *file = data;
  g_free(file->name);
  g_free(file->path);
  g_free(file->text);
  g_strfreev(file->lines);
}

static void clear_block(gpointer block) {
  g_clear_pointer(&((Block *)block)->links, g_hash_table_unref);
}

static GArray *new_list(guint item_size, GDestroyNotify clear) {
  GArray *list = g_array_set_size(g_array_new(FALSE, TRUE, item_size), 1);
  g_array_set_clear_func(list, clear);
  return list;
}

static Follower follower_new(const HgRecordRequest *request, HgDebugInfo *info, const HgLog *log) {
  Follower self = {info,
                   request->folder,
                   log->thread_locals,
                   .files = new_list(sizeof(File), clear_file),
                   .places = new_list(sizeof(Place), NULL),
                   .frames = new_list(sizeof(Frame), hg_follower_clear_frame),
                   .blocks = new_list(sizeof(Block), clear_block),
                   .declarations = g_string_new(NULL),
                   .numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                   .label_texts = g_ptr_array_new_with_free_func(g_free),
                   .rows = g_array_new(FALSE, FALSE, sizeof(HgRow)),
                   .is_cxx = log->own_function_count > 0,
                   .borrowers = g_array_new(FALSE, FALSE, sizeof(guint32)),
                   .temporaries = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                   .step_place = {.file = 1, .line = 1}};
  self.datatypes = hg_datatypes_new(self.declarations);
  self.objects = hg_object_log_new(self.rows);
  g_ptr_array_add(self.label_texts, g_strdup(""));
  for (guint i = 0; i < request->sources->len; i++) {
    const HgSource *source = &g_array_index(request->sources, HgSource, i);
    hg_follower_add_file(&self, source->name, source->text);
  }
  hg_follower_open_globals(&self);
  return self;
}

static void follower_clear(Follower *self) {
  GArray *const arrays[] = {self->files,  self->places, self->frames,
                            self->blocks, self->rows,   self->borrowers};
  for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
    g_array_unref(arrays[i]);
  hg_map_clear(&self->place_numbers);
  hg_map_clear(&self->memory);
  hg_map_clear(&self->unset_masks);
  hg_map_clear(&self->overflowed_lines);
  hg_map_clear(&self->literals);
  hg_datatypes_free(self->datatypes);
  hg_object_log_clear(&self->objects);
  g_string_free(self->declarations, TRUE);
  g_hash_table_unref(self->numbers);
  g_hash_table_unref(self->temporaries);
  g_ptr_array_unref(self->label_texts);
}

GString *hg_follow_log(const HgRecordRequest *request, HgDebugInfo *info, const HgLog *log,
                       const HgChildResult *result) {
  g_autoptr(GArray) last_frames = g_array_new(FALSE, FALSE, sizeof(HgLogEntry));
  Reading self = {follower_new(request, info, log), result,
                  .ending = {HG_ROW_END, result->ending, result->value}, last_frames};
  const gboolean logs = !g_log_writer_default_would_drop(G_LOG_LEVEL_DEBUG, G_LOG_DOMAIN);
  const guint64 count = __atomic_load_n(&log->count, __ATOMIC_ACQUIRE);
  for (guint64 i = 0; i < MIN(count, HG_LOG_CAPACITY); i++) {
    take_typed(&self, i);
    if (i == HG_LAST_ENTRY_FOR_VALUES)
      hg_follower_add(&self.model,
                      (HgRow){.unrecorded = {HG_ROW_UNRECORDED, HG_UNRECORDED_NUMBERS}});
    take_entry(&self, &log->entries[i]);
    if (logs)
      log_entry(&self.model, &log->entries[i]);
  }
  take_typed(&self, G_MAXUINT64);
  take_output(&self, G_MAXUINT64, G_MAXUINT64);
  take_ending(&self, log);
  hg_follower_keep_temporaries(&self.model);
  g_autoptr(GArray) losses = hg_follower_find_losses(&self.model, self.exited);
  GString *text = hg_follower_write(&self.model, losses, self.ending);
  follower_clear(&self.model);
  return text;
}
