"""Given holes, partitions, units, classes, halves and chunks, from outside."""
import json
import re

from harness import CliTest, addresses, errors

HOMEWORK = ("holes 100K 500K 200K 300K 600K\n"
            "a = malloc(212K)\nb = malloc(417K)\nc = malloc(112K)\nd = malloc(426K)\n")


class Exercises(CliTest):
    def steps(self, text, *args, **options):
        return self.cli("run", "-", "--steps", *args, text=text, **options).out

    def test_the_answer_table(self):
        out = self.cli("compare", "-", text=HOMEWORK, status=1).out
        rows = [re.split(r"  +", line) for line in out.split("\n\n")[1].splitlines()]
        self.assertEqual([row[0] for row in rows],
                         ["Request", "a: 212K", "b: 417K", "c: 112K", "d: 426K"])
        self.assertEqual([row[1] for row in rows],
                         ["First Fit", "hole 2 (500K), 288K left", "hole 5 (600K), 183K left",
                          "hole 2 (288K), 176K left", "must wait"])
        best = json.loads(self.cli("compare", "--json", "-", text=HOMEWORK, status=1).out)[1]
        self.assertEqual([step["region"] for step in best["steps"]], [4, 2, 3, 5])

    def test_words_follow_the_unit_and_the_map_does_not(self):
        out = self.steps(HOMEWORK, status=1)
        for text in ("the 500K in hole 2: 212K taken, 288K left free", "It must wait",
                     'malloc "a" to 217088 bytes', "Addresses [102400:319487] Process a"):
            self.assertIn(text, out)
        self.assertRegex(out, r"\nLargest hole +300K\n")

    def test_one_odd_size_keeps_bytes(self):
        self.assertIn("4096 bytes", self.steps("heap 4K\na = malloc(1K)\nb = malloc(5)"))
        self.assertIn("4096 bytes", self.steps("heap 4096\na = malloc(1024)"))
        self.assertIn("the 1024K at 0", self.steps("heap 1M\na = malloc(2K)"))

    def test_heap_replaces_the_regions(self):
        state = self.state(HOMEWORK, "--heap", "2M")
        self.assertEqual((state["heap"], state["stats"]["holes"]), (2 << 20, 1))

    def test_what_is_unsupported(self):
        tail = "\na = malloc(4) at 0\nrelease(0, 2)\ncompact()"
        self.assertEqual(errors(self.state("holes 8 8" + tail, status=1)),
                         [None, None, "unsupported"])
        for head in ("partitions 8 8", "layout buddy"):
            self.assertEqual(errors(self.state(head + tail, status=1)), ["unsupported"] * 3)

    def test_default_heaps(self):
        self.assertEqual(self.state("", "--layout", "buddy")["heap"], 128)
        self.assertEqual(self.state("layout csapp-book\na = malloc(5000)")["heap"], 4096 + 5008)

    def test_buddies_are_named(self):
        out = self.steps("layout buddy\na = malloc(60)\nb = malloc(9)\nfree(a)\nfree(b)")
        for text in ("2 halvings, 64 → 32 → 16", "its buddy at 64 is partly in use, so no merge",
                     "the buddies at 80, 96, 0 into 128 bytes; that is the whole heap"):
            self.assertIn(text, out)

    def test_the_classes_tried_are_named(self):
        self.assertIn("the classes from 17–32 up to >256",
                      self.steps("heap 400\nlayout classes=16/32/256\na = malloc(20)"))

    def test_utilization_is_the_drivers(self):
        stats = self.state("layout csapp-book\na = malloc(2056)")["stats"]
        self.assertEqual(stats["utilization"], 0.5)

    def test_hex(self):
        self.assertRegex(self.steps("layout csapp-book\na = malloc(1)", "--hex"), r"\na +0x10 +1\n")

    def test_misaligned_pointers_are_warned_of(self):
        self.assertIn("base=4 would align them",
                      self.cli("run", "-", text="heap 64\nlayout csapp,base=0").err)

    def test_layouts_side_by_side(self):
        text = "a = malloc(100)\nb = malloc(20)"
        rows = json.loads(self.cli("compare", "--layouts", "--json", "-", text=text).out)
        self.assertEqual([(row["layout"], addresses(row)) for row in rows],
                         [("csapp", [8, 120]), ("csapp,order=lifo", [8, 120]),
                          ("segregated", [8, 120]), ("buddy", [0, 128])])

    def test_the_study_takes_both(self):
        for layout in ("buddy", "segregated"):
            out = self.cli("study", "--layout", layout, "--steps", "50", "--csv").out
            self.assertEqual(len(out.splitlines()), 121)

    def test_thirty_thousand_regions(self):
        state = self.state("holes" + " 1" * 30000 + " 2\na = malloc(2)")
        self.assertEqual(state["steps"][0]["region"], 30001)

    def test_bad_set_ups(self):
        for text, cause in (("heap 100\nlayout buddy", "“heap 128” would do"),
                            ("layout buddy,min=3", "min must be a power of two"),
                            ("holes", "expected sizes"),
                            ("partitions 4 0", "at least 1 byte"),
                            ("holes 200T 200T", "at most 2^48"),
                            ("holes" + " 1" * 1000000, "64 KiB"),
                            ("holes 8 8\nlayout buddy", "in one piece"),
                            ("holes 16 20\nlayout csapp", "region 2 has 20 bytes"),
                            ("holes 8\nheap 9", "line 1 already set this"),
                            ("layout classes=64/32", "must rise"),
                            ("layout csapp,chunk=20", "multiple of align")):
            with self.subTest(text[:30]):
                self.assertIn(cause, self.cli("run", "-", text=text, status=2).err)
