"""The simulation study."""
import csv

from harness import CASES, POLICIES, CliTest

SMALL = ["study", "--mean", "100,300", "--deviation", "40", "--steps", "300"]


def figures(text):
    return {(row["policy"], float(row["mean"]), float(row["deviation"])):
            (float(row["utilization"]), float(row["search_ratio"]))
            for row in csv.DictReader(text.splitlines())}


class Study(CliTest):
    def test_the_default_study(self):
        result = self.cli("study", "--csv")
        self.assertTrue(result.out.startswith("policy,mean,deviation,utilization,search_ratio"))
        found = figures(result.out)
        self.assertEqual(set(found), {(policy, mean, deviation) for policy in POLICIES
                                      for mean in range(100, 601, 100)
                                      for deviation in range(40, 201, 40)})
        expected = figures((CASES / "study.csv").read_text())
        self.assertEqual({point[0] for point in expected}, set(POLICIES))
        for point, (utilization, search_ratio) in expected.items():
            with self.subTest(point=point):
                self.assertAlmostEqual(found[point][0], utilization, delta=0.02)
                self.assertAlmostEqual(found[point][1], search_ratio, delta=0.02)

    def test_the_seed_alone_fixes_the_numbers(self):
        one = self.cli(*SMALL, "--seed", 7, "--threads", 1)
        for threads in (2, 5, 100):
            self.assertEqual(self.cli(*SMALL, "--seed", 7, "--threads", threads), one)
        self.assertNotEqual(self.cli(*SMALL, "--seed", 8), one)

    def test_a_point_does_not_depend_on_the_others(self):
        alone = figures(self.cli(*SMALL, "--csv", "--mean", 300, "--policy", "next").out)
        self.assertEqual(list(alone), [("next", 300, 40)])
        self.assertLess(alone.items(), figures(self.cli(*SMALL, "--csv").out).items())

    def test_equal_sizes(self):
        # Three blocks of 30 words and two of tags fit in 100 words.
        found = figures(self.cli("study", "--csv", "--words", 100, "--mean", 30, "--deviation", 0,
                                 "--steps", 50).out)
        self.assertEqual([utilization for utilization, _ in found.values()], [0.9] * 4)

    def test_each_distribution_differs(self):
        self.assertEqual(len({self.cli(*SMALL, "--sizes", kind).out
                              for kind in ("normal", "uniform", "exponential")}), 3)

    def test_the_table_holds_the_numbers_of_the_csv(self):
        self.assertEqual([line.split() for line in self.cli(*SMALL).out.splitlines()[1:]],
                         [line.split(",") for line in self.cli(*SMALL, "--csv").out.split()[1:]])

    def test_bad_parameters(self):
        for message, *args in [("almost never", "--mean", "100000"),
                               ("almost never", "--mean", "1", "--deviation", "0"),
                               ("--mean", "--mean", "nan"), ("--mean", "--mean", ""),
                               ("--deviation", "--deviation", "-1"), ("steps", "--steps", "0"),
                               ("--seed", "--seed", "x"), ("smaller", "--words", "0"),
                               ("2^48", "--words", 1 << 62), ("million", "--words", 1 << 40),
                               ("--sizes", "--sizes", "odd"), ("--policy", "--policy", "good"),
                               (".png", "--plot", "chart.gif")]:
            with self.subTest(args=args):
                self.assert_rejected(message, "study", *args)

    def test_plot(self):
        for name, start in [("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")]:
            with self.subTest(name=name):
                self.assertEqual(self.cli(*SMALL, "--plot", name).out, self.cli(*SMALL).out)
                self.assertTrue((self.folder / name).read_bytes().startswith(start))

    def test_a_plot_that_cannot_be_written_keeps_the_numbers(self):
        result = self.cli(*SMALL, "--plot", "absent/a.svg", status=2)
        self.assertEqual(result.out, self.cli(*SMALL).out)
        self.assertIn("absent/a.svg", result.err)

    def test_progress_only_on_a_terminal(self):
        result, shown = self.cli_on_terminal("stderr", *SMALL)
        self.assertRegex(shown, r"\A(\r *\d+%)+\r +\r\Z")
        self.assertEqual(self.cli(*SMALL), (result.out, ""))
