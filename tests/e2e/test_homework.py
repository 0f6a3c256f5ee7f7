"""An exercise as a book sets it, and the allocators of the same chapters."""

import subprocess

from case import WindowCase
from driver import EXAMPLES, extents


class Homework(WindowCase):
    def answers(self):
        names = [label.name for label in self.window.part("panel", "Answer Table")]
        return [names[i:i + 5] for i in range(0, len(names), 5)]

    def test_two_lists_give_the_answer_table(self):
        window = self.start()
        window.key("ctrl+n")
        window.focus("New Heap")
        dialog = window.find("frame", "New Heap")
        window.key("Down", "Down", "Down")
        # Tab passes over a field that has not been laid out yet.
        self.expect(lambda: extents(window.find("text", "Sizes", dialog))[2] > 50, True)
        window.key("Tab", "Return")
        window.find("label", "Sizes: expected sizes, such as 100K 500K 200K", dialog)
        window.type("100K, 500K, 200K, 300K and 600K")
        window.key("Tab")
        window.type("212K 417K 112K 426K")
        window.key("Return")
        self.expect_in(self.program, "holes 100K 500K 200K 300K 600K\nP1 = malloc(212K)\n")
        self.assertEqual(self.step(), 0)
        window.focus()
        window.click(window.find("page tab", "Compare"))
        self.expect(lambda: [row[2] for row in self.answers()],
                    ["Best Fit", "hole 4 (300K), 88K left", "hole 2 (500K), 83K left",
                     "hole 3 (200K), 88K left", "hole 5 (600K), 174K left"])
        self.assertEqual(self.answers()[4][:2], ["P4: 426K", "must wait"])
        window.press("Layouts")
        self.expect(lambda: self.answers()[0][4], "Buddy System")

    def test_a_click_writes_the_unit_and_untangles_the_line(self):
        window = self.open(self.write("a.heap", "heap 1M; a = malloc(4K) /* first */\n"))
        self.allocate("b:212K")
        self.expect(self.program, "heap 1M\na = malloc(4K)  # first\nb = malloc(212K)\n")
        self.expect(self.symbols, ["a 0 4K", "b 4K 212K"])
        self.menu("Addresses in Hex", role="check menu item")
        self.expect(self.symbols, ["a 0x0 4K", "b 0x1000 212K"])
        window.key("ctrl+z")
        self.expect(self.program, "heap 1M; a = malloc(4K) /* first */\n")

    def test_holes_are_grouped_by_class(self):
        window = self.open(EXAMPLES / "segregated.heap")
        window.click(window.find("page tab", "Hole List"))
        self.expect(lambda: self.rows("Hole List"),
                    ["9–16 4 16", "17–32 36 32", "33–64 148 48", "257–512 212 304"])

    def test_comments_are_translated(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", self.home / "de_DE.UTF-8"],
                       check=True)
        window = self.start(env={"LOCPATH": str(self.home), "LC_ALL": "de_DE.UTF-8"}, wait=False)
        window.press("Beispiele")
        window.find("menu item", "Allokatoren").queryAction().doAction(0)
        window.activate("menu item", "Buddy-System")
        text = window.part("text", "Programm").queryText()
        self.expect_in(lambda: text.getText(0, -1), "# Das Buddy-System.\n# ")
