/* Scenarios that end in a request: for the fits, for tags, and for the buddy system. */
#include "analysis/practice/hg-scenario-private.h"

typedef struct {
  guint count;
  guint least; /* bytes in a request */
  guint most;
} Requests;

/* Allocates a, b, c and so on, and frees some. Returns a bit for each that is left. */
static guint write_history(GString *text, guint64 *dice, Requests requests) {
  guint live = 0;
  for (guint i = 0; i < requests.count; i++)
    g_string_append_printf(text, "%c = malloc(%u)\n", 'a' + i,
                           hg_roll(dice, requests.least, requests.most));
  for (guint i = 0; i < requests.count; i++) {
    if (hg_roll(dice, 0, 99) < 45)
      g_string_append_printf(text, "free(%c)\n", 'a' + i);
    else
      live |= 1U << i;
  }
  return live;
}

typedef struct {
  HgPlacement by_policy[HG_N_POLICIES];
  HgPlacement own;
  guint distinct; /* holes that the policies take */
  guint32 holes;
  gboolean takes_first_hole;
} Choices;

static Choices weigh_last_request(const HgScenario *self) {
  g_autoptr(HgMachine) machine = hg_scenario_run(self, hg_scenario_length(self) - 1);
  HgHeap *heap = hg_machine_heap(machine);
  const guint64 request = hg_program_statement(self->program, hg_scenario_length(self) - 1)->size;
  Choices choices = {.holes = hg_heap_totals(heap)->holes};
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    hg_heap_plan(heap, request, policy, &choices.by_policy[policy]);
    HgPolicy same = 0;
    while (choices.by_policy[same].search.hole != choices.by_policy[policy].search.hole)
      same++;
    choices.distinct += same == policy;
  }
  choices.own = choices.by_policy[hg_machine_policy(machine)];
  choices.takes_first_hole = choices.own.search.hole == hg_heap_nth_hole(heap, 0);
  return choices;
}

static gboolean differs(const Choices *choices, HgPolicy a, HgPolicy b) {
  return choices->by_policy[a].search.hole != choices->by_policy[b].search.hole;
}

HgScenario *hg_draw_fits(guint64 *dice, guint variety) {
  static const HgPolicy policies[] = {HG_POLICY_BEST, HG_POLICY_FIRST, HG_POLICY_NEXT,
                                      HG_POLICY_BEST, HG_POLICY_WORST, HG_POLICY_FIRST,
                                      HG_POLICY_NEXT};
  const HgPolicy policy = policies[variety % G_N_ELEMENTS(policies)];
  GString *text = g_string_new("heap 10x10\n");
  write_history(text, dice, (Requests){12, 3, 11});
  g_string_append_printf(text, "policy %s\n", hg_policy_name(policy));
  if (policy == HG_POLICY_NEXT)
    g_string_append_printf(text, "w = malloc(%u)\n", hg_roll(dice, 4, 10));
  g_string_append_printf(text, "x = malloc(%u)\n", hg_roll(dice, 4, 10));
  g_autoptr(HgScenario) self = hg_scenario_from_text(text);
  const Choices choices = weigh_last_request(self);
  /* No other of the three plain policies may give the answer by luck. */
  for (HgPolicy other = HG_POLICY_FIRST; other <= HG_POLICY_WORST; other++) {
    if (other != policy && !differs(&choices, other, policy))
      return NULL;
  }
  const gboolean takes_first_hole = policy == HG_POLICY_FIRST && variety % 3 == 0;
  return choices.holes >= 4 && choices.distinct >= 3 &&
                 choices.takes_first_hole == takes_first_hole && !hg_scenario_has_refusals(self)
             ? g_steal_pointer(&self)
             : NULL;
}

