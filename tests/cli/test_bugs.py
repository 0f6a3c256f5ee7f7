"""Each kind of memory bug is found at its line, with its cause, and none in a correct program."""
import json
import random
import re

from harness import CASES
from marks import MarkedTest

COMPILERS = ["gcc", "clang"]
SEED = 20261224
PLANTINGS = 24
# A correct program. Each @N is a spot that has one right text and some wrong ones.
PROGRAM = """#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct node {{ {type} value; {type} history[{n}]; char name[{room}]; struct node *next; }};
{type} table[{n}];
static struct node *push(struct node *list, int value) {{
  struct node *fresh = malloc(sizeof *fresh);
  fresh->value = value;
  for (int i = 0; i @member {n}; i++) fresh->history[i] = 0;
  strcpy(fresh->name, "{name}@name");
  @link;
  return fresh;
}}
static {type} *total(const struct node *list) {{
  @storage {type} sum[1];
  {type} *result = sum;
  *result = 0;
  for (; list; list = list->next) *result += list->value;
  return result;
}}
static void fill({type} *values, int count) {{
  for (int i = 0; i < count; i++) values[i] = i;
}}
int main(void) {{
  {type} local[{n}], passed[{n}], best@start;
  struct node *list = NULL;
  for (int i = 0; i < {nodes}; i++) list = push(list, i);
  for (int i = 0; i @local {n}; i++) local[i] = 1;
  for (int i = @global; i < {n}; i++) table[i] = 2;
  fill(passed, {n} + @passed);
  {type} *block = malloc({n} * sizeof *block);
  for (int i = 0; i @block {n}; i++) block[i] = 3;
  @shift(block, block + 1, ({n} - 1) * sizeof *block);
  if (local[0] > best) best = local[0];
  printf("%d\\n", (int)*total(list));
  @early;
  best = block[0];
  free(block);
  @again;
  while (list) {{
    struct node *next = list->next;
    free(list);
    list = next;
  }}
  @last;
}}
"""
# The right text, the wrong one, the kind, and the start of the line at which it shows.
SPOTS = {
    "member": ("<", "<=", "overflow", "  for (int i = 0; i <= "),
    "name": ("", "!", "overflow", "  strcpy("),
    "link": ("fresh->next = list", "(void)list", "unset", "  for (; list;"),
    "storage": ("static", "", "dead-local", "  return result"),
    "start": (" = 0", "", "unset", "  if (local[0]"),
    "local": ("<", "<=", "overflow", "  for (int i = 0; i <= "),
    "global": ("0", "-1", "overflow", "  for (int i = -1"),
    "passed": ("0", "1", "overflow", "  for (int i = 0; i < count"),
    "block": ("<", "<=", "overflow", "  for (int i = 0; i <= "),
    "shift": ("memmove", "memcpy", "overlap", "  memcpy("),
    "early": ("", "free(block)", "use-after-free", "  best = block"),
    "again": ("", "free(&block[0])", "double-free", "  free(&block"),
    "last": ("", "list->value = 0", "crash", "  list->value"),
}


def make_program(chance, wrong_spot):
    room = chance.randrange(2, 20)
    text = PROGRAM.format(type=chance.choice(["char", "short", "int", "long", "double"]),
                          n=chance.randrange(3, 40), nodes=chance.randrange(1, 9), room=room,
                          name="x" * (room - 1))
    return re.sub(r"@(\w+)", lambda spot: SPOTS[spot[1]][spot[1] == wrong_spot], text)


class Bugs(MarkedTest):
    def test_the_cases(self):
        paths = sorted(CASES.glob("bugs/*.c"))
        self.assertGreater(len(paths), 20)
        for path in paths:
            for compiler in COMPILERS:
                with self.subTest(path.name, compiler=compiler):
                    self.hold_against_marks(path.read_bytes(), compiler)

    def test_a_planted_bug_is_the_first_finding(self):
        chance = random.Random(SEED)
        spots = [None, None, *SPOTS, *chance.choices(list(SPOTS), k=PLANTINGS - len(SPOTS))]
        for number, spot in enumerate(spots):
            source = make_program(chance, spot)
            compiler = chance.choice(COMPILERS)
            with self.subTest(spot, number=number, compiler=compiler):
                found, _ = self.findings_of(source.encode(), compiler, int(bool(spot)))
                wanted = [(SPOTS[spot][2], line) for line, text in enumerate(source.split("\n"), 1)
                          if spot and text.startswith(SPOTS[spot][3])]
                # A missing link also loses nodes, and sooner.
                others = [each for each in found if spot != "link" or each["kind"] != "leak"]
                self.assertEqual([(each["kind"], each["line"]) for each in others[:1]], wanted)

    def test_what_merely_follows_stands_beneath_its_cause(self):
        found, _ = self.findings_of(b"""int a[2] = {0}, n;
            int *p = malloc(4), *q;
            a[2] = 1;
            free(p);
            n = *p;
            a[3] = 1;
            *p = 2;
            *q = 3;""", "gcc", 1)
        self.assertEqual([(each["kind"], each["line"], each.get("follows")) for each in found],
                         [("overflow", 3, None), ("use-after-free", 5, None), ("overflow", 6, 0),
                          ("use-after-free", 7, 1), ("unset", 8, None), ("crash", 8, 4)])
        report = self.cli("run", "a.rec", status=1).out
        self.assertEqual(re.findall(r"^( *)[\w-]+: Line (\d)", report, re.MULTILINE),
                         [("", "3"), ("  ", "6"), ("", "5"), ("  ", "7"), ("", "8"), ("  ", "8")])

    def test_a_finding_has_the_values_of_its_moment(self):
        found, _ = self.findings_of(b"int a[3] = {0};\nfor (int i = 0; i < 9; i++) a[i] = 7;\n",
                                    "gcc", 1)
        shown = json.loads(self.cli("show", "--json", "--step", found[0]["step"], "a.rec").out)
        self.assertEqual({each["name"]: each["value"] for each in shown["frames"][0]["variables"]
                          if each["name"] in ("a", "i")}, {"a": [7, 7, 7], "i": 3})

    def test_with_no_findings_it_says_what_was_checked(self):
        self.findings_of(b"free(malloc(1));\n", "gcc", 0)
        self.assertRegex(self.cli("run", "a.rec").out,
                         r"There are no findings\.\nChecked: leaks, .* Not checked: lines that")

    def test_the_manuals_programs_give_its_messages_and_its_fixes_work(self):
        page = (CASES.parent.parent / "docs" / "bugs.md").read_text()
        entries = re.findall(r"```c\n(.*?)```\n\n((?:> [^\n]*\n)+)\nFix: line (\d+) becomes\s"
                             r"`(.*?)`", page, re.DOTALL)
        self.assertEqual(len(entries), page.count("```c"))
        self.assertGreater(len(entries), 10)
        for source, quote, line, fix in entries:
            with self.subTest(source):
                found, _ = self.findings_of(source.encode(), "gcc", 1)
                self.assertEqual(found[0]["message"],
                                 " ".join(quote.replace("> ", "", 1).split("\n> ")).strip()
                                 .replace("`", ""))
                lines = source.split("\n")
                lines[int(line) - 1] = fix
                self.assertEqual(self.findings_of("\n".join(lines).encode(), "gcc", 0)[0], [])
