"""Holds a C or C++ program against the marks in its comments.

// finds KIND: WORDS, WORDS   a finding at this line; there are no others
// prints TEXT                part of the output
// input TEXT                 a line of the input
"""
import json
import re

from harness import LIMITS, CliTest

MARK = re.compile(rb"// (finds|prints|input) (.*?)(?= // |$)", re.MULTILINE)


class MarkedTest(CliTest):
    def findings_of(self, source, compiler, status, typed="", name="a.c"):
        """Those of a program, and its output."""
        limits = LIMITS + (",compute=1" if b"finds endless" in source else "")
        out = self.cli("record", "-o", "a.rec", self.write(name, MARK.sub(b"", source)),
                       env={"CC": compiler, "HEAPGRID_LIMITS": limits}, text=typed).out
        return json.loads(self.cli("run", "--json", "a.rec", status=status).out)["findings"], out

    def hold_against_marks(self, source, compiler, name="a.c"):
        marks = [(number, mark[1], mark[2].decode())
                 for number, line in enumerate(source.split(b"\n"), 1)
                 for mark in MARK.finditer(line)]
        wanted = {(line, text.partition(": ")[0]): text.partition(": ")[2]
                  for line, kind, text in marks if kind == b"finds"}
        typed = "".join(text + "\n" for _, kind, text in marks if kind == b"input")
        found, out = self.findings_of(source, compiler, int(bool(wanted)), typed, name)
        self.assertEqual({(each["line"], each["kind"]) for each in found}, set(wanted))
        for each in found:
            for words in filter(None, wanted[each["line"], each["kind"]].split(", ")):
                self.assertRegex(each["message"], rf"(?<!\w){re.escape(words)}(?!\w)")
        for text in (text for _, kind, text in marks if kind == b"prints"):
            self.assertIn(text, out)