/* Ends the text with a free and a request. NULL if the block drawn for that is not there. */
static HgScenario *end_with_free(GString *text, guint64 *dice, Requests requests, HgAsk ask) {
  const guint live = write_history(text, dice, requests);
  const guint freed = hg_roll(dice, 0, requests.count - 1);
  g_string_append_printf(text, "free(%c)\n", 'a' + freed);
  g_string_append_printf(text, "x = malloc(%u)\n", hg_roll(dice, requests.least, requests.most));
  g_autoptr(HgScenario) self = hg_scenario_from_text(text);
  self->lead = 1;
  self->ask = ask;
  self->step -= ask == HG_ASK_MERGES;
  return live >> freed & 1 && !hg_scenario_has_refusals(self) ? g_steal_pointer(&self) : NULL;
}

/* How many holes merge with the block that is freed, and whether one beside the result does not. */
static guint count_merges(const HgScenario *self, gboolean *has_false_friend) {
  g_autoptr(HgMachine) machine = hg_scenario_run(self, hg_scenario_length(self) - 2);
  g_autoptr(HgQuestion) question = hg_question_new(machine, HG_ASK_MERGES);
  HgHeap *heap = hg_machine_heap(question->after);
  const HgBlock *hole = hg_heap_block(
      heap, hg_heap_block_at(heap, hg_machine_outcome(question->after)->freeing.hole.start));
  *has_false_friend = (hole->prev && hg_heap_block(heap, hole->prev)->state == HG_BLOCK_FREE) ||
                      (hole->next && hg_heap_block(heap, hole->next)->state == HG_BLOCK_FREE);
  return question->blocks->len;
}

HgScenario *hg_draw_tags(guint64 *dice, guint variety) {
  static const HgAsk asks[] = {HG_ASK_SIZE, HG_ASK_MERGES, HG_ASK_HOLE, HG_ASK_TAG};
  GString *text = g_string_new("heap 8x32\nlayout csapp\n");
  if (variety % 3 == 0)
    g_string_append(text, "policy best\n");
  g_autoptr(HgScenario) self =
      end_with_free(text, dice, (Requests){8, 5, 30}, asks[variety % G_N_ELEMENTS(asks)]);
  if (!self)
    return NULL;
  const Choices choices = weigh_last_request(self);
  const guint64 request = hg_program_statement(self->program, hg_scenario_length(self) - 1)->size;
  return count_merges(self, &(gboolean){FALSE}) >= 1 + (variety % 5 < 2) && choices.holes >= 3 &&
                 differs(&choices, HG_POLICY_FIRST, HG_POLICY_BEST) && request % 8 &&
                 (variety % 7 < 2 || !choices.takes_first_hole)
             ? g_steal_pointer(&self)
             : NULL;
}

static gboolean takes_leftmost_fit(const HgScenario *self, const Choices *choices) {
  g_autoptr(HgMachine) machine = hg_scenario_run(self, hg_scenario_length(self) - 1);
  const HgHeap *heap = hg_machine_heap(machine);
  HgBlockId id = hg_heap_first(heap);
  while (hg_heap_block(heap, id)->state != HG_BLOCK_FREE ||
         hg_heap_block(heap, id)->size < choices->own.block.size)
    id = hg_heap_block(heap, id)->next;
  return id == choices->own.search.hole;
}

HgScenario *hg_draw_buddy(guint64 *dice, guint variety) {
  static const HgAsk asks[] = {HG_ASK_HOLE, HG_ASK_MERGES, HG_ASK_HOLE, HG_ASK_SIZE, HG_ASK_MERGES};
  g_autoptr(HgScenario) self =
      end_with_free(g_string_new("heap 8x16\nlayout buddy\n"), dice, (Requests){7, 3, 20},
                    asks[variety % G_N_ELEMENTS(asks)]);
  if (!self)
    return NULL;
  const Choices choices = weigh_last_request(self);
  gboolean has_false_friend = FALSE;
  const guint merges = count_merges(self, &has_false_friend);
  const gboolean is_rounded =
      choices.own.block.size >
      hg_program_statement(self->program, hg_scenario_length(self) - 1)->size;
  return (merges >= 2 || has_false_friend) && choices.holes >= 3 && is_rounded &&
                 (variety % 3 == 0 || !takes_leftmost_fit(self, &choices))
             ? g_steal_pointer(&self)
             : NULL;
}
