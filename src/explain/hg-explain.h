/* The one place that puts steps and blocks into the user's words. All text is plain, not markup. */
#pragma once

#include "history/hg-history.h"
#include "replay/hg-recording.h"
#include "replay/hg-trial.h"

/* What the machine's last step did, or why it was refused and what would help. */
char *hg_explain_step(HgMachine *machine);

/* What the step that is shown did, or what happens in the phase that is shown. */
char *hg_explain_shown(HgHistory *history);
/* "Mark and Sweep, phase 2 of 7: Mark". */
char *hg_name_phase(const HgPhases *phases, guint number);
/* A few lines on a block: whose it is, where it lies and how its size comes about. */
char *hg_explain_block(HgMachine *machine, HgBlockId id);

/* "c" or "a.next": where the statement of that step put its block. NULL for a real program. */
char *hg_name_allocation(const HgProgram *program, guint32 birth);
/* "was c". */
char *hg_name_formerly(const char *name);
/* The label of an allocated block: its name, or the one that it was allocated under. With
 * `hides_reachability`, it does not tell whether "a.next" still leads there. */
char *hg_name_block(const HgProgram *program, const HgSceneBlock *block,
                    gboolean hides_reachability);
/* That label within a sentence: “was c(5)”. */
char *hg_name_block_with_address(HgMachine *machine, HgBlockId id);

/* Just what the picture shows of it, and not whether it is garbage. */
char *hg_explain_block_discreetly(HgMachine *machine, HgBlockId id);
/* What a step of a command's recording does: "malloc(16)  grow". */
char *hg_describe_call(const HgProgram *program, guint32 step);

/* Which heap size was assumed and how to set it; NULL if the size was given. */
char *hg_explain_assumed_size(const HgProgram *program);

/* That the current step is the one with the most bytes requested. */
char *hg_explain_peak(const HgProgram *program, guint64 bytes);

/* NULL if there are none. */
char *hg_explain_warnings(const HgProgram *program);

/* Adds the space before a further sentence, unless the script has none. */
void hg_end_sentence(GString *text);

/* Adds a sentence. */
void hg_say(GString *text, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* "x" or "x.next". */
char *hg_place_to_string(const HgNames *names, HgPlace place);
/* "hole 2" or "partition 2", for a region counted from 1. */
char *hg_region_to_string(const HgSetup *setup, guint32 region);

/* For a recording. */

/* How the last step chose a hole for its block. NULL if it took none. */
char *hg_explain_recorded_placement(HgMachine *machine);

/* Adds a warning for each way in which it is not the whole story. */
void hg_explain_shortcomings(const HgRecording *recording, GPtrArray *warnings);
/* How many findings there are, and what was not checked. It never reads as an all-clear unless it
 * is one. */
char *hg_explain_verdict(const HgRecording *recording);
/* Which bugs were looked for, and which cannot be seen. NULL if the recording does not tell. */
char *hg_explain_checks(const HgRecording *recording);
/* Why and where the run was cut short; NULL if it was not. */
char *hg_explain_stop(const HgRecording *recording);
/* How the program ended, and then the verdict. */
char *hg_explain_ending(const HgRecording *recording);
/* How it ended, the verdict and the warnings. It leaves out hg_explain_stop(), which is part of the
 * last step's explanation. */
char *hg_explain_summary(const HgRecording *recording);
/* That a real program's figures are not those of its own heap. NULL if it is no real program. */
const char *hg_explain_whose_heap(const HgProgram *program);
/* What chooses the hole: "Best Fit", or "Buddy System". */
const char *hg_name_chooser(const HgLayout *layout, HgPolicy policy);
/* As in JSON: "double-free". */
const char *hg_finding_code(HgFindingKind kind);
/* Where a message names a line, and the step that it means by that. */
typedef struct {
  char *words; /* "line 6" */
  guint32 step;
} HgMention;

GArray *hg_mentions_new(void);
/* Adds the message's mentions, unless that array is NULL. */
char *hg_explain_finding(const HgProgram *program, const HgFinding *finding, GArray *mentions);
/* Its line; or failing that, as a row of the kind HG_ROW_SITE, where its block was allocated. */
HgPlaceRow hg_finding_place(const HgRecording *recording, const HgFinding *finding);
/* That allocated its blocks; 0 if the recording has no stacks. */
guint32 hg_finding_stack(const HgRecording *recording, const HgFinding *finding);
/* Lines such as "called from main (a.c:9)", from the caller of the stack's site outward. */
GPtrArray *hg_describe_callers(const HgRecording *recording, guint32 stack, int columns);
/* "Double free, line 7". */
char *hg_name_finding(const HgRecording *recording, const HgFinding *finding);
/* "line 4" in a C program of one file; otherwise as hg_site_abridge(). */
char *hg_recording_site_to_string(const HgRecording *recording, guint32 site);
/* "line 4", or "list.c:4" if there are several files. */
char *hg_recording_place_to_string(const HgRecording *recording, guint32 file, guint32 line,
                                   gboolean starts_sentence);

/* "From step 4 to step 9". */
char *hg_explain_lifetime(const HgProgram *program, guint32 born, guint32 died);

/* For someone's own allocator. */

/* "Overlap". */
const char *hg_trial_error_title(HgTrialError error);
/* What went wrong in the trial's last step. */
char *hg_explain_fault(const HgTrial *trial);
/* Where that began. NULL if it is not known. */
char *hg_explain_origin(const HgTrial *trial);
/* What is amiss in the heap of a trial that passed a trace. NULL if nothing was seen. */
char *hg_explain_lapse(const HgTrial *trial, const char *trace);
char *hg_explain_block_format(const HgBlockFormat *format);
/* "free(p3)". */
char *hg_describe_trial_call(const HgTrial *trial, guint32 step);
/* Where the bytes lie that no payload takes. */
char *hg_explain_waste(HgMachine *machine);
/* The word at an offset of a trial's heap. NULL within a payload, or if it is no trial. */
char *hg_explain_word(const HgMachine *machine, guint64 offset);
