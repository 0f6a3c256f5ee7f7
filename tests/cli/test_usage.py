"""Help, the version, bad usage and unwritable output."""
import os
import re
import unittest

from harness import EXAMPLES, SOURCE, CliTest

DEMO = EXAMPLES / "demo.heap"
OPTIONS = {
    "run": ["--json", "--steps", "--sort", "--top", "--heap", "--layout", "--policy"],
    "shell": ["--heap", "--layout", "--policy"],
    "compare": ["--json", "--heap", "--layout"],
    "study": ["--words", "--mean", "--deviation", "--steps", "--seed", "--csv", "--plot"],
    "render": ["--output", "--step", "--compare", "--by-time", "--heap", "--layout", "--policy"],
    "show": ["--step", "--line", "--json"],
    "diagnose": ["--json", "--output", "--target"],
    "record": ["--output", "--children"],
    "rows": [],
    "check": ["--json", "--bits", "--shrink", "--skip-checker", "--malloc", "--free", "--realloc",
              "--init", "--align"],
    "quiz": ["--topic", "--seed", "--count", "--json", "--output"],
}


class Usage(CliTest):
    def test_version(self):
        version = re.search(r"\bversion: '(.*?)'", (SOURCE / "meson.build").read_text())[1]
        self.assertEqual(self.cli("--version"), (f"heapgrid-cli {version}\n", ""))

    def test_help_lists_the_commands(self):
        result = self.cli("--help")
        self.assertEqual(re.findall(r"(?m)^  (\w+) ", result.out), list(OPTIONS))
        self.assertEqual(result.err, "")

    def test_each_command_lists_its_options(self):
        for command, options in OPTIONS.items():
            with self.subTest(command=command):
                listed = re.findall(r"--[\w-]+", self.cli(command, "--help").out)
                self.assertLessEqual(set(options), set(listed))

    def test_no_command_prints_help_as_an_error(self):
        self.assertEqual(self.cli(status=2), ("", self.cli("--help").out))

    def test_bad_usage(self):
        for message, *args in [
                ("no command “walk”", "walk"),
                ("missing", "run"),
                ("missing", "compare"),
                ("unexpected argument “more”", "run", DEMO, "more"),
                ("unexpected argument “more”", "study", "more"),
                ("--sort must be", "run", DEMO, "--sort", "live"),
                ("--top must be", "run", DEMO, "--top", "0"),
                ("not a recording", "rows", DEMO),
                ("--children is for a command", "record", "--children", "-o", "a.rec", "a.c"),
                ("--fast", "run", DEMO, "--fast"),
                ("--heap", "run", DEMO, "--heap"),
                ("--heap", "run", DEMO, "--heap", "large"),
                ("--policy", "run", DEMO, "--policy", "good"),
                ("--layout", "run", DEMO, "--layout", "colour=red"),
                ("multiple of align", "run", DEMO, "--layout", "tags", "--heap", "101"),
                ("min=16", "run", DEMO, "--layout", "tags", "--heap", "12"),
                ("needs a heap size", "shell"),
                ("expected a heap size", "shell", "large"),
                ("absent.heap: No such file", "run", "absent.heap")]:
            with self.subTest(args=args):
                self.assert_rejected(message, *args)

    def test_a_file_name_may_start_with_a_dash(self):
        self.write("-a.heap", "x = malloc(5)\n")
        self.assertIn('malloc "x"', self.cli("run", "--", "-a.heap").out)

    @unittest.skipUnless(os.path.exists("/dev/full"), "there is no /dev/full")
    def test_a_full_disk_is_reported(self):
        with open("/dev/full", "wb") as full:
            self.assert_rejected("cannot write the output", "run", DEMO, "--heap", 100, stdout=full)
