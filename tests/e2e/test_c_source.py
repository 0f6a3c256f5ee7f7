"""C in the window: pasting, running, findings, mending, stopping and recordings."""

import subprocess

from case import WindowCase
from driver import BUILD, EXAMPLES, LIMITS, extents, text_of

LIST = ("struct node { int value; struct node *next; };",
        "struct node *list = calloc(1, sizeof *list);",
        "list->next = calloc(1, sizeof *list);",
        "list->value = 7;",
        'puts("built");',
        "free(list);")


class CSource(WindowCase):
    def open_c(self, path, **options):
        window = self.open(path, wait=False, **options)
        window.find("push button", "Run")
        return window

    def findings(self):
        return [row.name for findings in self.window.all("list", "Findings") for row in findings
                if row.name]

    def output(self):
        return self.terminal().removesuffix("\n")

    def paste(self, text):
        self.window.part("text", "Program").queryEditableText().insertText(
            len(self.program()), text, len(text))

    def test_pasted_cxx_runs_and_shows_a_vector(self):
        window = self.open(self.write("pasted.txt", "vector<int> v{4};\nv.push_back(5);\n"),
                           wait=False)
        window.press("Run")
        self.expect_in(self.message, "There are no findings")
        window.key("alt+Home", *["alt+Right"] * 3)
        self.expect_in(self.diagram, "v = {4, 5}")

    def test_the_panes_get_their_widths_back_after_call_sites(self):
        def widths():
            return [extents(window.part("text", "Program"))[2],
                    -extents(window.find("page tab", "Symbol Table"))[0]]

        window = self.open_c(EXAMPLES / "lost-tail.c",
                             settings={"window-width": 1024, "window-height": 640})
        window.key("ctrl+r")
        self.expect_in(self.message, "There is 1 finding")
        self.show("Grid")
        window.find("image", "Heap grid")
        before = widths()
        window.click(window.find("page tab", "Call Sites"))
        self.expect(lambda: widths()[0] < before[0] and widths()[1] > before[1], True)
        window.click(window.find("page tab", "Symbol Table"))
        self.expect(widths, before)

    def test_paste_run_step_to_the_leak_mend_and_run_again(self):
        window = self.start()
        self.paste("\n".join(LIST))
        self.expect_in(self.message, "This is C")
        window.press("Run")
        self.expect(self.findings, ["Leak, line 6"])
        self.assertEqual(self.program(), "\n".join(LIST))
        window.press("First Step")
        self.expect(self.output, "")
        window.key(*["alt+Right"] * 3)
        self.show("Grid")
        self.expect(self.symbols, ["main()" + 4 * " ", "argv not heap –", "list 0 16"])
        window.key("ctrl+b", "Home")
        self.expect_in(self.selection, "line 2, in main\nstruct node\nvalue = 7\n"
                                       "next → the node whose value is 0")
        window.click(window.find("list item", "Leak, line 6"))
        self.expect(self.message, "Line 6 frees the block that holds list->next, the only pointer "
                                  "to 1 block (16 bytes) allocated at line 3.")
        self.expect(self.output, "built")

        window.click(window.part("text", "Program"))
        window.key("ctrl+End", "Home")
        window.type("free(list->next); ")
        window.find("label", "Edited since it ran. Press Run.")
        window.key("ctrl+r")
        self.expect_in(self.message, "There are no findings.")

    def test_errors_are_the_compilers_and_opening_runs_nothing(self):
        window = self.open_c(self.write("a.c", 'fclose(fopen("ran", "w"));\nint *p = q;\n'))
        self.assertEqual(window.all("slider", "Timeline"), [])
        window.press("Run")
        self.expect_in(self.message, "It could not be run: ")
        self.assertRegex(self.message(), "undeclared")
        self.assertTrue(any(label.name.startswith("Line 2: ") for label in window.all("label")))
        self.assertFalse((self.home / "ran").exists())

    def test_stop_keeps_what_was_done(self):
        window = self.open_c(self.write("a.c", "#include <unistd.h>\nmalloc(1);\n"
                                               'fclose(fopen("ran", "w"));\npause();\n'))
        window.press("Run")
        self.expect((self.home / "ran").exists, True)
        window.press("Stop")
        self.expect_in(self.message, "the program was stopped")
        self.assertEqual(self.findings(), ["Leak, line 2"])

    def test_the_bytes_of_literals_are_run_and_saved_as_they_are(self):
        start = b'#include <string.h>\nprintf("%zu", strlen("'
        for literal, shown in ((b"n\xe3o\xa0\x81", "não\xa0"), ("a\u3000b".encode(), "a\u3000b")):
            path = self.home / "a.c"
            path.write_bytes(start + literal + b'"));\n')
            window = self.open_c(path)
            self.expect_in(self.program, shown)
            window.click(window.part("text", "Program"))
            window.key("ctrl+End")
            window.type(";")
            window.key("ctrl+r")
            self.expect_in(self.message, "The program ended")
            window.key("End")
            self.expect(self.output, "5")
            self.assertEqual(window.all("label", "Edited since it ran. Press Run."), [])
            window.key("ctrl+s")
            self.expect(path.read_bytes, start + literal + b'"));\n;')
            self.quit()

    def test_the_policy_is_live(self):
        window = self.open_c(self.write("a.c", "char *a = malloc(40), *b = malloc(1);\nfree(a);\n"
                                               "b = realloc(b, 2);\na = malloc(1);\nexit(0);\n"))
        window.press("Run")
        self.expect_in(self.message, "The program ended")
        self.show("Grid")
        window.key("alt+End")
        self.expect(lambda: self.symbols()[-2:], ["a 2 1", "b 0 2"])
        window.click(window.find("radio button", "Next Fit"))
        self.expect_in(self.program, "exit(0);\n")
        window.key("alt+Left")
        self.expect_in(self.message, "Next Fit examined")

    def test_arguments_input_and_other_files(self):
        self.write("b.c", "#include <string.h>\nchar *copy(char *s) {\n  return strdup(s);\n}\n")
        window = self.open_c(self.write("a.c", "char *copy(char *);\n"
                                               'printf("%s %c", copy(argv[1]), getchar());\n'))
        window.fill(window.find("text", "Arguments"), "'two words'")
        window.press("Input and Files")
        window.find("text", "Standard input").queryEditableText().setTextContents("x")
        others = window.find("text", "Other C files in its folder")
        others.queryEditableText().setTextContents("b.c")
        window.key("ctrl+r")
        self.expect_in(self.message, "The program ended")
        window.key("End")
        self.expect(self.output, "two words x")
        window.key("Home", "Right", "Right")
        self.expect_in(lambda: text_of(window.find("text", "Other source file")), "strdup(s)")
        window.find("label", "b.c")

    def test_every_file_on_the_command_line_is_used_or_mentioned(self):
        self.write("it's b.c", "int seven(void) { return 7; }\n")
        self.write("a.c", 'int seven(void);\nprintf("%d", seven());\n')
        window = self.start("a.c", "it's b.c", "notes.txt", wait=False)
        self.expect_in(self.message, "“notes.txt” is not used")
        window.press("Run")
        self.expect_in(self.message, "The program ended")
        window.key("End")
        self.expect(self.output, "7")

    def test_an_endless_loop_leads_with_why_and_keeps_its_variables(self):
        window = self.open_c(self.write("a.c", "char *p = malloc(4);\nwhile (p) {\n}\n"),
                             env={"HEAPGRID_LIMITS": LIMITS + ",compute=1"})
        window.press("Run")
        self.expect(self.findings, ["No end, line 2"])
        self.assertRegex(self.message(), "^Line 2 was still running when .* limit of 1 second")
        self.expect_in(self.diagram, "p → the block from line 1")

    def test_a_saved_recording_opens_without_a_compiler(self):
        window = self.open_c(EXAMPLES / "lost-tail.c")
        window.press("Run")
        self.expect(self.findings, ["Leak, line 21"])
        self.menu("Save Recording…")
        self.choose_file("Save the Recording", self.home / "tail")
        self.expect_in(self.message, "Saved")
        self.quit()
        self.open_c(self.home / "tail.rec", env={"CC": "missing"})
        self.expect(self.findings, ["Leak, line 21"])
        self.assertEqual(self.program(), (EXAMPLES / "lost-tail.c").read_text())
        self.window.press("Run")
        self.expect_in(self.message, "there is no C compiler")
        self.assertEqual(subprocess.run([BUILD / "heapgrid-cli", "run", self.home / "tail.rec"],
                                        capture_output=True).returncode, 1)
