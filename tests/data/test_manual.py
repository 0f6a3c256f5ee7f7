"""Runs what the manual shows.

A ```heap block is a program. If its first line is "# NAME.heap", it is saved under that name for
the commands below it. A ```console block holds commands after "$ ", each followed by its output,
in which a line of "…" stands for any lines.
"""

import os
import re
import tempfile
import unittest
from pathlib import Path

from project import BUILD, SOURCE, run

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]
ENV = {"PATH": f"{BUILD}:{os.environ['PATH']}"}


def prose_of(page):
    return re.sub(r"(?ms)^```.*?^```|`[^`\n]*`", "", page.read_text())


def anchors_of(page):
    return [re.sub(r"[^\w -]", "", heading).replace(" ", "-").lower()
            for heading in re.findall(r"(?m)^#+ (.*)", page.read_text())]


class Manual(unittest.TestCase):
    def run_program(self, text, folder):
        name = re.match(r"# (\S+\.\w+)\n", text)
        path = folder / (name[1] if name else "program.heap")
        path.write_text(text)
        run("heapgrid-cli", "run", path, env=ENV, statuses=(0, 1) if "refused" in text else (0,))

    def run_commands(self, text, folder):
        for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n|\n)*)", text, re.M):
            output = run("bash", "-c", f"exec 2>&1; {command}", env=ENV, cwd=folder,
                         statuses=(0, 1, 2) if shown else (0,)).stdout
            pattern = "".join("(?:.*\n)*?" if line == "…" else re.escape(line) + " *\n"
                              for line in shown.splitlines())
            self.assertRegex(output, rf"\A{pattern}\Z")

    def test_programs_and_commands(self):
        count = 0
        for page in PAGES:
            with tempfile.TemporaryDirectory() as folder:
                for name in ("data", "tests"):
                    Path(folder, name).symlink_to(SOURCE / name)
                for kind, text in re.findall(r"^```(heap|console)\n(.*?)^```", page.read_text(),
                                             re.M | re.S):
                    count += 1
                    with self.subTest(page=page.name, block=text.splitlines()[0]):
                        action = self.run_program if kind == "heap" else self.run_commands
                        action(text, Path(folder))
        self.assertGreater(count, len(PAGES))

    def test_links_lead_somewhere_and_the_readme_lists_every_page(self):
        for page in PAGES:
            for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose_of(page)):
                path = page.parent / target if target else page
                self.assertTrue(path.exists(), f"{page.name}: {target}")
                if anchor:
                    self.assertIn(anchor, anchors_of(path), f"{page.name}: {target}")
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())

    def test_the_window_has_every_page_and_picture(self):
        listed = re.findall(r"<file>(docs/.*)</file>",
                            (SOURCE / "ui" / "heapgrid.gresource.xml").read_text())
        self.assertCountEqual(listed, [str(path.relative_to(SOURCE))
                                       for path in SOURCE.glob("docs/**/*.*")])
