"""Real programs, recorded with valgrind, mtrace and ltrace, leak what the replay says."""
import json
import os
import pathlib
import re
import shutil
import subprocess
import unittest

from harness import TIMEOUT, CliTest

PROGRAMS = pathlib.Path(__file__).resolve().with_name("programs")


class RecordingTest(CliTest):
    def build(self, source):
        compiler = ["c++", "-std=c++17"] if source.endswith(".cc") else ["cc"]
        subprocess.run([*compiler, "-w", "-O0", "-fno-builtin", "-pthread", PROGRAMS / source,
                        "-o", self.folder / "program"], check=True, timeout=TIMEOUT)

    def record(self, *command, **env):
        """Returns what was written to stderr."""
        return subprocess.run([*command, "./program"], cwd=self.folder, timeout=TIMEOUT, check=True,
                              env={"PATH": os.environ["PATH"], **env}, capture_output=True).stderr

    def replay(self, log):
        """The bytes that are left, and the warnings."""
        result = self.cli("run", "-", "--json", text=log)
        return json.loads(result.out)["stats"]["requested"], result.err


@unittest.skipUnless(shutil.which("valgrind"), "valgrind is not installed")
class Valgrind(RecordingTest):
    def check(self, *options):
        log = self.record("valgrind", "--trace-malloc=yes", *options)
        # A child's summary comes before that of the parent that waits for it.
        in_use = re.findall(rb"in use at exit: ([\d,]+) bytes", log)[-1]
        left, warnings = self.replay(log)
        self.assertEqual(left, int(in_use.replace(b",", b"")))
        return left, warnings

    def test_c(self):
        self.build("calls.c")
        for options in [[], ["-v", "--time-stamp=yes", "--leak-check=full"]]:
            with self.subTest(options=options):
                self.assertEqual(self.check(*options), (1265, ""))
        self.assertEqual(self.replay(self.record("valgrind", "-q", "--trace-malloc=yes")),
                         (1265, ""))

    def test_cpp(self):
        self.build("operators.cc")
        self.assertEqual(self.check(), (205, ""))

    def test_a_child_and_memory_errors(self):
        self.build("untidy.c")
        left, warnings = self.check()
        self.assertEqual(left, 24)
        self.assertRegex(warnings,
                         r"\A.*is a double free: line \d+ had.*\n.*several processes.*\n\Z")

    def test_threads(self):
        self.build("threads.c")
        self.assertEqual(self.check("--fair-sched=yes"), (200, ""))


class Mtrace(RecordingTest):
    def check(self, source, leak):
        self.build(source)
        self.record(LD_PRELOAD="libc_malloc_debug.so.0", MALLOC_TRACE="log")
        self.assertEqual(self.replay((self.folder / "log").read_bytes()), (leak, ""))

    def test_c(self):
        self.check("calls.c", 1265)

    def test_cpp(self):
        self.check("operators.cc", 205)


@unittest.skipUnless(shutil.which("ltrace"), "ltrace is not installed")
class Ltrace(RecordingTest):
    def test_c_and_cpp(self):
        for source, leak, options in [("calls.c", 1265, []), ("operators.cc", 205, ["-f", "-C"])]:
            self.build(source)
            self.record("ltrace", "-o", "log", *options)
            self.assertEqual(self.replay((self.folder / "log").read_bytes())[0], leak)
