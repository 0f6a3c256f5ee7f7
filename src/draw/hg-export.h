/* Pictures as files, dark on white. The name's ending chooses PNG, SVG or PDF. */
#pragma once

#include "analysis/hg-comparison.h"
#include "draw/hg-diagram-picture.h"
#include "draw/hg-grid.h"
#include "draw/hg-sheet.h"
#include "draw/hg-study-chart.h"

/* All of the heap, at the top of that room. With few rows its area is shorter. */
HgGeometry hg_grid_fit_sheet(const HgHistory *history, HgBox room);
gboolean hg_export_grid(const char *path, HgHistory *history, gboolean show_hole_list,
                        HgColoring coloring, GError **error);
/* Its canvas is not looked at. */
gboolean hg_export_diagram(const char *path, HgDiagramPicture picture, GError **error);
gboolean hg_export_by_time(const char *path, const HgHistory *history, const HgLifetimes *lifetimes,
                           HgTimeWindow window, GError **error);
gboolean hg_export_comparison(const char *path, const HgComparison *comparison, GError **error);
/* The charts for `count` deviations from `first_deviation` on, one under another. */
gboolean hg_export_study(const char *path, const HgStudy *study, guint first_deviation, guint count,
                         GError **error);
