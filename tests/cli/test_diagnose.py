"""heapgrid-cli diagnose."""
import json
import re

from harness import CliTest

OVERFLOW = """#include <stdio.h>
#include <stdlib.h>
int main(void) {
  int n, *a = malloc(2 * sizeof *a);
  scanf("%d", &n);
  printf("got %d", n);
  a[n] = 1;
  free(a);
  return 3;
}
"""


class Diagnose(CliTest):
    def test_a_finding_has_its_place_its_line_and_its_values(self):
        self.write("a.c", OVERFLOW)
        result = self.cli("diagnose", "a.c", text="2\n", status=1)
        self.assertEqual(result.out, "got 2")
        self.assertRegex(result.err, r"\A\na\.c:7: overflow: Line 7 writes a\[2\], past the end.*\n"
                                     r"    7 \|   a\[n\] = 1;\n      \|     n = 2\n")
        self.assertEqual(len(re.findall(r"(?m)^[^: ]+:\d+:", result.err)), 1)

    def test_no_findings_is_0_whatever_the_program_returns(self):
        self.write("a.c", OVERFLOW)
        self.assertIn("status 3. There are no findings", self.cli("diagnose", "a.c", text="1").err)

    def test_a_forgotten_return_is_no_all_clear(self):
        self.write("a.c", "int one(void) {}\nint main(void) { one(); }\n")
        self.assertRegex(self.cli("diagnose", "a.c").err, "(?s)a.c:1:.*warning.*may be a bug too")

    def test_the_calls_that_led_to_a_finding(self):
        self.write("a.c", "int get(int *p) { return *p; }\nint twice(int *p) {\nint n = 2;\n"
                          "return n * get(p);\n}\nint main(void) {\nreturn twice(0);\n}\n")
        self.assertIn("| get was called from line 4\n      | twice was called from line 7\n",
                      self.cli("diagnose", "a.c", status=1).err)

    def test_consequences_stand_under_their_cause(self):
        self.write("a.c", "int *p = malloc(4);\nfree(p);\np[0] = 1;\np[0] = 2;\n")
        self.assertRegex(self.cli("diagnose", "a.c", status=1).err,
                         r"(?s)a.c:3: .*\n1 more follows from it:\na.c:4: [^\n]*\n\n")

    def test_an_index_that_lands_by_another_block_is_blamed_on_its_own(self):
        self.write("a.c", "char *s = malloc(5);\nlong *a = calloc(4, sizeof *a);\nint i = -9;\n"
                          "a[i] = 1;\nfree(s);\nfree(a);\n")
        finding, = json.loads(self.cli("diagnose", "--json", "a.c", status=1).out)["findings"]
        self.assertIn("a[-9], before the start of its block", finding["message"])
        self.assertEqual(finding["allocated"], 2)

    def test_json_alone_is_on_stdout(self):
        self.write("a.c", OVERFLOW)
        state = json.loads(self.cli("diagnose", "--json", "a.c", text="2", status=1).out)
        self.assertEqual([state[key] for key in ("built", "complete", "status", "output")],
                         [True, True, 3, "got 2"])
        self.assertEqual([(each["kind"], each["line"]) for each in state["findings"]],
                         [("overflow", 7)])

    def test_what_does_not_build_is_2_and_has_no_list_of_findings(self):
        self.write("a.c", "int main(void) {\n  return x;\n}\n")
        state = json.loads(self.cli("diagnose", "--json", "a.c", status=2).out)
        self.assertEqual((state["built"], "findings" in state, state["diagnostics"][0]["line"]),
                         (False, False, 2))

    def test_a_folders_files_are_named_from_here(self):
        (self.folder / "work").mkdir()
        self.write("work/main.c", "void lose(void);\nint main(void) { lose(); }\n")
        self.write("work/b.c", "#include <stdlib.h>\nvoid lose(void) { malloc(4); }\n")
        self.assertRegex(self.cli("diagnose", "work", status=1).err, r"(?m)^work/b\.c:2: leak: ")
        self.write("work/b.c", "void lose(void) { x; }\n")
        self.assertRegex(self.cli("diagnose", "work", status=2).err, r"(?m)^work/b\.c:1:\d+: error")

    def test_colour_only_on_a_terminal_that_wants_it(self):
        self.write("a.c", "#include <stdlib.h>\nint main(void) { malloc(4); /* \033[2J */ }\n")
        for env, has_colour in (({}, True), ({"NO_COLOR": "1"}, False)):
            _, shown = self.cli_on_terminal("stderr", "diagnose", "a.c", status=1,
                                            env={"TERM": "xterm", "NO_COLOR": "", **env})
            self.assertEqual("\033[1;31mleak:" in shown, has_colour)
            self.assertNotIn("\033[2J", shown)

    def test_it_takes_arguments_and_keeps_a_recording(self):
        self.write("a.c", "#include <stdlib.h>\nint main(int n, char **v) { malloc(atoi(v[1])); }")
        self.cli("diagnose", "a.c", "-o", "a.rec", "--", "12", status=1)
        self.assertIn("12 bytes", self.cli("run", "a.rec", status=1).out)
        self.assert_rejected("would overwrite", "diagnose", "a.c", "-o", "a.c")
