/* The table of figures. */
#include "history/hg-figure.h"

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
    {N_("Wasted"), N_("The share of the footprint that is holes and padding"), SHARE(waste)},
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
    {N_("Collections"), N_("How often the collector ran"), COUNT(collections)},
    {N_("Blocks visited"),
     N_("Blocks that the collector marked, swept, slid, copied or freed by their count, once for "
        "each"),
     COUNT(visited)},
    {N_("Bytes moved"), N_("Bytes that the collector slid or copied"), COUNT(moved)},
};

static gboolean has_use(const HgProgram *program, HgFigure figure, HgFigureUse use) {
  const gboolean is_news =
      figure < HG_FIGURE_COLLECTIONS || !hg_collecting_is_default(program->setup.collecting);
  return (use == HG_FIGURES_ALL && is_news) ||
         (use == HG_FIGURES_BESIDE_GRID && figure <= HG_FIGURE_PADDING);
}

HgFigureList hg_figures_for(const HgProgram *program, HgFigureUse use) {
  static const HgFigure compared[] = {HG_FIGURE_REFUSALS, HG_FIGURE_FOOTPRINT,
                                      HG_FIGURE_UTILIZATION, HG_FIGURE_FRAGMENTATION,
                                      HG_FIGURE_EXAMINED};
  if (use == HG_FIGURES_OF_COLLECTORS)
    return (HgFigureList){{HG_FIGURE_COLLECTIONS, HG_FIGURE_VISITED, HG_FIGURE_MOVED,
                           HG_FIGURE_GARBAGE, HG_FIGURE_REFUSALS},
                          5};
  const gboolean trace = !hg_program_knows_pointers(program);
  HgFigureList list = {{HG_FIGURE_WASTE}, trace ? 1 : 0};
  for (gsize i = 0; use == HG_FIGURES_COMPARED && i < G_N_ELEMENTS(compared); i++)
    list.items[list.count++] = compared[i];
  for (HgFigure figure = 0; figure < HG_N_FIGURES; figure++) {
    if (has_use(program, figure, use) &&
        !(trace && (figure == HG_FIGURE_WASTE || figure == HG_FIGURE_GARBAGE)))
      list.items[list.count++] = figure;
  }
  return list;
}

const char *hg_figure_title(HgFigure figure) {
  return _(descriptions[figure].title);
}

const char *hg_figure_definition(HgFigure figure) {
  return _(descriptions[figure].definition);
}

static char *format_figure(HgFigure figure, const HgFigures *figures, gboolean grouped) {
  const void *value = (const char *)figures + descriptions[figure].offset;
  if (descriptions[figure].is_share)
    return g_strdup(HG_PERCENT(*(const double *)value));
  const gboolean in_bytes =
      figure != HG_FIGURE_HOLES && (figure < HG_FIGURE_EXAMINED || figure == HG_FIGURE_MOVED);
  return g_strdup(HG_IN_UNIT(in_bytes ? figures->unit : 0, *(const guint64 *)value,
                             grouped ? hg_format_count : hg_format_number));
}

char *hg_figure_text(HgFigure figure, const HgFigures *figures) {
  return format_figure(figure, figures, TRUE);
}

char *hg_figure_plain_text(HgFigure figure, const HgFigures *figures) {
  return format_figure(figure, figures, FALSE);
}
