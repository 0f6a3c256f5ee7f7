/* Finds the site of each stack, and adds up the calls. */
#include "formats/hg-call-tally.h"

typedef struct {
  gboolean is_wrapper;
  guint32 site; /* 0 until it allocates */
} Frame;

static Frame *frame_at(const HgCallTally *self, guint32 number) {
  return &g_array_index(self->frames, Frame, number);
}

void hg_call_tally_init(HgCallTally *self, HgRecording *recording) {
  *self = (HgCallTally){recording, g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Frame)), 1)};
}

void hg_call_tally_finish(HgCallTally *self) {
  HgRecording *recording = self->recording;
  hg_sites_settle(recording->sites, &recording->peak);
  for (guint32 i = 0; i < recording->stacks->len; i++)
    hg_usage_settle(&hg_recording_stack(recording, i)->usage, &recording->peak);
  g_array_unref(self->frames);
}

void hg_call_tally_add_frame(HgCallTally *self, const HgPlaceRow *row, char *function) {
  hg_sites_add(self->recording->frames, function,
               g_strdup(hg_recording_file(self->recording, row->file)->name), row->line);
  g_array_append_vals(self->frames, &(Frame){.is_wrapper = row->is_wrapper != 0}, 1);
}

gboolean hg_call_tally_add_stack(HgCallTally *self, const HgStackRow *row) {
  GArray *stacks = self->recording->stacks;
  const HgStack *caller = hg_recording_stack(self->recording, row->caller);
  const HgStack stack = {row->caller, row->frame, caller->depth + 1,
                         .at_site = frame_at(self, row->frame)->is_wrapper ? caller->at_site
                                                                           : stacks->len};
  if (stack.depth > HG_DEEPEST_STACK || stacks->len > HG_MAX_STACKS)
    return FALSE;
  g_array_append_val(stacks, stack);
  return TRUE;
}

/* Sites are numbered in the order in which they first allocate. */
static guint32 find_site(HgCallTally *self, guint32 stack) {
  const HgRecording *recording = self->recording;
  const guint32 number =
      hg_recording_stack(recording, hg_recording_stack_from_site(recording, stack))->frame;
  const HgCallSite *place = hg_recording_frame(recording, number);
  Frame *frame = frame_at(self, number);
  if (!frame->site)
    frame->site = hg_sites_add(recording->sites, g_strdup(place->function), g_strdup(place->file),
                               place->line);
  return frame->site;
}

HgRecordedBlock hg_call_tally_describe(HgCallTally *self, guint32 site_or_stack, guint64 size) {
  if (!hg_recording_has_stacks(self->recording))
    return (HgRecordedBlock){size, .site = site_or_stack};
  HgStack *stack = hg_recording_stack(self->recording, site_or_stack);
  if (!stack->site)
    stack->site = find_site(self, site_or_stack);
  return (HgRecordedBlock){size, stack->site, .stack = site_or_stack};
}

void hg_call_tally_count(HgCallTally *self, const HgRecordedBlock *freed,
                         const HgRecordedBlock *allocated) {
  HgRecording *recording = self->recording;
  HgPeak *peak = &recording->peak;
  recording->calls++;
  if (freed) {
    hg_usage_free(&hg_recording_site(recording, freed->site)->usage, peak, freed->size);
    hg_usage_free(&hg_recording_stack(recording, freed->stack)->usage, peak, freed->size);
    peak->live -= freed->size;
    recording->live_blocks--;
  }
  if (allocated) {
    hg_usage_allocate(&hg_recording_site(recording, allocated->site)->usage, peak, allocated->size);
    hg_usage_allocate(&hg_recording_stack(recording, allocated->stack)->usage, peak,
                      allocated->size);
    if (hg_peak_allocate(peak, allocated->size))
      recording->peak_call = recording->calls;
    recording->live_blocks++;
  }
}
