"""Exercises in the manner of OSTEP's malloc.py. The answers were worked out from the rules."""
from harness import CliTest, blocks

# Fills 1000 to 1099, then frees 10 at 1030, 25 at 1000, 40 at 1060 and 15 at 1040, in that order.
HOLES = """heap 100
a = malloc(25)
keep = malloc(5)
b = malloc(10)
c = malloc(15)
wall = malloc(5)
d = malloc(40)
free(b)
free(a)
free(d)
free(c)
"""


def searches(state):
    return [(step.get("address"), step["examined"]) for step in state["steps"] if step["examined"]]


class Textbook(CliTest):
    def check(self, layout, policy, sizes, expected):
        with self.subTest(layout=layout, policy=policy):
            text = HOLES + "".join(f"p{n} = malloc({size})\n" for n, size in enumerate(sizes))
            refused = any(address is None for address, _ in expected)
            state = self.state(text, "--layout", f"base=1000,{layout}", "--policy", policy,
                               status=refused)
            self.assertEqual(searches(state)[6:], expected)

    def test_first_fit_in_each_order(self):
        for order, expected in [
                ("address", [(1000, 1), (1012, 1), (1060, 4)]),  # 25 10 15 40
                ("fifo", [(1000, 2), (1030, 1), (1060, 3)]),  # 10 25 40 15
                ("lifo", [(1040, 1), (1060, 2), (1068, 2)]),  # 15 40 25 10
                ("smallest", [(1040, 2), (1030, 2), (1060, 4)]),  # 10 15 25 40
                ("largest", [(1060, 1), (1072, 1), (None, 4)])]:  # 40 25 15 10
            self.check(f"coalesce=off,order={order}", "first", [12, 8, 30], expected)

    def test_first_fit_in_each_order_with_coalescing(self):
        # The last free makes a second hole of 25, at 1030.
        for order, expected in [("address", [(1000, 1), (1060, 3)]),
                                ("fifo", [(1030, 1), (1060, 3)]),
                                ("lifo", [(1030, 1), (1060, 2)]),
                                ("smallest", [(1000, 1), (1060, 3)]),
                                ("largest", [(1060, 1), (None, 3)])]:
            self.check(f"order={order}", "first", [12, 30], expected)

    def test_the_other_policies(self):
        self.check("coalesce=off", "best", [12, 10, 30], [(1040, 4), (1030, 4), (1060, 3)])
        self.check("coalesce=off", "worst", [12, 10, 30], [(1060, 4), (1072, 4), (None, 4)])
        self.check("coalesce=off", "next", [30, 12, 15], [(1060, 1), (1000, 2), (1040, 3)])

    def test_ties_go_to_the_first_in_the_order(self):
        for order, address in [("address", 1000), ("fifo", 1030), ("lifo", 1030),
                               ("smallest", 1000), ("largest", 1000)]:
            self.check(f"order={order}", "best", [20], [(address, 3)])

    def test_header_and_alignment(self):
        # 3, 5 and 8 bytes need 8, 12 and 12; the pointer comes after the header.
        text = "a = malloc(3)\nb = malloc(5)\nfree(a)\nc = malloc(8)\nfree(b)\nd = malloc(13)\n"
        for coalesce, last, holes in [("on", (1004, 2), [(1032, 68)]),
                                      ("off", (1036, 3), [(1000, 8), (1008, 12), (1052, 48)])]:
            with self.subTest(coalesce=coalesce):
                state = self.state(text, "--policy", "best", "--layout",
                                   f"base=1000,header=4,align=4,coalesce={coalesce}")
                self.assertEqual(searches(state), [(1004, 1), (1012, 1), (1024, 2), last])
                self.assertEqual([block[:2] for block in blocks(state) if block[2] == "free"],
                                 holes)
