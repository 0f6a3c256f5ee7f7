"""Compare, Study, export, presentation and accessibility."""

import pyatspi
from PIL import Image

from case import DEMO, WindowCase
from driver import EXAMPLES, descendants, extents, wait_for

FIRST_FIT_BLUE = (0x00, 0x72, 0xb2)
HINT = "Point at a mark for its values. Click it to watch that run."


class Compare(WindowCase):
    def table(self):
        names = [label.name for label in self.window.part("panel", "Comparison")][5:]
        return {names[i]: names[i + 1:i + 6] for i in range(0, len(names), 6)}

    def test_table_jump_and_export(self):
        window = self.open(DEMO)
        window.click(window.find("page tab", "Compare"))
        self.expect(lambda: self.table()["Worst Fit"], ["0", "39", "76.9%", "12.9%", "9"])
        self.assertEqual(self.table()["First Fit"], ["0", "36", "83.3%", "8.6%", "7"])
        window.press("First Step")
        self.expect(lambda: self.table()["Worst Fit"], ["0", "0", "0.0%", "0.0%", "0"])
        empty = self.picture("The heap under each policy")
        window.press("Go to First Difference")
        self.expect(self.step, 7)
        self.expect(lambda: self.picture("The heap under each policy") != empty, True)
        self.menu("Export Picture", "As SVG…")
        self.choose_file("Export", self.home / "four")
        self.expect_in(self.message, "Saved")
        self.assertIn("<svg", (self.home / "four.svg").read_text())

    def test_a_long_comparison_can_be_cancelled(self):
        trace = self.home / "long.rep"
        trace.write_text("".join(f"a {i} {i % 200 + 1}\n" for i in range(1000000)))
        window = self.open(trace)
        window.key("alt+2")
        window.find("push button", "Cancel").queryAction().doAction(0)
        window.find("label", "The comparison was cancelled.")
        window.press("Compare Again")
        window.find("label", "Comparing…")

    def test_it_follows_the_program(self):
        window = self.start()
        window.key("alt+2")
        window.find("label", "All the policies place every block alike.")
        self.example("Allocation", "One Request, Four Policies")
        window.find("label", "The policies first differ at step 15.")
        self.assertEqual(self.step(), 14)


class Study(WindowCase):
    def status(self):
        chart = self.window.part("image", "Charts of the study")
        chart.clear_cache()
        return chart.description

    def test_hover_export_and_open_a_point(self):
        window = self.start()
        window.click(window.find("page tab", "Study"))
        self.expect(self.status, HINT)
        window.fill(window.find("text", "Steps"), "50")
        window.fill(window.find("text", "Mean requests (words)"), "150,250")
        window.key("Return")
        self.expect(self.status, HINT)
        window.key("ctrl+e")
        self.choose_file("Export", self.home / "charts.png")
        self.expect_in(self.message, "Saved")
        with Image.open(self.home / "charts.png") as exported:
            self.assertIn(FIRST_FIT_BLUE, exported.convert("RGB").getdata())

        def rightmost_first_fit_mark():
            chart = self.picture("Charts of the study")
            return max(((i % chart.width, i // chart.width) for i, color
                        in enumerate(chart.getdata()) if color == FIRST_FIT_BLUE), default=None)

        left, top, _, _ = extents(window.part("image", "Charts of the study"))
        x, y = wait_for(rightmost_first_fit_mark, "the line")
        window.move(left + x - 4, top + y)
        self.expect_in(self.status, "First Fit, mean 250: utilization")
        window.click_at(left + x - 4, top + y)
        self.expect(window.title, "study-first-250-40.heap – Heapgrid")
        self.expect_in(self.program, "heap 8000\nlayout tags\np1 = malloc(")
        self.assertEqual(self.program().count("\nfree("), 50)

    def test_refusing_and_cancelling(self):
        window = self.start()
        window.key("alt+3")
        self.expect(self.status, HINT)
        window.fill(window.find("text", "Heap (words)"), "10")
        window.press("Run Study")
        self.expect_in(self.status, "almost never drawn")
        window.fill(window.find("text", "Heap (words)"), "2000")
        window.fill(window.find("text", "Steps"), "900000000")
        window.press("Run Study")
        window.press("Cancel")
        self.expect(self.status, "The study was cancelled.")
        window.fill(window.find("text", "Steps"), "10")
        window.press("Run Study")
        self.expect(self.status, HINT)


class Access(WindowCase):
    CONTROLS = {"push button", "toggle button", "radio button", "check box", "text", "spin button",
                "slider", "combo box", "page tab", "tree table", "image", "menu item"}

    def test_every_control_has_a_name(self):
        window = self.open(EXAMPLES / "dangling.heap")
        window.key("alt+3")
        window.find("label", HINT)
        window.key("ctrl+n")
        dialog = window.find("frame", "New Heap")
        window.find("push button", "Settings", dialog).queryAction().doAction(0)
        window.find("spin button", "align", dialog)
        controls = [node for node in descendants(window.app) if node.getRoleName() in self.CONTROLS
                    and node.getState().contains(pyatspi.STATE_FOCUSABLE)]
        self.assertGreater(len(controls), 50)
        self.assertEqual([(node.getRoleName(), node.parent.name) for node in controls
                          if not node.name or node.name.startswith(("Gtk", "Hg"))], [])
        window.find("push button", "Cancel", dialog).queryAction().doAction(0)

    def test_steps_and_selections_are_announced(self):
        window = self.open(DEMO)
        self.selection()
        self.message()
        heard = []

        def listen(event):
            heard.append(str(event.any_data))

        pyatspi.Registry.registerEventListener(listen, "object:property-change")
        self.addCleanup(pyatspi.Registry.deregisterEventListener, listen, "object:property-change")
        window.key("alt+Left", "ctrl+b", "Home")
        self.expect_in(lambda: " ".join(heard), "z could not grow in place")
        self.expect_in(lambda: " ".join(heard), "z\n3 bytes, from 0 to 2")

    def test_presentation(self):
        window = self.open(DEMO)
        grid = window.part("image", "Heap grid")
        message = window.part("status bar", "Message")
        grid_width, message_height = extents(grid)[2], extents(message)[3]
        window.key("F11")
        self.expect(lambda: extents(grid)[2] > grid_width * 1.5, True)
        self.assertGreater(extents(message)[3], message_height * 1.5)
        self.assertEqual(window.all("push button", "Allocate") + window.all("tree table"), [])
        window.key("Page_Up", "Left", "Right", "BackSpace", "space")
        window.find("label", "Step 7 of 8  ·  First Fit  ·  realloc(z, 3)")
        self.assertIn("z could not grow in place", self.message())
        self.assertEqual(window.title(), "demo.heap – Heapgrid")
        window.key("Escape")
        self.expect(lambda: extents(grid)[2], grid_width)

    def test_shortcuts_and_about(self):
        window = self.start()
        self.menu("Help", "Keyboard Shortcuts")
        window.find("label", "Move Between Blocks")
        window.focus("Shortcuts")
        window.key("Escape")
        window.focus()
        self.menu("Help", "About Heapgrid")
        window.find("label", "See how a memory allocator and a garbage collector work")
        window.focus("About")
        window.key("Escape")
