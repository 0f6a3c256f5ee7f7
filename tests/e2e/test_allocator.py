"""Checking an allocator in the window: the fault, the shrunk trace, and mending it elsewhere."""

from case import WindowCase
from driver import EXAMPLES


class Allocator(WindowCase):
    def test_find_the_fault_save_its_trace_mend_it_and_check_again(self):
        source = (EXAMPLES / "mm.c").read_text()
        trace = self.write("a.rep", "a 5 8\na 0 96\na 1 24\nf 5\na 6 8\nf 0\na 2 88\nf 1\n")
        self.write("Makefile", "CFLAGS = -O2\n")
        window = self.start(self.write("mm.c", source), trace, wait=False)
        self.expect_in(self.message, "This is an allocator")
        window.press("Check")
        self.expect_in(self.message, "p2 = malloc(88) wrote at 160, inside p1's payload (mm.c:29)")
        self.assertEqual(self.step(), 7)
        window.click(window.find("list item", "a.rep, shrunk"))
        self.expect(self.step, 4)
        at_fault = self.picture().tobytes()
        window.key("alt+Left")
        self.expect(self.message, "free(p0) wrote 32 bytes of bookkeeping.")
        self.expect(lambda: self.picture().tobytes() == at_fault, False)
        window.press("Save Shrunk Trace…")
        self.choose_file("Save the Shrunk Trace", self.home / "few.rep")
        self.expect_in(self.message, "Saved")
        self.assertIn("\nf 0\na 2 88\n", (self.home / "few.rep").read_text())
        self.write("mm.c", source.replace("rest < TAG", "rest < SMALLEST"))
        window.press("Check Again")
        self.expect(self.message, "This is the peak. The payloads take 128 bytes, their tags 48 "
                                  "bytes, their padding 8 bytes, and the holes between them 0 "
                                  "bytes. The other 16 bytes are growth that is not used at this "
                                  "step.")

    def test_go_to_the_step_that_began_the_trouble(self):
        window = self.start(self.write("mm.c", (EXAMPLES / "mm.c").read_text()), wait=False)
        self.expect_in(self.message, "This is an allocator")
        window.press("Check")
        self.expect_in(self.message, "inside p1's payload")
        window.press("Cause")
        self.expect(self.step, 14)
        self.expect_in(self.message, "has 16 bytes, but its tags and links need 32 bytes.")

    def test_a_folder_opens_at_its_allocator_whose_functions_can_be_chosen(self):
        (self.home / "lab").mkdir()
        self.write("lab/main.c", "int main(void) { return 0; }\n")
        self.write("lab/my_malloc.c", "".join(
            f"void *{fit}_malloc(long n) {{ n++; return 0; }}\nvoid {fit}_free(void *p) {{}}\n"
            for fit in ("ff", "bf")))
        window = self.start(self.home / "lab", wait=False)
        self.expect_in(self.message, "This is an allocator")
        window.press("Check")
        self.expect_in(self.message, "ff_malloc, bf_malloc")
        window.press("Options")
        window.find("text", "Its malloc").queryEditableText().setTextContents("bf_malloc")
        window.key("Escape")
        window.press("Check")
        self.expect_in(self.message, "returned null")
