"""What "meson install" puts in place."""

import re
import tempfile
import unittest
from pathlib import Path

from project import APP_ID, BUILD, SOURCE, run

COMMANDS = ["run", "shell", "compare", "study", "render", "show", "diagnose", "record", "rows",
            "check", "quiz"]


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", folder.name)
        cls.bin = next(Path(folder.name).rglob("bin"))
        cls.share = cls.bin.with_name("share")

    def options(self, *command):
        return set(re.findall(r"--[a-z][a-z-]*", run(self.bin / command[0], *command[1:],
                                                     "--help").stdout))

    def test_both_programs_know_their_version(self):
        metainfo = (self.share / "metainfo" / f"{APP_ID}.metainfo.xml").read_text()
        version = re.search(r'<release version="(.*?)"', metainfo)[1]
        for program in ("heapgrid", "heapgrid-cli"):
            self.assertEqual(run(self.bin / program, "--version").stdout, f"{program} {version}\n")

    def test_desktop_file(self):
        desktop = self.share / "applications" / f"{APP_ID}.desktop"
        self.assertEqual(run("desktop-file-validate", desktop).stdout, "")
        self.assertIn("Comment[de]=", desktop.read_text())
        self.assertTrue((self.share / "icons/hicolor/scalable/apps" / f"{APP_ID}.svg").is_file())

    def test_metainfo(self):
        report = run("appstreamcli", "validate", "--no-net", "--no-color",
                     self.share / "metainfo" / f"{APP_ID}.metainfo.xml", statuses=(0, 3)).stdout
        self.assertIn("Validation", report)
        # The project has no home page to name.
        self.assertEqual([line for line in report.splitlines()
                          if line.startswith(("E:", "W:")) and "url-homepage" not in line], [])

    def test_schema(self):
        folder = self.share / "glib-2.0" / "schemas"
        run("glib-compile-schemas", "--strict", folder)
        keys = run("gsettings", "--schemadir", folder, "list-keys", APP_ID).stdout.split()
        code = "".join(path.read_text() for path in (SOURCE / "src" / "app").rglob("*.c"))
        self.assertIn("color-scheme", keys)
        self.assertEqual([key for key in keys if f'"{key}"' not in code], [])

    def test_mime_type(self):
        run("update-mime-database", self.share / "mime")
        self.assertIn("text/x-heapgrid:*.heap", (self.share / "mime" / "globs2").read_text())

    def test_examples_and_catalogues(self):
        self.assertEqual({path.name for path in (self.share / "heapgrid" / "examples").iterdir()},
                         {path.name for path in (SOURCE / "data" / "examples").iterdir()})
        self.assertEqual({path.parts[-3] for path in self.share.rglob("heapgrid.mo")},
                         set((SOURCE / "po" / "LINGUAS").read_text().split()))

    def test_man_pages_name_every_option(self):
        for program, commands in (("heapgrid", [[]]), ("heapgrid-cli", [[c] for c in COMMANDS])):
            page = self.share / "man" / "man1" / f"{program}.1"
            self.assertEqual(run("groff", "-man", "-ww", "-z", "-Tutf8", page).stderr, "")
            named = set(re.findall(r"--[a-z][a-z-]*", page.read_text().replace("\\-", "-")))
            for command in commands:
                self.assertEqual(self.options(program, *command) - named, set())

    def test_bash_completion(self):
        def complete(*words):
            script = (f'. "$0"; COMP_WORDS=("$@"); COMP_CWORD={len(words) - 1}; '
                      '_heapgrid "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"')
            return run("bash", "-c", script, self.share / "bash-completion/completions" / words[0],
                       self.bin / words[0], *words[1:]).stdout.split()

        self.assertEqual(complete("heapgrid-cli", "")[:len(COMMANDS)], COMMANDS)
        self.assertEqual(complete("heapgrid-cli", "run", "--j"), ["--json"])
        self.assertEqual(complete("heapgrid", "--policy", "=", "b"), ["best"])
        self.assertEqual(complete("heapgrid", "de"), [])
