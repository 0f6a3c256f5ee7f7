"""A command in the window: recording it, its sites, its peak, and address by time."""

import subprocess

from case import WindowCase
from driver import EXAMPLES, extents, wait_for

CASES = EXAMPLES.parent.parent / "tests" / "cases"
FAMILY = CASES / "preloaded" / "family.c"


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
        self.expect_in(lambda: "".join(self.rows("Call Sites")), "family.c:18) 480 10 480 480 480")
        plain = self.picture().tobytes()
        window.click(next(row for row in window.all("table cell") if "c:18" in row.name))
        self.expect_in(self.message, "The blocks of lose_a_list")
        self.expect(lambda: self.picture().tobytes() == plain, False)
        window.key("ctrl+p")
        self.expect_in(self.message, "This is the peak")
        window.key("ctrl+b", "Home", "Menu")
        window.activate("menu item", "Go to Its Allocation")
        self.expect_in(lambda: "".join(self.rows("Call Sites")), "family.c:18) 480 10 480 48 480")
        window.key("ctrl+s")
        self.choose_file("Save the Program", program.with_name("saved.rec"))
        self.expect_in(self.message, "Saved")
        self.assertTrue(program.with_name("saved.rec").read_bytes()
                        .startswith(b"heapgrid-recording 4 packed\n"))

    def open_stacks(self):
        window = self.start(CASES / "recordings" / "version-4-packed.rec", wait=False)
        self.expect_in(self.message, "This is the peak: 100,300 bytes")
        return window

    def site(self, text):
        return wait_for(lambda: [cell for cell in self.window.all("table cell")
                                 if text in cell.name], text)[0]

    def sites(self):
        return [row.split(" (")[0].strip() for row in self.rows("Call Sites")]

    def test_a_site_opens_into_its_callers_and_top_down(self):
        window = self.open_stacks()
        self.expect(self.sites, ["▸ load_all", "▸ grab"])
        x, y, _, height = extents(self.site("grab ("))
        window.click_at(x + 10, y + height // 2)
        self.expect(lambda: self.sites()[:4], ["▸ load_all", "▾ grab", "▾ buf_new", "▸ login"])
        window.click(self.site("login ("))
        self.expect_in(self.message, "login (wrapped.c:16) are lit: 3 blocks with 300 bytes")
        window.key("Down")
        self.expect_in(self.message, "churn (wrapped.c:36) are lit: 1 block with 400 bytes. It had")
        window.click(window.find("check box", "Top Down"))
        self.expect(self.sites, ["▸ main"] * 4)
        window.click(self.site("main (wrapped.c:44)"))
        self.expect_in(self.message, "100 blocks")
        window.key("Return")
        self.expect(lambda: self.sites()[:2], ["▾ main", "load_all"])
        window.click(window.find("page tab", "Findings (2)"))
        self.expect(lambda: sum("called from log" in label.name
                                for label in window.all("label")), 2)

    def test_it_is_exported_as_a_web_page_that_opens_at_this_step(self):
        self.open_stacks()
        page = self.write("other", "").with_name("a.html")
        self.menu("Export Web Page…")
        self.choose_file("Export a Web Page", page)
        self.expect_in(self.message, "Saved")
        self.assertIn('"openingStep":103,', page.read_text())

    def test_dragging_over_the_timeline_lights_what_is_left(self):
        window = self.open_stacks()
        x, y, width, height = extents(window.part("image", "Chart of the steps"))
        window.drag((x + width * 0.1, y + height / 2), (x + width - 1, y + height / 2))
        self.expect_in(self.message, "to 1205 allocate, 1 block with 50 bytes is still live")
        self.expect(self.sites, ["▸ grab", "▸ load_all"])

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
