"""A command in the window: recording it, its sites, its peak, and address by time."""

import subprocess

from case import WindowCase
from driver import EXAMPLES

FAMILY = EXAMPLES.parent.parent / "tests" / "cases" / "preloaded" / "family.c"


class Recording(WindowCase):
    def test_record_light_a_site_go_to_the_peak_and_save(self):
        program = self.write("family", "")
        subprocess.run(["gcc", "-w", "-g", "-fno-builtin", FAMILY, "-o", program], check=True)
        window = self.start()
        window.key("ctrl+shift+r")
        window.focus("^Record a Program$")
        window.type(str(program))
        window.key("Return")
        window.focus("• family.rec")
        self.expect_in(lambda: "".join(self.rows("Call Sites")), "family.c:18) 10 480 480 480")
        plain = self.picture().tobytes()
        window.click(next(row for row in window.all("table cell") if "c:18" in row.name))
        self.expect_in(self.message, "The blocks of lose_a_list")
        self.expect(lambda: self.picture().tobytes() == plain, False)
        window.key("ctrl+p")
        self.expect_in(self.message, "This is the peak")
        window.key("ctrl+b", "Home", "Menu")
        window.activate("menu item", "Go to Its Allocation")
        self.expect_in(lambda: "".join(self.rows("Call Sites")), "family.c:18) 10 480 48 480")
        window.key("ctrl+s")
        self.choose_file("Save the Program", program.with_name("saved.rec"))
        self.expect_in(self.message, "Saved")
        self.assertIn("\ncommand ", program.with_name("saved.rec").read_text())

    def test_a_click_in_address_by_time_goes_to_its_step(self):
        window = self.open(self.write("a.heap", "heap 100\n" + "a = malloc(90)\nfree(a)\n" * 4))
        window.key("F7")
        window.click(window.part("image", "Address by Time"))
        self.expect(lambda: int(self.step()) in (3, 4), True)
        whole = self.picture("Address by Time").tobytes()
        window.key("ctrl+equal")
        self.expect(lambda: self.picture("Address by Time").tobytes() == whole, False)
        window.key("ctrl+0")
        self.expect(lambda: self.picture("Address by Time").tobytes() == whole, True)
