/* Seeded runs of calls are packed and read again, whole, cut short and damaged. */
#include "formats/hg-live-blocks.h"
#include "formats/hg-packer.h"
#include "formats/hg-reader.h"
#include "raw-chunk.h"
#include "replay/hg-recording.h"

#define STACKS 7

typedef struct {
  guint32 number;
  guint32 stack;
  guint64 size;
} Block;

/* It copies all figures at each new peak, which is slow and plainly right. */
typedef struct {
  GString *bytes;
  GArray *live;
  guint64 live_bytes[STACKS + 1]; /* the first is the sum */
  guint64 at_peak[STACKS + 1];
  guint32 calls[STACKS + 1];
  guint64 lost[STACKS + 1];
} Run;

static void clear_run(Run *run) {
  g_string_free(run->bytes, TRUE);
  g_array_unref(run->live);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, clear_run)

static guint32 take_block(Run *run, GRand *random) {
  const guint index = g_rand_boolean(random)
                          ? run->live->len - 1
                          : (guint)g_rand_int_range(random, 0, (int)run->live->len);
  const Block block = g_array_index(run->live, Block, index);
  g_array_remove_index_fast(run->live, index);
  run->live_bytes[0] -= block.size;
  run->live_bytes[block.stack] -= block.size;
  return block.number;
}

static void add_call(Run *run, HgPacker *packer, GRand *random) {
  const int choice = run->live->len ? g_rand_int_range(random, 0, 9) : 0;
  const guint32 former = choice >= 4 ? take_block(run, random) : 0;
  if (choice > 4) {
    hg_packer_add_free(packer, former);
    return;
  }
  Block block = {0, (guint32)g_rand_int_range(random, 1, STACKS + 1),
                 1 + (g_rand_int(random) >> g_rand_int_range(random, 12, 32))};
  block.number = hg_packer_add_allocation(packer, block.stack, block.size, former);
  g_array_append_val(run->live, block);
  run->calls[block.stack]++;
  run->live_bytes[0] += block.size;
  run->live_bytes[block.stack] += block.size;
  if (run->live_bytes[0] > run->at_peak[0])
    memcpy(run->at_peak, run->live_bytes, sizeof run->at_peak);
}

static int compare_blocks(gconstpointer a, gconstpointer b) {
  return (int)((const Block *)a)->number - (int)((const Block *)b)->number;
}

static Run make_run(guint32 seed, guint32 calls) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  Run run = {g_string_new(NULL), .live = g_array_new(FALSE, FALSE, sizeof(Block))};
  g_autoptr(HgPacker) packer = hg_packer_new(run.bytes);
  hg_packer_declare(packer, &(HgRow){.kind = HG_ROW_COMMAND}, "a");
  for (guint32 i = 1; i <= STACKS; i++) {
    hg_packer_declare(packer, &(HgRow){.place = {HG_ROW_FRAME, 1, .line = i}}, "f");
    hg_packer_declare(packer, &(HgRow){.stack = {HG_ROW_STACK, i / 2, i}}, NULL);
  }
  for (guint32 i = 0; i < calls; i++)
    add_call(&run, packer, random);
  hg_packer_add_row(packer, &(HgRow){.place = {HG_ROW_STEP, .file = 1}}, NULL, 0);
  g_array_sort(run.live, compare_blocks);
  for (guint i = 0; i < run.live->len; i += 2) {
    const Block block = g_array_index(run.live, Block, i);
    hg_packer_add_loss(packer, block.number);
    run.lost[block.stack] += block.size;
  }
  hg_packer_add_row(packer, &(HgRow){.end = {.kind = HG_ROW_END}}, NULL, 0);
  hg_packer_flush(packer);
  return run;
}

/* Either a program or a complaint. */
static HgProgram *read_bytes(const char *bytes, gsize length, const char *complaint) {
  g_auto(HgProblems) problems = {0};
  g_autoptr(GString) copy = g_string_new_len(bytes, (gssize)length);
  HgProgram *program = hg_read_program(copy, &HG_NO_OVERRIDES, &problems, NULL);
  if (!program)
    g_assert_nonnull(strstr(problems.items[0].message, complaint));
  return program;
}

