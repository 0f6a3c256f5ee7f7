/* An allocator's traces, the verdicts of its last check, and the one on show. */
#pragma once

#include "app/model/hg-models.h"
#include "check/hg-check.h"

/* Signals: "changed", for the traces or the check; "verdict-shown". */
#define HG_TYPE_CHECK_RESULTS (hg_check_results_get_type())
G_DECLARE_FINAL_TYPE(HgCheckResults, hg_check_results, HG, CHECK_RESULTS, GObject)

HgCheckResults *hg_check_results_new(const HgModels *models);

/* Takes the paths of the traces to check it with. NULL for the built-in ones. */
void hg_check_results_set_traces(HgCheckResults *self, char **paths);
const char *const *hg_check_results_traces(const HgCheckResults *self);

/* Takes the check of a revision of the text, and shows the first trace that failed. */
void hg_check_results_take(HgCheckResults *self, HgCheck *check, guint revision);
/* NULL before the first. */
const HgCheck *hg_check_results_check(const HgCheckResults *self);
/* Whether there is one, and the text has been edited since. */
gboolean hg_check_results_are_stale(const HgCheckResults *self);

/* Goes to one of the check's verdicts: to its fault, or else to its peak. */
void hg_check_results_show(HgCheckResults *self, const HgVerdict *verdict);
const HgVerdict *hg_check_results_shown(const HgCheckResults *self);
/* Says what the allocator wastes at this step, which is the peak. */
void hg_check_results_explain_peak(const HgCheckResults *self);
/* The line of the text that is to blame for this step, or 0. */
guint32 hg_check_results_fault_line(const HgCheckResults *self);
/* Whether the trouble of the result on show began at an earlier step than its fault. */
gboolean hg_check_results_offer_origin(const HgCheckResults *self);
void hg_check_results_go_to_origin(HgCheckResults *self);
