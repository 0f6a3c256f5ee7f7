"""Builds and records commands for the tests in this folder."""
import json
import subprocess

from harness import CASES, CliTest

PROGRAMS = CASES / "preloaded"


class CommandTest(CliTest):
    def compile(self, source, *flags, name="a", compiler="gcc"):
        if isinstance(source, str):
            self.write("a.c", "#include <stdlib.h>\n#include <unistd.h>\n" + source)
            source = self.folder / "a.c"
        subprocess.run(["g++" if source.suffix == ".cc" else compiler, "-w", "-g", "-fno-builtin",
                        "-pthread", source, "-o", self.folder / name, *flags], check=True)
        return self.folder / name

    def record(self, *command, status=0):
        self.cli("record", "-o", "a.rec", "--", *command)
        return json.loads(self.cli("run", "--json", "a.rec", status=status).out)

    def site(self, state, function):
        return next((site["line"], site["calls"], site["bytes"], site["never_freed"])
                    for site in state["sites"] if site["function"].startswith(function))
