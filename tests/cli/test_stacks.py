"""A command's call stacks, its peak, and the file that holds them."""
import json
import subprocess

from command_case import PROGRAMS, CommandTest
from harness import MIB

LOSE = "void *volatile p;\n__attribute__((noinline)) void lose(void) { p = malloc(9); p = 0; }\n"
PLUGIN = "void *make(void) { return malloc(77); }"


def functions(finding):
    return [frame["function"] for frame in finding["stack"]]


class Stacks(CommandTest):
    def test_leaks_are_told_apart_by_their_stacks(self):
        for compiler in ("gcc", "clang"):
            for level in ("-O0", "-O2"):
                with self.subTest(compiler=compiler, level=level):
                    state = self.record(self.compile(PROGRAMS / "wrapped.c", level,
                                                     compiler=compiler), status=1)
                    self.assertEqual(
                        [(each["bytes"], [(frame["function"], frame["line"])
                                          for frame in each["stack"]])
                         for each in state["findings"]],
                        [(300, [("grab", 7), ("buf_new", 11), ("login", 16), ("main", 43)]),
                         (50, [("grab", 7), ("buf_new", 11), ("logout", 21), ("main", 45)])])
        self.assertIn("(wrapped.c:7).\n    called from buf_new (wrapped.c:11)\n"
                      "    called from login", self.cli("run", "a.rec", status=1).out)

    def test_a_function_that_takes_or_returns_library_types_is_no_wrapper(self):
        source = self.write("a.cc", "#include <map>\n#include <string>\nvoid *p;\n"
                            "template <class T> std::string make() { p = new T; return {}; }\n"
                            "int main() { make<std::map<int, std::string>>(); }")
        self.assertIn(4, [site["line"] for site in self.record(self.compile(source))["sites"]])

    def test_unusual_frames(self):
        for name, source in {
                "grown": "void grown(int n) { char a[n]; p = a; lose(); p = 0; }",
                "aligned": "void aligned(int n) { _Alignas(64) char b[9], a[n];"
                           " p = a; p = b; lose(); p = 0; }",
                "huge": "void huge(int n) { char a[3 << 20]; p = a; lose(); p = 0; }",
                "raiser": "#include <signal.h>\nvoid on(int n) { lose(); p = 0; }\n"
                          "void raiser(int n) { signal(10, on); raise(10); p = 0; }"}.items():
            with self.subTest(name):
                program = self.compile(f"{LOSE}{source}\nint main(int n) {{ {name}(n); }}", "-O1",
                                       "-fno-inline")
                found = functions(self.record(program, status=1)["findings"][0])
                self.assertEqual([found[0], *found[-2:]], ["lose", name, "main"])

    def test_a_deep_recursion_keeps_its_inner_frames(self):
        for depth, outermost in ((200, "a.c"), (1000, "…")):
            program = self.compile(LOSE + "void down(int n) { n ? down(n - 1) : lose(); }\n"
                                          f"int main(void) {{ down({depth}); }}")
            stack = self.record(program, status=1)["findings"][0]["stack"]
            self.assertEqual((len(stack), stack[-1]["file"]), (min(depth + 3, 257), outermost))
        self.assertIn("down (a.c:5), 255 times in a row", self.cli("run", "a.rec", status=1).out)

    def test_a_separate_debug_file_gives_lines_if_it_is_of_this_build(self):
        for identity in ("sha1", "none"):
            program = self.compile(LOSE + "int main(void) { lose(); }",
                                   f"-Wl,--build-id={identity}")
            for words in (["--only-keep-debug", "a", "a.debug"],
                          ["--strip-all", "--add-gnu-debuglink=a.debug", "a"]):
                subprocess.run(["objcopy", *words], cwd=self.folder, check=True)
            self.assertEqual(self.site(self.record(program, status=1), "lose"), (4, 1, 9, 9))
            self.compile("\n" + LOSE + "int main(void) { lose(); return 3; }", name="a.debug")
            self.assertEqual(self.record(program, status=1)["sites"][0]["line"], 0)

    def test_a_library_in_the_place_of_another_has_its_own_names(self):
        for name in ("one", "two"):
            source = self.write(name + ".c", "#include <stdlib.h>\n" + PLUGIN)
            self.compile(source, "-shared", "-fPIC", name=name + ".so")
        program = self.compile(
            "#include <dlfcn.h>\nint main(int n, char **v) {\n  while (*++v) {\n"
            "    void *plugin = dlopen(*v, RTLD_NOW);\n"
            '    free(((void *(*)(void))dlsym(plugin, "make"))());\n    dlclose(plugin);\n  }\n}',
            "-Wl,--enable-new-dtags,-rpath,$ORIGIN")
        sites = self.record(program, "one.so", "two.so", "one.so")["sites"]
        self.assertEqual([(each["file"], each["calls"]) for each in sites
                          if each["function"] == "make"], [("one.c", 2), ("two.c", 1)])


