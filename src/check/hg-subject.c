/* Finds the allocator among a project's files, and the files that it needs. */
#include "check/hg-subject.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "child/hg-c-code.h"
#include "child/hg-folder.h"
#include "child/hg-fragment.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "project/hg-plan.h"

static HgSource *source_at(const HgSubject *self, guint index) {
  return hg_source_at(self->files.sources, index);
}

/* Less for a file that is more likely to be the student's own than a test or a driver. */
static guint rank(const HgSource *source) {
  guint result = g_regex_match_simple("test|grader|driver|demo|naive|bak|old", source->name,
                                      G_REGEX_RAW | G_REGEX_CASELESS, 0)
                     ? 16
                     : 0;
  for (const char *slash = source->name; (slash = strchr(slash, '/')); slash++)
    result += 4;
  return result + (hg_source_has_main(source->text) ? 2 : 0) +
         !g_str_has_suffix(source->name, "mm.c");
}

static gint compare_sources(gconstpointer a, gconstpointer b) {
  const HgSource *left = a;
  const HgSource *right = b;
  if (left->role != right->role)
    return (gint)left->role - (gint)right->role;
  return left->role == HG_SOURCE_BUILT ? 0 : (gint)rank(left) - (gint)rank(right);
}

static char *find_root(const HgCheckRequest *request) {
  if (!request->folder || request->sources->len == 0)
    return request->folder ? hg_file_absolute_path(request->folder, NULL) : NULL;
  g_autofree char *path = g_build_filename(request->folder, "mm.c", NULL);
  g_auto(GStrv) roots = hg_list_possible_roots(path);
  for (char **root = roots; *root; root++) {
    if (hg_folder_has_makefile(*root))
      return g_strdup(*root);
  }
  return hg_file_absolute_path(request->folder, NULL);
}

static gboolean is_among_named(const HgSubject *self, const HgSource *source, guint named) {
  g_autofree char *base_name = g_path_get_basename(source->name);
  for (guint i = 0; i < named; i++) {
    g_autofree char *other = g_path_get_basename(source_at(self, i)->name);
    if (g_str_equal(base_name, other))
      return TRUE;
  }
  return FALSE;
}

/* A folder that merely holds the file may hold anything, so its headers are not searched. */
static gboolean add_project(HgSubject *self, const HgCheckRequest *request, GError **error) {
  const guint named = request->sources->len;
  g_auto(HgSurvey) survey = {0};
  g_auto(HgRecordRequest) plan = hg_plan_new(self->files.folder);
  if (!hg_survey_folder(&survey, plan.folder, named ? NULL : error) ||
      !hg_plan_plain_folder(&plan, &survey, named ? NULL : error))
    return named > 0;
  const gboolean is_project = !named || hg_folder_has_makefile(plan.folder);
  for (guint i = 0; i < plan.sources->len; i++) {
    const HgSource *each = hg_source_at(plan.sources, i);
    if (hg_path_is_c(each->name) && !is_among_named(self, each, named) &&
        (is_project || !strchr(each->name, '/')))
      hg_record_request_add(&self->files, each->name, each->text)->role = HG_SOURCE_IF_NEEDED;
  }
  for (guint i = 0; is_project && i < plan.options->len; i++)
    g_ptr_array_add(self->files.options, g_strdup(plan.options->pdata[i]));
  g_array_sort(self->files.sources, compare_sources);
  return self->files.sources->len || hg_fail(error, _("there is no C source in this folder"));
}

static void take_options_from_make(const HgSubject *self, HgProgress *progress) {
  g_auto(HgRecordRequest) plan = hg_plan_new(self->files.folder);
  HgToolchain tools = {0};
  /* A Makefile that fails, or builds no program, has just nothing to add. */
  if (hg_toolchain_open(&tools, NULL, progress, NULL))
    hg_plan_by_make(&plan, &tools, NULL, NULL);
  hg_toolchain_close(&tools);
  for (guint i = 0; i < self->files.sources->len; i++) {
    g_autofree char *name = g_path_get_basename(source_at(self, i)->name);
    for (guint k = 0; k < plan.sources->len && !source_at(self, i)->options; k++) {
      g_autofree char *other = g_path_get_basename(hg_source_at(plan.sources, k)->name);
      if (g_str_equal(name, other))
        source_at(self, i)->options = g_strdupv(hg_source_at(plan.sources, k)->options);
    }
  }
}

static gboolean find_known_lab(HgSubject *self, guint searched) {
  for (guint i = 0; i < searched; i++) {
    const HgLabKind lab = hg_lab_of(source_at(self, i)->text);
    if (lab == HG_LAB_NONE || lab >= HG_LAB_PLAIN)
      continue;
    self->main_file = i;
    self->entries.lab = lab;
    source_at(self, i)->role = HG_SOURCE_BUILT;
    hg_signatures_add(self->functions, source_at(self, i)->text, i);
    return TRUE;
  }
  return FALSE;
}

static void add_functions(const HgSubject *self, guint from, guint to) {
  for (guint i = from; i < to; i++) {
    /* A wrapper that a course's tests put around the real malloc. */
    if (source_at(self, i)->role == HG_SOURCE_BUILT ||
        !hg_c_mentions(source_at(self, i)->text, "dlsym"))
      hg_signatures_add(self->functions, source_at(self, i)->text, i);
  }
}

