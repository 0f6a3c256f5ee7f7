"""Every input in tests/cases gives what the .json beside it says."""
import json

from harness import CASES, CliTest, as_much_as

INPUTS = sorted(path for path in CASES.glob("*/*")
                if path.suffix not in (".json", ".c", ".cc", ".cpp"))


class Cases(CliTest):
    def test_all_are_found(self):
        self.assertEqual(len(INPUTS), 83)
        self.assertEqual({path.with_suffix(".json") for path in INPUTS},
                         set(CASES.glob("*/*.json")) - set(CASES.glob("c/*")))

    def test_results(self):
        for path in INPUTS:
            with self.subTest(case=f"{path.parent.name}/{path.name}"):
                expected = json.loads(path.with_suffix(".json").read_bytes())
                refused = "findings" in expected or any("error" in step
                                                        for step in expected.get("steps", []))
                state = json.loads(self.cli("run", "--json", "--steps", path, status=refused).out)
                self.assertEqual(as_much_as(expected, state), expected)
