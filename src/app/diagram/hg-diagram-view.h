/* The diagram: variables and blocks as boxes and arrows. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

#define HG_TYPE_DIAGRAM_VIEW (hg_diagram_view_get_type())
G_DECLARE_FINAL_TYPE(HgDiagramView, hg_diagram_view, HG, DIAGRAM_VIEW, GtkBox)

void hg_diagram_view_set_models(HgDiagramView *self, const HgModels *models);

/* In if positive, out if negative, to fit if zero. */
void hg_diagram_view_zoom(HgDiagramView *self, int direction);
void hg_diagram_view_focus(HgDiagramView *self);
/* Its buttons, for the caller to place, so that they take none of its height. */
GtkWidget *hg_diagram_view_tools(const HgDiagramView *self);
void hg_diagram_view_magnify(HgDiagramView *self, double magnification);
/* The program must have a diagram. */
void hg_diagram_view_export(HgDiagramView *self, const char *path, GError **error);
