/* The format of someone's own blocks, and how a step broke it, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"
#include "replay/hg-trial-audit.h"

static char *describe_header(const HgBlockFormat *format) {
  const char *size = HG_BYTES(format->header);
  if (format->previous_used_bit)
    return g_strdup_printf(
        _("Each block has a header of %s with its size, a used bit and a previous-used bit."),
        size);
  return g_strdup_printf(format->used_bit
                             ? _("Each block has a header of %s with its size and a used bit.")
                             : _("Each block has a header of %s with its size."),
                         size);
}

char *hg_explain_block_format(const HgBlockFormat *format) {
  if (!format->is_known)
    return g_strdup(_("No format was found for its blocks, so the picture shows plain words."));
  GString *text = g_string_new(NULL);
  g_autofree char *header = describe_header(format);
  const HgLinkFormat *next = &format->links[HG_LINK_NEXT_HOLE];
  hg_say(text, "%s", header);
  if (format->footer_back)
    hg_say(text, "%s",
           format->used_has_footer ? _("A footer repeats the size.")
                                   : _("Only holes have a footer."));
  if (next->scale && format->links[HG_LINK_PREVIOUS_HOLE].scale)
    hg_say(text, "%s",
           next->is_pointer ? _("Holes are linked both ways by pointers.")
                            : _("Holes are linked both ways by offsets."));
  else if (next->scale)
    hg_say(text, "%s",
           next->is_pointer ? _("Holes are linked one way by pointers.")
                            : _("Holes are linked one way by offsets."));
  if (format->is_partial)
    hg_say(text, "%s",
           _("It failed while its format was being worked out, so its footers and links may not "
             "have been checked."));
  return g_string_free(text, FALSE);
}

/* A block is called by the offset of its header. */
static const char *format_block(char buffer[HG_NUMBER_LENGTH], const HgTrial *trial,
                                guint64 payload) {
  guint64 offset = 0;
  if (!payload)
    return "NULL";
  return hg_trial_offset(trial, payload - trial->format.header, &offset)
             ? hg_format_address(buffer, 0, offset)
             : hg_format_hex(buffer, payload);
}
#define BLOCK(payload) format_block((char[HG_NUMBER_LENGTH]){0}, trial, (payload))

static void say_bad_tag(GString *text, const HgTrial *trial, const HgFlaw *flaw) {
  const char *block = BLOCK(flaw->payload);
  if (flaw->kind == HG_FLAW_TOO_SMALL)
    hg_say(text,
           _("The header of the block at %s says %s, which is too little for its tags and the %s "
             "requested."),
           block, HG_BYTES(flaw->found), HG_BYTES(flaw->expected));
  else if (flaw->kind == HG_FLAW_NO_ROOM)
    hg_say(text, _("The hole at %s has %s, but its tags and links need %s."), block,
           HG_BYTES(flaw->found), HG_BYTES(flaw->expected));
  else if (flaw->kind == HG_FLAW_PAST_THE_END)
    hg_say(text,
           _("The header of the block at %s says %s, which reaches past the end of the heap."),
           block, HG_BYTES(flaw->found));
  else if (flaw->kind == HG_FLAW_COVERS_PAYLOAD)
    hg_say(text, _("The header of the block at %s says %s, which takes in the used block at %s."),
           block, HG_BYTES(flaw->found), BLOCK(flaw->expected));
  else if (flaw->kind == HG_FLAW_LEADS_NOWHERE)
    hg_say(text,
           _("The header of the block at %s says %s, but there is no header at %s, where the next "
             "block would begin."),
           block, HG_BYTES(flaw->found), BLOCK(flaw->expected));
  else if (flaw->kind == HG_FLAW_FOOTER_SIZE)
    hg_say(text, _("The header of the block at %s says %s, but its footer says %s."), block,
           HG_BYTES(flaw->expected), HG_BYTES(flaw->found));
  else if (flaw->kind == HG_FLAW_FOOTER_BIT)
    hg_say(text, _("The header and the footer of the block at %s disagree on whether it is used."),
           block);
  else if (flaw->kind == HG_FLAW_MARKED_FREE)
    hg_say(text, _("The block at %s is in use, but is marked as free."), block);
  else
    hg_say(text,
           flaw->found
               ? _("The block at %s says that the one before it is used, but that is a hole.")
               : _("The block at %s says that the one before it is free, but that is in use."),
           block);
}

