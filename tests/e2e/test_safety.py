"""No work is lost: files that change elsewhere, drafts, and keys after a menu."""

import gzip
import signal

from case import WindowCase
from driver import wait_for

ONE = "heap 100\nx = malloc(5)\n"
TWO = ONE + "y = malloc(6)\n"


class ChangedElsewhere(WindowCase):
    def test_without_edits_it_is_read_again(self):
        path = self.write("t.heap", ONE)
        window = self.open(path)
        path.write_text(TWO)
        self.expect(self.symbols, ["x 0 5", "y 5 6"])
        self.write("new", TWO + "z = malloc(").replace(path)
        window.find("label", "Line 4: expected a size in bytes")
        self.assertEqual(self.symbols(), ["x 0 5", "y 5 6"])
        path.write_text(ONE)
        self.expect(self.symbols, ["x 0 5"])
        self.assertEqual(window.title(), "t.heap – Heapgrid")

    def test_with_edits_it_asks(self):
        path = self.write("t.heap", ONE)
        window = self.open(path)
        self.allocate("mine:1")
        self.expect_in(self.symbols, "mine 5 1")
        path.write_text(TWO)
        window.press("Keep Mine")
        window.key("ctrl+s")
        window.activate("push button", "Cancel")
        self.assertEqual(path.read_text(), TWO)
        window.focus()
        window.key("ctrl+s")
        window.activate("push button", "Overwrite")
        self.expect(path.read_text, ONE + "mine = malloc(1)\n")

        self.allocate("more:1")
        self.expect_in(self.symbols, "more 6 1")
        path.write_text(TWO)
        window.press("Reload")
        self.expect(self.program, TWO)
        window.key("ctrl+z")
        self.expect_in(self.program, "more = malloc(1)")

    def test_quitting_asks_when_the_file_is_gone(self):
        path = self.write("t.heap", ONE)
        window = self.open(path)
        path.unlink()
        self.expect_in(self.message, "was deleted or moved")
        window.key("ctrl+q")
        window.activate("push button", "Save")
        self.expect_clean_exit()
        self.assertEqual(path.read_text(), ONE)

    def test_save_goes_to_the_file_that_was_read(self):
        (self.home / "deep" / "inner").mkdir(parents=True)
        (self.home / "short").symlink_to("deep/inner")
        path, unrelated = self.write("deep/t.heap", ONE), self.write("t.heap", "heap 5\n")
        window = self.open("short/../t.heap")
        self.allocate("y:6")
        self.expect_in(self.symbols, "y 5 6")
        window.key("ctrl+s")
        self.expect(path.read_text, TWO)
        self.assertEqual(unrelated.read_text(), "heap 5\n")

    def test_a_compressed_file_is_not_saved_over(self):
        path = self.home / "t.gz"
        path.write_bytes(gzip.compress(ONE.encode()))
        window = self.open(path)
        window.key("ctrl+s")
        self.choose_file("Save the Program", self.home / "t")
        self.expect(window.title, "t.heap – Heapgrid")
        self.assertEqual(gzip.decompress(path.read_bytes()).decode(), ONE)


class Drafts(WindowCase):
    def drafts(self):
        return [path.read_text() for path in self.home.glob("data/heapgrid/drafts/*/program.heap")]

    def test_work_outlives_a_kill_and_a_logout(self):
        path = self.write("t.heap", ONE)
        window = self.open(path)
        self.allocate("y:6")
        self.expect(self.drafts, [TWO])
        other = self.start()
        self.assertEqual(other.all("push button", "Restore"), [])
        self.quit()
        window.process.kill()

        window = self.start()
        window.press("Restore")
        self.expect(window.title, "• t.heap – Heapgrid")
        self.assertEqual(self.program(), TWO)
        window.click(window.part("text", "Program"))
        window.key("ctrl+End")
        window.type("(")
        self.expect(self.program, TWO + "(")
        window.process.terminate()
        self.assertEqual(window.wait_for_exit(), -signal.SIGTERM)
        self.assertEqual(self.drafts(), [TWO + "("])

        window = self.start()
        window.press("Restore")
        self.expect(self.program, TWO + "(")
        window.key("ctrl+s")
        self.expect(path.read_text, TWO + "(")
        self.expect(self.drafts, [])

    def test_a_draft_that_cannot_be_written_is_reported_at_the_first_edit(self):
        (self.home / "data").mkdir()
        self.write("data/heapgrid", "a file in place of the folder")
        self.start().press("Allocate")
        self.expect_in(self.message, "No draft of unsaved work can be kept")

    def test_a_draft_goes_only_when_the_user_says_so(self):
        window = self.start()
        window.press("Allocate")
        wait_for(self.drafts, "a draft")
        window.process.kill()
        self.start().find("push button", "Restore")
        self.allocate("b:1")
        self.expect(lambda: len(self.drafts()), 2)
        self.quit()
        self.assertEqual(self.drafts(), ["heap 10x10\na = malloc(8)\n"])
        self.start().press("Delete It")
        self.expect(self.drafts, [])


class Keys(WindowCase):
    def test_shortcuts_work_after_a_submenu_or_a_hidden_pane(self):
        path = self.write("t.heap", ONE)
        window = self.open(path)
        window.press("Allocate")
        window.press("Menu")
        window.find("menu item", "Appearance")
        window.key("End", "Up", "Up", "Up", "Up", "Up", "Right")
        window.activate("radio menu item", "Light")
        window.key("ctrl+s")
        self.expect(path.read_text, ONE + "a = malloc(8)\n")
        window.click(window.part("text", "Program"))
        window.key("F9")
        self.expect(lambda: window.all("text", "Program"), [])
        window.key("alt+Home")
        self.expect(self.step, 0)
