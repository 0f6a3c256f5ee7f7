/* Chooses between a file alone, its build file's plan, and the plan of its folder. */
#include "project/hg-project.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "child/hg-c-code.h"
#include "child/hg-folder.h"
#include "child/hg-fragment.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "project/hg-offers.h"
#include "project/hg-plan.h"

#define MOST_MAINS_NAMED 8

typedef struct {
  HgRecordRequest *request;
  HgToolchain *tools;
  HgProjectBuildFunc build;
  HgProblems *problems;
  GString *messages;
  const HgSource *first; /* NULL if there is only a folder */
  char *first_path;
} Job;

/* A header that was edited counts only in a copy of the project, since others include it. */
static char *copy_with_edited_headers(const Job *self, HgRecordRequest *plan, GError **error) {
  g_autofree char *copy = NULL;
  for (guint i = 0; plan->folder && i < self->request->edits->len; i++) {
    const HgSource *edit = hg_source_at(self->request->edits, i);
    const char *name = hg_path_below(edit->name, plan->folder);
    if (!name || !hg_path_is_header(name))
      continue;
    if (!copy) {
      copy = hg_toolchain_make_folder(self->tools);
      if (!hg_folder_copy(plan->folder, copy, error))
        return NULL;
    }
    g_autofree char *path = g_build_filename(copy, name, NULL);
    if (!hg_toolchain_write(self->tools, path, edit->text, strlen(edit->text), error))
      return NULL;
    if (!hg_plan_find(plan, name))
      hg_record_request_add(plan, name, edit->text);
  }
  if (copy)
    g_ptr_array_add(plan->options, g_strdup_printf("-fdebug-prefix-map=%s=%s", copy, plan->folder));
  return g_steal_pointer(&copy);
}

static void apply_edits(const GArray *edits, const HgRecordRequest *plan) {
  for (guint i = 0; edits->len && i < plan->sources->len; i++) {
    HgSource *source = hg_source_at(plan->sources, i);
    g_autofree char *path = hg_file_absolute_path(source->name, plan->folder);
    for (guint k = 0; k < edits->len; k++) {
      if (!g_str_equal(hg_source_at(edits, k)->name, path))
        continue;
      g_free(source->text);
      source->text = g_strdup(hg_source_at(edits, k)->text);
    }
  }
}

static gboolean build_as_it_is(const Job *self, HgRecordRequest *plan, GError **error) {
  g_autoptr(GError) cause = NULL;
  g_autofree char *copy = copy_with_edited_headers(self, plan, &cause);
  if (cause) {
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
  }
  apply_edits(self->request->edits, plan);
  g_string_truncate(self->messages, 0);
  self->tools->folder = copy ? copy : plan->folder;
  const gboolean ok = self->build(plan, self->tools, self->problems, self->messages, error);
  self->tools->folder = NULL;
  return ok;
}

static void move_to_front(GArray *sources, const HgSource *source) {
  const HgSource moved = *source;
  memmove(hg_source_at(sources, 1), hg_source_at(sources, 0),
          (gsize)(source - hg_source_at(sources, 0)) * sizeof *source);
  *hg_source_at(sources, 0) = moved;
}

static void append_copies(GPtrArray *to, const GPtrArray *words) {
  for (guint i = 0; i < words->len; i++)
    g_ptr_array_add(to, g_strdup(words->pdata[i]));
}

/* The request takes the plan's sources and folder. */
static gboolean build_plan(const Job *self, HgRecordRequest *plan, GError **error) {
  HgRecordRequest *request = self->request;
  const char *name = self->first ? hg_path_below(self->first_path, plan->folder) : NULL;
  const HgSource *first = name ? hg_plan_find(plan, name) : hg_plan_find_main(plan);
  if (first)
    move_to_front(plan->sources, first);
  append_copies(plan->options, request->options);
  append_copies(plan->libraries, request->libraries);
  const gboolean ok = build_as_it_is(self, plan, error);
  const HgRecordRequest former = *request;
  request->sources = plan->sources;
  request->folder = plan->folder;
  plan->sources = former.sources;
  plan->folder = former.folder;
  return ok;
}

static gboolean is_named_by(const char *name, const char *target) {
  g_autofree char *base_name = g_path_get_basename(name);
  g_autofree char *stem = g_strndup(base_name, (gsize)(strrchr(base_name, '.') - base_name));
  return g_str_equal(name, target) || g_str_equal(base_name, target) || g_str_equal(stem, target);
}

