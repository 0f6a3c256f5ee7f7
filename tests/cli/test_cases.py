"""Every input in tests/cases gives what the .json beside it says."""
import json

from harness import CASES, CliTest

INPUTS = sorted(path for path in CASES.glob("*/*") if path.suffix != ".json")


class Cases(CliTest):
    def test_all_are_found(self):
        self.assertEqual(len(INPUTS), 44)
        self.assertEqual({path.with_suffix(".json") for path in INPUTS},
                         set(CASES.glob("*/*.json")))

    def test_results(self):
        for path in INPUTS:
            with self.subTest(case=f"{path.parent.name}/{path.name}"):
                expected = json.loads(path.with_suffix(".json").read_bytes())
                refused = not all(step["ok"] for step in expected.get("steps", []))
                state = json.loads(self.cli("run", "--json", "--steps", path, status=refused).out)
                state["stats"] = {key: state["stats"][key] for key in expected.get("stats", {})}
                self.assertEqual({key: state[key] for key in expected}, expected)
