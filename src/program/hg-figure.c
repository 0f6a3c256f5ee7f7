#include "program/hg-figure.h"

#include <glib/gi18n.h>

#define COUNT(member) G_STRUCT_OFFSET(HgFigures, member), FALSE
#define SHARE(member) G_STRUCT_OFFSET(HgFigures, member), TRUE

static const struct {
  const char *title;
  const char *definition;
  glong offset;
  gboolean is_share;
} descriptions[HG_N_FIGURES] = {
    {N_("Used"), N_("Bytes in allocated blocks, with their tags and padding, garbage included"),
     COUNT(used)},
    /* Translators: an adjective, as in "free bytes". */
    {N_("Free"), N_("Bytes in holes"), COUNT(free)},
    {N_("Garbage"), N_("Bytes in allocated blocks that no name reaches"), COUNT(garbage)},
    {N_("Holes"), N_("The number of free blocks"), COUNT(holes)},
    {N_("Largest hole"), N_("Bytes in the largest free block: no larger block can be placed"),
     COUNT(largest_hole)},
    {N_("Fragmentation"), N_("External fragmentation: 1 − largest hole / free bytes"),
     SHARE(fragmentation)},
    {N_("Overhead"), N_("Bytes in the headers and footers of allocated blocks"), COUNT(overhead)},
    {N_("Internal fragmentation"),
     N_("Padding: bytes in allocated blocks that were not requested and are not tags"),
     COUNT(padding)},
    {N_("Peak requested"), N_("The most bytes that were ever requested and not yet freed"),
     COUNT(peak_requested)},
    {N_("Footprint"), N_("How far into the heap any block has ever reached, in bytes"),
     COUNT(footprint)},
    {N_("Peak utilization"), N_("Peak requested bytes / footprint"), SHARE(utilization)},
    {N_("Holes examined"),
     N_("Holes that a walk of the list would have looked at, in all searches"), COUNT(examined)},
    {N_("Refusals"), N_("Statements that were refused"), COUNT(refusals)},
};

const char *hg_figure_title(HgFigure figure) {
  return _(descriptions[figure].title);
}

const char *hg_figure_definition(HgFigure figure) {
  return _(descriptions[figure].definition);
}

char *hg_figure_text(HgFigure figure, const HgFigures *figures) {
  const void *value = (const char *)figures + descriptions[figure].offset;
  return g_strdup(descriptions[figure].is_share ? HG_PERCENT(*(const double *)value)
                                                : HG_NUMBER(*(const guint64 *)value));
}
