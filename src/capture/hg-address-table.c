/* Keeps freed addresses too, to tell a double free, but not at any cost in memory. */
#include "capture/hg-address-table.h"

#define HUGE_SIZE G_MAXUINT32
/* From here on, a table that is mostly freed addresses drops them rather than grow. */
#define LARGE_CAPACITY ((gsize)1 << 22)

void hg_address_table_clear(HgAddressTable *self) {
  hg_map_clear(&self->tenants);
  hg_map_clear(&self->huge_sizes);
  *self = (HgAddressTable){0};
}

static gboolean is_live(HgTenant tenant) {
  return tenant.block && !tenant.is_freed;
}

static guint64 size_of(HgAddressTable *self, guint64 address, HgTenant tenant) {
  return tenant.size == HUGE_SIZE ? *hg_map_at(&self->huge_sizes, address) : tenant.size;
}

static HgMap copy_live(const HgMap *tenants, gboolean as_inherited) {
  HgMap copy = {0};
  /* Taken in the order of the slots, they would crowd together in a smaller table. */
  hg_map_reserve(&copy, tenants->capacity);
  for (gsize i = 0; i < tenants->capacity; i++) {
    HgTenant tenant = {.word = tenants->slots[i].value};
    if (!is_live(tenant))
      continue;
    if (as_inherited)
      tenant.block = HG_INHERITED_BLOCK;
    *hg_map_at(&copy, tenants->slots[i].key) = tenant.word;
  }
  return copy;
}

HgAddressTable hg_address_table_inherit(const HgAddressTable *self) {
  HgAddressTable copy = {copy_live(&self->tenants, TRUE), .live_blocks = self->live_blocks,
                         self->live_bytes};
  for (gsize i = 0; i < self->huge_sizes.capacity; i++) {
    if (self->huge_sizes.slots[i].key)
      *hg_map_at(&copy.huge_sizes, self->huge_sizes.slots[i].key) = self->huge_sizes.slots[i].value;
  }
  return copy;
}

static void count_out(HgAddressTable *self, guint64 address, HgTenant tenant) {
  if (!is_live(tenant))
    return;
  self->live_blocks--;
  self->live_bytes -= size_of(self, address, tenant);
}

static void drop_freed(HgAddressTable *self) {
  const HgMap live = copy_live(&self->tenants, FALSE);
  hg_map_clear(&self->tenants);
  self->tenants = live;
}

void hg_address_table_add(HgAddressTable *self, guint64 address, guint32 block, guint64 size) {
  const gsize capacity = self->tenants.capacity;
  if (capacity >= LARGE_CAPACITY && self->tenants.count > capacity / 8 * 5 &&
      self->live_blocks < capacity / 4)
    drop_freed(self);
  /* While that is cheap, a sparse table spares cache misses. */
  else if (capacity < LARGE_CAPACITY && self->tenants.count > capacity / 3)
    hg_map_reserve(&self->tenants, 2 * capacity);
  guint64 *word = hg_map_at(&self->tenants, address);
  /* One that is still live has been freed unseen. */
  count_out(self, address, (HgTenant){.word = *word});
  *word = (HgTenant){{block & G_MAXINT32, FALSE, (guint32)MIN(size, HUGE_SIZE)}}.word;
  if (size >= HUGE_SIZE)
    *hg_map_at(&self->huge_sizes, address) = size;
  self->live_blocks++;
  self->live_bytes += size;
}

HgTenant hg_address_table_free(HgAddressTable *self, guint64 address) {
  guint64 *word = hg_map_at(&self->tenants, address);
  const HgTenant tenant = {.word = *word};
  count_out(self, address, tenant);
  *word = (HgTenant){.block = tenant.block, .is_freed = TRUE}.word;
  return tenant;
}

static int compare_addresses(const void *a, const void *b) {
  const HgLiveBlock *left = a;
  const HgLiveBlock *right = b;
  return (left->address > right->address) - (left->address < right->address);
}

HgLiveBlock *hg_address_table_list(HgAddressTable *self) {
  HgLiveBlock *blocks = g_new(HgLiveBlock, self->live_blocks + 1);
  gsize count = 0;
  for (gsize i = 0; i < self->tenants.capacity; i++) {
    const HgMapSlot slot = self->tenants.slots[i];
    const HgTenant tenant = {.word = slot.value};
    if (is_live(tenant))
      blocks[count++] = (HgLiveBlock){slot.key, size_of(self, slot.key, tenant)};
  }
  qsort(blocks, count, sizeof *blocks, compare_addresses);
  return blocks;
}
