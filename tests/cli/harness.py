"""Starts heapgrid-cli for the tests in this folder."""
import collections
import json
import os
import pathlib
import pty
import re
import resource
import shutil
import subprocess
import tempfile
import unittest

SOURCE = pathlib.Path(os.environ["HEAPGRID_SOURCE"])
CLI = pathlib.Path(os.environ["HEAPGRID_BUILD"]).resolve() / "heapgrid-cli"
CASES = SOURCE / "tests" / "cases"
EXAMPLES = SOURCE / "data" / "examples"
SANITIZED = os.environ.get("HEAPGRID_SANITIZED") == "1"
# tests/arm64/run sets it, to the PATH that it found before it put arm64's compilers first.
NATIVE_PATH = os.environ.get("HEAPGRID_NATIVE_PATH")
EMULATED = NATIVE_PATH is not None
POLICIES = ["first", "best", "worst", "next"]
MIB = 1 << 20

# Only so that a hang ends.
TIMEOUT = 600
# Those that go by the clock are out of reach on any machine. A test of a limit lowers it.
LIMITS = "wait=600,compile=600,shrink=600"
SANITIZER_REPORT = re.compile(r"(Address|Leak|UndefinedBehavior|Thread)Sanitizer|runtime error:")

Result = collections.namedtuple("Result", "out err")


def environment():
    """No display, and no leak reports for what the font libraries keep until exit."""
    env = {key: value for key, value in os.environ.items()
           if key not in ("DISPLAY", "WAYLAND_DISPLAY")}
    suppressions = pathlib.Path(__file__).resolve().with_name("fonts.supp")
    env["HEAPGRID_LIMITS"] = LIMITS
    env["LSAN_OPTIONS"] = f"suppressions='{suppressions}':print_suppressions=0"
    return env


def native(compiler):
    """For a program that gdb or valgrind is to run."""
    return shutil.which(compiler, path=NATIVE_PATH)


def not_emulated(reason):
    return unittest.skipIf(EMULATED, reason)


def as_much_as(expected, actual):
    """`actual` without the keys that `expected` does not have."""
    if isinstance(expected, dict):
        return {key: as_much_as(expected[key], actual[key]) for key in expected if key in actual}
    if isinstance(expected, list) and len(expected) == len(actual):
        return list(map(as_much_as, expected, actual))
    return actual


def blocks(state):
    return [(block["start"], block["size"], block["state"]) for block in state["blocks"]]


def addresses(state):
    return [step["address"] for step in state["steps"] if "address" in step]


def errors(state):
    return [step.get("error") for step in state["steps"]]


def names(state):
    return [symbol["name"] for symbol in state["symbols"]]


class CliTest(unittest.TestCase):
    """Each test runs in a folder of its own."""

    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="heapgrid-")
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def cli(self, *args, text="", status=0, memory=None, limits=None, env=None, wrapper=(),
            **streams):
        """Checks the exit status. `memory` caps the address space, unless a sanitizer needs it.
        `limits` has other resources' caps."""
        caps = {**({resource.RLIMIT_AS: memory} if memory and not SANITIZED else {}),
                **(limits or {})}

        def cap():
            for kind, most in caps.items():
                resource.setrlimit(kind, (most, most))

        if "stdin" not in streams:
            streams["input"] = text.encode() if isinstance(text, str) else text
        done = subprocess.run(
            [*wrapper, CLI, *map(str, args)], cwd=self.folder,
            env={**environment(), **(env or {})},
            timeout=TIMEOUT, preexec_fn=cap if caps else None,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams})
        result = Result((done.stdout or b"").decode(errors="backslashreplace"),
                        (done.stderr or b"").decode())
        self.assertNotRegex(result.err, SANITIZER_REPORT)
        self.assertEqual(done.returncode, status, result.err)
        return result

    def cli_on_terminal(self, stream, *args, typed="", **options):
        """Puts one stream on a terminal. Returns the result and what the terminal shows."""
        outer, inner = pty.openpty()
        self.addCleanup(os.close, outer)
        self.addCleanup(os.close, inner)
        os.write(outer, typed.encode())
        result = self.cli(*args, **{stream: inner}, **options)
        os.write(inner, b"<end>")
        shown = b""
        while not shown.endswith(b"<end>"):
            shown += os.read(outer, 4096)
        shown = shown.removesuffix(b"<end>").decode()
        self.assertNotRegex(shown, SANITIZER_REPORT)
        return result, shown

    def state(self, text, *args, **options):
        return json.loads(self.cli("run", "-", "--json", "--steps", *args, text=text,
                                   **options).out)

    def assert_rejected(self, message, *args, **options):
        """Exit status 2, no results, and one line that holds `message`."""
        result = self.cli(*args, status=2, **options)
        self.assertEqual(result.out, "")
        self.assertIn(message, result.err)
        self.assertEqual(len(result.err.splitlines()), 1, result.err)
