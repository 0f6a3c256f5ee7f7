"""The catalogues are whole, and what scripts read stays the same in every language."""

import re
import tempfile
import unittest
from pathlib import Path

from project import BUILD, SOURCE, run

PO = SOURCE / "po"
LANGUAGES = (PO / "LINGUAS").read_text().split()
EXAMPLE = SOURCE / "data" / "examples" / "fragmentation.heap"
MARKED = re.compile(r'\b[NC]?_\(|ngettext\(|translatable="yes"')


class Catalogues(unittest.TestCase):
    def test_potfiles_lists_the_files_with_strings(self):
        files = [path for pattern in ("src/**/*.[ch]", "ui/**/*.ui")
                 for path in SOURCE.glob(pattern)
                 if MARKED.search(path.read_text())] + list(SOURCE.glob("[dp]*/*.in"))
        self.assertEqual((PO / "POTFILES").read_text().split(),
                         sorted(str(path.relative_to(SOURCE)) for path in files))

    def test_the_examples_comments_are_current(self):
        self.assertEqual(run(SOURCE / "build-aux" / "example-comments").stdout,
                         (PO / "example-comments.h.in").read_text())

    def test_the_template_is_current(self):
        with tempfile.NamedTemporaryFile(suffix=".pot") as fresh:
            run("xgettext", "-D", SOURCE, "-f", PO / "POTFILES", "-o", fresh.name,
                "--from-code=UTF-8", "-k_", "-kN_", "-kC_:1c,2")
            for pair in ((fresh.name, PO / "heapgrid.pot"), (PO / "heapgrid.pot", fresh.name)):
                run("msgcmp", "--use-untranslated", *pair)

    def test_every_string_is_translated(self):
        self.assertEqual(sorted(path.stem for path in PO.glob("*.po")), LANGUAGES)
        for language in LANGUAGES:
            catalogue = PO / f"{language}.po"
            run("msgcmp", catalogue, PO / "heapgrid.pot")
            self.assertRegex(run("msgfmt", "--check", "--statistics", "-o", "/dev/null",
                                 catalogue).stderr, r"\A\d+ translated messages\.\n\Z")
            self.assertIn("model-translated", catalogue.read_text().lower())


class Locales(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        run("localedef", "-i", "de_DE", "-f", "UTF-8", Path(folder.name) / "de_DE.UTF-8")
        cls.german = {"LOCPATH": folder.name, "LC_ALL": "de_DE.UTF-8"}
        cls.chinese = {**cls.german, "LANGUAGE": "zh_CN"}

    def cli(self, *args, **options):
        return run(BUILD / "heapgrid-cli", *args, statuses=(0, 1), **options).stdout

    def test_text_for_people_is_translated_with_plurals(self):
        german = self.cli("run", "--steps", EXAMPLE, env=self.german)
        self.assertRegex(german, r"Fragmentierung +\d+,\d")
        self.assertRegex(german, r"\b1 Lücke\b")
        self.assertRegex(german, r"\b4 Lücken\b|\b3 Lücken\b")
        self.assertIn("字节", self.cli("run", "--steps", EXAMPLE, env=self.chinese))

    def test_the_decimal_mark_follows_the_language_as_groups_of_digits_do(self):
        for env, percent in (({"LANGUAGE": "de", "LC_ALL": "C.UTF-8"}, "8,6"),
                             (self.german, "8,6"), (self.chinese, "8.6")):
            self.assertIn(percent, self.cli("run", SOURCE / "data/examples/demo.heap", env=env))

    def test_text_for_scripts_is_not(self):
        session = "RQ P1 100 F\nRQ P2 1M B\nSTAT\nRL P1\nC\n"
        for env in (self.german, self.chinese):
            for args in (("run", "--json", "--steps", EXAMPLE), ("compare", "--json", EXAMPLE),
                         ("study", "--csv", "--steps", 20, "--mean", "100.5"), ("shell", 500)):
                self.assertEqual(self.cli(*args, input=session, env=env),
                                 self.cli(*args, input=session))
            self.assertEqual(self.cli("run", EXAMPLE, env=env).split("\n\n")[:2],
                             self.cli("run", EXAMPLE).split("\n\n")[:2])
