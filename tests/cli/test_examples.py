"""Each example does what the comment on top of it says."""
import re

from harness import EXAMPLES, POLICIES, CliTest, addresses, blocks, errors

SET_UP = "#|(heap|holes|partitions|layout|rules|collector) |$"


def example(name):
    return (EXAMPLES / f"{name}.heap").read_text()


class Examples(CliTest):
    def after(self, name, steps, **options):
        """The state after the first `steps` steps."""
        lines = example(name).splitlines()
        statements = [n for n, line in enumerate(lines) if not re.match(SET_UP, line)]
        return self.state("\n".join(lines[:statements[steps - 1] + 1]), **options)

    def test_each_has_a_test(self):
        tests = [f"test_{path.stem.replace('-', '_')}" for path in EXAMPLES.glob("*.heap")]
        self.assertIn("test_demo", tests)
        self.assertEqual([test for test in tests if not hasattr(self, test)], [])

    def test_demo(self):
        self.assertEqual(blocks(self.state(example("demo"))),
                         [(0, 3, "used"), (3, 2, "free"), (5, 7, "garbage"), (12, 4, "free"),
                          (16, 20, "garbage"), (36, 64, "free")])

    def test_mark_sweep(self):
        self.assertEqual([start for start, _, state in blocks(self.after("mark-sweep", 9))
                          if state == "used"], [0, 10, 20, 25])

    def test_counting(self):
        self.assertEqual([(block["start"], block["count"]) for block in
                          self.after("counting", 7)["blocks"] if "count" in block],
                         [(60, 1), (81, 1)])

    def test_counting_cycle(self):
        self.assertEqual([self.after("counting-cycle", steps)["stats"]["garbage"]
                          for steps in (5, 6, 7)], [0, 14, 0])

    def test_mark_compact(self):
        self.assertEqual(addresses(self.state(example("mark-compact")))[-1], 30)
        self.state(example("mark-compact"), "--collector", "sweep,auto", status=1)

    def test_copying(self):
        self.assertEqual(blocks(self.state(example("copying"))),
                         [(0, 50, "reserve"), (50, 10, "used"), (60, 5, "used"), (65, 5, "used"),
                          (70, 10, "used"), (80, 20, "free")])

    def test_given_holes(self):
        self.assertEqual([errors(self.state(example("given-holes"), "--policy", policy,
                                            status=int(policy != "best")))[-1]
                          for policy in POLICIES], ["no-space", None, "no-space", "no-space"])

    def test_partitions(self):
        self.assertEqual([step.get("region") for step in
                          self.state(example("partitions"), status=1)["steps"]],
                         [2, 1, 4, None, None, 2])

    def test_header_only(self):
        self.assertEqual([block["tag"] for block in self.state(example("header-only"))["blocks"]],
                         ["0x9", "0x11", "0x11", "0x21", "0x18"])

    def test_buddy(self):
        state = self.state(example("buddy"))
        self.assertEqual(addresses(state), [0, 128 << 10, 256 << 10, 192 << 10])
        self.assertEqual(blocks(state), [(0, 1 << 20, "free")])

    def test_segregated(self):
        self.assertEqual(self.after("segregated", 9)["stats"]["holes"], 4)
        self.assertEqual(self.state(example("segregated"))["steps"][-1]["examined"], 1)

    def test_csapp_book(self):
        state = self.state(example("csapp-book"))
        self.assertEqual((addresses(state)[:3], state["heap"]), ([16, 528, 1536], 4096 + 5008))

    def test_strict(self):
        self.assertEqual(errors(self.state(example("strict"), status=1))[-3:],
                         ["double-free", None, None])

    def test_coalescing(self):
        holes = [[block[:2] for block in blocks(self.after("coalescing", steps))
                  if block[2] == "free"] for steps in range(9, 14)]
        self.assertEqual(holes, [[(120, 24)], [(120, 48)], [(96, 72)], [(48, 24), (96, 72)],
                                 [(48, 120)]])

    def test_cycle(self):
        self.assertEqual(self.after("cycle", 6)["stats"]["garbage"], 0)
        self.assertEqual(self.state(example("cycle") + "gc()")["steps"][-1]["bytes"], 14)

    def test_dangling(self):
        state = self.state(example("dangling"), status=1)
        self.assertEqual(errors(state)[-2:], ["use-after-free", "double-free"])
        self.assertIn({"name": "alias", "state": "dangling"}, state["symbols"])

    def test_fragmentation(self):
        self.assertEqual(self.after("fragmentation", 10, status=1)["stats"]["free"], 60)
        self.assertEqual(errors(self.state(example("fragmentation"), status=1)),
                         [None] * 9 + ["no-space", None, None])

    def test_leak(self):
        self.assertEqual([self.after("leak", steps)["stats"]["garbage"] for steps in (2, 3, 4, 5)],
                         [0, 20, 40, 60])
        self.assertEqual(self.state(example("leak") + "gc()", status=1)["steps"][-1]["bytes"], 60)

    def test_linked_list(self):
        steps = self.state(example("linked-list"))["steps"]
        self.assertEqual([step["bytes"] for step in steps if "bytes" in step], [0, 32])

    def test_no_coalescing(self):
        state = self.state(example("no-coalescing"), status=1)
        self.assertEqual((errors(state)[-1], state["stats"]["free"]), ("no-space", 60))
        merged = self.state(example("no-coalescing"), "--layout", "plain")
        self.assertEqual(addresses(merged)[-1], 0)

    def test_policies(self):
        self.assertEqual([addresses(self.state(example("policies"), "--policy", policy))[-1]
                          for policy in POLICIES], [0, 45, 16, 62])
