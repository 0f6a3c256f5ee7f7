/* What the explanations' files share. */
#pragma once

#include "explain/hg-explain.h"
#include "replay/hg-recording.h"

/* Numbers in the unit of `machine`. */
#define SIZE(bytes) HG_SIZE(hg_machine_unit(machine), bytes)
#define AMOUNT(bytes) HG_AMOUNT(hg_machine_unit(machine), bytes)
#define ADDRESS(address) HG_ADDRESS(hg_machine_unit(machine), address)

/* These add sentences. */
void hg_say_placement(GString *text, HgMachine *machine, const char *name);
void hg_say_freeing(GString *text, HgMachine *machine, const char *name);

/* These end a sentence on the buddy system's last step. */
char *hg_describe_halvings(const HgMachine *machine, guint64 from, guint64 to);
char *hg_describe_buddies(const HgMachine *machine);

char *hg_explain_refusal(HgMachine *machine);
/* Why a name that is null holds no block. NULL unless that is because it was freed. */
char *hg_explain_earlier_free(HgMachine *machine, HgPlace place);
/* As hg_place_to_string(), with just the first `depth` fields. */
char *hg_place_prefix_to_string(const HgNames *names, HgPlace place, guint32 depth);

/* What the step did to the heap. `name` is the place whose block it worked on. */
void hg_say_effect(GString *text, HgMachine *machine, const char *name, const char *target);
void hg_say_consequences(GString *text, HgMachine *machine);
void hg_say_recorded_step(GString *text, HgMachine *machine);
/* What a step of a C program did to its variables and blocks. */
void hg_say_line(GString *text, const HgProgram *program, guint32 step);

/* `mentions` may be NULL. */
void hg_mentions_add(GArray *mentions, const char *words, guint32 step);
/* "SIGTERM". */
char *hg_name_signal(guint64 number);
/* Whether two rows of one step lose blocks that one sentence tells of. */
gboolean hg_losses_are_alike(const HgRecording *recording, const HgRow *one, const HgRow *other);
/* Adds lines on a block's type, its site and its values. */
void hg_append_recorded_block(GString *text, const HgMachine *machine, HgBlockId id);
char *hg_explain_trial_step(const HgMachine *machine);
void hg_say_collection(GString *text, const HgMachine *machine);
/* What became of the counts, under reference counting. */
void hg_say_counts(GString *text, HgMachine *machine);
/* Names `count` of the blocks in hg_machine_collected_births(). */
void hg_say_collected(GString *text, const HgMachine *machine, guint32 first, guint32 count);