static gboolean find_entries(HgSubject *self, const HgCheckRequest *request, GError **error) {
  const guint named = request->sources->len;
  const guint all = self->files.sources->len;
  if (!request->choices.of[HG_ENTRY_MALLOC] && find_known_lab(self, named ? named : all))
    return TRUE;
  add_functions(self, 0, named);
  /* The rest of it may be in other files, as free is in free.c. */
  if (!named || (hg_folder_has_makefile(self->files.folder ? self->files.folder : "/") &&
                 hg_has_some_entry(self->functions) &&
                 !hg_entries_find(&self->entries, self->functions, &request->choices, NULL)))
    add_functions(self, named, all);
  hg_entries_clear(&self->entries);
  if (!hg_entries_find(&self->entries, self->functions, &request->choices, error))
    return FALSE;
  self->main_file = self->entries.of[HG_ENTRY_MALLOC]->source;
  for (HgEntryKind kind = 0; kind < HG_N_ENTRIES; kind++) {
    if (self->entries.of[kind])
      source_at(self, self->entries.of[kind]->source)->role = HG_SOURCE_BUILT;
  }
  return TRUE;
}

gboolean hg_subject_gather(HgSubject *self, const HgCheckRequest *request, HgProgress *progress,
                           GError **error) {
  *self = (HgSubject){hg_record_request_new(), .functions = hg_signatures_new()};
  self->files.folder = find_root(request);
  for (guint i = 0; i < request->sources->len; i++)
    hg_record_request_add(&self->files, hg_source_at(request->sources, i)->name,
                          hg_source_at(request->sources, i)->text);
  if ((self->files.folder && !add_project(self, request, error)) ||
      !find_entries(self, request, error))
    return FALSE;
  if (!self->files.folder)
    return TRUE;
  g_autofree char *folder = g_path_get_dirname(hg_subject_main_file(self)->name);
  self->folder = self->main_file < request->sources->len
                     ? hg_file_absolute_path(request->folder, NULL)
                     : hg_file_absolute_path(folder, self->files.folder);
  if (self->entries.lab >= HG_LAB_PLAIN && hg_folder_has_makefile(self->files.folder))
    take_options_from_make(self, progress);
  return TRUE;
}

void hg_subject_clear(HgSubject *self) {
  if (!self->functions)
    return;
  hg_record_request_clear(&self->files);
  g_free(self->folder);
  hg_entries_clear(&self->entries);
  g_ptr_array_unref(self->functions);
}

static gboolean supply_source(const HgSubject *self, const char *symbol) {
  for (guint i = 0; i < self->files.sources->len; i++) {
    HgSource *source = source_at(self, i);
    if (source->role != HG_SOURCE_IF_NEEDED || !hg_c_mentions(source->text, symbol))
      continue;
    g_auto(GStrv) definitions = hg_c_list_definitions(source->text);
    if (!g_strv_contains((const char *const *)definitions, symbol))
      continue;
    source->role = HG_SOURCE_BUILT;
    hg_signatures_add(self->functions, source->text, i);
    return TRUE;
  }
  return FALSE;
}

static gboolean has_source(const HgSubject *self, const char *object) {
  g_autofree char *name = g_path_get_basename(object);
  name[strlen(name) - 1] = 'c';
  return is_among_named(self, &(HgSource){.name = name}, self->files.sources->len);
}

static gboolean supply_object(const HgSubject *self, const char *symbol) {
  g_autoptr(GPtrArray) names = self->files.folder ? hg_folder_list(self->files.folder, NULL) : NULL;
  for (guint i = 0; names && i < names->len; i++) {
    if (!g_str_has_suffix(names->pdata[i], ".o") || has_source(self, names->pdata[i]))
      continue;
    g_autofree char *path = g_build_filename(self->files.folder, names->pdata[i], NULL);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    if (g_ptr_array_find_with_equal_func(self->files.libraries, path, g_str_equal, NULL) ||
        !g_file_get_contents(path, &bytes, &size, NULL) ||
        !memmem(bytes, size, symbol, strlen(symbol) + 1))
      continue;
    g_ptr_array_add(self->files.libraries, g_steal_pointer(&path));
    return TRUE;
  }
  return FALSE;
}

static gboolean is_supplied(const HgSubject *self, const char *symbol) {
  for (guint i = 0; i < self->files.sources->len; i++) {
    const HgSource *source = source_at(self, i);
    g_auto(GStrv) definitions =
        source->role == HG_SOURCE_BUILT ? hg_c_list_definitions(source->text) : NULL;
    if (definitions && g_strv_contains((const char *const *)definitions, symbol))
      return TRUE;
  }
  return FALSE;
}

gboolean hg_subject_supply(HgSubject *self, const char *messages) {
  g_autoptr(GRegex) regex =
      g_regex_new("undefined (?:reference to .|symbol: )(\\w+)", G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autofree char *unmet = NULL;
  gboolean has_added = FALSE;
  for (g_regex_match(regex, messages, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *symbol = g_match_info_fetch(match, 1);
    if (is_supplied(self, symbol))
      continue;
    if (supply_source(self, symbol))
      has_added = TRUE;
    else if (!unmet)
      unmet = g_steal_pointer(&symbol);
  }
  return has_added || (unmet && supply_object(self, unmet));
}
