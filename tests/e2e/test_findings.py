"""The list of findings: folding, links to lines, and the compiler's errors and warnings."""

from case import WindowCase
from driver import extents

STALE = """int *p = malloc(sizeof *p);
free(p);
*p = 1;
*p = 2;
*p = 3;
"""


class Findings(WindowCase):
    def run_c(self, source, message):
        window = self.open(self.write("a.c", source), wait=False)
        window.press("Run")
        self.expect_in(self.message, message)
        return window

    def listed(self):
        return [row.name for findings in self.window.all("list", "Findings") for row in findings
                if row.name]

    def test_what_follows_from_a_finding_is_folded_beneath_it(self):
        window = self.run_c(STALE, "The program ended")
        self.expect(self.listed, ["Use after free, line 3", "2 more follow from it"])
        window.click(window.find("list item", "2 more follow from it"))
        self.expect(lambda: self.listed()[2:], ["Use after free, line 4", "Use after free, line 5"])

    def test_a_line_in_a_message_leads_to_its_step(self):
        window = self.run_c("int *p = malloc(4);\nfree(p);\nfree(p);\n", "Line 3 frees p again")
        body = next(label for label in window.all("label", under=window.find("list", "Findings"))
                    if label.name.startswith("Line 3 frees"))
        x, y, _, height = extents(body)
        # As far in as the sentence before it is long.
        window.click_at(x + 150, y + min(height / 2, 8))
        self.expect_in(self.message, "Line 2 frees")

    def test_every_error_and_warning_is_listed_and_counted(self):
        window = self.run_c("int *p = 5;\nint a = b;\nint c = d;\n", "It could not be run")
        self.expect(self.listed, ["Warning, line 1", "Error, line 2", "Error, line 3"])
        window.find("label", "Compiler: 2 errors and 1 warning")

    def test_with_none_it_says_what_was_checked(self):
        window = self.run_c("free(malloc(1));\n", "There are no findings")
        self.expect_in(lambda: " ".join(label.name for label in window.all("label")),
                       "Not checked: lines that")