static gboolean fail_for_several_mains(const GPtrArray *mains, GError **error) {
  g_autoptr(GString) list = g_string_new(NULL);
  for (guint i = 0; i < MIN(mains->len, MOST_MAINS_NAMED); i++)
    g_string_append_printf(list, "%s%s", i ? ", " : "", (const char *)mains->pdata[i]);
  return hg_fail(error, _("several files have a main (%s%s); name one of them as the target"),
                 list->str, mains->len > MOST_MAINS_NAMED ? ", …" : "");
}

/* Makes that source of the plan, or of the folder, the one with its main. */
static gboolean choose_main(HgRecordRequest *plan, const char *name, GError **error) {
  HgSource *former = hg_plan_find_main(plan);
  const HgSource *model = former ? former : hg_source_at(plan->sources, 0);
  g_auto(GStrv) options = plan->sources->len ? g_strdupv(model->options) : NULL;
  if (former && g_str_equal(former->name, name))
    return TRUE;
  for (guint i = 0; i < plan->sources->len; i++)
    hg_source_at(plan->sources, i)->role = HG_SOURCE_IF_NEEDED;
  if (!hg_plan_add_file(plan, name, HG_SOURCE_BUILT, options, NULL, error))
    return FALSE;
  for (guint i = 0; i < plan->sources->len; i++) {
    HgSource *source = hg_source_at(plan->sources, i);
    if (g_str_equal(source->name, name))
      source->role = HG_SOURCE_BUILT;
    else if (hg_source_has_main(source->text))
      source->role = HG_SOURCE_UNBUILT;
  }
  return TRUE;
}

/* Where the build file does not say which it is. */
static gboolean find_main(const Job *self, HgRecordRequest *plan, const HgSurvey *survey,
                          GError **error) {
  const char *target = self->request->target;
  g_autoptr(GPtrArray) mains = g_ptr_array_new();
  g_autoptr(GPtrArray) listed = g_ptr_array_new();
  for (guint i = 0; i < survey->mains->len; i++) {
    char *name = survey->mains->pdata[i];
    if (target && !is_named_by(name, target))
      continue;
    g_ptr_array_add(mains, name);
    if (hg_plan_find(plan, name))
      g_ptr_array_add(listed, name);
  }
  const GPtrArray *best = listed->len ? listed : mains;
  if (best->len > 1)
    return fail_for_several_mains(best, error);
  if (best->len == 1)
    return choose_main(plan, best->pdata[0], error);
  return target ? hg_fail(error, _("no file with a main is called “%s”"), target)
                : hg_fail(error, _("no file here has a main, so there is no program to run; add a "
                                   "file with a main that calls your functions"));
}

static gboolean read_build_file(const Job *self, HgRecordRequest *plan, GError **error) {
  g_autofree char *commands = hg_folder_find_compile_commands(plan->folder);
  const gboolean has_makefile = hg_folder_has_makefile(plan->folder);
  if (commands && !(has_makefile && self->request->target) &&
      !hg_plan_by_compile_commands(plan, commands, error))
    return FALSE;
  return plan->sources->len || !has_makefile ||
         hg_plan_by_make(plan, self->tools, self->request->target, error);
}

static gboolean is_program(const Job *self) {
  return self->first && self->first->role == HG_SOURCE_BUILT && !self->request->target &&
         hg_source_has_main(self->first->text);
}

/* The open file stays the first, with the text that it has in the request. */
static void include_first(const Job *self, HgRecordRequest *plan) {
  const char *name = self->first ? hg_path_below(self->first_path, plan->folder) : NULL;
  HgSource *source = name ? hg_plan_find(plan, name) : NULL;
  if (source) {
    g_free(source->text);
    source->text = g_strdup(self->first->text);
  } else if (name) {
    hg_record_request_add(plan, name, self->first->text)->role = HG_SOURCE_UNBUILT;
  }
}

/* After the build file, if any, has been read into the plan. */
static gboolean complete_plan(const Job *self, HgRecordRequest *plan, GError **error) {
  g_auto(HgSurvey) survey = {0};
  const char *name = self->first ? hg_path_below(self->first_path, plan->folder) : NULL;
  if (!hg_survey_folder(&survey, plan->folder, error) ||
      (plan->sources->len == 0 &&
       (!hg_survey_first_file(&survey, error) || !hg_plan_plain_folder(plan, &survey, error))))
    return FALSE;
  gboolean has_program = FALSE;
  for (guint i = 0; i < plan->sources->len; i++)
    has_program |= hg_source_at(plan->sources, i)->role == HG_SOURCE_BUILT;
  if (name && is_program(self) ? !choose_main(plan, name, error)
                               : !has_program && !find_main(self, plan, &survey, error))
    return FALSE;
  include_first(self, plan);
  return TRUE;
}

