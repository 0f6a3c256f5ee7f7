"""What run prints, and the arguments that override a file."""
import json

from harness import EXAMPLES, MIB, CliTest, addresses, blocks, errors, names

# Leaves holes of 20 at 0, 10 at 25 and 60 at 40.
THREE_HOLES = "a = malloc(20)\nb = malloc(5)\nc = malloc(10)\nd = malloc(5)\nfree(a)\nfree(c)\n"


class Text(CliTest):
    def summary(self, text, *args):
        return self.cli("run", "-", *args, text=text).out.split("\n\n")[0].splitlines()

    def test_summary(self):
        self.assertEqual(
            self.summary("0\nx = newmemory(5)\nrealloc(x,7)\nfree(x)\ny = null\n"),
            ["Set MemMan to type 0", '\tmalloc "x" to 5 bytes', '\trealloc "x" to 7 bytes',
             '\tfree "x"', '\tnull "y"'])

    def test_summary_returns_to_first_fit(self):
        text = "2\nx = newmemory(1)\n"
        self.assertEqual(self.summary(text), ["Set MemMan to type 2", '\tmalloc "x" to 1 bytes',
                                              "Set MemMan to type 0"])
        self.assertEqual(self.state(text)["policy"], "first")

    def test_summary_of_the_other_statements(self):
        self.assertEqual(
            self.summary("x = malloc(5) at 40\ny = x\nx.next = y\nRQ P1 20 B\nRL P1\n"
                         "release(41, 2)\ngc()\nC\npolicy worst\n"),
            ['\tmalloc "x" to 5 bytes at 40', '\tpoint "y" to "x"', '\tpoint "x.next" to "y"',
             '\tmalloc "P1" to 20 bytes by best fit', '\tfree "P1"', "\trelease 2 bytes at 41",
             "\tgc", "\tcompact", "\tpolicy worst fit"])

    def test_map_symbols_and_figures_follow(self):
        result = self.cli("run", "-", text="x = malloc(5)\nx = malloc(10)\ny = null\n")
        _, heap, symbols, figures = result.out.split("\n\n")
        self.assertEqual(heap.splitlines(), ["Addresses [0:4] Process ? (garbage)",
                                             "Addresses [5:14] Process x",
                                             "Addresses [15:99] Unused"])
        self.assertRegex(symbols, r"^Name +Address +Bytes\nx +5 +10\ny +null")
        self.assertRegex(figures, r"\nFree +85\nGarbage +5\n")
        self.assertRegex(result.err, r"\A<stdin>: note: No heap size.*\n\Z")

    def test_stat_prints_the_map_where_it_stands(self):
        self.assertEqual(self.summary("heap 50\nRQ P1 10\nSTAT\nRL P1\n"),
                         ['\tmalloc "P1" to 10 bytes', "Addresses [0:9] Process P1",
                          "Addresses [10:49] Unused", '\tfree "P1"'])

    def test_steps_are_explained(self):
        lines = self.summary(THREE_HOLES + "x = malloc(8)\n", "--steps", "--policy", "best")
        self.assertEqual(len(lines), 14)
        self.assertRegex(lines[-1], r"7\. Best Fit examined 3 holes .* 10 bytes at 25")

    def test_a_refusal_goes_to_stderr_and_the_run_goes_on(self):
        self.write("a.heap", "heap 9\nx = malloc(500)\ny = malloc(5)\n")
        result = self.cli("run", "a.heap", status=1)
        self.assertRegex(result.err, r"\Aa\.heap:2: no-space: No hole holds 500 bytes.*\n\Z")
        self.assertNotIn("No hole", result.out)
        self.assertIn("Addresses [0:4] Process y", result.out)

    def test_an_empty_file_gets_a_warning(self):
        self.assertEqual(self.cli("run", "-").err, "<stdin>: warning: the file is empty\n")

    def test_a_dash_is_standard_input(self):
        demo = EXAMPLES / "demo.heap"
        self.assertEqual(self.cli("run", "-", text=demo.read_bytes()).out,
                         self.cli("run", demo).out)


class Json(CliTest):
    def test_steps_only_when_asked_for(self):
        self.assertNotIn("steps", json.loads(self.cli("run", "-", "--json", text="gc()").out))

    def test_stat_and_exit_are_no_steps(self):
        state = self.state("x = malloc(5)\nSTAT\nX\nnot read at all\n")
        self.assertEqual(state["steps"], [{"line": 1, "ok": True, "address": 0, "examined": 1}])

    def test_an_empty_file_is_an_empty_heap(self):
        state = self.state("")
        self.assertEqual((blocks(state), state["steps"]), ([(0, 100, "free")], []))

    def test_names_stay_text_in_byte_order(self):
        awkward = ["<b>&", 'say "hi"', "back\\slash", "%s%n", "12", "null", "größe", "堆", "Z", "a"]
        text = "".join(f"{json.dumps(name, ensure_ascii=False)} = malloc(1)\n" for name in awkward)
        for locale in ("C", "C.UTF-8"):
            with self.subTest(locale=locale):
                self.assertEqual(names(self.state(text, env={"LC_ALL": locale})),
                                 sorted(awkward, key=str.encode))

    def test_every_refusal_code(self):
        start = "x = malloc(4)\nd = x\nfree(x)\nRQ P 4\nRQ P 4\n"
        before = blocks(self.state(start, "--layout", "header=1"))
        for line, code in [("y = malloc(100)", "no-space"), ("y = malloc(0)", "bad-size"),
                           ("y = malloc(-1)", "bad-size"), ("y = malloc(1) at 0", "bad-address"),
                           ("y = malloc(0) at 500", "bad-size"), ("free(y)", "unknown-name"),
                           ("realloc(y, 0)", "unknown-name"), ("x.next = y", "null-pointer"),
                           ("free(d)", "double-free"), ("realloc(d, 5)", "use-after-free"),
                           ("realloc(P, 5)", "several-blocks"), ("release(500, 0)", "unsupported")]:
            with self.subTest(line=line):
                state = self.state(start + line, "--layout", "header=1", status=1)
                self.assertEqual(errors(state), [None] * 5 + [code])
                self.assertEqual(blocks(state), before)


class Overrides(CliTest):
    def test_default_heaps(self):
        self.assertEqual(self.state("x = malloc(1)\nRQ P1 1")["heap"], 100)
        self.assertEqual(self.state("RQ P1 1\nx = malloc(1)")["heap"], MIB)

    def test_heap(self):
        for heap, size in [("64", 64), ("4x8", 32), ("1K", 1024), ("0x40", 64), ("grow", 5)]:
            with self.subTest(heap=heap):
                self.assertEqual(self.state("heap 3\nx = malloc(5)", "--heap", heap)["heap"], size)

    def test_layout_replaces_the_files(self):
        state = self.state("heap 64\nlayout tags\nx = malloc(5)", "--layout", "csapp")
        self.assertEqual(blocks(state), [(4, 16, "used"), (20, 48, "free")])

    def test_policy_beats_every_choice_in_the_file(self):
        for text in ["2\n" + THREE_HOLES + "x = malloc(8)",
                     THREE_HOLES + "policy worst\nx = malloc(8)", THREE_HOLES + "RQ x 8 W"]:
            with self.subTest(text=text):
                self.assertEqual(addresses(self.state(text))[-1], 40)
                self.assertEqual(addresses(self.state(text, "--policy", "best"))[-1], 25)
