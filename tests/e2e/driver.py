"""Drives the real window: xdotool for the mouse and keys, AT-SPI and screenshots to read it.

It needs a display and a session bus of its own, which tests/e2e/headless provides.
"""

import itertools
import os
import subprocess
import tempfile
import time
from pathlib import Path

import pyatspi
from gi.repository import GLib
from PIL import ImageGrab

from tree import Tree

BUILD = Path(os.environ["HEAPGRID_BUILD"])
SOURCE = Path(os.environ["HEAPGRID_SOURCE"])
EXAMPLES = SOURCE / "data" / "examples"
PATIENCE = int(os.environ.get("HEAPGRID_PATIENCE", 180))  # seconds, only so that a hang ends
# Those that go by the clock are out of reach on any machine. A test of a limit lowers it.
LIMITS = "wait=600,compile=600,shrink=600"
# What reading a widget raises when it has gone or is not there yet: AT-SPI may answer None.
VANISHED = (GLib.Error, LookupError, AttributeError, TypeError)


def xdotool(*args):
    result = subprocess.run(["xdotool", *map(str, args)], capture_output=True, text=True)
    return result.stdout.strip()


def pump():
    while GLib.MainContext.default().iteration(False):
        pass


def wait_for(probe, what):
    """Returns the first true result of `probe`."""
    deadline = time.monotonic() + PATIENCE
    while True:
        pump()
        try:
            if result := probe():
                return result
        except VANISHED:
            pass
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what() if callable(what) else what}")
        time.sleep(0.05)


def descendants(node):
    yield node
    for child in node:
        if child is not None:
            yield from descendants(child)


def extents(node):
    return tuple(node.queryComponent().getExtents(pyatspi.WINDOW_COORDS))


def text_of(node):
    return node.queryText().getText(0, node.queryText().characterCount)


