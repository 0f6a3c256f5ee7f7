"""History, the program pane, and opening and saving."""

import shutil
import subprocess
import sys
from pathlib import Path

from case import DEMO, DEMO_SYMBOLS, WindowCase
from driver import EXAMPLES, extents, wait_for, xdotool


class History(WindowCase):
    def test_stepping(self):
        window = self.open(DEMO)
        self.expect(self.step, 8)
        window.press("Step Back")
        self.expect(self.symbols, ["x null –", "y 16 20", "z 0 3"])
        self.assertIn("z could not grow in place", self.message())
        window.press("First Step")
        self.expect(self.symbols, [])
        window.press("Step Forward")
        self.expect(self.symbols, ["x 0 5"])
        window.key("Page_Down")
        self.expect(self.step, 2)
        window.fill(window.part("spin button", "Step"), "6")
        window.key("Return")
        self.expect_in(self.message, "examined 3 holes")
        x, y, width, height = extents(window.part("slider", "Timeline"))
        window.click_at(x + width / 2, y + height / 2)
        self.expect(self.step, 4)
        line = window.part("text", "Program").queryText()
        x, y, _, _ = extents(window.part("text", "Program"))
        window.click_at(x + 12, y + 8 + 14 * 2.5)
        self.expect(self.step, 2)
        self.assertEqual(line.getNSelections(), 0)
        window.press("Last Step")
        self.expect(self.symbols, DEMO_SYMBOLS)
        window.key("alt+Left", "alt+Left")
        self.expect(self.step, 6)
        window.press("Play")
        self.expect(self.step, 8)
        window.find("push button", "Play")

    def test_acting_in_the_middle_keeps_later_steps_and_can_be_undone(self):
        window = self.open(DEMO)
        window.key("alt+Home", "alt+Right")
        self.expect(self.step, 1)
        self.allocate("m:7")
        self.expect_in(self.message, "7 later steps are kept")
        edited = DEMO.read_text().replace("(5)\n", "(5)\nm = malloc(7)\n")
        self.expect(self.program, edited)
        window.press("Undo")
        self.expect(self.program, DEMO.read_text())
        self.assertEqual((self.step(), window.title()), (1, "demo.heap – Heapgrid"))
        window.press("Redo")
        self.expect(self.program, edited)
        window.press("Last Step")
        self.expect(self.symbols, ["m 5 7"] + DEMO_SYMBOLS)

    def test_editing_reruns_and_keeps_the_last_good_picture(self):
        window = self.open(DEMO)
        window.click(window.part("text", "Program"))
        window.key("ctrl+End")
        window.type("w = malloc(")
        window.find("label", "Line 10: expected a size in bytes")
        self.assertEqual(self.symbols(), DEMO_SYMBOLS)
        window.press("Allocate")
        self.expect_in(self.message, "line 10 of the program must be mended first")
        window.click(window.part("text", "Program"))
        window.key("ctrl+End")
        window.type("4)")
        self.expect(self.symbols, ["w 12 4"] + DEMO_SYMBOLS)


