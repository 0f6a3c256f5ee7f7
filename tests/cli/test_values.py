"""The values that `show` prints are those that gdb sees, under GCC and under clang."""
import json
import pathlib
import re
import subprocess

from harness import CASES, TIMEOUT, CliTest, native

SCRIPT = pathlib.Path(__file__).resolve().with_name("gdb_values.py")


class AgainstGdb(CliTest):
    def by_gdb(self, path, compiler):
        subprocess.run([native(compiler), "-w", "-gdwarf-4", path, "-o", self.folder / "a"],
                       check=True)
        done = subprocess.run(["gdb", "-q", "-nx", "-batch", "-x", SCRIPT, self.folder / "a"],
                              capture_output=True, text=True, timeout=TIMEOUT)
        if "ptrace" in done.stderr:
            self.skipTest("gdb may not trace a process here")
        self.assertIn("VALUES", done.stdout, done.stderr)
        return json.loads(done.stdout.partition("VALUES")[2].splitlines()[0])

    def compare_pointee(self, ours, theirs, where):
        """Only the size of an element tells which of an array's a pointer is at."""
        target, offset = self.objects[ours["to"]]["value"], ours["offset"]
        if isinstance(target, list):
            target = target[offset // theirs["size"]]
        elif offset:
            target = target["members"][self.members_by_offset[offset]]
        self.compare(target, theirs["pointee"], f"*{where}")

    def compare(self, ours, theirs, where):
        if isinstance(theirs, dict) and "pointee" in theirs:
            self.compare_pointee(ours, theirs, where)
        elif isinstance(theirs, dict) and "string" in theirs:
            text = self.objects[ours["to"]]["value"]["text"] if "to" in ours else ours["text"]
            self.assertEqual(text[ours.get("offset", 0):], theirs["string"], where)
        elif isinstance(theirs, dict) and "members" in theirs:
            self.assertEqual(list(ours["members"]), list(theirs["members"]), where)
            for name, member in theirs["members"].items():
                self.compare(ours["members"][name], member, f"{where}.{name}")
        elif isinstance(theirs, list) and theirs:
            self.assertEqual(len(ours), len(theirs), where)
            for index, pair in enumerate(zip(ours, theirs)):
                self.compare(*pair, f"{where}[{index}]")
        elif isinstance(theirs, float):
            self.assertAlmostEqual(ours, theirs, delta=abs(theirs) * 1e-7, msg=where)
        elif theirs != []:  # gdb cannot tell the length of an array that ends a structure
            self.assertEqual(ours, theirs, where)
        self.compared += 1

    def test_the_programs(self):
        self.members_by_offset = {8: "next"}
        paths = sorted(CASES.glob("values/*.c"))
        self.assertEqual(len(paths), 3)
        for path in paths:
            line = next(number for number, text in enumerate(path.read_text().split("\n"), 1)
                        if re.fullmatch(r" +check\(\);", text))
            for compiler in ("gcc", "clang"):
                with self.subTest(path.name, compiler=compiler):
                    self.check(path, line, compiler)

    def check(self, path, line, compiler):
        theirs = self.by_gdb(path, compiler)
        self.cli("record", "-o", "a.rec", path, env={"CC": compiler})
        ours = json.loads(self.cli("show", "a.rec", "--json", "--line", line).out)
        frames = [frame["variables"] for frame in ours["frames"]]
        self.objects = {item["id"]: item for item in sum(frames, ours["globals"] + ours["blocks"])}
        self.compared = 0
        self.assertEqual([frame["function"] for frame in ours["frames"]],
                         [frame["function"] for frame in theirs["frames"]])
        for variables, frame in zip(frames, theirs["frames"]):
            visible = {variable["name"]: variable for variable in ours["globals"] + variables}
            expected = {**theirs["globals"], **frame["variables"]}
            self.assertLessEqual({variable["name"] for variable in variables}, set(expected))
            for name, value in expected.items():
                self.compare(visible[name]["value"], value, name)
        self.assertGreater(self.compared, 30)