static void say_bad_link(GString *text, const HgTrial *trial, const HgFlaw *flaw) {
  const char *block = BLOCK(flaw->payload);
  if (flaw->kind == HG_FLAW_NEIGHBOUR)
    hg_say(text, _("The block at %s links to %s, but its neighbour is at %s."), block,
           BLOCK(flaw->found), BLOCK(flaw->expected));
  else if (flaw->kind == HG_FLAW_LINK_TO_NO_HOLE)
    hg_say(text, _("The hole at %s links to %s, where no hole begins."), block, BLOCK(flaw->found));
  else if (flaw->kind == HG_FLAW_LINK_UNSET)
    hg_say(text, _("The hole at %s is in a free list, but its link was never set."), block);
  else if (flaw->kind == HG_FLAW_BACK_LINK)
    hg_say(text, _("The hole at %s follows the one at %s in its list, but links back to %s."),
           block, BLOCK(flaw->expected), BLOCK(flaw->found));
  else if (flaw->kind == HG_FLAW_UNLISTED)
    hg_say(text, _("The hole at %s is in no free list."), block);
  else if (trial->origin.variable)
    hg_say(text, _("%s still points to the block at %s, which has been merged or given out."),
           trial->origin.variable, block);
  else
    hg_say(text,
           _("A variable of the allocator's still points to the block at %s, which has been merged "
             "or given out."),
           block);
}

static void say_bad_act(GString *text, const HgTrial *trial, const HgFlaw *flaw) {
  if (flaw->kind == HG_FLAW_STRAY_STORE)
    hg_say(text, "%s", _("It wrote into a payload that is in use."));
  else if (flaw->kind == HG_FLAW_ODD_GROWTH)
    hg_say(text, _("It grew the heap by %s, which is no multiple of %u."), HG_BYTES(flaw->found),
           trial->alignment);
  else if (flaw->kind == HG_FLAW_SHORT_COPY)
    hg_say(text, _("It copied %s, but had to keep %s."), HG_BYTES(flaw->found),
           HG_BYTES(flaw->expected));
  else if (flaw->kind == HG_FLAW_LONG_COPY)
    hg_say(text, _("It copied %s into a payload of %s."), HG_BYTES(flaw->found),
           HG_BYTES(flaw->expected));
  else if (flaw->kind == HG_FLAW_NEW_PATH)
    hg_say(text, "%s",
           _("The heap was consistent until then, and the function that failed had worked when "
             "called from other lines."));
  else if (flaw->kind == HG_FLAW_OWN_CRASH && trial->format.is_partial)
    hg_say(text, "%s",
           _("The real cause may be earlier: look for a footer or a link that was never written."));
  else if (flaw->kind == HG_FLAW_OWN_CRASH)
    hg_say(text, "%s", _("Nothing was found wrong with the heap before that."));
  else
    hg_say(text, "%s",
           _("That is where the block was made. If the code there is right, an earlier call left "
             "the allocator's own records wrong."));
}

char *hg_explain_lapse(const HgTrial *trial, const char *trace) {
  const HgLapses lapses = hg_find_lapses(trial);
  const guint32 step = lapses.flawed_step ? lapses.flawed_step : lapses.unmerged_step;
  if (!step)
    return NULL;
  g_autofree char *call = hg_describe_trial_call(trial, step);
  GString *text = g_string_new(NULL);
  if (lapses.flawed_step) {
    hg_say(text, _("Warning: it passes “%s”, but step %s, %s, leaves the heap inconsistent."),
           trace, HG_COUNT(step), call);
    say_bad_tag(text, trial, &lapses.flaw);
  } else {
    hg_say(text,
           _("In “%s”, step %s, %s, leaves two holes side by side. Unless that is by design, a "
             "merge is missing."),
           trace, HG_COUNT(step), call);
  }
  return g_string_free(text, FALSE);
}

char *hg_explain_origin(const HgTrial *trial) {
  const HgTrialOrigin *origin = &trial->origin;
  const HgFrame *frame = &origin->frame;
  if (!origin->flaw.kind)
    return NULL;
  g_autofree char *call = origin->step ? hg_describe_trial_call(trial, origin->step)
                                       : g_strdup(_("the initialization"));
  GString *text = g_string_new(NULL);
  if (frame->line)
    /* Translators: "The trouble began at step 6, free(p0), in merge (mm.c:14)." */
    hg_say(text, _("The trouble began at step %s, %s, in %s (%s:%u)."), HG_COUNT(origin->step),
           call, frame->function, frame->file, frame->line);
  else
    hg_say(text, _("The trouble began at step %s, %s."), HG_COUNT(origin->step), call);
  if (origin->flaw.kind >= HG_FLAW_STRAY_STORE) {
    say_bad_act(text, trial, &origin->flaw);
    return g_string_free(text, FALSE);
  }
  (origin->flaw.kind < HG_FLAW_NEIGHBOUR ? say_bad_tag : say_bad_link)(text, trial, &origin->flaw);
  if (frame->line && !origin->was_written)
    hg_say(text, "%s", _("An update is missing after that line."));
  return g_string_free(text, FALSE);
}
