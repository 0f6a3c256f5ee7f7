/* The actions that export a picture or a web page. */
#include <glib/gi18n.h>

#include "app/hg-actions.h"
#include "app/hg-settings.h"
#include "app/widgets/hg-dialogs.h"
#include "draw/hg-sheet.h"
#include "page/hg-page.h"

static HgMessages *shown_messages(const HgActions *self) {
  const HgView view = hg_views_current(self->views);
  return view.kind->messages ? view.kind->messages(view.widget) : self->models->messages;
}

static gboolean check_for_picture(const HgActions *self) {
  const HgView view = hg_views_current(self->views);
  if (view.kind->has_picture(view.widget))
    return TRUE;
  /* A view's own message may be a question, which has to stay. */
  if (view.kind->messages)
    hg_messages_remark(shown_messages(self), _("There is no picture to export yet."));
  else
    hg_messages_say(shown_messages(self), HG_MESSAGE_NOTICE,
                    _("There is no picture to export yet."));
  return FALSE;
}

static void export_to(gpointer window, const char *path) {
  const HgActions *self = hg_actions_of(window);
  const HgView view = hg_views_current(self->views);
  g_autoptr(GError) error = NULL;
  if (!path || !check_for_picture(self))
    return;
  view.kind->export_picture(view.widget, path, &error);
  hg_messages_report_writing(shown_messages(self), path, error);
}

static void export_page_to(gpointer window, const char *path) {
  const HgActions *self = hg_actions_of(window);
  const HgDocument *document = hg_session_document(self->session);
  g_autoptr(GError) error = NULL;
  if (!path)
    return;
  const HgPage page = {
      hg_document_program(document),
      hg_document_problems(document)->count ? NULL : hg_document_text(document)->str,
      hg_origin_title(hg_files_origin(self->files)),
      hg_history_position(hg_document_history(document)),
      g_settings_get_boolean(hg_settings(), "show-hole-list"),
      hg_pictures_shown(hg_heap_view_pictures(hg_views_heap(self->views))) == HG_PICTURE_DIAGRAM,
      (HgColoring)g_settings_get_enum(hg_settings(), "color-by")};
  hg_page_write(&page, path, &error);
  hg_messages_report_writing(shown_messages(self), path, error);
}

void hg_actions_export_page(HgActions *self) {
  const HgOrigin *origin = hg_files_origin(self->files);
  hg_session_flush(self->session);
  hg_timeline_pause(self->timeline);
  hg_dialog_save(self->window,
                 &(HgSaveRequest){_("Export a Web Page"), origin->path, hg_origin_title(origin),
                                  ".html", hg_path_is_page},
                 export_page_to);
}

static gboolean names_a_format(const char *path) {
  return hg_sheet_check_name(path, NULL);
}

void hg_actions_export_picture(HgActions *self, GVariant *extension) {
  const HgOrigin *origin = hg_files_origin(self->files);
  g_autofree char *suffix = g_strconcat(hg_views_current(self->views).kind->export_suffix, ".",
                                        g_variant_get_string(extension, NULL), NULL);
  const HgSaveRequest request = {_("Export the Picture"), origin->path, hg_origin_title(origin),
                                 suffix, names_a_format};
  hg_timeline_pause(self->timeline);
  if (check_for_picture(self))
    hg_dialog_save(self->window, &request, export_to);
}
