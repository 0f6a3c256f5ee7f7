"""Folders, Makefiles, compile_commands.json, and the headers that Heapgrid supplies."""
import json

from harness import CASES
from marks import MarkedTest

MAIN = '#include <stdio.h>\nint value(void);\nint main(void) { printf("%d", value()); }\n'


def value(expression):
    return f"int value(void) {{ return {expression}; }}\n"


class Projects(MarkedTest):
    def lay_out(self, files, root="p"):
        for name, text in files.items():
            path = self.folder / root / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)

    def listing(self):
        return {path: path.stat().st_mtime_ns for path in self.folder.glob("*/**/*")}

    def record(self, *words, status=0):
        before = self.listing()
        result = self.cli("record", "-o", "a.rec", *words, status=status)
        self.assertEqual(self.listing(), before)
        return result

    def test_a_makefile_with_a_library_in_a_subfolder(self):
        self.lay_out({
            "Makefile": "CC = gcc -Ilib\nall: first second\n"
                        "first: main.o\n\tsleep 600\n\tmake -C lib\n\tcp lib/libv.a .\n"
                        "\t$(CC) main.o -L. -lv -lmissing -o $@\n\trm main.o\n"
                        "second:\n\t$(CC) -O2 -fsanitize=address main.c other.c -o $@\n",
            "main.c": MAIN, "other.c": value(2),
            "lib/Makefile": "CFLAGS = -Wall -Werror '-DTEXT=\"a b\"'\n"
                            "libv.a: v.o unused.o\n\tar rcs $@ $^\n",
            "lib/v.c": value("sizeof TEXT") + "static int never_used;\n",
            "lib/unused.c": "int lacking(void);\nint unused(void) { return lacking(); }\n",
        }, "my проект")
        self.assertEqual(self.record("my проект").out, "4")
        self.assertEqual([line for line in (self.folder / "a.rec").read_text().split("\n")
                          if line.startswith("file ")], ['file "main.c"', 'file "lib/v.c"'])
        self.assertEqual(self.record("my проект", "--target", "second").out, "2")
        self.assertEqual(self.record("my проект/main.c").out, "4")
        self.assertIn("No rule to make target",
                      self.record("my проект", "--target", "third", status=2).err)

    def test_a_compiler_with_a_version_and_a_generated_header(self):
        self.lay_out({"Makefile": "CC = gcc-3\na:\n\techo '#define N 6' >n.h\n\t$(CC) *.c -o a\n",
                      "main.c": MAIN, "v.c": '#include "n.h"\n' + value("N")})
        self.assertEqual(self.record("p").out, "6")

    def test_a_makefile_whose_first_rule_is_a_library(self):
        self.lay_out({"Makefile": "libv.a: v.o\n\tar rcs $@ v.o\nall: libv.a\n\tcc main.c libv.a\n",
                      "main.c": MAIN, "v.c": value(7), "test.c": "int main(void) {}\n"})
        self.assertEqual(self.record("p").out, "7")

    def test_compile_commands(self):
        self.lay_out({"main.c": MAIN, "v.c": value("N"), "old.c": value(0)})
        entries = [{"directory": str(self.folder / "p"), "file": "main.c", "command": "cc main.c"},
                   {"directory": str(self.folder / "p" / "build"), "file": "../v.c",
                    "arguments": ["cc", "-D", "N=9", "-c", "../v.c"]}]
        self.lay_out({"build/compile_commands.json": json.dumps(entries)})
        self.assertEqual(self.record("p").out, "9")
        for text, cause in (("[{", "cannot be read"), ("{}", "not a list"), ("[7]", "entry 1")):
            self.lay_out({"build/compile_commands.json": text})
            self.assertIn(cause, self.record("p", status=2).err)

    def test_a_plain_folder_and_the_compilers_options(self):
        self.lay_out({"src/main.c": MAIN, "src/v.c": "#include <n.h>\n" + value("N + M"),
                      "include/n.h": "#define N 1\n", "draft.c": "not C"})
        self.assertEqual(self.record("p", "-DM=2", "-std=c99", "-l", "m").out, "3")
        self.assertEqual(
            self.record("-I", "p/include", "-D", "M=3", "p/src/main.c", "p/src/v.c").out, "4")
        self.assertRegex(self.record("p", status=2).err, "src/v.c:2:.*error.*M")

    def test_of_several_mains_the_user_names_one(self):
        self.lay_out({"a.c": MAIN, "b.c": MAIN.replace("value())", "-value())"), "v.c": value(5)})
        self.assertIn("several files have a main (a.c, b.c)", self.record("p", status=2).err)
        self.assertEqual(self.record("p", "b.c").out, "-5")
        self.assertEqual(self.record("p", "--target", "a").out, "5")
        self.assertIn("value is defined in v.c", self.record("p/a.c", status=2).err)

    def test_what_is_no_program(self):
        self.lay_out({"v.c": value(1)})
        self.assertIn("no file here has a main", self.record("p", status=2).err)
        self.lay_out({"notes.txt": ""}, "empty")
        self.assertIn("no C source", self.record("empty", status=2).err)
        self.lay_out({f"{i}.c": "" for i in range(2001)})
        self.assertIn("more than 2000 files", self.record("p", status=2).err)

    def test_it_runs_where_its_data_is(self):
        source = '#include <stdio.h>\nint main(void) { putchar(getc(fopen("in.txt", "r"))); }\n'
        for root, data in (("p", "in.txt"), ("q", "src/in.txt")):
            self.lay_out({"src/main.c": source, data: root}, root)
            self.assertEqual(self.record(root).out, root)

    def test_supplied_headers_and_functions(self):
        paths = sorted(CASES.glob("supplied/*.c"))
        self.assertGreater(len(paths), 3)
        for path in paths:
            for compiler in ("gcc", "clang"):
                with self.subTest(path.name, compiler=compiler):
                    self.hold_against_marks(path.read_bytes(), compiler)

    def test_they_are_named_and_give_way(self):
        self.lay_out({"a.c": '#include <conio.h>\nint main(void) { clrscr(); system("cls"); }\n'})
        self.assertIn('supplied what this system lacks: conio.h, system("cls"), clrscr.',
                      self.record("p").err)
        self.lay_out({"conio.h": '#include <stdio.h>\nvoid clrscr(void) { puts("own"); }\n'})
        self.assertEqual(self.record("p").out, "own\n")
