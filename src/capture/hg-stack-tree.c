/* Names the frames of each new stack, and adds those that the tree lacks. */
#include "capture/hg-stack-tree.h"

#include "base/hg-map.h"
#include "replay/hg-recording.h"

/* Past this, a new stack keeps its site but not its callers. */
#define MOST_WHOLE_STACKS (HG_MAX_STACKS / 4 * 3)
#define DEEPEST (HG_DEEPEST_STACK - 1)

struct HgStackTree {
  HgSymbolizer *symbolizer;
  HgPacker *packer;
  GPtrArray *modules; /* by the process's numbers */
  GHashTable *files;  /* by the address of the name, which the symbolizer keeps just once */
  HgMap frames;       /* by the symbolizer's numbers */
  HgMap stacks;       /* by caller and frame */
  guint32 stack_count;
  GPtrArray *path; /* HgNamedFrame, innermost first */
  /* The last stack, outermost first, since the next is likely to begin in the same way. */
  GPtrArray *last_frames;
  GArray *last_stacks;
};

HgStackTree *hg_stack_tree_new(HgSymbolizer *symbolizer, HgPacker *packer) {
  HgStackTree *self = g_new(HgStackTree, 1);
  *self = (HgStackTree){symbolizer,
                        packer,
                        g_ptr_array_new(),
                        g_hash_table_new(NULL, NULL),
                        .path = g_ptr_array_new(),
                        g_ptr_array_new(),
                        g_array_new(FALSE, FALSE, sizeof(guint32))};
  return self;
}

void hg_stack_tree_free(HgStackTree *self) {
  g_ptr_array_unref(self->modules);
  g_hash_table_unref(self->files);
  hg_map_clear(&self->frames);
  hg_map_clear(&self->stacks);
  g_ptr_array_unref(self->path);
  g_ptr_array_unref(self->last_frames);
  g_array_unref(self->last_stacks);
  g_free(self);
}

void hg_stack_tree_set_module(HgStackTree *self, guint32 number, const char *path) {
  if (number >= HG_MAX_MODULES)
    return;
  g_ptr_array_set_size(self->modules, (int)MAX(self->modules->len, number + 1));
  self->modules->pdata[number] = hg_symbolizer_module(self->symbolizer, path);
}

static const GPtrArray *frames_at(const HgStackTree *self, HgLocation location) {
  HgModule *module =
      location.module < self->modules->len ? self->modules->pdata[location.module] : NULL;
  return hg_symbolizer_frames(self->symbolizer, module, location.offset);
}

/* The first file is the command itself. */
static guint32 declare_file(HgStackTree *self, const char *name) {
  guint32 number = GPOINTER_TO_UINT(g_hash_table_lookup(self->files, name));
  if (!number) {
    number = g_hash_table_size(self->files) + 2;
    g_hash_table_insert(self->files, (gpointer)name,
                        GUINT_TO_POINTER(number)); // NOLINT(performance-no-int-to-ptr)
    hg_packer_declare(self->packer, &(HgRow){.kind = HG_ROW_FILE}, name);
  }
  return number;
}

static guint32 declare_frame(HgStackTree *self, const HgNamedFrame *frame) {
  guint64 *number = hg_map_at(&self->frames, hg_map_scatter(frame->number));
  if (!*number) {
    *number = self->frames.count;
    const HgRow row = {.place = {HG_ROW_FRAME, declare_file(self, frame->file), frame->line,
                                 frame->is_wrapper != 0}};
    hg_packer_declare(self->packer, &row, frame->function);
  }
  return (guint32)*number;
}

/* The caller itself, once there is no room for more. */
static guint32 declare_stack(HgStackTree *self, guint32 caller, const HgNamedFrame *frame) {
  guint64 *number = hg_map_at(&self->stacks, hg_map_scatter((guint64)caller << 32 | frame->number));
  if (!*number && self->stack_count < HG_MAX_STACKS) {
    *number = ++self->stack_count;
    hg_packer_declare(self->packer,
                      &(HgRow){.stack = {HG_ROW_STACK, caller, declare_frame(self, frame)}}, NULL);
  }
  return *number ? (guint32)*number : caller;
}

static const HgNamedFrame *path_at(const HgStackTree *self, guint index) {
  return self->path->pdata[index];
}

static void cut_path(HgStackTree *self, guint length) {
  g_ptr_array_set_size(self->path, (int)length);
  g_ptr_array_add(self->path, (gpointer)hg_symbolizer_further_frames(self->symbolizer));
}

/* Leaves out what starts main or a thread, unless that is all. */
static void drop_outer_runtime(HgStackTree *self) {
  guint length = self->path->len;
  while (length && path_at(self, length - 1)->is_runtime)
    length--;
  if (length)
    g_ptr_array_set_size(self->path, (int)length);
}

static void name_path(HgStackTree *self, const guint64 *locations, guint count) {
  g_ptr_array_set_size(self->path, 0);
  for (guint i = 0; i < count && locations[i] != HG_FURTHER_FRAMES; i++) {
    const GPtrArray *frames = frames_at(self, (HgLocation){.word = locations[i]});
    for (guint k = 0; k < frames->len; k++) {
      const HgNamedFrame *frame = frames->pdata[k];
      /* Like malloc itself, it is what is called, and not who calls. */
      if (self->path->len || !frame->is_runtime ||
          !g_str_has_prefix(frame->function, "operator new"))
        g_ptr_array_add(self->path, (gpointer)frame);
    }
  }
  if (!self->path->len || self->path->len > DEEPEST || locations[count - 1] == HG_FURTHER_FRAMES)
    cut_path(self, MIN(self->path->len, DEEPEST));
  drop_outer_runtime(self);
  if (self->stack_count > MOST_WHOLE_STACKS) {
    guint wrappers = 0;
    while (wrappers + 1 < self->path->len && path_at(self, wrappers)->is_wrapper)
      wrappers++;
    g_ptr_array_remove_range(self->path, 0, wrappers);
    cut_path(self, 1);
  }
}

guint32 hg_stack_tree_add(HgStackTree *self, const guint64 *locations, guint count) {
  name_path(self, locations, count);
  const guint length = self->path->len;
  guint depth = 0;
  while (depth < MIN(length, self->last_frames->len) &&
         self->last_frames->pdata[depth] == path_at(self, length - 1 - depth))
    depth++;
  guint32 stack = depth ? g_array_index(self->last_stacks, guint32, depth - 1) : 0;
  g_ptr_array_set_size(self->last_frames, (int)length);
  g_array_set_size(self->last_stacks, length);
  for (; depth < length; depth++) {
    stack = declare_stack(self, stack, path_at(self, length - 1 - depth));
    self->last_frames->pdata[depth] = self->path->pdata[length - 1 - depth];
    g_array_index(self->last_stacks, guint32, depth) = stack;
  }
  return MAX(stack, 1);
}

HgRow hg_stack_tree_step_at(HgStackTree *self, HgLocation location) {
  const GPtrArray *frames = frames_at(self, location);
  const HgNamedFrame *frame = NULL;
  for (guint i = 0; i < frames->len && (!frame || frame->is_wrapper); i++)
    frame = frames->pdata[i];
  return (HgRow){.place = {HG_ROW_STEP, frame ? declare_file(self, frame->file) : 1,
                           .line = frame ? frame->line : 0}};
}
