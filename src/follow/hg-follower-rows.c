/* The recording as it grows: files, places, labels, steps, and at last its text. */
#include "child/hg-c-code.h"
#include "child/hg-folder.h"
#include "follow/hg-cxx-assembly.h"
#include "follow/hg-follower-private.h"
#include "formats/hg-file.h"
#include "formats/hg-row-text.h"
#include "formats/hg-text.h"

static void declare(Follower *self, HgRow row, const char *text) {
  hg_row_write(self->declarations, &row, text, strlen(text));
}

void hg_follower_add_file(Follower *self, const char *name, const char *text) {
  g_autofree char *code = hg_c_keep_only_code(text);
  File file = {g_strdup(name), hg_file_absolute_path(name, self->folder), g_strdup(text),
               g_strsplit(code, "\n", -1), 0};
  file.line_count = g_strv_length(file.lines);
  declare(self, (HgRow){.kind = HG_ROW_FILE}, name);
  declare(self, (HgRow){.place = {HG_ROW_SOURCE, .file = self->files->len}}, text);
  g_array_append_val(self->files, file);
}

/* A header of the user's own is added. 0 for one of the system's. */
static guint32 find_file(Follower *self, const char *name) {
  g_autofree char *path = hg_file_absolute_path(name, self->folder);
  for (guint32 number = 1; number < self->files->len; number++) {
    if (strcmp(file_at(self, number)->path, path) == 0)
      return number;
  }
  g_autofree char *bytes = NULL;
  if (hg_path_is_system_header(path) || !g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
      !g_file_get_contents(path, &bytes, NULL, NULL))
    return 0;
  g_autofree char *root = realpath(self->folder ? self->folder : ".", NULL);
  const char *below = root ? hg_path_below(path, root) : NULL;
  g_autofree char *shown_name = below ? g_strdup(below) : g_path_get_basename(path);
  g_autoptr(GString) text = g_string_new(bytes);
  hg_follower_add_file(self, shown_name, hg_text_unwrap(text, NULL) ? text->str : "");
  File *file = file_at(self, self->files->len - 1);
  g_free(file->path);
  file->path = g_steal_pointer(&path);
  return self->files->len - 1;
}

Place hg_follower_place(Follower *self, guint64 pc) {
  guint64 *number =
      hg_map_at(&self->place_numbers, pc * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15) | !pc);
  if (!*number) {
    const HgCPlace found = hg_debug_info_place(self->info, pc);
    const guint32 file = found.function && found.path ? find_file(self, found.path) : 0;
    const gboolean is_hidden = found.function && found.function->is_hidden;
    const Place place = {file && !is_hidden ? found.function : NULL, file, found.line, found.column,
                         is_hidden ? found.function : NULL};
    *number = self->places->len;
    g_array_append_val(self->places, place);
  }
  return g_array_index(self->places, Place, *number);
}

const char *hg_follower_line_code(const Follower *self, Place place) {
  const File *file = file_at(self, place.file);
  return place.line >= 1 && place.line <= file->line_count ? file->lines[place.line - 1] : "";
}

char *hg_follower_statement(const Follower *self, Place place) {
  const char *line = hg_follower_line_code(self, place);
  if (!place.column || place.column > strlen(line))
    return g_strdup(line);
  const char *start = line + place.column - 1;
  while (start > line && start[-1] != ';')
    start--;
  return g_strndup(start, strcspn(start, ";"));
}

/* The number under a key, which it takes. Returns TRUE if that is the new one given. */
static gboolean enlist(Follower *self, char *key, guint32 *number) {
  const guint32 known = GPOINTER_TO_UINT(g_hash_table_lookup(self->numbers, key));
  if (known) {
    *number = known;
    g_free(key);
  } else {
    g_hash_table_insert(self->numbers, key,
                        GUINT_TO_POINTER(*number)); // NOLINT(performance-no-int-to-ptr)
  }
  return !known;
}

HgName hg_follower_label(Follower *self, guint32 depth, HgLabelKind kind, const char *text,
                         gconstpointer owner) {
  HgName label = self->label_texts->len;
  if (enlist(self, g_strdup_printf("label %u %u %p %s", depth, kind, owner, text), &label)) {
    declare(self, (HgRow){.label = {HG_ROW_LABEL, .depth = depth, .label_kind = kind}}, text);
    g_ptr_array_add(self->label_texts, g_strdup(text));
  }
  return label;
}

