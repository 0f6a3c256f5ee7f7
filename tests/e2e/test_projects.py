"""A project in the window: opening, running, editing and saving its files."""

from case import WindowCase
from driver import text_of

FILES = {
    "Makefile": "$(shell touch \"$$HOME/make ran\")\n"
                "demo: src/main.c src/twice.c\n\tcc -Iinc -DSTART=4 -o $@ $^\n",
    "inc/twice.h": "#define FACTOR 2\nint twice(int n);\n",
    "src/twice.c": '#include "twice.h"\nint twice(int n) {\n  return FACTOR * n;\n}\n',
    "src/main.c": '#include <stdio.h>\n#include "twice.h"\nint main(int argc, char **argv) {\n'
                  '  printf("%d %s", twice(START), argc > 1 ? argv[1] : "-");\n}\n',
}


class Projects(WindowCase):
    def setUp(self):
        super().setUp()
        self.folder = self.home / "my проект"
        for name, text in FILES.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(text)

    def open_project(self, path, shown):
        window = self.start(path, wait=False)
        self.expect(lambda: shown in window.title(), True)
        return window

    def run_and_expect(self, output):
        self.window.key("ctrl+r")
        self.expect_in(self.message, "The program ended")
        self.window.key("alt+End")
        self.expect(self.terminal, output)

    def test_a_folder_runs_only_when_asked_and_keeps_its_arguments(self):
        window = self.open_project(self.folder, "main.c")
        window.fill(window.find("text", "Arguments"), "kept")
        self.assertFalse((self.home / "make ran").exists())
        self.run_and_expect("8 kept")
        self.assertTrue((self.home / "make ran").exists())
        self.quit()
        self.open_project(self.folder / "src" / "twice.c", "twice.c")
        self.run_and_expect("8 kept")

    def test_another_file_is_edited_run_watched_and_saved(self):
        window = self.open_project(self.folder / "src" / "main.c", "main.c")
        window.press("Source file")
        window.key("Down", "Return")
        header = window.find("text", "Other source file")
        self.expect_in(lambda: text_of(header), "FACTOR 2")
        window.click(header)
        window.key("ctrl+Home", "End")
        window.type("0")
        self.expect(lambda: window.title().startswith("•"), True)
        self.run_and_expect("80 -")
        self.assertEqual((self.folder / "inc/twice.h").read_text(), FILES["inc/twice.h"])
        window.key("ctrl+s")
        self.expect_in((self.folder / "inc/twice.h").read_text, "FACTOR 20")
        (self.folder / "src/twice.c").write_text("int twice(int n) { return n; }\n")
        self.expect_in(self.message, "“src/twice.c” was changed elsewhere")
        self.run_and_expect("4 -")

    def test_a_file_that_defines_what_is_missing_is_offered(self):
        self.write("seven.c", "int seven(void) { return 7; }\n")
        self.write("b.c", "int main(void) {}\n")
        window = self.open(self.write("a.c", "#include <stdio.h>\nint seven(void);\n"
                                             'int main(void) { printf("%d", seven()); }\n'),
                           wait=False)
        window.press("Run")
        self.expect_in(self.message, "seven is defined in seven.c")
        window.press("Add seven.c and Run")
        self.expect_in(self.message, "The program ended")
        window.key("alt+End")
        self.expect(self.terminal, "7")
