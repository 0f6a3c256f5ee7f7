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
        self.expect(self.message, "This is the peak. The payloads take 128 bytes; 56 bytes lie "
                                  "between them, and 16 bytes after the last.")
