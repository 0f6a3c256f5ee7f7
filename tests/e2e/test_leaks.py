"""A tour of the window under LeakSanitizer. Only a build with AddressSanitizer runs it."""

import re
import shutil

from case import WindowCase
from driver import EXAMPLES

# GLib has no frame pointers, so it takes the slow unwinder to see who called it.
TRACING = {"ASAN_OPTIONS": "fast_unwind_on_malloc=0:malloc_context_size=10",
           "LSAN_OPTIONS": "exitcode=0"}


def our_leaks(report):
    """The direct leaks of memory that we asked for, rather than a library for its own use."""
    leaks = []
    for leak in re.findall(r"Direct leak.*?\n\n", report, re.S):
        frames = [frame for frame in leak.splitlines()[2:]
                  if not re.search(r"lib(glib|gobject)-2", frame)]
        if frames and re.search(r"src/[\w/]+/(hg-|main)", frames[0]):
            leaks.append(leak)
    return leaks


class Leaks(WindowCase):
    def test_a_tour_leaks_nothing_of_ours(self):
        window = self.open(shutil.copy(EXAMPLES / "linked-list.heap", self.home), env=TRACING,
                           settings={"animation-speed": 1.0})
        window.key("alt+Home", *["alt+Right"] * 7)
        self.expect(self.step, 7)
        self.allocate("n:5")
        self.expect(self.step, 8)
        window.key("ctrl+b", "ctrl+Down", "Return", "plus", "ctrl+d", "Home", "shift+F10")
        window.activate("menu item", "Point head.next At…")
        self.expect_in(self.message, "Click the block")
        window.key("Right", "Return")
        self.expect(self.step, 9)
        window.key("Delete", "ctrl+g", "ctrl+k", "ctrl+h", "ctrl+plus", "ctrl+z", "ctrl+y",
                   "ctrl+s")
        self.expect_in(self.message, "Saved")
        window.click(window.part("text", "Program"))
        window.key("ctrl+End")
        window.type("?")
        window.key("F11", "alt+2", "Escape", "alt+1", "ctrl+z", "ctrl+n")
        window.activate("push button", "Create")
        self.expect(window.title, "Untitled – Heapgrid")
        window.focus()
        window.key("alt+3")
        window.find("label", "Point at a mark for its values. Click it to watch that run.")
        window.key("alt+4")
        window.find("push button", "No Hole Fits")
        window.key("Right", "Return")
        window.find("label", "0 of 1")
        self.quit()
        self.assertEqual(our_leaks(window.stderr()), [])