class Window:
    """One run of the program. Its settings live in `home`, which may be shared between runs."""

    def __init__(self, *args, home, env=None, settings=None, program=None, wrapper=()):
        config = Path(home) / ".config"
        keyfile = config / "glib-2.0" / "settings" / "keyfile"
        if not keyfile.exists():
            values = {"animation-speed": 0.0, **(settings or {})}
            keyfile.parent.mkdir(parents=True)
            keyfile.write_text("[org/heapgrid/Heapgrid]\n"
                               + "".join(f"{key}={value}\n" for key, value in values.items()))
        self.out = tempfile.TemporaryFile("w+")
        self.err = tempfile.TemporaryFile("w+")
        self.process = subprocess.Popen(
            [*wrapper, program or BUILD / "heapgrid", *map(str, args)],
            stdout=self.out, stderr=self.err,
            cwd=home, env={**os.environ, "HOME": str(home), "XDG_CONFIG_HOME": str(config),
                           "XDG_DATA_HOME": str(Path(home) / "data"),
                           "GSETTINGS_BACKEND": "keyfile", "HEAPGRID_LIMITS": LIMITS,
                           **(env or {})})
        self.known = {}
        self.app = wait_for(self._find_application, lambda: f"the window: {self.stderr()}")
        self.tree = Tree(self.app)
        self.id = self.focus()
        # Without a compositor GTK draws a solid frame, which AT-SPI's coordinates leave out.
        inner_width = wait_for(lambda: extents(self.app[0])[2], "the first layout")
        self.border = (self._geometry()[2] - inner_width) // 2

    def _find_application(self):
        assert self.process.poll() is None, f"the program ended: {self.stderr()}"
        for app in pyatspi.Registry.getDesktop(0):
            if app and app.get_process_id() == self.process.pid and app.childCount:
                return app
        return None

    def stdout(self):
        self.out.seek(0)
        return self.out.read()

    def stderr(self):
        self.err.seek(0)
        return self.err.read()

    def focus(self, title=" Heapgrid$"):
        """Gives the keyboard to a window of the program."""
        def activated():
            window = self._search(title)[0]
            return xdotool("windowactivate", window, "getactivewindow") == window and window

        return wait_for(activated, title)

    def _search(self, title):
        return xdotool("search", "--all", "--onlyvisible", "--pid", self.process.pid,
                       "--name", title).split()

    def is_open(self, title):
        self.catch_up()
        return bool(self._search(title))

    def popups(self):
        """Menus and tooltips, which have the program's name for their title."""
        return self._search("^Heapgrid$")

    def catch_up(self):
        """Returns once the program has taken all input that was sent. It answers over the bus only
        when it is back in its main loop, where it reads the display first."""
        for _ in range(2):
            self.tree.ask([self.app.path], "GetRole")

    def wait_for_frame(self):
        """The screen lags behind what AT-SPI tells. This lights a button of the header bar, and
        returns once something new has been painted."""
        def has_changed():
            self.move(*next(places))
            self.catch_up()
            return self.screenshot().tobytes() != before

        places = itertools.cycle([(30, 24)] * 3 + [(2, 2)] * 3)
        self.catch_up()
        before = self.screenshot().tobytes()
        wait_for(has_changed, "a new frame")
        self.move(2, 2)

    def title(self):
        return xdotool("getwindowname", self.id)

    def all(self, role, name=None, under=None):
        return wait_for(lambda: [self.tree.search(under or self.app, role, name)], "the tree")[0]

    def find(self, role, name, under=None):
        return wait_for(lambda: self.all(role, name, under), f"{role} “{name}”")[-1]

    def part(self, role, name):
        """As find, for a widget that lasts as long as the window."""
        if (role, name) not in self.known:
            self.known[role, name] = self.find(role, name)
        return self.known[role, name]

    def move(self, x, y):
        xdotool("mousemove", "--window", self.id, round(x + self.border), round(y + self.border))

    def _reaches(self, x, y):
        """Moving away first closes a tooltip that lies there."""
        self.move(2, 2)
        self.catch_up()
        self.move(x, y)
        return xdotool("getmouselocation").rpartition("window:")[2] not in self.popups()

    def click_at(self, x, y, button=1):
        wait_for(lambda: self._reaches(x, y), "a way to the place")
        xdotool("click", button)

    def open_menu_at(self, x, y):
        """Right-clicks until a menu shows. That changes nothing, so it may be done twice."""
        def is_open():
            if not self.all("menu"):
                self.click_at(x, y, button=3)
                self.catch_up()
            return self.all("menu")

        wait_for(is_open, "the menu")

    def click(self, node):
        def is_under_the_pointer():
            """A new layout may move it meanwhile."""
            x, y, width, height = place = extents(node)
            return width and self._reaches(x + width / 2, y + height / 2) and extents(node) == place

        wait_for(is_under_the_pointer, "a way to the widget")
        xdotool("click", 1)

    def press(self, name):
        def is_sensitive():
            button.clear_cache()
            return button.getState().contains(pyatspi.STATE_SENSITIVE)

        button = self.find("push button", name)
        wait_for(is_sensitive, f"“{name}” to be usable")
        self.click(button)

    def drag(self, start, end):
        self.move(*start)
        xdotool("mousedown", 1)
        for share in (0.3, 0.6, 1):
            self.move(*(a + (b - a) * share for a, b in zip(start, end)))
            self.catch_up()
        xdotool("mouseup", 1)

    def activate(self, role, name):
        """For what lies in a menu or a dialog, whose place on the screen AT-SPI does not tell."""
        self.find(role, name).queryAction().doAction(0)
        if role.endswith("menu item"):
            # A menu holds on to the mouse and the keys until it is gone from the screen.
            wait_for(lambda: not self.all("menu") and not self.popups(), "the menu to close")
            self.catch_up()

    def key(self, *keys):
        xdotool("key", "--delay", 40, *keys)

    def type(self, text):
        xdotool("type", "--delay", 25, "--", text)

    def fill(self, node, text):
        x, y, _, height = extents(node)
        self.click_at(x + 14, y + height / 2)
        self.key("ctrl+a")
        self.type(text)
        wait_for(lambda: text_of(node) == text, f"the text {text}")

    def _geometry(self):
        place = dict(line.split("=") for line in
                     xdotool("getwindowgeometry", "--shell", self.id).splitlines())
        return [int(place[key]) for key in ("X", "Y", "WIDTH", "HEIGHT")]

    def screenshot(self):
        x, y, width, height = self._geometry()
        box = (x + self.border, y + self.border, x + width - self.border, y + height - self.border)
        return ImageGrab.grab(box, xdisplay=os.environ["DISPLAY"]).convert("RGB")

    def wait_for_exit(self):
        return self.process.wait(PATIENCE)

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.out.close()
        self.err.close()