static void check_run(guint32 seed, guint32 calls, guint32 replayed) {
  g_auto(Run) run = make_run(seed, calls);
  g_autoptr(HgProgram) program = read_bytes(run.bytes->str, run.bytes->len, "none");
  const HgRecording *recording = program->recording;
  g_assert_cmpuint(recording->calls, ==, calls);
  g_assert_cmpuint(hg_program_length(program), ==, replayed + 1);
  g_assert_cmpuint(recording->peak.most, ==, run.at_peak[0]);
  g_assert_true(hg_recording_is_complete(recording));
  for (guint i = 0; i < recording->findings->len; i++) {
    const HgFinding *leak = hg_recording_finding(recording, i);
    run.lost[hg_recording_block(recording, hg_recording_row(recording, leak->row)->loss.block)
                 ->stack] -= leak->bytes;
  }
  for (guint32 stack = 1; stack <= STACKS; stack++) {
    const HgUsage *usage = &hg_recording_stack(recording, stack)->usage;
    g_assert_cmpuint(usage->calls, ==, run.calls[stack]);
    g_assert_cmpuint(usage->at_peak, ==, run.at_peak[stack]);
    g_assert_cmpuint(usage->never_freed, ==, run.live_bytes[stack]);
    g_assert_cmpuint(run.lost[stack], ==, 0);
  }
}

static void test_round_trip(void) {
  for (guint32 seed = 0; seed < 200; seed++)
    check_run(seed, seed * 13, seed * 13);
}

static void test_more_than_is_replayed(void) {
  check_run(1, 6000001, 1000000);
}

static void test_cut_short(void) {
  g_auto(Run) run = make_run(2, 600);
  guint32 calls = 0;
  for (gsize length = strlen(HG_PACKED_FIRST_LINE); length < run.bytes->len; length++) {
    g_autoptr(HgProgram) program = read_bytes(run.bytes->str, length, "cut short");
    if (!program) {
      g_assert_cmpuint(calls, ==, 0);
      continue;
    }
    g_assert_cmpuint(program->recording->calls, >=, calls);
    g_assert_false(hg_recording_is_complete(program->recording));
    calls = program->recording->calls;
    if (length == run.bytes->len / 2)
      g_assert_cmpuint(calls, >, 100);
  }
  g_assert_cmpuint(calls, ==, 600);
}

static void test_damage_is_never_an_all_clear(void) {
  g_auto(Run) run = make_run(3, 300);
  for (gsize at = strlen(HG_PACKED_FIRST_LINE); at < run.bytes->len; at++) {
    run.bytes->str[at] = (char)(run.bytes->str[at] ^ 1 << at % 8);
    g_autoptr(HgProgram) program = read_bytes(run.bytes->str, run.bytes->len, "the recording is");
    g_assert_false(program && hg_recording_is_complete(program->recording));
    run.bytes->str[at] = (char)(run.bytes->str[at] ^ 1 << at % 8);
  }
}

/* What these chunks hold would be called damage, so the limits are seen before any is unpacked. */
static void test_limits(void) {
  static const struct {
    guint chunks;
    guint64 numbers[HG_N_COLUMNS + 2];
  } cases[] = {{8000, {[HG_COLUMN_KINDS] = HG_MAX_CHUNK_ENTRIES}},
               {17, {[HG_COLUMN_ROWS] = HG_MAX_CHUNK_BYTES}},
               {1, {[HG_COLUMN_SIZES] = G_MAXUINT64}},
               {1, {[HG_N_COLUMNS + 1] = HG_MAX_LIVE_BLOCKS + 1}}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GString) bytes = g_string_new(HG_PACKED_FIRST_LINE);
    for (guint k = 0; k < cases[i].chunks; k++)
      append_raw_chunk(bytes, cases[i].numbers, "", 0);
    g_assert_null(read_bytes(bytes->str, bytes->len, "past the limits"));
  }
}

static void test_live_blocks(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  enum {
    COUNT = 50000
  };
  g_autofree gboolean *is_live = g_new0(gboolean, COUNT + 2);
  HgLiveBlocks blocks = {0};
  for (guint32 newest = 1; newest <= COUNT; newest++) {
    hg_live_blocks_add(&blocks, newest, newest + 5, (guint64)newest << 20);
    is_live[newest] = TRUE;
    for (int turn = 0; turn < 4; turn++) {
      const guint32 number =
          newest + 1 -
          (guint32)g_rand_int_range(random, 0, (int)MIN(newest, turn ? 30 : COUNT) + 1);
      guint64 size = 0;
      g_assert_cmpuint(hg_live_blocks_take(&blocks, number, &size), ==,
                       is_live[number] ? number + 5 : 0);
      g_assert_cmpuint(size, ==, is_live[number] ? (guint64)number << 20 : 0);
      is_live[number] = FALSE;
    }
  }
  g_assert_cmpuint(blocks.length, <, COUNT / 3);
  hg_live_blocks_clear(&blocks);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/packed/round-trip", test_round_trip);
  g_test_add_func("/packed/more-than-is-replayed", test_more_than_is_replayed);
  g_test_add_func("/packed/cut-short", test_cut_short);
  g_test_add_func("/packed/damage-is-never-an-all-clear", test_damage_is_never_an_all_clear);
  g_test_add_func("/packed/limits", test_limits);
  g_test_add_func("/packed/live-blocks", test_live_blocks);
  return g_test_run();
}
