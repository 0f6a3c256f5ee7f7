"""What the window says is true, stays in sight, and stays put."""

import subprocess

from case import DEMO, SANITIZED, WindowCase
from driver import extents, wait_for


class Guidance(WindowCase):
    def test_controls_and_figures_appear_with_their_meaning(self):
        def buttons():
            return {button.name for button in window.all("push button")}

        window = self.start()
        self.expect(self.figures, {"Used": "0", "Free": "100", "Garbage": "0"})
        self.assertLessEqual({"Allocate", "Re-allocate", "Free", "Null", "Run GC"}, buttons())
        self.assertFalse({"Compact", "Undo", "Play", "Zoom In", "Grid"} & buttons())
        self.allocate("a:5")
        self.allocate("b:5")
        self.expect(lambda: {"Undo", "Play", "Grid", "Compact"} - buttons(), {"Compact"})
        window.fill(window.part("text", "Name"), "a")
        window.press("Free")
        self.expect_in(buttons, "Compact")
        window.find("page tab", "Hole List")
        self.assertEqual(self.figures()["Holes"], "2")
        window.key("alt+Left", "ctrl+plus")
        self.expect_in(buttons, "Zoom In")
        self.assertIn("Compact", buttons())

    def test_the_menu_leads_to_the_manual(self):
        window = self.start()
        self.menu("Help", "Manual")
        manual = window.find("frame", "Manual")
        window.find("label", "Allocate and free", manual)
        window.find("list", "Contents", manual).querySelection().selectChild(1)
        window.find("label", "Given holes and fixed partitions", manual)
        window.focus("^Manual$")
        window.key("Escape")
        wait_for(lambda: not window.is_open("^Manual$"), "the manual to close")

    def test_the_program_pane_shows_its_text_however_it_comes_into_view(self):
        def first_line_is_drawn():
            x, y, width, _ = extents(self.window.find("text", "Program"))
            line = self.window.screenshot().crop((x + 40, y + 26, x + width // 2, y + 60))
            return len(set(line.getdata())) > 10

        for _ in range(3):
            self.open(DEMO, 10, 10)
            wait_for(first_line_is_drawn, "the first lines")
            self.window.key("F9")
            self.quit()
            self.open(DEMO, 10, 10).key("F9")
            wait_for(first_line_is_drawn, "the first lines")
            self.quit()

    def test_a_long_message_moves_nothing_and_no_hint_covers_it(self):
        text = "layout tags\nx = malloc(8)\ny = x\nz = malloc(8)\nrealloc(x, 30)\n"
        window = self.open(self.write("t.heap", text),
                           settings={"window-width": 1024, "window-height": 640})
        self.expect_in(self.message, "dangles. No heap size is given, so it is 100 bytes.")
        grid = extents(window.part("image", "Heap grid"))
        window.key("alt+Home")
        self.expect(self.step, 0)
        self.assertEqual(extents(window.part("image", "Heap grid")), grid)

        _, top, _, height = extents(window.part("status bar", "Message"))
        for button, text in [("Allocate", "Give the name a new block"), ("Play", "Play")]:
            x, y, _, _ = extents(window.find("push button", button))
            window.move(x + 5, y + 5)
            hint = window.find("label", text)
            _, y, _, tall = wait_for(lambda: extents(hint)[3] and extents(hint), "the hint")
            self.assertTrue(y + tall <= top or y >= top + height - 6, (y, tall, top, height))

    def test_a_trace_claims_nothing_about_reachability(self):
        window = self.open(self.write("t.rep", "a 0 10\na 1 20000\na 2 30\na 3 5\nf 0\nf 3\n"))
        self.assertEqual(list(self.figures().items())[:2],
                         [("Wasted", "0.1%"), ("Never freed", "20,030")])
        self.assertNotIn("Garbage", self.figures())
        self.assertEqual(window.all("push button", "Run GC") + window.all("push button", "Null"),
                         [])
        for order in (["p2", "p1"], ["p1", "p2"]):
            window.click(window.find("label", "Bytes", window.part("tree table", "Symbol Table")))
            self.expect(lambda: [row.split()[0] for row in self.symbols()], order + ["p0", "p3"])
        window.key("alt+Home")
        self.expect(lambda: self.figures()["Used"], "0")
        self.assertEqual(self.figures()["Never freed"], "20,030")

    def test_reference_and_completion(self):
        window = self.start()
        window.key("F2")
        window.find("label", "Frees the blocks that no name reaches")
        window.focus("Statement Reference")
        window.key("Escape")
        window.focus()
        window.click(window.part("text", "Program"))
        window.type("x = mal")
        window.find("label", "malloc(")
        window.key("Down", "Return")
        self.expect(self.program, "heap 10x10\nx = malloc(")
        for line in ("4)", "free(x)"):
            window.type(line)
            window.key("Return")
        self.expect(self.program, "heap 10x10\nx = malloc(4)\nfree(x)\n")

    def test_it_starts_without_proc(self):
        hidden = ["unshare", "-m", "sh", "-c", 'mount -t tmpfs none /proc && exec "$0" "$@"']
        if SANITIZED or subprocess.run([*hidden, "true"], capture_output=True).returncode:
            self.skipTest("/proc cannot be hidden here")
        self.open(DEMO, wrapper=hidden)
        self.expect(self.step, 8)
