/* The symbol table's rows. */
#include "history/hg-symbols.h"
#include "random-program.h"
#include "support.h"

static GArray *list(HgMachine *machine, HgSymbolOrder order) {
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(HgSymbolRow));
  hg_symbols_list(machine, order, rows);
  return rows;
}

static HgSymbol symbol_at(HgMachine *machine, const GArray *rows, guint index) {
  return hg_symbols_read(machine, g_array_index(rows, HgSymbolRow, index));
}

static void assert_table(HgMachine *machine, HgSymbolOrder order, const char *expected) {
  g_autoptr(GArray) rows = list(machine, order);
  g_autoptr(GString) table = g_string_new(NULL);
  for (guint i = 0; i < rows->len; i++) {
    const HgSymbol symbol = symbol_at(machine, rows, i);
    g_autofree char *address = hg_symbol_address_text(&symbol, 0);
    g_autofree char *size = hg_symbol_size_text(&symbol, 0);
    g_string_append_printf(table, "%s%s %s %s", i ? ", " : "", symbol.name, address, size);
  }
  g_assert_cmpstr(table->str, ==, expected);
}

static void test_orders(void) {
  g_autoptr(HgProgram) program = read_program("a = malloc(4)\n"
                                              "p10 = malloc(3)\n"
                                              "RQ p2 9\n"
                                              "b = a\n"
                                              "free(a)\n"
                                              "RQ p2 2\n"
                                              "never = malloc(500)\n",
                                              NULL);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  assert_table(machine, HG_SYMBOLS_BY_SIZE, "");
  hg_machine_run(machine, hg_program_length(program));
  assert_table(machine, HG_SYMBOLS_BY_BYTES_OF_NAME,
               "a null –, b dangling (0) –, p10 4 3, p2 0 2, p2 7 9");
  assert_table(machine, HG_SYMBOLS_BY_NAME, "a null –, b dangling (0) –, p2 0 2, p2 7 9, p10 4 3");
  assert_table(machine, HG_SYMBOLS_BY_ADDRESS,
               "p2 0 2, p10 4 3, p2 7 9, a null –, b dangling (0) –");
  assert_table(machine, HG_SYMBOLS_BY_SIZE, "p2 0 2, p10 4 3, p2 7 9, a null –, b dangling (0) –");
}

static guint64 sort_key(HgSymbol symbol, HgSymbolOrder order) {
  if (symbol.state != HG_SYMBOL_LIVE)
    return G_MAXUINT64;
  return order == HG_SYMBOLS_BY_SIZE ? symbol.size : symbol.address;
}

/* Ties stay in reading order, which for n1, n2, … is the order of their ids. */
static void assert_sorted(HgMachine *machine, HgSymbolOrder order) {
  g_autoptr(GArray) by_name = list(machine, HG_SYMBOLS_BY_NAME);
  g_autoptr(GArray) rows = list(machine, order);
  g_assert_cmpuint(rows->len, ==, by_name->len);
  for (guint i = 1; i < rows->len; i++) {
    const guint64 before = sort_key(symbol_at(machine, rows, i - 1), order);
    const guint64 after = sort_key(symbol_at(machine, rows, i), order);
    g_assert_cmpuint(before, <=, after);
    if (before == after)
      g_assert_cmpuint(g_array_index(rows, HgSymbolRow, i - 1).name, <=,
                       g_array_index(rows, HgSymbolRow, i).name);
  }
}

static void test_random_orders(void) {
  for (guint32 seed = 0; seed < seeds(100); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 200);
    g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
    for (guint32 step = 10; step <= hg_program_length(program); step += 10) {
      hg_machine_run(machine, step);
      assert_sorted(machine, HG_SYMBOLS_BY_ADDRESS);
      assert_sorted(machine, HG_SYMBOLS_BY_SIZE);
    }
  }
}

static gboolean is_listed(HgMachine *machine, const GArray *rows, HgSymbol symbol) {
  for (guint i = 0; i < rows->len; i++) {
    const HgSymbol row = symbol_at(machine, rows, i);
    if (row.name == symbol.name && row.state == symbol.state && row.address == symbol.address)
      return TRUE;
  }
  return FALSE;
}

/* The window keeps its rows while the steps go by. */
static void test_rows_of_another_step(void) {
  for (guint32 seed = 0; seed < seeds(200); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 200);
    g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
    for (guint32 step = 5; step <= hg_program_length(program); step += 5) {
      g_autoptr(GArray) old = list(machine, HG_SYMBOLS_BY_NAME);
      hg_machine_run(machine, step);
      g_autoptr(GArray) rows = list(machine, HG_SYMBOLS_BY_NAME);
      for (guint i = 0; i < old->len; i++)
        g_assert_true(is_listed(machine, rows, symbol_at(machine, old, i)));
    }
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/symbols/orders", test_orders);
  g_test_add_func("/symbols/random-orders", test_random_orders);
  g_test_add_func("/symbols/rows-of-another-step", test_rows_of_another_step);
  return g_test_run();
}