class Tables(CommandTest):
    def first_words(self, *options, **settings):
        table = self.cli("run", "a.rec", *options, status=1, **settings).out.split("\n\n")[0]
        return [line.split()[0] for line in table.split("\n")[1:]]

    def test_the_peak_leads_unless_told_otherwise(self):
        state = self.record(self.compile(PROGRAMS / "wrapped.c"), status=1)
        self.assertEqual([each["at_peak"] for each in state["sites"]], [300, 100000])
        self.assertEqual(self.first_words(), ["load_all", "grab"])
        for column in ("bytes", "calls", "never-freed"):
            self.assertEqual(self.first_words("--sort", column), ["grab", "load_all"])
        self.assertEqual(self.first_words("--top", 1), ["load_all", "1"])

    def test_a_log_has_a_peak_too(self):
        log = ("= Start\n@ a:(f+0x1)[0x1] + 0x10 0x20\n@ a:(g+0x1)[0x2] + 0x90 0x5\n"
               "@ a:(g+0x1)[0x2] - 0x10\n@ a:(g+0x1)[0x2] + 0xa0 0x6\n")
        self.assertEqual([each["at_peak"] for each in self.state(log)["sites"]], [32, 5])

    def test_long_names_fit_the_terminal_and_keep_their_lines(self):
        source = self.write("a.cc", "#include <map>\n#include <string>\nvoid *p;\n"
                            "template <class T> void fill(T) { p = new int; p = 0; }\n"
                            "int main() { fill(std::map<std::string, std::string>()); }")
        self.record(self.compile(source), status=1)
        table = self.cli("run", "a.rec", status=1, env={"COLUMNS": "72"}).out.split("\n\n")[0]
        self.assertIn("void fill<…> (a.cc:4)", table)
        self.assertLessEqual(max(map(len, table.split("\n"))), 72)


class Files(CommandTest):
    def test_its_rows_open_as_the_same_recording(self):
        state = self.record(self.compile(PROGRAMS / "family.c"), status=1)
        rows = self.cli("rows", "a.rec").out
        self.assertEqual(json.loads(self.cli("run", "--json", "-", text=rows, status=1).out), state)
        self.assertEqual(self.cli("rows", "-", text=rows).out, rows)

    def test_ten_million_calls_are_counted_in_little_memory(self):
        program = self.compile(
            LOSE + "void hold(void) { free(p); p = malloc(5000); free(p); }\nint main(void) {\n"
            "  lose();\n  for (int i = 0; i < 5000000; i++) { free(p); p = malloc(i % 99); }\n"
            "  hold();\n  for (int i = 0; i < 3; i++) lose();\n}")
        self.cli("record", "-o", "a.rec", "--", program)
        self.assertLess((self.folder / "a.rec").stat().st_size, 10 ** 6)
        result = self.cli("run", "--json", "a.rec", status=1, memory=512 * MIB)
        state = json.loads(result.out)
        self.assertIn("only the first 1,000,000 of the 10,000,006 calls", result.err)
        self.assertEqual([(each["calls"], each["at_peak"]) for each in state["sites"]],
                         [(4, 9), (5000000, 0), (1, 5000)])
        self.assertEqual([(each["blocks"], each["bytes"]) for each in state["findings"]],
                         [(3, 27), (1, 9)])
        self.assertEqual((state["stats"]["peak_requested"], state["complete"]), (5009, True))

    def test_a_place_that_cannot_be_written_is_named_before_the_run(self):
        self.assert_rejected("No such file", "record", "-o", "no/a.rec", "--", "touch", "ran")
        self.assertFalse((self.folder / "ran").exists())

    def test_what_is_not_counted_is_said(self):
        plugin = self.compile(PLUGIN, "-shared", "-fPIC", name="plugin.so")
        for call, warning, is_complete in (
                ("dlopen(v[1], RTLD_NOW | RTLD_DEEPBIND)", "RTLD_DEEPBIND", False),
                ("memset(mmap(0, 1 << 27, 3, MAP_PRIVATE | MAP_ANON, -1, 0), 1, 1 << 27)",
                 "what it gets from mmap", True),
                ("free(memset(malloc(1 << 27), 1, 1 << 27))", "^$", True)):
            program = self.compile("#include <dlfcn.h>\n#include <string.h>\n"
                                   "#include <sys/mman.h>\n"
                                   f"int main(int n, char **v) {{ {call}; }}")
            self.assertRegex(self.cli("record", "-o", "a.rec", "--", program, plugin).err, warning)
            self.assertEqual(json.loads(self.cli("run", "--json", "a.rec").out)["complete"],
                             is_complete)
