"""The Heap view by mouse and by keyboard."""

import subprocess

import pyatspi

from case import DEMO, DEMO_SYMBOLS, WindowCase
from driver import BUILD, EXAMPLES, extents

TOOLTIP = (0, 0, 0)


class Clicking(WindowCase):
    def test_the_demo_and_every_control(self):
        window = self.open(DEMO, 10, 10)
        self.expect(self.symbols, DEMO_SYMBOLS)
        self.assertEqual(window.stdout().splitlines()[:2],
                         ["Set MemMan to type 0", '\tmalloc "x" to 5 bytes'])
        self.locate_cells()
        self.expect(lambda: self.look(0, 3, 5, 12, 21, 38, 77),
                    ["used", "free", "garbage", "free", "garbage", "preview", "free"])
        self.assertEqual(self.figures(), {
            "Used": "30", "Free": "70", "Garbage": "27", "Holes": "3", "Largest hole": "64",
            "Fragmentation": "8.6%", "Wasted": "16.7%"})

        window.press("Allocate")
        self.expect(self.name_field, "b")
        window.press("Allocate")
        self.expect(self.symbols, ["a 36 8", "b 44 8"] + DEMO_SYMBOLS)

        window.fill(window.part("spin button", "Bytes"), "2")
        for policy, address in (("Worst Fit", 52), ("Best Fit", 3), ("Next Fit", 52),
                                ("First Fit", 3)):
            window.click(window.part("radio button", policy))
            self.expect_in(self.message, f"The policy is now {policy}")
            self.expect(lambda: self.look(address, 55 - address), ["preview", "free"])

        window.click_at(*self.cell(37))
        self.expect(self.name_field, "a")
        selected = window.part("tree table", "Symbol Table")[1][0]
        self.expect(lambda: selected.getState().contains(pyatspi.STATE_SELECTED), True)
        window.press("Re-allocate")
        self.expect_in(self.symbols, "a 36 2")
        window.press("Free")
        self.expect_in(self.symbols, "a null –")

        window.click(window.find("label", "b", window.part("tree table", "Symbol Table")))
        self.expect(self.selection, "b\n8 bytes, from 44 to 51")
        window.press("Null")
        self.expect(lambda: self.look(46), ["garbage"])
        window.press("Run GC")
        self.expect_in(self.message, "35 bytes recovered")
        self.expect(lambda: self.look(0, 8, 21, 46), ["used", "free", "free", "free"])

    def test_keyboard_alone(self):
        window = self.start()
        self.expect_in(self.message, "Press Allocate")
        self.expect(self.name_field, "a")
        for count, request in enumerate(("x:5", "<b>&y:10", "z:0x10"), 1):
            window.key("ctrl+l")
            window.type(request)
            window.key("Return")
            self.expect(self.step, count)
        self.expect(self.symbols, ["<b>&y 5 10", "x 0 5", "z 15 16"])
        window.key("ctrl+b", "Right", "Right")
        self.expect(self.selection, "<b>&y\n10 bytes, from 5 to 14")
        window.key("Delete")
        self.expect(self.symbols, ["<b>&y null –", "x 0 5", "z 15 16"])
        window.key("Down")
        self.expect_in(self.selection, "z\n")
        window.key("Return")
        self.expect_in(self.symbols, "a 5 8")

    def test_typing_replaces_the_suggested_name(self):
        window = self.open(DEMO)
        for number, suggestion in enumerate("bcdef"):
            window.key("Return")
            self.expect(self.name_field, suggestion)
            window.type(f"n{number}:1")
            window.key("Return")
            self.expect_in(self.program, f"\nn{number} = malloc(1)\n")
            self.expect(self.name_field, suggestion)

    def test_hover_menu_and_sorting(self):
        window = self.open(self.write("t.heap", "b = malloc(9)\nc = malloc(3)\na = malloc(5)\n"))
        self.locate_cells()
        table = window.part("tree table", "Symbol Table")
        for heading, order in (("Address", "bca"), ("Bytes", "cab"), ("Bytes", "bac"),
                               ("Name", "abc")):
            window.click(window.find("label", heading, table))
            self.expect(lambda: "".join(row[0] for row in self.symbols()), order)

        for order in ("bca", "cab", "cba", "acb"):
            window.key("ctrl+t")
            self.expect(lambda: "".join(row[0] for row in self.symbols()), order)

        for address, item, row in ((2, "Re-allocate to 8 bytes", "b 0 8"), (10, "Free", "c null –"),
                                   (13, "Null", "a null –"),
                                   (50, "Allocate 8 bytes at 50", "d 50 8"),
                                   (2, "Add a Block of 8 bytes (RQ)", "b 17 8")):
            window.open_menu_at(*self.cell(address))
            window.activate("menu item", item)
            self.expect_in(self.symbols, row)

        window.move(*self.cell(52))
        window.move(*self.cell(53))
        self.expect(lambda: list(self.picture().getdata()).count(TOOLTIP) > 2000, True)

    def test_refusals_and_nonsense_go_to_the_message_line(self):
        window = self.start()
        self.expect(self.name_field, "a")
        window.press("Free")
        self.expect_in(self.message, "Click a block")
        window.fill(window.part("spin button", "Bytes"), "lots")
        window.press("Allocate")
        self.expect_in(self.message, "“lots” is not a number")
        self.allocate("big:1K")
        self.expect_in(self.message, "No hole holds 1024 bytes")
        self.assertEqual((self.symbols(), window.app.childCount), ([], 1))

    def test_dragging_and_compacting(self):
        window = self.start()
        self.expect(self.name_field, "a")
        self.locate_cells()
        window.drag(self.cell(23), self.cell(46))
        self.expect(self.symbols, ["a 23 24"])
        self.locate_cells()
        window.drag(self.cell(35), self.cell(31))
        window.activate("menu item", "Release 5 bytes at 31")
        self.expect(self.symbols, ["a 23 8", "a 36 11"])
        self.expect(lambda: self.look(29, 32, 38), ["used", "free", "used"])
        window.press("Compact")
        self.expect(self.symbols, ["a 0 8", "a 8 11"])
        self.expect(lambda: self.look(1, 15, 38), ["used", "used", "free"])
        self.assertEqual(self.program(),
                         "heap 10x10\na = malloc(24) at 23\nrelease(31, 5)\ncompact()\n")

    def test_a_new_heap_with_tags(self):
        window = self.start()
        self.menu("New Heap…")
        dialog = window.find("frame", "New Heap")
        window.focus("New Heap")
        window.find("combo box", "Layout", dialog)[0].queryAction().doAction(0)
        window.find("label", "csapp", dialog)
        window.key("Down", "Return")
        window.find("label", "Boundary tags, and a list threaded through the holes.", dialog)
        window.activate("push button", "Create")
        self.expect(self.program, "heap 10x16\nlayout tags\n")
        window.focus()
        self.allocate("x:38")
        self.expect(self.symbols, ["x 116 38"])
        self.locate_cells(10, 16)
        self.assertEqual([self.figures()[key] for key in ("Overhead", "Internal fragmentation")],
                         ["8", "2"])
        self.expect(lambda: self.look(113, 130, 158, 40), ["tag", "used", "tag", "free"])
        window.click_at(*self.cell(130))
        self.expect_in(self.selection, "38 requested + 4 header + 4 footer + 2 padding = 48")

    def test_the_hole_list(self):
        window = self.open(EXAMPLES / "policies.heap", "--layout", "order=largest")
        before = self.picture()
        window.click(window.find("label", "Hole List"))
        self.expect(lambda: self.rows("Hole List"), ["1 24 16", "2 62 14", "3 0 12", "4 45 9"])
        window.press("Hole List Arrows")
        self.expect(lambda: self.picture() != before, True)

    def test_pointers_by_mouse(self):
        window = self.open(self.write("t.heap", "a = malloc(10)\nb = malloc(10)\n"))
        self.locate_cells()
        window.click_at(*self.cell(1), button=3)
        window.activate("menu item", "Point a.next At…")
        self.expect_in(self.message, "Click the block that a.next should point to")

        def program_after_a_click():
            """A click right after a menu has closed is at times lost. A second only selects."""
            window.click_at(*self.cell(11))
            window.catch_up()
            return self.program()

        self.expect_in(program_after_a_click, "a.next = b\n")
        window.click_at(*self.cell(11), button=3)
        window.activate("menu item", "Point a New Name, c, Here")
        self.expect_in(self.symbols, "c 10 10")
        window.key("Delete")
        self.expect(self.symbols, ["a 0 10", "b null –", "c dangling (10) –"])
        window.click(window.find("label", "c", window.part("tree table", "Symbol Table")))
        self.expect(self.name_field, "c")
        window.press("Free")
        self.expect(self.message, "Double free: c still points at 10, but step 5 freed that block.")

    def test_a_click_during_the_phases_acts_on_the_collected_heap(self):
        window = self.open(DEMO, settings={"animation-speed": 0.05})
        window.press("Run GC")
        self.expect_in(self.message, "Every block starts white")
        self.assertEqual(self.figures()["Garbage"], "27")
        self.allocate("big:90")
        self.expect_in(self.symbols, "big 3 90")
        self.assertEqual(self.figures()["Garbage"], "0")

    def test_dark_and_small(self):
        window = self.open(DEMO, settings={"window-width": 1024, "window-height": 640})
        self.menu("Appearance", "Dark", role="radio menu item")
        self.expect(lambda: max(self.picture().getpixel((4, 4))) < 64, True)
        width, height = extents(window.app[0])[2:]
        self.assertTrue(width <= 1024 and height <= 640, (width, height))
        window.key("F9")
        self.quit()
        window = self.open(DEMO)
        self.expect(lambda: max(self.picture().getpixel((4, 4))) < 64, True)
        self.assertEqual(extents(window.app[0])[2:], (width, height))
        self.assertEqual(window.all("text", "Program"), [])

    def test_without_a_display(self):
        result = subprocess.run([BUILD / "heapgrid"], env={}, capture_output=True, text=True)
        self.assertEqual(result.returncode, 2)
        self.assertIn("cannot open a display", result.stderr)
