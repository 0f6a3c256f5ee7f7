#include "app/hg-dialogs.h"

#include <glib/gi18n.h>

typedef void (*AnswerFunc)(GtkWindow *parent, HgAnswer answer);

static void on_chooser_response(GtkNativeDialog *dialog, int response, gpointer chosen) {
  g_autoptr(GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog)) : NULL;
  GtkWindow *parent = gtk_native_dialog_get_transient_for(dialog);
  gtk_native_dialog_set_transient_for(dialog, NULL);
  g_object_unref(dialog);
  ((HgPathFunc)chosen)(parent, file ? g_file_peek_path(file) : NULL);
}

static void show_chooser(GtkFileChooserNative *chooser, HgPathFunc chosen) {
  g_signal_connect(chooser, "response", G_CALLBACK(on_chooser_response), (gpointer)chosen);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void hg_dialog_open(GtkWindow *parent, HgPathFunc chosen) {
  show_chooser(gtk_file_chooser_native_new(_("Open a Program or a Trace"), parent,
                                           GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL),
               chosen);
}

void hg_dialog_save(GtkWindow *parent, const char *title, const char *folder, const char *name,
                    HgPathFunc chosen) {
  GtkFileChooserNative *chooser =
      gtk_file_chooser_native_new(title, parent, GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
  g_autoptr(GFile) start = folder ? g_file_new_for_path(folder) : NULL;
  if (start)
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(chooser), start, NULL);
  gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), name);
  show_chooser(chooser, chosen);
}

static void on_question_response(GtkWindow *dialog, int response, gpointer answered) {
  GtkWindow *parent = gtk_window_get_transient_for(dialog);
  /* The answer may close the parent while GTK still holds the dialog. */
  gtk_window_set_transient_for(dialog, NULL);
  gtk_window_destroy(dialog);
  ((AnswerFunc)answered)(parent, response < 0 ? HG_ANSWER_CANCEL : (HgAnswer)response);
}

void hg_dialog_ask_to_save(GtkWindow *parent, const char *name, AnswerFunc answered) {
  GtkWidget *dialog = gtk_message_dialog_new(
      parent, GTK_DIALOG_MODAL | GTK_DIALOG_DESTROY_WITH_PARENT, GTK_MESSAGE_QUESTION,
      GTK_BUTTONS_NONE, _("Save the changes to “%s”?"), name);
  gtk_message_dialog_format_secondary_text(GTK_MESSAGE_DIALOG(dialog),
                                           _("If you discard them, they are lost."));
  const char *const labels[] = {_("_Cancel"), _("_Discard"), _("_Save")};
  for (HgAnswer answer = 0; answer < G_N_ELEMENTS(labels); answer++) {
    GtkWidget *button = gtk_dialog_add_button(GTK_DIALOG(dialog), labels[answer], (int)answer);
    /* GTK 4.8 would read out "_Save Save". */
    gtk_accessible_reset_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL);
  }
  gtk_widget_add_css_class(
      gtk_dialog_get_widget_for_response(GTK_DIALOG(dialog), HG_ANSWER_DISCARD),
      "destructive-action");
  gtk_dialog_set_default_response(GTK_DIALOG(dialog), HG_ANSWER_SAVE);
  g_signal_connect(dialog, "response", G_CALLBACK(on_question_response), (gpointer)answered);
  gtk_window_present(GTK_WINDOW(dialog));
}
