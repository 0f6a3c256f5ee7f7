"""A file under each policy."""
import json

from harness import CASES, EXAMPLES, POLICIES, CliTest


class Compare(CliTest):
    def test_json_agrees_with_run(self):
        for path, *args in [[EXAMPLES / "policies.heap"],
                            [EXAMPLES / "policies.heap", "--heap", "400", "--layout", "tags"],
                            [CASES / "traces" / "valgrind.log"]]:
            with self.subTest(path=path.name, args=args):
                runs = [self.state(path.read_bytes(), "--policy", policy, *args)
                        for policy in POLICIES]
                expected = [{key: run[key] for key in ("policy", "steps", "stats")} for run in runs]
                self.assertEqual(json.loads(self.cli("compare", path, "--json", *args).out),
                                 expected)

    def test_table(self):
        result = self.cli("compare", EXAMPLES / "policies.heap")
        figures, _, verdict = result.out.strip().split("\n\n")
        heading, *rows = figures.splitlines()
        self.assertRegex(heading,
                         "Refusals +Footprint +Peak utilization +Fragmentation +Holes examined")
        self.assertEqual([row.split()[0] for row in rows], POLICIES)
        self.assertEqual(verdict, "The policies first differ at step 15.")

    def test_a_refusal_under_one_policy_sets_the_status(self):
        # Best and next fit put C after B, and leave the hole of 20 whole.
        text = "heap 35\nRQ A 20 F\nRQ B 5 F\nRL A\nRQ C 10 F\nRQ D 20 F\n"
        rows = json.loads(self.cli("compare", "-", "--json", text=text, status=1).out)
        self.assertEqual([row["stats"]["refusals"] for row in rows], [1, 0, 1, 0])