static gboolean build_folder(const Job *self, GError **error) {
  g_autofree char *root = realpath(self->request->folder, NULL);
  g_auto(HgRecordRequest) plan = hg_plan_new(root ? root : self->request->folder);
  return read_build_file(self, &plan, error) && complete_plan(self, &plan, error) &&
         build_plan(self, &plan, error);
}

/* Whether another source of the plan names something that the open file defines. */
static gboolean is_used_by(const Job *self, const HgRecordRequest *plan) {
  g_auto(GStrv) names = hg_c_list_definitions(self->first->text);
  for (guint i = 0; i < plan->sources->len; i++) {
    const HgSource *source = hg_source_at(plan->sources, i);
    for (char **name = names; *name && !g_str_equal(source->text, self->first->text); name++) {
      if (hg_c_mentions(source->text, *name))
        return TRUE;
    }
  }
  return hg_path_is_header(self->first->name);
}

/* Fills the plan if the open file is a part of the project there. If it `must_be_listed`, it is not
 * enough that it lies in the folder. */
static gboolean plan_around(const Job *self, HgRecordRequest *plan, gboolean must_be_listed) {
  g_auto(HgSurvey) survey = {0};
  if (!read_build_file(self, plan, NULL))
    g_array_set_size(plan->sources, 0);
  const gboolean is_listed =
      hg_plan_find(plan, hg_path_below(self->first_path, plan->folder)) != NULL;
  if (!is_listed && (must_be_listed || self->request->scope == HG_SCOPE_FILES))
    return FALSE;
  const gboolean is_plain = plan->sources->len == 0;
  if (!complete_plan(self, plan, NULL))
    return FALSE;
  /* Among several programs, which other files belong to this one is for the user to say. */
  if (is_plain && is_program(self) && hg_survey_folder(&survey, plan->folder, NULL) &&
      survey.mains->len > 1) {
    for (guint i = 0; i < plan->sources->len; i++) {
      HgSource *source = hg_source_at(plan->sources, i);
      source->role = source->role == HG_SOURCE_BUILT ? HG_SOURCE_BUILT : HG_SOURCE_UNBUILT;
    }
  }
  return is_listed || is_program(self) || self->request->target || is_used_by(self, plan);
}

static gboolean lacks_other_files(const GError *error, const GString *messages) {
  return g_error_matches(error, HG_ERROR, HG_ERROR_COMPILER) &&
         g_regex_match_simple("No such file|file not found|undefined reference", messages->str,
                              G_REGEX_RAW, 0);
}

static gboolean build_file(const Job *self, GError **error) {
  g_auto(GStrv) roots = hg_list_possible_roots(self->first_path);
  g_autoptr(GError) alone = NULL;
  const gboolean has_main = hg_source_has_main(self->first->text);
  const gboolean seeks_project = self->request->scope == HG_SCOPE_PROJECT_OF_FILE;
  if (seeks_project && has_main && *roots) {
    g_auto(HgRecordRequest) plan = hg_plan_new(*roots);
    if (plan_around(self, &plan, TRUE))
      return build_plan(self, &plan, error);
  }
  const gboolean is_tried_alone = has_main || !seeks_project;
  if (is_tried_alone && build_as_it_is(self, self->request, &alone))
    return TRUE;
  for (char **root = roots; *root && (!alone || lacks_other_files(alone, self->messages)); root++) {
    g_auto(HgRecordRequest) plan = hg_plan_new(*root);
    if (plan_around(self, &plan, FALSE))
      return build_plan(self, &plan, error);
  }
  if (!is_tried_alone)
    return build_as_it_is(self, self->request, error);
  g_propagate_error(error, g_steal_pointer(&alone));
  return FALSE;
}

gboolean hg_project_build(HgRecordRequest *request, HgToolchain *tools, HgProjectBuildFunc build,
                          HgProblems *problems, GString *messages, GError **error) {
  const HgSource *first = request->sources->len ? hg_source_at(request->sources, 0) : NULL;
  g_autofree char *path = first ? hg_file_absolute_path(first->name, request->folder) : NULL;
  g_autofree char *name = first ? g_strdup(first->name) : NULL;
  g_autofree char *text = first ? g_strdup(first->text) : NULL;
  /* A copy, since the request's sources come and go. */
  const HgSource first_copy = {name, text, first ? first->role : HG_SOURCE_UNBUILT, NULL};
  const Job self = {request, tools, build, problems, messages, first ? &first_copy : NULL, path};
  if (request->scope == HG_SCOPE_FOLDER)
    return build_folder(&self, error);
  const gboolean ok =
      first && request->sources->len == 1 && g_file_test(path, G_FILE_TEST_IS_REGULAR)
          ? build_file(&self, error)
          : build_as_it_is(&self, request, error);
  if (!ok && path)
    hg_offer_files(request, path, messages->str, problems);
  return ok;
}
