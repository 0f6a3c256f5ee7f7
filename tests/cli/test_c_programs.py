"""Recordings of real C, by GCC and by clang, against their own comments and against valgrind."""
import json
import re
import subprocess

from harness import CASES, EXAMPLES, CliTest, as_much_as, native, not_emulated

COMPILERS = ["gcc", "clang"]
KINDS = "leak|double-free|bad-free|use-after-free|overflow"


class Programs(CliTest):
    def record(self, path, compiler, status):
        out = self.cli("record", "-o", "out.rec", path, env={"CC": compiler}).out
        return json.loads(self.cli("run", "--json", "out.rec", status=status).out), out

    def by_valgrind(self, path):
        """The bytes in use at exit and those lost, and the program's output."""
        subprocess.run([native("gcc"), "-w", "-fno-builtin", "-pthread", path, "-o",
                        self.folder / "a"], check=True)
        done = subprocess.run(["valgrind", "--undef-value-errors=no", "--read-inline-info=no",
                               self.folder / "a"], capture_output=True, text=True)
        counts = {name: int(count.replace(",", "")) for name, count in
                  re.findall(r"(in use at exit|\w+ lost): ([\d,]+)", done.stderr)}
        return (counts["in use at exit"],
                counts.get("definitely lost", 0) + counts.get("indirectly lost", 0), done.stdout)

    @not_emulated("QEMU reports such an address as 0")
    def test_a_wild_pointer_is_not_called_null(self):
        self.record(self.write("a.c", "int *p = (int *)0xabababababababab;\n*p = 1;\n"), "gcc", 1)
        self.assertIn("Line 2 crashes: it follows a pointer that holds no valid address",
                      self.cli("run", "out.rec", status=1).out)

    def test_a_finding_in_a_loop_is_a_sum(self):
        self.record(self.write("a.c", "for (int i = 0; i < 3; i++) {\n  malloc(5);\n}\n"), "gcc", 1)
        self.assertIn("1 block (5 bytes) allocated at line 2. In the whole run, that line loses 3 "
                      "such blocks (15 bytes).",
                      self.cli("run", "out.rec", status=1).out)

    def test_the_cases(self):
        paths = sorted(CASES.glob("c/*.c"))
        self.assertEqual(len(paths), 6)
        for path in paths:
            expected = json.loads(path.with_suffix(".json").read_text())
            for compiler in COMPILERS:
                with self.subTest(path.name, compiler=compiler):
                    state, _ = self.record(path, compiler, int(expected.get("findings") != []))
                    self.assertEqual(as_much_as(expected, state), expected)

    def test_findings_are_where_the_comments_say_and_bytes_are_valgrinds(self):
        paths = sorted(CASES.glob("programs/*.c"))
        self.assertGreater(len(paths), 20)
        for path in paths:
            marked = [(kind, number) for number, line in enumerate(path.read_text().split("\n"), 1)
                      for kind in re.findall(KINDS, line.partition("/*")[2])]
            expected = self.by_valgrind(path)
            for compiler in COMPILERS:
                with self.subTest(path.name, compiler=compiler):
                    state, out = self.record(path, compiler, int(bool(marked)))
                    self.assertEqual(sorted((found["kind"], found.get("line"))
                                            for found in state["findings"]), sorted(marked))
                    if path.stem != "faults":
                        self.assertEqual((state["stats"]["requested"], state["stats"]["garbage"],
                                          out), expected)

    def test_the_examples(self):
        expected = {"lost-branch.c": [("leak", 24)], "lost-tail.c": [("leak", 21)],
                    "realloc-dangles.c": [("use-after-free", 13)],
                    "rows.c": [("use-after-free", 13)], "tree.c": [],
                    "never-set.c": [("unset", 17)], "one-too-far.c": [("overflow", 14)],
                    "dead-local.c": [("dead-local", 14)], "overlap.c": [("overlap", 9)]}
        self.assertEqual(sorted(path.name for path in EXAMPLES.glob("*.c")),
                         sorted([*expected, "mm.c"]))
        for name, findings in expected.items():
            state, _ = self.record(EXAMPLES / name, "cc", int(bool(findings)))
            self.assertEqual([(found["kind"], found["line"]) for found in state["findings"]],
                             findings)
