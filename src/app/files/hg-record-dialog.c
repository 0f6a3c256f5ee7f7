/* Checks the Record form, and remembers it while the window is open. */
#include "app/files/hg-record-dialog.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-widgets.h"

struct _HgRecordDialog {
  GtkWindow parent_instance;
  GtkEditable *command;
  GtkEditable *folder;
  GtkLabel *problem;
  void (*chosen)(GtkWindow *parent, HgLoad *load);
};

G_DEFINE_FINAL_TYPE(HgRecordDialog, hg_record_dialog, GTK_TYPE_WINDOW)

static void complain(HgRecordDialog *self, const char *problem) {
  gtk_label_set_text(self->problem, problem);
  gtk_widget_set_visible(GTK_WIDGET(self->problem), TRUE);
}

static void on_record(HgRecordDialog *self) {
  GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(self));
  const char *command = gtk_editable_get_text(self->command);
  const char *folder = gtk_editable_get_text(self->folder);
  char **arguments = NULL;
  if (!g_file_test(folder, G_FILE_TEST_IS_DIR)) {
    complain(self, _("There is no such folder."));
  } else if (!g_shell_parse_argv(command, NULL, &arguments, NULL)) {
    complain(self, _("Give a program and its arguments, with every quote closed."));
  } else {
    g_object_set_data_full(G_OBJECT(parent), "record-command", g_strdup(command), g_free);
    g_object_set_data_full(G_OBJECT(parent), "record-folder", g_strdup(folder), g_free);
    self->chosen(parent, hg_load_command(arguments, folder));
    gtk_window_destroy(GTK_WINDOW(self));
  }
}

void hg_record_dialog_show(GtkWindow *parent, void (*chosen)(GtkWindow *parent, HgLoad *load)) {
  HgRecordDialog *self = g_object_new(HG_TYPE_RECORD_DIALOG, "transient-for", parent, NULL);
  const char *command = g_object_get_data(G_OBJECT(parent), "record-command");
  const char *folder = g_object_get_data(G_OBJECT(parent), "record-folder");
  g_autofree char *present = g_get_current_dir();
  self->chosen = chosen;
  gtk_editable_set_text(self->command, command ? command : "");
  gtk_editable_set_text(self->folder, folder ? folder : present);
  gtk_widget_grab_focus(GTK_WIDGET(self->command));
  gtk_window_present(GTK_WINDOW(self));
}

static void hg_record_dialog_class_init(HgRecordDialogClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("files/record-dialog.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgRecordDialog, command);
  gtk_widget_class_bind_template_child(widget_class, HgRecordDialog, folder);
  gtk_widget_class_bind_template_child(widget_class, HgRecordDialog, problem);
  gtk_widget_class_bind_template_callback(widget_class, on_record);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void hg_record_dialog_init(HgRecordDialog *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
