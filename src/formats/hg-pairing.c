/* Pairs a log's allocations with its frees, and notes those that do not pair. */
#include "formats/hg-pairing.h"

#include <glib/gi18n.h>

/* Set beside a line number in the table of addresses. */
#define FREED (G_GUINT64_CONSTANT(1) << 32)

void hg_pairing_init(HgPairing *self, HgReading *reading) {
  *self = (HgPairing){reading, .sizes = g_array_new(FALSE, TRUE, sizeof(guint64))};
  hg_pool_init(&self->block_sites, sizeof(guint32));
}

void hg_pairing_finish(HgPairing *self) {
  hg_pairing_catch_up(self);
  if (self->unknown_frees.count)
    hg_reading_warn(self->reading,
                    ngettext("%u free of an unknown address was skipped",
                             "%u frees of unknown addresses were skipped",
                             self->unknown_frees.count),
                    self->unknown_frees.count);
  if (self->reused_addresses.count)
    hg_reading_warn(self->reading,
                    ngettext("%u allocation is at an address still in use (line %u): the log "
                             "misses a free, or mixes several processes",
                             "%u allocations are at addresses still in use (first on line %u): "
                             "the log misses frees, or mixes several processes",
                             self->reused_addresses.count),
                    self->reused_addresses.count, self->reused_addresses.first_line);
  hg_sites_settle(self->reading->program->sites, &self->peak);
  hg_map_clear(&self->addresses);
  g_array_unref(self->sizes);
  hg_pool_clear(&self->block_sites);
}

static HgUsage *usage_of(const HgPairing *self, guint32 site) {
  return &hg_site(self->reading->program->sites, site)->usage;
}

/* The name of the block at an address, which is free from now on. */
static HgName take_name(HgPairing *self, guint64 address) {
  if (!address)
    return HG_NONE;
  guint64 *entry = hg_map_at(&self->addresses, address);
  if (*entry & FREED) {
    hg_reading_note_double_free(self->reading, (guint32)*entry);
    return HG_NONE;
  }
  const HgName name = (HgName)*entry;
  if (!name) {
    hg_reading_tally(self->reading, &self->unknown_frees);
    return HG_NONE;
  }
  const guint64 size = g_array_index(self->sizes, guint64, name);
  *entry = FREED | self->reading->scanner.line;
  if (name < self->block_sites.length)
    hg_usage_free(usage_of(self, *hg_pool_at(&self->block_sites, guint32, name)), &self->peak,
                  size);
  self->peak.live -= size;
  self->live_blocks--;
  self->reading->program->empty_blocks_left -= size == 0;
  return name;
}

static void pair_allocation(HgPairing *self, guint64 old_address, guint64 new_address,
                            guint64 size) {
  HgReading *reading = self->reading;
  const HgName old = take_name(self, old_address);
  const HgName name =
      old ? old : hg_reading_new_name(reading, hg_names_count(reading->program->names) + 1);
  guint64 *entry = hg_map_at(&self->addresses, new_address);
  if (*entry && !(*entry & FREED))
    hg_reading_tally(reading, &self->reused_addresses);
  *entry = name;
  if (name >= self->sizes->len)
    g_array_set_size(self->sizes, 2 * name);
  g_array_index(self->sizes, guint64, name) = size;
  self->live_blocks++;
  reading->program->empty_blocks_left += size == 0;
  hg_reading_add(reading, old ? HG_OP_REALLOC : HG_OP_MALLOC, name, size);
}

/* For the allocation that was added last. */
static void note_site(HgPairing *self, guint32 site) {
  HgProgram *program = self->reading->program;
  HgStatement *statement =
      &g_array_index(program->statements, HgStatement, hg_program_length(program) - 1);
  statement->site = site;
  hg_pool_reach(&self->block_sites, statement->target.name);
  *hg_pool_at(&self->block_sites, guint32, statement->target.name) = site;
  hg_usage_allocate(usage_of(self, site), &self->peak, statement->size);
}

static void pair_free(HgPairing *self, guint64 address) {
  const HgName name = take_name(self, address);
  if (name)
    hg_reading_add(self->reading, HG_OP_FREE, name, 0);
}

void hg_pairing_catch_up(HgPairing *self) {
  guint32 *line = &self->reading->scanner.line;
  const guint32 present_line = *line;
  for (guint i = 0; i < self->n_unpaired; i++) {
    const HgUnpairedCall *call = &self->unpaired[i];
    *line = call->line;
    if (call->new_address)
      pair_allocation(self, call->old_address, call->new_address, call->size);
    else
      pair_free(self, call->old_address);
    if (call->new_address && (call->site || self->block_sites.length > 1))
      note_site(self, call->site);
    hg_peak_allocate(&self->peak, call->size);
  }
  self->n_unpaired = 0;
  *line = present_line;
}

/* Each address is a cache miss in a large log. In batches, the waits overlap. */
static void defer(HgPairing *self, guint64 old_address, guint64 new_address, guint64 size) {
  hg_map_expect(&self->addresses, new_address ? new_address : old_address);
  self->unpaired[self->n_unpaired++] =
      (HgUnpairedCall){old_address, new_address, size, self->reading->scanner.line, self->site};
  if (self->n_unpaired == G_N_ELEMENTS(self->unpaired))
    hg_pairing_catch_up(self);
}

void hg_pairing_allocate(HgPairing *self, guint64 old_address, guint64 new_address, guint64 size) {
  if (new_address)
    defer(self, old_address, new_address, size);
}

void hg_pairing_free(HgPairing *self, guint64 address) {
  if (address)
    defer(self, address, 0, 0);
}

void hg_pairing_return(HgPairing *self, const HgCall *call, guint64 address) {
  if (!address && call->size == 0)
    hg_pairing_free(self, call->old_address);
  else
    hg_pairing_allocate(self, call->old_address, address, call->size);
}
