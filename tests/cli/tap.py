"""Runs a unittest module and prints its results as TAP: python3 tap.py PATH/test_x.py [NAME...]

A NAME is a class, or a class and a method joined by a dot.
"""
import contextlib
import importlib
import pathlib
import sys
import unittest


class TapResult(unittest.TestResult):
    """Prints a line for each test, and one for each subtest that fails."""

    def __init__(self, stream):
        super().__init__()
        self.stream = stream
        self.count = 0

    def report(self, ok, test, directive="", details=""):
        self.count += 1
        name = " ".join(test.id().replace("#", "_").split())
        print("ok" if ok else "not ok", self.count, "-", name + directive, file=self.stream)
        for line in details.splitlines():
            print("#", line, file=self.stream)
        self.stream.flush()

    def addSuccess(self, test):
        self.report(True, test)

    def addFailure(self, test, err):
        super().addFailure(test, err)
        self.report(False, test, details=self.failures[-1][1])

    addError = addFailure

    def addSubTest(self, test, subtest, err):
        if err:
            self.addFailure(subtest, err)

    def addSkip(self, test, reason):
        self.report(True, test, f" # SKIP {reason}")

    def addExpectedFailure(self, test, err):
        self.report(False, test, " # TODO expected to fail")

    def addUnexpectedSuccess(self, test):
        super().addUnexpectedSuccess(test)
        self.report(False, test, details="It was expected to fail.")


def main(path, *names):
    path = pathlib.Path(path).resolve()
    sys.path.insert(0, str(path.parent))
    sys.stdout.reconfigure(errors="backslashreplace")
    result = TapResult(sys.stdout)
    with contextlib.redirect_stdout(sys.stderr):
        module = importlib.import_module(path.stem)
        loader = unittest.defaultTestLoader
        if names:
            loader.loadTestsFromNames(names, module).run(result)
        else:
            loader.loadTestsFromModule(module).run(result)
    if not result.count:
        print("Bail out! No tests were found.")
        return 1
    print(f"1..{result.count}")
    return 0 if result.wasSuccessful() else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
