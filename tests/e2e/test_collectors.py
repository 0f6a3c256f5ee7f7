"""Collectors in the window: stepping through phases, the menu, presenting, and Compare."""

from case import WindowCase

PROGRAM = "heap 10x10\na = malloc(10)\ng = malloc(7)\na.n = malloc(5)\ng = null\ngc()\n"


class Collectors(WindowCase):
    def test_phases_both_ways_then_another_collector(self):
        window = self.open(self.write("a.heap", PROGRAM))
        window.key("alt+Left")
        self.expect_in(self.message, "The sweep walks the heap, and frees 1 white block")
        self.assertEqual(self.figures()["Garbage"], "0")
        window.key("alt+Left", "alt+Left")
        self.expect_in(self.message, "“a(0)” turns black, and its fields turn “a.n(17)” grey")
        self.assertEqual((self.step(), self.figures()["Garbage"]), (5, "7"))
        window.key("alt+Left", "alt+Left")
        self.expect(self.step, 4)

        window.press("Collector")
        window.activate("radio menu item", "Copying")
        self.expect_in(self.program, "heap 10x10\ncollector copy\n")
        window.key("ctrl+d", "F11", "Right", "Right")
        window.find("label", "Roots:  a → 50,  g → null")
        window.find("label", "Step 5 of 5  ·  Copying  ·  gc()")
        self.expect_in(self.message, "The root “a(0)” is copied to 50")
        window.key("Escape", "alt+End", "alt+2")
        window.press("Collectors")
        window.find("label", "Bytes moved")
        window.find("label", "15")

    def test_run_gc_plays_its_phases(self):
        window = self.open(self.write("a.heap", PROGRAM.removesuffix("gc()\n")),
                           settings={"animation-speed": 0.5})
        window.key("ctrl+g")
        self.expect_in(self.message, "Work list")
        self.expect_in(self.message, "7 bytes recovered")
