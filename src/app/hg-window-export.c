/* Exports the picture of the view that is showing. */
#include <glib/gi18n.h>

#include "app/hg-settings.h"
#include "app/hg-window-private.h"
#include "app/widgets/hg-dialogs.h"
#include "draw/hg-export.h"

static const HgModels *shown_models(const HgWindow *self) {
  return hg_window_view(self) == HG_VIEW_PRACTICE ? hg_practice_view_models(self->practice_view)
                                                  : self->models;
}

static gboolean has_picture(HgWindow *self) {
  const HgView view = hg_window_view(self);
  if ((view == HG_VIEW_HEAP &&
       (!self->by_time || hg_lifetimes_cache_get(self->models->lifetimes))) ||
      (view == HG_VIEW_PRACTICE && !hg_questioner_question(shown_models(self)->questioner)) ||
      (view == HG_VIEW_COMPARE && hg_compare_view_comparison(self->compare_view)) ||
      (view == HG_VIEW_STUDY && hg_study_view_chart(self->study_view)->study))
    return TRUE;
  if (view == HG_VIEW_PRACTICE)
    hg_messages_remark(shown_models(self)->messages, _("There is no picture to export yet."));
  else
    hg_messages_say(self->models->messages, HG_MESSAGE_NOTICE,
                    _("There is no picture to export yet."));
  return FALSE;
}

static void export_to(gpointer owner, const char *path) {
  HgWindow *self = owner;
  if (!path || !has_picture(self))
    return;
  const HgStudyChart *chart = hg_study_view_chart(self->study_view);
  g_autoptr(GError) error = NULL;
  if (hg_window_view(self) == HG_VIEW_HEAP && self->by_time)
    hg_export_by_time(
        path, hg_session_history(self->session), hg_lifetimes_cache_get(self->models->lifetimes),
        hg_time_view_window(self->time_view, hg_lifetimes_cache_get(self->models->lifetimes)),
        &error);
  else if (hg_window_view(self) == HG_VIEW_HEAP || hg_window_view(self) == HG_VIEW_PRACTICE)
    hg_export_grid(path, hg_session_history(shown_models(self)->session),
                   g_settings_get_boolean(hg_settings(), "show-hole-list"),
                   (HgColoring)g_settings_get_enum(hg_settings(), "color-by"), &error);
  else if (hg_window_view(self) == HG_VIEW_COMPARE)
    hg_export_comparison(path, hg_compare_view_comparison(self->compare_view), &error);
  else
    hg_export_study(path, chart->study, chart->deviation_index, 1, &error);
  hg_messages_report_writing(shown_models(self)->messages, path, error);
}

static gboolean names_a_format(const char *path) {
  return hg_sheet_check_name(path, NULL);
}

void hg_window_export(HgWindow *self, const char *extension) {
  static const char *const subjects[] = {"", "-compare", "-study", "-practice"};
  const HgOrigin *origin = hg_files_origin(self->files);
  g_autofree char *suffix = g_strconcat(subjects[hg_window_view(self)], ".", extension, NULL);
  const HgSaveRequest request = {_("Export the Picture"), origin->path, hg_origin_title(origin),
                                 suffix, names_a_format};
  hg_timeline_pause(self->timeline);
  if (has_picture(self))
    hg_dialog_save(self, &request, export_to);
}
