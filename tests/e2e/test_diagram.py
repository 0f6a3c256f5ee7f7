"""The diagram in the window: stepping by calls, selecting, searching, presenting and exporting."""

from case import WindowCase
from driver import EXAMPLES, extents, text_of

TWICE = """#include <stdlib.h>
struct node { int key; struct node *next; };
struct node *make(int key) {
  struct node *n = calloc(1, sizeof *n);
  n->key = key;
  return n;
}
int main(void) {
  struct node *list = make(7);
  list->next = make(8);
  list->next = NULL;
  free(list);
  free(list);
}
"""
CHANGED = (0xff, 0xdf, 0x70)


class Diagram(WindowCase):
    def run_c(self, source=TWICE, **options):
        window = self.open(self.write("a.c", source), wait=False, **options)
        window.press("Run")
        self.expect_in(self.message, "The program ended")
        return window

    def press(self, key, message):
        self.window.key(key)
        self.expect_in(self.message, message)

    def highlighted(self):
        """The place of a cell that the step has changed; None if there is none."""
        picture = self.picture("Diagram")
        pixels = list(picture.getdata())
        if CHANGED not in pixels:
            return None
        x, y, _, _ = extents(self.window.part("image", "Diagram"))
        down, across = divmod(pixels.index(CHANGED), picture.width)
        return x + across + 4, y + down + 4

    def test_run_opens_at_the_first_finding_and_the_arrow_keys_step(self):
        window = self.run_c()
        self.assertRegex(self.message(), "^Line 11 overwrites")
        self.assertEqual(window.all("radio button", "Best Fit"), [])
        self.press("Left", "list->next now points to the node whose key is 8.")
        self.press("Up", "Line 10 calls make.")
        self.press("Right", "make is called with key = 8.")
        self.expect_in(self.diagram, "make()\nkey = 8")
        self.press("shift+Down", "list->next now points")
        self.press("Left", "make returns a pointer to the node whose key is 8.")
        self.press("shift+Up", "Line 10 calls make.")
        window.press("Step Over")
        self.expect_in(self.message, "list->next now points")
        window.press("Next Finding")
        self.expect_in(self.message, "Line 11 overwrites")
        self.press("ctrl+j", "Line 13 frees list again")

    def test_without_a_finding_it_opens_at_the_first_line(self):
        self.run_c("int main(void) {\n  int x = 1;\n  x++;\n}\n")
        self.assertRegex(self.message(), r"^x starts as 1\. .* There are no findings\.$")

    def test_a_cell_leads_to_its_last_write_and_to_its_block_in_the_grid(self):
        window = self.run_c()
        self.expect(lambda: self.highlighted() is not None, True)
        window.click_at(*self.highlighted())
        self.expect_in(self.diagram, "next of the node whose key is 7 = NULL")
        window.press("Last Written")
        self.expect_in(self.message, "list->next now points")
        window.key("Return")
        self.expect_in(self.diagram, "key of the node whose key is 8 = 8\nint, 4 bytes\n"
                                     "Allocated at line 4")
        self.press("w", "n->key becomes 8.")
        window.key("ctrl+d")
        self.expect_in(self.selection, "16 bytes, from 16 to 31")
        window.key("Home", "ctrl+d")
        self.expect_in(self.diagram, "the node whose key is 7")

    def test_a_fold_opens_by_keyboard_and_the_camera_moves(self):
        window = self.run_c("int many[100] = {1, 2, 3};\nmany[0]++;\n")
        window.key("ctrl+Down", *["ctrl+Right"] * 3)
        self.expect_in(self.diagram, "folded away")
        window.key("Return")
        self.expect_in(self.diagram, "many[3] = 0")
        before = self.picture("Diagram").tobytes()
        window.key("plus")
        self.expect(lambda: self.picture("Diagram").tobytes() != before, True)

    def marks_a_line(self):
        x, y, width, height = extents(self.window.part("text", "Program"))
        strip = self.window.screenshot().crop((x + width - 30, y, x + width - 29, y + height))
        return sum(blue - red > 20 for red, _, blue in strip.getdata()) > 8

    def test_a_short_source_is_in_view(self):
        self.run_c()
        self.expect(self.marks_a_line, True)

    def test_the_source_follows_the_step_through_a_long_file(self):
        filler = ("// " + "a comment that is long enough to wrap " * 3 + "\n") * 300
        self.run_c(f"int seven(void) {{\n  return 7;\n}}\n{filler}"
                   "int main(void) {\n  seven();\n}\n")
        for key, message in (("Right", "seven is called"), ("End", "main returns")):
            self.press(key, message)
            self.expect(self.marks_a_line, True)

    def test_search_presentation_and_export(self):
        window = self.run_c()
        window.key("ctrl+f")
        window.type("free")
        window.find("label", "2 matches")
        window.key("Escape", "ctrl+b", "ctrl+e")
        self.choose_file("Export the Picture", self.home / "list.svg")
        self.expect_in(self.message, "Saved")
        self.assertIn("<svg", (self.home / "list.svg").read_text())
        window.key("F11")
        self.expect(lambda: window.all("push button", "Run"), [])
        self.assertIn("make(7)", text_of(window.find("text", "Program")))
        window.find("image", "Diagram")
        window.key("Escape")

    def test_a_program_with_fields_opens_with_it_and_shows_the_phases(self):
        window = self.open(EXAMPLES / "mark-sweep.heap", settings={"animation-speed": 2.0})
        window.find("image", "Diagram")
        window.key("ctrl+b", "Left", "Left")
        self.expect(lambda: list(self.picture("Diagram").getdata()).count((11, 12, 14)) > 500, True)
        self.quit()
        self.open(EXAMPLES / "demo.heap")
        self.assertEqual(self.window.all("push button", "Diagram"), [])

    def test_a_collectors_question_is_answered_in_it(self):
        window = self.open(self.write("a.heap", "heap 10x10\na = malloc(5)\na.next = malloc(6)\n"
                                                "a.next = null\ngc()\n"))
        window.key("alt+Home", *["alt+Right"] * 3, "F4", "alt+Right")
        self.expect_in(self.message, "Choose all the blocks that the collector frees")
        window.key("Down", *["Right"] * 4)
        self.expect_in(self.diagram, "of the block at 5")
        self.assertNotIn("Lost", self.diagram())
        window.key("space", "Return")
        self.expect_in(self.message, "Right.")
