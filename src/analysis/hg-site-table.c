/* Adds up the live blocks by site, and sorts. */
#include "analysis/hg-site-table.h"

#include <glib/gi18n.h>

typedef struct {
  const GArray *sites;
  HgSiteColumn column;
} Order;

static int compare_rows(gconstpointer a, gconstpointer b, gpointer data) {
  const Order *order = data;
  const HgSiteRow *left = a;
  const HgSiteRow *right = b;
  if (order->column == HG_SITES_BY_NAME)
    return strcmp(hg_site_short_name(hg_site(order->sites, left->site)),
                  hg_site_short_name(hg_site(order->sites, right->site)));
  return (left->figures[order->column] < right->figures[order->column]) -
         (left->figures[order->column] > right->figures[order->column]);
}

GArray *hg_site_table_new(const HgMachine *machine, HgSiteColumn order) {
  const GArray *sites = hg_machine_program(machine)->sites;
  const HgHeap *heap = hg_machine_heap(machine);
  GArray *rows = g_array_sized_new(FALSE, FALSE, sizeof(HgSiteRow), sites->len);
  for (guint32 number = 0; number < sites->len; number++) {
    const HgCallSite *site = hg_site(sites, number);
    const HgSiteRow row = {number,
                           {0, site->usage.calls, site->usage.bytes, 0, site->usage.never_freed}};
    g_array_append_val(rows, row);
  }
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (hg_state_is_allocated(hg_heap_block(heap, id)->state))
      g_array_index(rows, HgSiteRow, hg_machine_site_of(machine, id)).figures[HG_SITES_BY_LIVE] +=
          hg_heap_block(heap, id)->requested;
  }
  g_array_remove_index(rows, 0);
  g_array_sort_with_data(rows, compare_rows, &(Order){sites, order});
  return rows;
}

const char *hg_site_column_title(HgSiteColumn column) {
  static const char *const titles[] = {N_("Site"), N_("Calls"), N_("Bytes"), N_("Live"),
                                       N_("Never freed")};
  return _(titles[column]);
}
