"""Practice and Predict: right and wrong answers, by pointer and by keyboard."""

from case import WindowCase
from driver import wait_for

PROGRAM = ("heap 10x10\na = malloc(20)\nb = malloc(5)\nc = malloc(6)\nd = malloc(9)\nfree(a)\n"
           "free(c)\npolicy best\nx = malloc(5)\nb = null\ngc()\n")
MARK_COLOURS = {(0x08, 0x7a, 0x4c): "right", (0xc4, 0x22, 0x1f): "wrong",
                (0x9a, 0x5b, 0x00): "brown"}


class Practice(WindowCase):
    def question(self):
        return next(label.name for label in self.window.all("label")
                    if label.description == "Question")

    def marks(self):
        """The colours of the rings in the grid. The numbered dots are brown too, but small."""
        picture = self.picture()
        return {MARK_COLOURS[colour] for count, colour in picture.getcolors(1 << 24)
                if colour in MARK_COLOURS and count > 900}

    def test_wrongly_then_rightly(self):
        window = self.start()
        window.key("alt+4")
        question = "Next comes x = malloc(8). Which hole does First Fit take?"
        self.expect(self.question, question)
        self.locate_cells()
        self.assertEqual(self.marks(), set())
        window.click_at(*self.cell(57))
        self.expect_in(self.message, "Not quite. That is where Best Fit would go. First fit stops")
        window.find("label", "0 of 1")
        self.expect(self.marks, {"right", "wrong"})
        self.assertEqual(self.question(), question)
        window.press("Heap Before")
        self.expect(lambda: self.look(17), ["free"])
        self.assertIn("Not quite.", self.message())
        window.press("Next Question")
        self.expect_in(self.question, "Which hole does Next Fit take?")
        self.expect(self.marks, set())
        window.key(*["Down"] * 10, "Return")
        self.expect_in(self.message, "Right. Next Fit examined 1 hole")
        window.find("label", "1 of 2")

        window.click(window.find("radio button", "Boundary Tags"))
        self.expect_in(self.question, "Next comes free(f). Choose all the holes that merge")
        self.expect(self.marks, {"brown"})
        window.press("Show Me")
        self.expect_in(self.message, "merged with the holes on both sides")
        window.press("Next Question")
        window.press("Next Question")
        self.expect_in(self.question, "What number will its header hold")
        window.key("7", "Return")
        self.expect_in(self.message, "Not quite. The block has")
        window.find("label", "0 of 1")

        window.press("Worksheet")
        window.activate("menu item", "GIFT for Moodle…")
        sheet = self.write("unused", "").with_name("quiz.gift")
        self.choose_file("Save the Worksheet", sheet)
        wait_for(sheet.exists, "the worksheet")
        self.expect_in(sheet.read_text, "{#128:0####")

    def test_predict(self):
        window = self.open(self.write("a.heap", PROGRAM))
        window.key("ctrl+d", "alt+Home", *["alt+Right"] * 7, "F4")
        self.expect(self.step, 7)
        window.key("alt+Right")
        self.expect_in(self.message, "x = malloc(5). Which hole does Best Fit take?")
        self.locate_cells()
        window.click_at(*self.cell(27))
        self.expect_in(self.message, "Right. Best Fit examined")
        window.key("alt+Right", "alt+Right")
        self.expect_in(self.message, "Choose all the blocks that the collector frees")
        self.assertEqual((self.look(20), self.figures()["Garbage"]), (["used"], "?"))
        window.click_at(*self.cell(22))
        window.click_at(*self.cell(35))
        window.press("Check Answer")
        self.expect_in(self.message, "The block at 31 stays: d leads to it.")

        window.key("F11", "Home", *["Page_Down"] * 3)
        self.expect_in(self.message, "b = malloc(5). Which hole")
        window.key("End", "Left", "Right", "Return")
        self.expect_in(self.message, "Right. First Fit")
        window.key("Escape")
        self.assertEqual(self.program(), PROGRAM)
