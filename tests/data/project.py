"""Where things are, and running a command that must succeed."""

import os
import subprocess
from pathlib import Path

BUILD = Path(os.environ["HEAPGRID_BUILD"])
SOURCE = Path(os.environ["HEAPGRID_SOURCE"])
APP_ID = "org.heapgrid.Heapgrid"


def run(*command, env=None, statuses=(0,), **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True,
                            env={**os.environ, **(env or {})}, **options)
    assert result.returncode in statuses, f"{command}:\n{result.stdout}{result.stderr}"
    return result
