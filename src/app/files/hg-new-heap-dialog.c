/* Turns the New Heap form into a program's first lines. */
#include "app/files/hg-new-heap-dialog.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-layout-editor.h"
#include "app/widgets/hg-widgets.h"
#include "formats/hg-exercise.h"

struct _HgNewHeapDialog {
  GtkWindow parent_instance;
  GtkCheckButton *by_bytes;
  GtkCheckButton *by_growing;
  GtkCheckButton *by_holes;
  GtkCheckButton *by_partitions;
  GtkWidget *lists;
  GtkEditable *sizes;
  GtkEditable *requests;
  GtkSpinButton *rows;
  GtkSpinButton *columns;
  GtkEditable *bytes;
  HgLayoutEditor *layout;
  GtkDropDown *collector;
  GtkCheckButton *automatic;
  GtkLabel *problem;
  void (*chosen)(GtkWindow *parent, HgLoad *load);
};

G_DEFINE_FINAL_TYPE(HgNewHeapDialog, hg_new_heap_dialog, GTK_TYPE_WINDOW)

static char *shape_text(HgNewHeapDialog *self) {
  if (gtk_check_button_get_active(self->by_growing))
    return g_strdup("grow");
  if (gtk_check_button_get_active(self->by_bytes))
    return g_strstrip(g_strdup(gtk_editable_get_text(self->bytes)));
  return g_strdup_printf("%sx%s", HG_NUMBER(hg_spin_button_read(self->rows)),
                         HG_NUMBER(hg_spin_button_read(self->columns)));
}

static gboolean is_exercise(HgNewHeapDialog *self) {
  return gtk_check_button_get_active(self->by_holes) ||
         gtk_check_button_get_active(self->by_partitions);
}

static HgLoad *read_form(HgNewHeapDialog *self, GError **error) {
  HgOverrides heap = {TRUE,
                      TRUE,
                      .layout = hg_layout_editor_get(self->layout),
                      .policy = HG_POLICY_NONE,
                      .has_collecting = TRUE,
                      .collecting = {(HgCollectorKind)gtk_drop_down_get_selected(self->collector),
                                     gtk_check_button_get_active(self->automatic)}};
  if (is_exercise(self)) {
    GString *program = hg_exercise_write(gtk_check_button_get_active(self->by_partitions),
                                         gtk_editable_get_text(self->sizes),
                                         gtk_editable_get_text(self->requests), &heap, error);
    return program ? hg_load_exercise(program) : NULL;
  }
  g_autofree char *text = shape_text(self);
  return hg_shape_parse(text, &heap.shape, error) && hg_setup_finish(&(HgSetup){0}, &heap, error)
             ? hg_load_empty(&heap)
             : NULL;
}

static void on_kind_changed(HgNewHeapDialog *self) {
  gtk_widget_set_visible(self->lists, is_exercise(self));
}

static void on_create(HgNewHeapDialog *self) {
  g_autoptr(GError) error = NULL;
  HgLoad *load = read_form(self, &error);
  if (!load) {
    gtk_label_set_text(self->problem, error->message);
    gtk_widget_set_visible(GTK_WIDGET(self->problem), TRUE);
    return;
  }
  gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
  self->chosen(gtk_window_get_transient_for(GTK_WINDOW(self)), load);
  gtk_window_destroy(GTK_WINDOW(self));
}

/* Rows of whole words read better, and make the size a multiple of the alignment. */
static void on_layout_changed(HgNewHeapDialog *self) {
  const HgLayout layout = hg_layout_editor_get(self->layout);
  const guint64 columns = hg_spin_button_read(self->columns);
  const guint64 words = (MAX(columns, MIN(layout.min, 32)) + layout.align - 1) / layout.align;
  if (columns % layout.align)
    gtk_spin_button_set_value(self->columns, (double)(words * layout.align));
  if (layout.split == HG_SPLIT_HALVES) {
    GtkSpinButton *const sides[] = {self->rows, self->columns};
    for (gsize i = 0; i < G_N_ELEMENTS(sides); i++)
      gtk_spin_button_set_value(sides[i],
                                (double)hg_power_of_two_from(hg_spin_button_read(sides[i])));
  }
  if (layout.chunk && !is_exercise(self))
    gtk_check_button_set_active(self->by_growing, TRUE);
}

void hg_new_heap_dialog_show(GtkWindow *parent, const HgSetup *current,
                             void (*chosen)(GtkWindow *parent, HgLoad *load)) {
  HgNewHeapDialog *self = g_object_new(HG_TYPE_NEW_HEAP_DIALOG, "transient-for", parent, NULL);
  const HgShape shape = current->shape;
  self->chosen = chosen;
  hg_layout_editor_set(self->layout, &current->layout);
  gtk_drop_down_set_selected(self->collector, current->collecting.kind);
  gtk_check_button_set_active(self->automatic, current->collecting.is_automatic);
  if (current->regions.count) {
    gtk_check_button_set_active(current->regions.taken_whole ? self->by_partitions : self->by_holes,
                                TRUE);
  } else if (shape.columns) {
    const guint64 rows = shape.size / shape.columns;
    gtk_spin_button_set_value(self->rows, (double)rows);
    gtk_spin_button_set_value(self->columns, (double)shape.columns);
  } else if (shape.size != HG_HEAP_GROWS) {
    gtk_editable_set_text(self->bytes, HG_LITERAL(current->unit, shape.size));
    gtk_check_button_set_active(self->by_bytes, TRUE);
  }
  gtk_window_present(GTK_WINDOW(self));
}

static void hg_new_heap_dialog_class_init(HgNewHeapDialogClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HG_TYPE_LAYOUT_EDITOR);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HG_RESOURCE("files/new-heap-dialog.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, by_bytes);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, by_growing);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, rows);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, columns);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, bytes);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, layout);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, problem);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, collector);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, automatic);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, by_holes);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, by_partitions);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, lists);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, sizes);
  gtk_widget_class_bind_template_child(widget_class, HgNewHeapDialog, requests);
  gtk_widget_class_bind_template_callback(widget_class, on_kind_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_create);
  gtk_widget_class_bind_template_callback(widget_class, on_layout_changed);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void hg_new_heap_dialog_init(HgNewHeapDialog *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
  for (HgCollectorKind kind = 0; kind < HG_N_COLLECTORS; kind++)
    gtk_string_list_append(titles, hg_collector_title(kind));
  hg_drop_down_fill(self->collector, titles, _("Collector"));
  g_signal_connect_swapped(gtk_editable_get_delegate(GTK_EDITABLE(self->rows)), "activate",
                           G_CALLBACK(on_create), self);
  g_signal_connect_swapped(gtk_editable_get_delegate(GTK_EDITABLE(self->columns)), "activate",
                           G_CALLBACK(on_create), self);
}
