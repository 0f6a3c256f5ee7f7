"""heapgrid-cli record: fragments, files, input and output, limits, and the recording as a file."""
import json
import os
import select
import signal
import subprocess

from harness import CASES, CLI, EMULATED, LIMITS, TIMEOUT, CliTest, environment

LEAK = "char *p = malloc(3);\np = NULL;\n"


def comes_to_an_end(pid):
    try:
        process = os.pidfd_open(pid)
    except ProcessLookupError:
        return True
    with open(process) as file:
        return bool(select.select([file], [], [], TIMEOUT)[0])


class Record(CliTest):
    def record(self, source, *args, **options):
        self.write("a.c", source)
        return self.cli("record", "-o", "a.rec", "a.c", *args, **options)

    def replay(self, *args, status=1):
        return json.loads(self.cli("run", "--json", "a.rec", *args, status=status).out)

    def findings(self):
        return [(found["kind"], found.get("line")) for found in self.replay()["findings"]]

    def test_a_fragment_keeps_its_lines_around_its_definitions(self):
        for compiler in ("gcc", "clang"):
            self.record("/* not main()\n { */\nstruct s { char *p; };\nstruct s *x = NULL;\n"
                        "static char *make(int n)\n{\n  return malloc(n);\n}\n"
                        "x = malloc(sizeof *x);\nif (x) {\n  x->p = make(2);\n}\nelse\n  abort();\n"
                        "free(x);", env={"CC": compiler})
            self.assertEqual(self.findings(), [("leak", 15)])

    def test_files_arguments_and_input(self):
        (self.folder / "lib").mkdir()
        self.write("lib/copy.h", "char *copy(const char *);\n")
        self.write("lib/copy.c", '#include <string.h>\n#include "copy.h"\n'
                                 "char *copy(const char *s) {\n  return strdup(s);\n}\n")
        result = self.record('#include <stdio.h>\n#include "lib/copy.h"\n'
                             'int main(int n, char **v) {\n  puts(copy(v[n - 1]));\n'
                             '  fprintf(stderr, "<%c>", getchar());\n  return 3;\n}\n',
                             "lib/copy.c", "--", "-o", "$HOME; x", text="q")
        self.assertEqual((result.out, result.err[:3]), ("$HOME; x\n", "<q>"))
        self.assertEqual(self.replay()["sites"], [{"function": "copy", "file": "lib/copy.c",
                                                   "line": 4, "calls": 1, "bytes": 9,
                                                   "never_freed": 9, "at_peak": 9}])
        self.assertIn("status 3. There is 1 finding.\nleak: a.c:4 keeps no pointer to 1 block "
                      "(9 bytes) allocated at lib/copy.c:4.",
                      self.cli("run", "a.rec", status=1).out)

    def test_steps_speak_in_the_programs_names(self):
        self.record("int **rows = calloc(3, sizeof *rows);\nrows[2] = malloc(8);\n"
                    "int *cell = rows[2] + 1;\nfree(rows[2]);\n*cell = 1;\nexit(0);\n")
        out = self.cli("run", "--steps", "a.rec", status=1).out
        for text in ("rows[2] now points to the new block",
                     "cell now points to [1] of the block from line 2",
                     "frees the block that rows[2] points to", "That leaves 2 pointers dangling",
                     "Line 5 writes *cell, but its block is gone. Line 4 freed that block"):
            self.assertIn(text, out)
        self.assertEqual({symbol["name"]: symbol["state"] for symbol in self.replay()["symbols"]},
                         {"argv": "elsewhere", "cell": "dangling", "rows": "live"})

    def test_any_policy_and_layout_applies(self):
        self.record("char *a = malloc(40), *b = malloc(1), *c = malloc(9), *d = malloc(1);\n"
                    "free(a);\nfree(c);\nchar *e = malloc(9);\nexit(0);\n")
        self.assertEqual([self.replay(*args, status=0)["symbols"][-1]["address"] for args in
                          ([], ["--policy", "best"], ["--layout", "csapp"])], [0, 41, 8])
        self.assertIn("first differ", self.cli("compare", "a.rec").out)
        self.cli("render", "a.rec", "-o", "a.svg")

    def test_a_crash_keeps_what_came_before(self):
        # On arm64 a division by zero gives 0.
        division = [] if EMULATED else ['printf("%d", 1 / (int)(size_t)p + argc / 0);']
        for ending in ("*p = 1;", "assert(p);", "puts(p + 1);", *division):
            with self.subTest(ending):
                out = self.record(f"{LEAK}char *kept = strdup(\"x\");\nputs(kept);\n{ending}\n").out
                self.assertEqual((out, self.findings()), ("x\n", [("leak", 2), ("crash", 5)]))

    def test_endless_recursion_is_a_crash(self):
        self.record("int down(int n) {\n  return down(n + 1) + 1;\n}\n" + LEAK + "down(0);\n")
        self.assertEqual([kind for kind, _ in self.findings()], ["leak", "crash"])

    def test_limits(self):
        for loop, limit in (("for (;;) {}", "1 second"),
                            ("for (;;) free(malloc(1));", "1,000,000 calls"),
                            ("for (;;) p = malloc(1 << 24);", "1024 MiB of heap"),
                            ('for (;;) printf("%999d", 1);', "4 MiB of output")):
            with self.subTest(loop):
                env = {"HEAPGRID_LIMITS": LIMITS + ",compute=1"} if "second" in limit else None
                self.assertIn(f"ended at the limit of {limit}",
                              self.record(LEAK + loop, env=env).err)
                self.assertEqual(self.findings()[0], ("leak", 2))

    def test_an_interrupt_leaves_a_recording_and_nothing_else(self):
        self.write("a.c", "#include <unistd.h>\n" + LEAK +
                   'if (fork() == 0)\n  printf("%d\\n", getpid());\nfor (;;)\n  pause();\n')
        (self.folder / "tmp").mkdir()
        with subprocess.Popen([CLI, "record", "-o", "a.rec", "a.c"], cwd=self.folder,
                              env={**environment(), "TMPDIR": self.folder / "tmp"},
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as process:
            grandchild = int(process.stdout.readline())
            process.send_signal(signal.SIGINT)
            self.assertIn(b"was stopped", process.communicate()[1])
        self.assertEqual((process.returncode, self.findings()), (0, [("leak", 3)]))
        self.assertEqual(os.listdir(self.folder / "tmp"), [])
        self.assertTrue(comes_to_an_end(grandchild))

    def test_what_cannot_be_run(self):
        self.assertRegex(self.record("int a;\nint *p = q;\n", status=2).err, r"a\.c:2:10: error")
        self.assertIn("undefined reference", self.record("int f(void);\nf();", status=2).err)
        self.assertIn("there is no C compiler", self.record(LEAK, env={"PATH": ""}, status=2).err)
        self.assertFalse((self.folder / "a.rec").exists())
        self.assert_rejected("would overwrite", "record", "-o", "a.c", "a.c")
        self.assert_rejected("needs a recording", "record", "a.c")
        self.assert_rejected("No such file", "record", "-o", "a.rec", "b.c")

    def test_debug_messages_come_by_domain_and_only_on_stderr(self):
        self.assertNotIn("DEBUG", self.record(LEAK).err)
        result = self.record(LEAK, env={"G_MESSAGES_DEBUG": "follow"})
        self.assertRegex(result.err, r"(?s)line 1: malloc .*block 1 is unreachable")
        self.assertNotIn("starting", result.err)
        self.assertEqual(result.out, "")
        self.assertIn("starting ", self.record(LEAK, env={"G_MESSAGES_DEBUG": "child"}).err)

    def test_reading_never_runs(self):
        self.write("a.c", '#include <stdio.h>\nint main(void) { fopen("ran", "w"); }\n')
        for command in ("run", "compare"):
            self.assert_rejected("heapgrid-cli record", command, "a.c")
        self.assertIn("this is C", self.cli("shell", 9, text="int *p = malloc(4);", status=1).err)
        self.assertFalse((self.folder / "ran").exists())

    def test_text_stays_text(self):
        name = 'we"ird\\ 名.c'
        self.write(name, 'printf("\\xff\\"\\\\\\u00a0\\r\\nend 0 0\\n");\n' + LEAK)
        subprocess.run([CLI, "record", "-o", "a.rec", name], cwd=self.folder, env=environment(),
                       check=True, capture_output=True)
        self.assertEqual(self.replay()["findings"][0]["file"], name)
        self.assertIn(r'print "\ff\"\\\c2\a0\0d\n"', (self.folder / "a.rec").read_text())

    def test_a_recording_cut_short_opens_as_far_as_it_goes(self):
        whole = (CASES / "recordings" / "version-1.rec").read_bytes()
        for length in range(whole.index(b"\nstep"), len(whole) - 2, 41):
            self.write("a.rec", whole[:length])
            self.assertIn("cut short", self.cli("compare", "a.rec").err)

    def test_damaged_recordings(self):
        head = 'heapgrid-recording 1\nfile "a.c"\nsite 1 1 "f"\nstep 1 1\n'
        for text, cause in (("heapgrid-recording 99\n", "later version"),
                            (head + "free 1 0\n", ":5:1: this row does not agree"),
                            (head + "malloc 1 4 1 0\nmalloc 2 4 1 0\n", ":6:1: this row"),
                            (head + "malloc 1 x\n", "expected a number"),
                            (head + "jump\n", "expected a row")):
            self.assertIn(cause, self.cli("run", "-", text=text, status=2).err)
