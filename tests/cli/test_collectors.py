"""The collectors on the command line: their line, their option, compare, and render."""
import json
import subprocess

from harness import EXAMPLES, CliTest, blocks

LOST_CYCLE = "heap 40\na = malloc(4)\nb = malloc(6)\nb.self = b\nc = malloc(2)\nb = null\ngc()\n"


class Collectors(CliTest):
    def test_the_option_replaces_the_line(self):
        text = "collector count\n" + LOST_CYCLE
        self.assertEqual(blocks(self.state(text, "--collector", "copy")),
                         [(0, 20, "reserve"), (20, 4, "used"), (24, 2, "used"), (26, 14, "free")])
        state = self.state("heap 9\na = malloc(6)\na = null\nb = malloc(6)\n", "--collector",
                           "compact,auto")
        self.assertEqual((state["steps"][-1]["address"], state["steps"][-1]["collected"]), (0, 6))

    def test_blocks_keep_the_names_that_they_had(self):
        text = ("heap 40\na = malloc(4)\nb = malloc(6)\nc = malloc(2)\na.f = b\nc.f = malloc(3)\n"
                "b = null\nc = null\ngc()\n")
        self.assertIn("The blocks that went were allocated as c, c.f.",
                      self.cli("run", "--steps", "-", text=text).out)

        def labels(*options):
            self.cli("render", "-", "-o", "a.pdf", *options, text=text)
            return subprocess.check_output(["pdftotext", self.folder / "a.pdf", "-"], text=True)

        for label in ("a(0)", "was b(4)", "was c(10)", "was c.f(12)", "hole at 15"):
            self.assertIn(label, labels("--step", 7))
        for label in ("was b", "was c"):
            self.assertIn(label, labels("--step", 7, "--diagram"))
        self.assertNotIn("garbage", labels("--step", 8, "--phase", 1))
        self.assertNotIn("garbage", labels("--step", 3))
        for label in ("fromspace", "tospace", "Copying, phase 2 of"):
            self.assertIn(label, labels("--collector", "copy", "--step", 8, "--phase", 2))

    def test_an_odd_byte_stays_in_the_reserve(self):
        self.assertEqual(blocks(self.state("heap 9\ncollector copy\na = malloc(4)\ngc()\n")),
                         [(0, 5, "reserve"), (5, 4, "used")])

    def test_what_does_not_go_together(self):
        for setup, cause in (("holes 9 9\ncollector compact", "moves blocks"),
                             ("layout buddy\ncollector copy", "moves blocks"),
                             ("heap grow\ncollector copy", "fixed size"),
                             ("heap 1\ncollector copy", "half holds a block"),
                             ("heap 9\ncollector magic", "expected a collector")):
            self.assertRegex(self.cli("run", "-", text=setup, status=2).err, f":2:.*{cause}")
        self.assert_rejected("no pointers", "compare", "--collectors", "-", text="a 0 5\n")

    def test_a_cycle_is_explained(self):
        self.assertIn("a cycle keeps its count at 1. Counting never frees it",
                      self.cli("run", "--steps", EXAMPLES / "counting-cycle.heap").out)

    def test_compare(self):
        rivals = json.loads(self.cli("compare", "--collectors", "--json", "-", text=LOST_CYCLE).out)
        self.assertEqual([(rival["collector"], rival["stats"]["visited"], rival["stats"]["moved"])
                          for rival in rivals],
                         [("sweep", 5, 0), ("count", 5, 0), ("compact", 7, 2), ("copy", 2, 6)])

    def test_render_draws_each_phase(self):
        pictures = set()
        for phase in (1, 2, 3):
            self.cli("render", EXAMPLES / "copying.heap", "--phase", phase, "-o", "a.png")
            pictures.add((self.folder / "a.png").read_bytes())
        self.assertEqual(len(pictures), 3)
        self.assert_rejected("from 1 to 9", "render", EXAMPLES / "copying.heap", "--phase", 10,
                             "-o", "a.png")
        self.assert_rejected("has no phases", "render", EXAMPLES / "cycle.heap", "--phase", 1,
                             "-o", "a.png")

    def test_a_recording_takes_any_collector(self):
        self.write("a.c", "char *p = malloc(30);\np = NULL;\np = malloc(20);\nfree(p);\n")
        self.cli("record", "-o", "a.rec", "a.c")
        for heap, collector, refusals in ((40, "sweep", 1), (40, "sweep,auto", 0), (40, "count", 0),
                                          (40, "compact,auto", 0), (80, "copy,auto", 0)):
            stats = json.loads(self.cli("run", "--json", "a.rec", "--heap", heap, "--collector",
                                        collector, status=1).out)["stats"]
            self.assertEqual((stats["refusals"], stats["garbage"]), (refusals, 30 * refusals))
