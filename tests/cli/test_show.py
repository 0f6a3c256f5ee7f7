"""`show` and `render --diagram`: what is set and what is not, the steps' words, and old files."""
import json
import xml.etree.ElementTree

from harness import CASES, EXAMPLES, CliTest

SWAP = """void swap(int *a, int *b) {
  int kept = *a;
  *a = *b;
  *b = kept;
}
int main(void) {
  int x = 1, y = 2, later;
  swap(&x, &y);
  return 0;
}
"""
NODES = """struct node { int key; struct node *next; };
struct node *n = malloc(sizeof *n);
n->key = 30;
n->next = calloc(1, sizeof *n);
int a[3] = {0}, i = 1;
a[i + 1] = n->key;
if (n->key > a[0])
  puts("hi");
struct node *old = n->next;
free(old);
n = NULL;
exit(0);
"""


class Show(CliTest):
    def record(self, source, compiler="gcc"):
        self.cli("record", "-o", "a.rec", self.write("a.c", source), env={"CC": compiler})

    def show(self, *args, path="a.rec"):
        return json.loads(self.cli("show", path, "--json", *args).out)

    def values(self, *args, key="value"):
        state = self.show(*args)
        return {variable["name"]: variable[key] for variable in state["frames"][-1]["variables"]}

    def messages(self):
        return [self.show("--step", step)["message"] for step in range(1, self.show()["step"] + 1)]

    def test_a_program_without_malloc(self):
        self.record(SWAP)
        state = self.show("--line", 3)
        outer, inner = (frame["variables"] for frame in state["frames"])
        self.assertEqual([(variable["name"], variable["type"], variable["value"])
                          for variable in outer + inner],
                         [("x", "int", 2), ("y", "int", 2), ("later", "int", "?"),
                          ("a", "int *", {"to": outer[0]["id"], "offset": 0}),
                          ("b", "int *", {"to": outer[1]["id"], "offset": 0}), ("kept", "int", 1)])
        self.assertEqual(len(state["diagram"]["boxes"]), 6)
        self.assertEqual(sorted(arrow["to"] for arrow in state["diagram"]["arrows"]),
                         [outer[0]["id"], outer[1]["id"]])
        self.assertEqual(self.messages()[1:6], [
            "x starts as 1. y starts as 2. later has no value yet.", "Line 8 calls swap.",
            "swap is called with a → x in main, b → y in main.", "kept starts as 1.",
            "*a, which is x in main, becomes 2."])

    def test_each_step_speaks_in_the_terms_of_its_line(self):
        for compiler in ("gcc", "clang"):
            self.record(NODES, compiler)
            self.assertEqual([self.show("--line", line)["message"] for line in range(2, 11)], [
                "Line 2 allocates 16 bytes (struct node). n now points to the new block.",
                "n->key becomes 30.",
                "Line 4 allocates 16 bytes (struct node). n->next now points to the new block.",
                "a starts as {0, 0, 0}. i starts as 1.", "a[2] becomes 30.",
                "Line 7 finds n->key = 30, a[0] = 0. Next is line 8.",
                'Line 8 prints "hi\\n".', "old now points to the node whose key is 0.",
                "Line 10 frees the block that old points to. That leaves 2 pointers dangling."])

    def test_a_lost_block_stays_and_a_freed_one_while_it_is_pointed_to(self):
        self.record(NODES)
        before, after = self.show("--line", 10), self.show("--line", 11)
        self.assertEqual([(block["id"], block["state"]) for block in after["blocks"]],
                         [("b1", "garbage"), ("b2", "freed")])
        self.assertEqual(before["diagram"]["boxes"], after["diagram"]["boxes"])
        self.assertIn("lost at line 11", [label["text"] for label in after["diagram"]["labels"]])
        self.record("int *p = malloc(4);\nfree(p);\np = NULL;\n")
        self.assertEqual([len(self.show("--line", line)["blocks"]) for line in (2, 3)], [1, 0])

    def test_what_was_never_set_is_a_question_mark(self):
        for compiler in ("gcc", "clang"):
            self.record("int sum, row[3], *wild;\ndouble real;\nchar name[8];\n"
                        "int *p = malloc(12);\nrow[1] = p[1] = 0;\nsum += 4;\nint copy = sum;\n"
                        "p = realloc(p, 16);\nexit(0);\n", compiler)
            values = self.values("--line", 8)
            del values["p"]
            self.assertEqual(values, {"sum": "?", "row": ["?", 0, "?"], "wild": "?", "real": "?",
                                      "name": "?", "copy": "?"})
            self.assertEqual(self.show("--line", 8)["blocks"][-1]["value"], ["?", 0, "?", "?"])

    def test_a_line_says_what_had_never_been_set(self):
        self.record("struct node { int key; struct node *next; } *p = malloc(sizeof *p), *q;\n"
                    "int sum, i, n;\nsum += 2;\np->key += 5;\nq = p->next;\n"
                    'for (i = 0; i < 1; i++) sscanf("x", "%d", &n);\nexit(0);\n')
        self.assertEqual([self.show("--line", line)["message"] for line in range(3, 7)], [
            *(f"Line {line} gives {name} a value that means nothing: it comes from what was never "
              "set." for line, name in ((3, "sum"), (4, "p->key"), (5, "q"))), "i becomes 1."])

    def test_a_store_through_a_stepping_pointer_reads_nothing(self):
        self.record('char *s = "hi", *copy = malloc(3), *p = copy;\nwhile ((*p++ = *s++));\n'
                    "exit(0);\n")
        self.assertNotIn("never", self.show("--line", 2)["message"])

    def test_a_fragment_of_one_line_shows_only_its_own_variables(self):
        self.record("int x = 4;\n")
        self.assertEqual(self.values(), {"x": 4})
        self.record('puts("hi");\n')
        self.assertEqual(self.values(), {})

    def test_characters_one_at_a_time(self):
        self.record("struct { char items[6]; int top; } s;\ns.top = 0;\ns.items[s.top++] = '(';\n"
                    "s.items[s.top] = '[';\nexit(0);\n")
        self.assertEqual(self.show("--line", 4)["message"], "s.items[1] becomes '['.")
        self.assertEqual(self.values(key="text")["s"], '{items = "([" (no \\0), top = 1}')
        self.assertIn("5", [label["text"] for label in self.show()["diagram"]["labels"]])

    def test_reals_read_as_they_were_typed(self):
        self.record("float f = 12345.67f;\ndouble d = 1234567.89, third = 1.0 / 3, big = 2e6;\n")
        self.assertEqual(list(self.values(key="text").values()),
                         ["12345.67", "1234567.89", "0.3333333", "2000000.0"])

    def test_a_mask_is_not_taken_for_the_pattern(self):
        for compiler in ("gcc", "clang"):
            self.record("unsigned even = 0xAAAAAAAA, high = 0xfefefefe, later;\nexit(0);\n",
                        compiler)
            self.assertEqual(self.values(), {"even": 0xAAAAAAAA, "high": 0xfefefefe, "later": "?"})

    def test_a_bad_read_is_drawn_and_brings_no_pattern(self):
        self.record("int *row = calloc(3, sizeof *row), sum = 5;\nsum += row[3];\nexit(0);\n")
        self.assertEqual(self.values("--line", 2)["sum"], 5)
        self.assertIn("row[3] is read here, outside the block",
                      [label["text"] for label in self.show("--line", 2)["diagram"]["labels"]])

    def test_names_stand_for_numbers(self):
        self.record("#include <stdbool.h>\nenum colour { RED, GREEN } colour = GREEN;\n"
                    "bool ok = true;\nint (*say)(const char *) = puts;\n"
                    'char *word = "a\\"b\\n";\nexit(0);\n')
        self.assertEqual(self.values(key="text"), {"colour": "GREEN", "ok": "true", "say": "puts()",
                                                   "word": '→ "a\\"b\\n"'})

    def test_what_is_long_is_folded_but_not_what_the_step_touched(self):
        self.record("struct node { int value; struct node *next; } *list = NULL;\n"
                    "for (int i = 0; i < 500; i++) {\n  struct node *n = malloc(sizeof *n);\n"
                    "  *n = (struct node){i, list};\n  list = n;\n}\n"
                    "struct node *at = list;\nwhile (at->value != 250) at = at->next;\n"
                    "int *many = calloc(1000, sizeof *many);\nmany[617] = 1;\nexit(0);\n")
        state = self.show("--line", 10)
        boxes = [box for box in state["diagram"]["boxes"] if box["id"].startswith("b")]
        self.assertEqual(len(state["blocks"]), 501)
        self.assertEqual(sum(box.get("folded", 1) for box in boxes), 501)
        self.assertLess(len(boxes), 20)
        self.assertLessEqual({"b1", "b251", "b500"},
                             {box["id"] for box in boxes if "folded" not in box})
        self.assertIn("617", [label["text"] for label in state["diagram"]["labels"]])

    def test_a_run_too_long_to_follow_has_its_values_at_the_end(self):
        self.record("struct node { int value; struct node *next; } *list = NULL, *n;\n"
                    "for (int i = 0; i < 150000; i++)\n  if (i % 500 == 0)\n"
                    "    n = calloc(1, sizeof *n), n->next = list, list = n;\nexit(0);\n")
        state = self.show()
        self.assertEqual({block["type"] for block in state["blocks"]}, {"struct node"})
        self.assertEqual(len(state["blocks"]), 300)
        self.assertLess(len(state["diagram"]["boxes"]), 60)
        state = self.show("--step", state["step"] - 2)
        self.assertEqual((state["recorded"], state["blocks"]), (False, []))

    def test_values_that_are_out_of_date_are_not_shown(self):
        self.record("#include <signal.h>\nint *p = calloc(1, sizeof *p);\n"
                    "for (int i = 0; i < 150000; i++)\n  ++*p;\nraise(SIGKILL);\n")
        self.assertEqual((self.show()["recorded"], self.show()["blocks"]), (False, []))
        text = (CASES / "recordings" / "version-2.rec").read_text()
        self.write("a.rec", text.replace("fault ", "unrecorded 0\nfault "))
        self.assertEqual(self.show("--step", 3)["blocks"][-1]["value"][0]["members"], {
            "t": {"unrecorded": True}, "b": {"unrecorded": True},
            "k": [None, {"to": "b2", "offset": 0}]})

    def test_text(self):
        self.record(NODES)
        self.assertEqual(self.cli("show", "a.rec", "--line", 4).out.splitlines()[3:], [
            "main()", "  n (struct node *) → b1", "", "Blocks",
            "  b1 (struct node) = {key = 30, next → b2}",
            "  b2 (struct node) = {key = 0, next = NULL}"])

    def test_a_recording_of_version_1_shows_what_it_has(self):
        state = self.show("--line", 4, path=CASES / "recordings" / "version-1.rec")
        self.assertEqual([(variable["name"], variable["value"])
                          for variable in state["frames"][0]["variables"][-2:]],
                         [("a", {"to": "b3", "offset": 0}), ("b", {"to": "b2", "offset": 0})])
        self.assertEqual([element["members"]["next"] for element in state["blocks"][-1]["value"]],
                         [None, {"to": "b2", "offset": 0}, None])

    def test_a_heapgrid_program_has_its_names_and_fields(self):
        state = self.show("--line", 15, path=EXAMPLES / "linked-list.heap")
        self.assertEqual([(name["name"], name["value"]) for name in state["globals"]],
                         [("head", None), ("node", None)])
        self.assertEqual([(block["state"], block["value"]["members"]["at"])
                          for block in state["blocks"]],
                         [("garbage", address) for address in (0, 21, 42, 71)])

    def test_a_long_heapgrid_program_too(self):
        self.write("a.heap",
                   "heap grow\nh = malloc(1)\n" + "n = malloc(1)\nn.next = h\nh = n\n" * 400)
        self.assertEqual(len(self.show("--step", 31, path="a.heap")["diagram"]["arrows"]), 12)

    def test_pictures(self):
        self.record('char *s = strdup("</svg><b>");\nexit(0);\n')
        for ending, start in (("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")):
            self.cli("render", "a.rec", "--diagram", "--line", 1, "-o", f"a.{ending}")
            self.assertTrue((self.folder / f"a.{ending}").read_bytes().startswith(start))
        self.assertRegex(xml.etree.ElementTree.parse(self.folder / "a.svg").getroot().tag, "svg$")

    def test_bad_requests(self):
        self.record(SWAP)
        self.assert_rejected("no step is on line 99", "show", "a.rec", "--line", 99)
        self.assert_rejected("--step must be from 0 to", "show", "a.rec", "--step", 99)
        self.assert_rejected("not both", "show", "a.rec", "--step", 1, "--line", 2)
        self.assert_rejected("goes with no other", "render", "a.rec", "--diagram", "--compare",
                             "-o", "a.png")
        self.assert_rejected("no variables to show", "show",
                             CASES / "recordings" / "version-1-command.rec")
