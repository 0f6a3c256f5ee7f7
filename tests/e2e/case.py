"""What the window's tests share: starting it, reading it, and checking that it ends cleanly."""

import os
import signal
import tempfile
import unittest
from pathlib import Path

import pyatspi
from PIL import Image, ImageChops

from driver import EXAMPLES, Window, extents, text_of, wait_for

DEMO = EXAMPLES / "demo.heap"
DEMO_SYMBOLS = ["x null –", "y null –", "z 0 3"]

ALARM_AT_EXIT = "WARNING|CRITICAL|runtime error"
SANITIZED = os.environ.get("HEAPGRID_SANITIZED") == "1"
# The toolkit leaks a little itself; test_leaks.py tells its leaks from ours.
SANITIZER = {"ASAN_OPTIONS": "detect_leaks=0", "UBSAN_OPTIONS": "print_stacktrace=1"}


class WindowCase(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.home = Path(folder.name)
        self.window = None

    def start(self, *args, env=None, wait=True, **options):
        self.window = Window(*args, home=self.home, env={**SANITIZER, **(env or {})}, **options)
        self.addCleanup(self.window.kill)
        self.window.move(2, 2)
        if wait:
            wait_for(self.is_idle, "the start-up file")
        return self.window

    def is_idle(self):
        frame = self.window.app[0]
        frame.clear_cache()
        return not frame.getState().contains(pyatspi.STATE_BUSY)

    def open(self, path, *args, **options):
        window = self.start(*args, path, **options)
        self.expect(lambda: Path(path).name in window.title(), True)
        return window

    def write(self, name, text):
        (self.home / name).write_text(text)
        return self.home / name

    def quit(self):
        window = self.window
        self.expect(lambda: window.app.childCount, 1)
        window.focus()
        window.key("ctrl+q")
        # What was typed in the last moment shows in the title only once quitting has taken it in.
        wait_for(lambda: window.process.poll() is not None or window.title().startswith("•"),
                 "the end, or unsaved work")
        if window.process.poll() is None:
            window.activate("push button", "Discard")
        self.expect_clean_exit()

    def expect_clean_exit(self):
        self.assertEqual(self.window.wait_for_exit(), 0, self.window.stderr())
        self.assertNotRegex(self.window.stderr(), ALARM_AT_EXIT)

    def tearDown(self):
        if self.window and self.window.process.poll() is not None:
            self.assertNotRegex(self.window.stderr(), "ERROR: AddressSanitizer|runtime error")
            self.assertNotIn(self.window.process.returncode, (-signal.SIGSEGV, -signal.SIGABRT),
                             "the program ended")
        if self.window and self.window.process.poll() is None:
            if folder := os.environ.get("HEAPGRID_SHOTS"):
                self.window.screenshot().save(Path(folder) / f"{self.id()}.png")
            self.quit()

    def expect(self, probe, wanted):
        wait_for(lambda: probe() == wanted, lambda: f"{wanted!r}; it is {probe()!r}")

    def expect_in(self, probe, wanted):
        wait_for(lambda: wanted in probe(), lambda: f"{wanted!r} in {probe()!r}")

    def rows(self, table):
        def read():
            body = self.window.part("tree table", table)[1]
            return [[" ".join(cell[0].name for cell in row) for row in body]]

        return wait_for(read, f"the rows of {table}")[0]

    def symbols(self):
        return self.rows("Symbol Table")

    def message(self):
        return self.window.part("status bar", "Message")[0].name

    def figures(self):
        names = [label.name for label in self.window.part("panel", "Figures")]
        return dict(zip(names[::2], names[1::2]))

    def program(self):
        return text_of(self.window.part("text", "Program"))

    def step(self):
        return int(self.window.part("slider", "Timeline").queryValue().currentValue)

    def name_field(self):
        return text_of(self.window.part("text", "Name"))

    def selection(self):
        grid = self.window.part("image", "Heap grid")
        grid.clear_cache()
        return grid.description

    def picture(self, name="Heap grid"):
        x, y, width, height = extents(self.window.part("image", name))
        return self.window.screenshot().crop((x, y, x + width, y + height))

    def locate_cells(self, rows=10, columns=10):
        """Finds the grid by its pixels: its edges are the outermost long lines."""
        def edges(ink, size):
            strip = ink.resize(size, Image.Resampling.BOX).getdata()
            long_lines = [i for i, share in enumerate(strip) if share > max(strip) * 0.72]
            return long_lines[0], long_lines[-1]

        def measure():
            picture = self.picture()
            paper = Image.new("RGB", picture.size, picture.getpixel((4, 4)))
            ink = ImageChops.difference(picture, paper).convert("L").point(lambda v: 255 * (v > 6))
            ink = ink.crop((3, 3, ink.width - 3, ink.height - 3))
            return ink.getbbox() and (edges(ink, (ink.width, 1)), edges(ink, (1, ink.height)))

        def measure_at_rest():
            self.window.wait_for_frame()
            first = measure()
            self.window.wait_for_frame()
            return measure() == first and first

        (left, right), (top, bottom) = wait_for(measure_at_rest, "the grid")
        x, y, _, _ = extents(self.window.part("image", "Heap grid"))
        self.cells = (x + left + 3, y + top + 3, (right - left) / columns, (bottom - top) / rows,
                      columns)

    def cell(self, address, down=0.5):
        left, top, width, height, columns = self.cells
        return left + (address % columns + 0.5) * width, top + (address // columns + down) * height

    def look(self, *addresses):
        """What the cells look like, by a patch that labels seldom reach."""
        shot = self.window.screenshot()
        paper = shot.getpixel(extents(self.window.part("image", "Legend"))[:2])
        kinds = []
        for address in addresses:
            x, y = map(round, self.cell(address, 0.24))
            x -= round(self.cells[2] * 0.25)
            patch = list(shot.crop((x - 5, y, x + 5, y + 1)).getdata())
            if set(patch) == {paper}:
                kinds.append("free")
            elif max(patch[0]) - min(patch[0]) > 50 and max(patch[0]) > 150:
                kinds.append("used")
            elif len(set(patch)) > 2:
                kinds.append("garbage")
            else:
                kinds.append("tag" if max(patch[0]) < 150 else "preview")
        return kinds

    def show(self, picture):
        """Presses Grid, Diagram or By Time."""
        self.window.press(picture)
        self.window.catch_up()

    def diagram(self):
        """What a screen reader is told of it."""
        picture = self.window.part("image", "Diagram")
        picture.clear_cache()
        return picture.description

    def terminal(self):
        """Likewise."""
        views = self.window.all("panel", "Terminal") + self.window.all("filler", "Terminal")
        for view in views:
            view.clear_cache()
        return "".join(view.description for view in views)

    def allocate(self, request):
        self.window.fill(self.window.part("text", "Name"), request)
        self.window.key("Return")

    def choose_file(self, title, path):
        self.window.focus(title)
        wait_for(lambda: self.window.app.childCount > 1, "the chooser")
        self.window.key("ctrl+l" if title.startswith("Open") else "ctrl+a")
        self.window.type(str(path))
        wait_for(lambda: str(path) in map(text_of, self.window.all("text")), "the file's name")
        accept = next(button for button in self.window.all("push button", under=self.window.app[1])
                      if button.name.startswith(("_Open", "_Save")))

        def closed():
            """The chooser ignores its button until it has looked into the folder."""
            if not self.window.is_open(title):
                return True
            accept.queryAction().doAction(0)
            return False

        wait_for(closed, "the chooser to close")
        self.window.focus()

    def example(self, subject, title):
        self.window.press("Examples")
        self.window.find("menu item", subject).queryAction().doAction(0)
        self.window.activate("menu item", title)

    def menu(self, *items, role="menu item"):
        self.window.key("F10")
        for item in items[:-1]:
            self.window.find("menu item", item).queryAction().doAction(0)
        self.window.activate(role, items[-1])