class Files(WindowCase):
    def test_save_and_reopen(self):
        path = self.write("mine.heap", "1  # best fit\n# keep me\nx = malloc(5)")
        window = self.open(path)
        self.allocate('a "b" #:3')
        self.expect(self.symbols, ['a "b" # 5 3', "x 0 5"])
        self.assertEqual(path.read_text(), "1  # best fit\n# keep me\nx = malloc(5)")
        window.key("ctrl+s")
        self.expect_in(self.message, "Saved")
        self.assertRegex(path.read_text(), "# best fit\n# keep me\n")
        window.key("ctrl+shift+s")
        self.choose_file("Save the Program", self.home / "copy")
        self.expect(window.title, "copy.heap – Heapgrid")
        self.quit()

        window = self.start()
        window.press("Open")
        self.choose_file("Open a Program", self.home / "copy.heap")
        self.expect(self.symbols, ['a "b" # 5 3', "x 0 5"])

    def test_a_failed_save_loses_nothing(self):
        (self.home / "gone").mkdir()
        window = self.open(shutil.copy(DEMO, self.home / "gone"))
        window.press("Allocate")
        self.expect_in(self.symbols, "a 36 8")
        shutil.rmtree(self.home / "gone")
        window.key("ctrl+q")
        window.activate("push button", "Save")
        self.expect_in(self.message, "Could not write")
        self.assertEqual(window.title(), "• demo.heap – Heapgrid")
        (self.home / "gone").mkdir()
        window.focus()
        window.key("ctrl+q")
        window.activate("push button", "Save")
        self.expect_clean_exit()
        self.assertEqual((self.home / "gone" / "demo.heap").read_text(),
                         DEMO.read_text() + "a = malloc(8)\n")

    def test_replacing_asks_first(self):
        window = self.start()
        self.expect(self.name_field, "a")
        window.press("Allocate")
        for answer, rows in (("Cancel", ["a 0 8"]), ("Discard", ["config 0 10", "line 10 20"])):
            self.example("Pointers and Garbage", "A Leak")
            window.activate("push button", answer)
            self.expect(lambda: window.app.childCount, 1)
            self.expect(self.symbols, rows)

    def test_every_example_is_in_the_menu(self):
        window = self.start()
        window.press("Examples")
        items = [item.name for item in window.all("menu item", under=window.find("menu", None))]
        window.key("Escape")
        opened = set()
        # A submenu's name is there twice: as its item, and as its heading.
        for item in [item for item in items if items.count(item) == 1]:
            before = window.title()
            window.press("Examples")
            window.activate("menu item", item)
            name = wait_for(lambda: window.title() != before and window.title(), item).split()[0]
            self.expect(self.program, (EXAMPLES / name).read_text())
            opened.add(name)
        self.assertEqual(opened, {path.name for path in EXAMPLES.iterdir()})

    def test_a_missing_file(self):
        window = self.start("nowhere.heap")
        self.expect(self.message, "nowhere.heap: No such file or directory")
        window.press("Allocate")
        self.expect(self.symbols, ["a 0 8"])

    def test_a_bad_line_can_be_mended(self):
        self.write("bad.heap", "x = malloc(5)\ny = malloc(6")
        window = self.start("bad.heap")
        self.expect(self.message, "bad.heap:2:13: expected “)”")
        window.press("Edit the File")
        self.expect(self.program, "x = malloc(5)\ny = malloc(6")
        window.click(window.part("text", "Program"))
        window.type(")")
        self.expect(self.symbols, ["x 0 5", "y 5 6"])

    def test_dropping_a_file(self):
        window = self.start(settings={"window-width": 1024, "window-height": 640})
        self.expect(self.name_field, "a")
        xdotool("windowmove", "--sync", window.id, 0, 0)
        script = Path(__file__).with_name("drag_source.py")
        source = subprocess.Popen([sys.executable, script, DEMO])
        self.addCleanup(source.wait)
        self.addCleanup(source.kill)
        handle = wait_for(lambda: xdotool("search", "--onlyvisible", "--name", "^Drag me$"), "it")
        xdotool("windowmove", "--sync", handle, 1060, 100)
        wait_for(lambda: window.drag((1100, 150), (120, 300)) or self.symbols(), "the drop")
        self.expect(self.symbols, DEMO_SYMBOLS)


class LargeFiles(WindowCase):
    def trace(self, blocks):
        return self.write("big.rep", "".join(f"a {i} {1 + i % 200}\n" for i in range(blocks)))

    def test_zooming_going_to_and_adding_to_a_trace(self):
        path = self.trace(100000)
        before = path.read_text()
        window = self.open(path)
        self.expect(lambda: self.symbols()[:2], ["p0 0 1", "p1 1 2"])
        whole = self.picture()
        for zoom in (lambda: window.press("Zoom In"), lambda: window.key("ctrl+plus"),
                     lambda: xdotool("mousemove", 600, 300, "keydown", "ctrl", "click", 4,
                                     "keyup", "ctrl", "mousemove", 2, 2)):
            zoom()
            self.expect(lambda: self.picture() != whole, True)
            window.press("Fit")
            self.expect(lambda: self.picture() == whole, True)

        for destination, block in (("p70199", "p70199\n200 bytes"), ("20100", "p200\n1 byte,")):
            window.key("ctrl+f")
            window.find("text", "Address or name")
            window.type(destination)
            window.key("Return")
            self.expect_in(self.selection, block)
        self.expect_in(self.symbols, "p200 20100 1")
        window.key("Delete")
        self.expect_in(self.symbols, "p200 null –")
        self.expect_in(lambda: self.rows("Program Listing"), "100003 free(p200)")
        window.key("ctrl+s")
        self.choose_file("Save the Program", self.home / "big.heap")
        self.expect(window.title, "big.heap – Heapgrid")
        self.assertEqual(path.read_text(), before)

    def test_loading_can_be_cancelled(self):
        slow = "".join(f"p{i} = malloc(1)\n" for i in range(100000)) + "gc()\n" * 1000000
        window = self.start("--heap", "1M", self.write("slow.heap", slow), wait=False)
        window.press("Cancel")
        self.expect(self.message, "Opening was cancelled.")
        window.press("Allocate")
        self.expect(self.symbols, ["a 0 8"])