guint32 hg_follower_site(Follower *self, Place place) {
  guint32 site = self->site_count + 1;
  if (enlist(self, g_strdup_printf("site %u %u", place.file, place.line), &site)) {
    declare(self, (HgRow){.place = {HG_ROW_SITE, .file = place.file, .line = place.line}},
            place.function ? place.function->name : "");
    self->site_count++;
  }
  return site;
}

/* What a block's pointers have told of it, by the end. */
static guint32 number_type(Follower *self, const Block *block) {
  const Block *last = block_at(self, block->reallocated_as);
  return last->datatype ? last->datatype : hg_datatypes_number(self->datatypes, last->type, NULL);
}

void hg_follower_begin_step(Follower *self, Place place) {
  const HgRow row = {.place = {HG_ROW_STEP, .file = place.file, .line = place.line}};
  g_array_append_val(self->rows, row);
  self->objects.first_open_row = self->rows->len;
  self->steps++;
  self->step_place = place;
  self->step_is_open = TRUE;
  self->step_has_call = FALSE;
  if (!self->shows_globals)
    hg_follower_show_globals(self);
}

Place hg_follower_begin_event(Follower *self, guint64 pc) {
  Place place = hg_follower_place(self, pc);
  /* Before main, the compiler's own function has the line of the global that it constructs. */
  if (!place.function && (top_depth(self) || !place.file))
    place = top_depth(self) ? frame_at(self, top_depth(self))->place : self->step_place;
  const Place running = frame_at(self, top_depth(self))->place;
  if (running.function && running.function == place.function &&
      hg_follower_ends_return(self, running, place))
    place = running;
  if (!self->step_is_open || self->step_has_call || place.line != self->step_place.line)
    hg_follower_begin_step(self, place);
  self->step_has_call = TRUE;
  return place;
}

guint32 hg_follower_step(Follower *self) {
  if (!self->step_is_open)
    hg_follower_begin_step(self, top_depth(self) ? frame_at(self, top_depth(self))->place
                                                 : self->step_place);
  return self->steps;
}

void hg_follower_add(Follower *self, HgRow row) {
  hg_follower_step(self);
  g_array_append_val(self->rows, row);
}

static HgMadeRow describe_origin(const Follower *self, guint32 number) {
  const Origin *origin = &block_at(self, number)->origin;
  return (HgMadeRow){HG_ROW_MADE, number, hg_follower_final_maker(self, number),
                     origin->header / sizeof(guint64), origin->size};
}

/* A link is named by the last form of its block, so that it keeps one name through realloc. */
static void complete(Follower *self, HgRow *row) {
  if (row->kind == HG_ROW_OBJECT && row->object.block)
    row->object.type = number_type(self, block_at(self, row->object.block));
  else if (row->kind == HG_ROW_MADE)
    row->made = describe_origin(self, row->made.block);
  else if (row->kind == HG_ROW_LINK)
    row->link.label = hg_follower_label_link(
        self, block_at(self, block_at(self, row->link.block)->reallocated_as), row->link.offset,
        &(HgCLeaf){0});
}

GString *hg_follower_write(Follower *self, const GArray *losses, HgEndRow ending) {
  for (guint32 number = self->blocks->len; number-- > 1;) {
    const guint32 reallocated_as = block_at(self, number)->reallocated_as;
    block_at(self, number)->reallocated_as =
        reallocated_as ? block_at(self, reallocated_as)->reallocated_as : number;
  }
  for (guint i = 0; i < self->rows->len; i++)
    complete(self, &g_array_index(self->rows, HgRow, i));
  GString *out = hg_rows_begin(HG_SOURCE_RECORDING_VERSION);
  g_string_append(out, self->declarations->str);
  g_array_append_vals(self->rows, &(HgRow){.end = ending}, 1);
  for (guint i = 0, step = 0, lost = 0; i < self->rows->len; i++) {
    const HgRow *row = &g_array_index(self->rows, HgRow, i);
    const gboolean ends_step = row->kind == HG_ROW_STEP || row->kind == HG_ROW_END;
    for (; ends_step && lost < losses->len && g_array_index(losses, LostBlock, lost).step <= step;
         lost++)
      hg_row_write(out, &(HgRow){.loss = g_array_index(losses, LostBlock, lost).row}, NULL, 0);
    step += ends_step ? 1 : 0;
    if (row->kind == HG_ROW_PRINT || row->kind == HG_ROW_TYPED)
      hg_row_write(out, row, row->print.text, row->print.length);
    else
      hg_row_write(out, row, NULL, 0);
  }
  return out;
}
