"""heapgrid-cli record -- COMMAND, against valgrind and against the program by itself."""
import json
import os
import re
import shutil
import subprocess

from command_case import PROGRAMS, CommandTest


class Commands(CommandTest):
    def test_calls_and_bytes_are_valgrinds(self):
        for name in ("family.c", "threads.c", "forks.c", "objects.cc"):
            with self.subTest(name):
                program = self.compile(PROGRAMS / name)
                log = subprocess.run(["valgrind", "--child-silent-after-fork=yes", program],
                                     capture_output=True, text=True).stderr.replace(",", "")
                counts = dict(re.findall(r"(in use at exit|heap usage|\w+ lost): (\d+)", log))
                lost = int(counts.get("definitely lost", 0)) + int(counts.get("indirectly lost", 0))
                state = self.record(program, status=int(lost > 0))
                self.assertEqual((sum(site["calls"] for site in state["sites"]),
                                  state["stats"]["requested"], state["stats"]["garbage"]),
                                 (int(counts["heap usage"]), int(counts["in use at exit"]), lost))

    def test_wrappers_are_looked_through_and_names_demangled(self):
        state = self.record(self.compile(PROGRAMS / "family.c"), status=1)
        self.assertEqual(self.site(state, "lose_a_list"), (18, 10, 480, 480))
        self.assertRegex(self.cli("run", "a.rec", status=1).out,
                         r"480.*lose_a_list \(.*family.c:18")
        state = self.record(self.compile(PROGRAMS / "objects.cc"))
        self.assertEqual(self.site(state, "shop::Cart::fill"), (9, 1, 100, 100))

    def test_a_program_built_with_clang_has_lines(self):
        self.write("a.c", "#include <stdlib.h>\nvoid *p;\nvoid more(void);\n"
                          "int main(void) {\n  p = malloc(5);\n  more();\n}\n")
        self.write("b.c", "#include <stdlib.h>\nvoid *q;\nvoid more(void) { q = malloc(7); }\n")
        subprocess.run(["gcc", "-g", "-c", "b.c"], cwd=self.folder, check=True)
        for others in ("b.c", "b.o"):
            subprocess.run(["clang", "-g", "a.c", others, "-o", "a"], cwd=self.folder, check=True)
            state = self.record(self.folder / "a")
            self.assertEqual((self.site(state, "main"), self.site(state, "more")),
                             ((5, 1, 5, 5), (3, 1, 7, 7)))

    def test_without_debug_information_a_site_is_a_module_and_an_offset(self):
        state = self.record(self.compile("void *p;\nint main() { p = malloc(5); }", "-s"))
        self.assertRegex(state["sites"][0]["file"], r"^a\+0x[0-9a-f]+$")

    def test_exec_dlopen_and_a_crash(self):
        plugin = self.compile("void *make(void) {\n  return malloc(77);\n}", "-shared", "-fPIC",
                              name="plugin.so")
        program = self.compile("#include <dlfcn.h>\nvoid *p;\nint main(int n, char **v) {\n"
                               "  void *plugin = dlopen(v[1], RTLD_NOW);\n"
                               '  p = ((void *(*)(void))dlsym(plugin, "make"))();\n'
                               "  dlclose(plugin);\n  *(int *)8 = 0;\n}")
        state = self.record("env", program, plugin, status=1)
        self.assertEqual(self.site(state, "make"), (4, 1, 77, 77))
        self.assertIn("crash", [found["kind"] for found in state["findings"]])

    def test_real_programs_print_the_same(self):
        words = self.write("words", "pear\nfig\napple\n")
        commands = [["perl", "-e", 'my %h = map { $_, $_ x 9 } 1..999; print scalar(%h), `echo a`'],
                    ["python3", "-c", "print(sum(len('x' * n) for n in range(999)))"],
                    ["sort", words], ["git", "hash-object", words]]
        for command in (command for command in commands if shutil.which(command[0])):
            with self.subTest(command[0]):
                self.assertEqual(self.cli("record", "-o", "a.rec", "--", *command).out,
                                 subprocess.check_output(command, text=True))
                self.assertIn("\nmalloc ", self.cli("rows", "a.rec").out)

    def test_what_cannot_be_recorded_says_why(self):
        os.chmod(self.compile("int main() {}", name="setuid"), 0o4755)
        self.compile("int main() {}", "-static", name="static")
        for name, cause in (("setuid", "setuid"), ("static", "statically linked"),
                            ("absent", "there is no program")):
            result = self.cli("record", "-o", "a.rec", "--", "./" + name, status=2)
            self.assertIn(cause, result.err)
        self.assertFalse((self.folder / "a.rec").exists())

    def test_a_recording_that_is_cut_short_opens_as_far_as_it_goes(self):
        self.record(self.compile(PROGRAMS / "family.c"), status=1)
        text = self.cli("rows", "a.rec").out
        self.write("a.rec", text[:text.index("\nmalloc 4 ") + 5])
        result = self.cli("run", "--json", "a.rec")
        self.assertEqual(json.loads(result.out)["stats"]["requested"], 3 * 48)
        self.assertIn("cut short", result.err)

    def test_valgrinds_leak_records_give_sites(self):
        subprocess.run(["valgrind", "--trace-malloc=yes", "--leak-check=full",
                        "--show-leak-kinds=all",
                        f"--log-file={self.folder}/a.log", self.compile(PROGRAMS / "family.c")],
                       check=True, stdout=subprocess.DEVNULL)
        state = json.loads(self.cli("run", "--json", "a.log").out)
        self.assertEqual(self.site(state, "lose_a_list")[::3], (18, 480))

    def test_address_by_time_is_drawn_alone_and_side_by_side(self):
        self.write("a.heap", "heap 100\na = malloc(10)\nb = malloc(20)\nfree(a)\nc = malloc(5)\n")
        self.cli("render", "a.heap", "--by-time", "-o", "one.pdf")
        self.cli("render", "a.heap", "--by-time", "--compare", "-o", "all.pdf")
        one, four = (subprocess.check_output(["pdftotext", self.folder / name, "-"], text=True)
                     for name in ("one.pdf", "all.pdf"))
        self.assertNotIn("b(10)", one + four)
        self.assertIn("Worst Fit", four)
