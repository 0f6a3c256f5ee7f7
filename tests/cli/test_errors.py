"""Lines and files that cannot be read."""
import gzip
import random
import re

from harness import CLI, CliTest


class BadLines(CliTest):
    def report(self, text):
        self.write("a.heap", text)
        result = self.cli("run", "a.heap", status=2)
        self.assertEqual(result.out, "")
        return result.err

    def test_place_line_and_caret(self):
        self.assertEqual(self.report("x = malloc(5)\n\ny = malloc(five)\n"),
                         "a.heap:3:12: expected a size in bytes\n"
                         "  y = malloc(five)\n"
                         "             ^\n")

    def test_columns_count_characters_and_the_caret_follows_their_width(self):
        self.assertEqual(self.report("\t堆é = malloc(5"),
                         "a.heap:1:15: expected “)”\n  \t堆é = malloc(5\n  \t" + " " * 14 + "^\n")

    def test_nothing_is_guessed(self):
        for line, column in [("y = malloc(1.5)", 12), ("y = malloc(1,000)", 13),
                             ("y = malloc(5) 6", 15), ("y = malloc(5); z =", 19),
                             ("y = malloc(1\0)", 13), ("y = calloc(2)", 13),
                             ("y = valloc(7)", 5), ("y = x.a.", 9), ("free", 5),
                             ("RQ P1", 6), ("RQ P1 10 Q", 10), ("RQ P1 1 000", 9),
                             ("Request 200K", 9), ("Request 200 KB", 9), ("free(0x)", 6),
                             ("Request 12 MB", 9), ("malloc(1)", 1), ("A -> B", 7),
                             ("policy good", 8), ("heap 50", 1), ("2", 1), ("7", 1)]:
            with self.subTest(line=line):
                self.assertRegex(self.report("x = malloc(5)\n" + line + "\n"),
                                 rf"\Aa\.heap:2:{column}: expected .*\n.*\n +\^\n\Z")

    def test_only_the_first_twenty_are_shown(self):
        report = self.report("x = malloc(\n" * 25)
        self.assertEqual(re.findall(r"(?m)^a\.heap:(\d+):", report), [str(n) for n in range(1, 21)])
        self.assertTrue(report.endswith("^\n… and 5 more bad lines\n"), report)

    def test_reading_stops_after_thousands(self):
        self.assertTrue(self.report("x = malloc(\n" * 50000).endswith("thousands more bad lines\n"))

    def test_control_characters_do_not_reach_the_terminal(self):
        self.assertNotIn("\x1b", self.report("x = malloc(5) \x1b[2J\n"))


class BadFiles(CliTest):
    def test_one_line_from_every_command(self):
        for message, path in [
                ("Is a directory", self.folder),
                ("binary", CLI),
                ("binary", self.write("noise", random.Random(1).randbytes(100000))),
                ("binary", self.write("a.rep.gz", gzip.compress(CLI.read_bytes(), 1))),
                ("cut short", self.write("cut", "x = malloc(5)\n".encode("utf-16")[:-1])),
                ("not a Heapgrid program", self.write("letter", "Dear all,\nhere it is.\nBye\n")),
                ("not a Heapgrid program", self.write("sheet", "id,size\n1,20\n2,30\n"))]:
            for command in (["run"], ["compare"], ["render", "-o", "out.svg"]):
                with self.subTest(path=path.name, command=command[0]):
                    self.assert_rejected(message, *command, path)


class Misunderstandings(CliTest):
    def test_an_assumed_size_is_said(self):
        said = "No heap size is given, so it is 1,048,576 bytes. A first line such as “heap 1000”"
        note, refusal = self.cli("run", "-", text="RQ P1 2M F", status=1).err.splitlines()
        self.assertIn("note: " + said, note)
        self.assertRegex(refusal, "no-space: .*" + said)
        self.assertEqual(self.cli("run", "-", "--heap", 50, text="RQ P1 9 F").err, "")
        self.assertEqual(self.cli("run", "-", text="heap 50\nRQ P1 9 F").err, "")

    def test_a_name_that_was_freed_says_so(self):
        start = "heap 50\np = malloc(1)\nfree(p)\n"
        for line, kind in [("free(p)", "double free"), ("realloc(p, 2)", "use after free")]:
            self.assertRegex(self.cli("run", "-", text=start + line, status=1).err,
                             f"null-pointer: p was freed at step 2 .*In C .*{kind}")
        self.assertIn("p is null, so",
                      self.cli("run", "-", text=start + "p = null\nfree(p)", status=1).err)
        self.assertIn("double free",
                      self.cli("run", "-", "--steps", text=f"rules c\n{start}free(p)").out)
