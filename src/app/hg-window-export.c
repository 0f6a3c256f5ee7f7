/* Exports the picture of the view that is showing. */
#include <glib/gi18n.h>

#include "app/hg-settings.h"
#include "app/hg-window-private.h"
#include "app/widgets/hg-dialogs.h"
#include "draw/hg-export.h"

static HgSession *shown_session(const HgWindow *self) {
  return hg_window_view(self) == HG_VIEW_PRACTICE ? hg_practice_view_session(self->practice_view)
                                                  : self->session;
}

static gboolean has_picture(HgWindow *self) {
  const HgView view = hg_window_view(self);
  if ((view == HG_VIEW_HEAP &&
       (!hg_session_by_time(self->session) || hg_session_lifetimes(self->session))) ||
      (view == HG_VIEW_PRACTICE && !hg_session_question(shown_session(self))) ||
      (view == HG_VIEW_COMPARE && hg_compare_view_comparison(self->compare_view)) ||
      (view == HG_VIEW_STUDY && hg_study_view_chart(self->study_view)->study))
    return TRUE;
  if (view == HG_VIEW_PRACTICE)
    hg_session_remark(shown_session(self), _("There is no picture to export yet."));
  else
    hg_session_say(self->session, HG_MESSAGE_NOTICE, _("There is no picture to export yet."));
  return FALSE;
}

static void export_to(gpointer owner, const char *path) {
  HgWindow *self = owner;
  if (!path || !has_picture(self))
    return;
  const HgStudyChart *chart = hg_study_view_chart(self->study_view);
  g_autoptr(GError) error = NULL;
  if (hg_window_view(self) == HG_VIEW_HEAP && hg_session_by_time(self->session))
    hg_export_by_time(path, hg_session_history(self->session), hg_session_lifetimes(self->session),
                      hg_time_view_window(self->time_view, hg_session_lifetimes(self->session)),
                      &error);
  else if (hg_window_view(self) == HG_VIEW_HEAP || hg_window_view(self) == HG_VIEW_PRACTICE)
    hg_export_grid(path, hg_session_history(shown_session(self)),
                   g_settings_get_boolean(hg_settings(), "show-hole-list"),
                   (HgColoring)g_settings_get_enum(hg_settings(), "color-by"), &error);
  else if (hg_window_view(self) == HG_VIEW_COMPARE)
    hg_export_comparison(path, hg_compare_view_comparison(self->compare_view), &error);
  else
    hg_export_study(path, chart->study, chart->deviation_index, 1, &error);
  hg_session_report_writing(shown_session(self), path, error);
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
