"""Time and memory of heapgrid-cli on large traces, and the time of the default study."""

import os
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

CLI = Path(os.environ["HEAPGRID_BUILD"]) / "heapgrid-cli"
MILLION = 1000000


def write_trace(path, operations, share_freed):
    """Frees a random live block in `share_freed` of the operations, and otherwise allocates."""
    rand = random.Random(2026)
    live = []
    with open(path, "w") as out:
        for number in range(operations):
            if live and rand.random() < share_freed:
                victim = rand.randrange(len(live))
                live[victim], live[-1] = live[-1], live[victim]
                out.write(f"f {live.pop()}\n")
            else:
                out.write(f"a {number} {rand.randint(1, 256)}\n")
                live.append(number)
    return len(live)


def measure(*args):
    """Median seconds and peak bytes. GNU time forks from a small process, which Python is not."""
    runs = [subprocess.run(["/usr/bin/time", "-f", "%e %M", CLI, *args], check=True, text=True,
                           stdout=subprocess.DEVNULL, stderr=subprocess.PIPE).stderr.split()
            for _ in range(3)]
    return statistics.median(float(run[0]) for run in runs), int(runs[0][1]) * 1024


def report(text, met):
    print(f"{text}: {'met' if met else 'MISSED'}", flush=True)


def main():
    with tempfile.TemporaryDirectory() as folder:
        def run_trace(operations, share_freed):
            live = write_trace(Path(folder) / "trace", operations, share_freed)
            return live, *measure("run", Path(folder) / "trace")

        _, _, idle = run_trace(1, 0)
        _, seconds, memory = run_trace(MILLION, 0.4)
        report(f"a million operations: {seconds:.2f} s, {memory / 2**20:.0f} MiB", seconds < 1.5)
        _, more_seconds, more_memory = run_trace(10 * MILLION, 0.4)
        report(f"ten million: {more_seconds / seconds:.1f}x the time", more_seconds <= 15 * seconds)
        report(f"ten million: {more_memory / memory:.1f}x the memory", more_memory <= 11 * memory)

        step = (run_trace(MILLION, 0.5)[2] - idle) / MILLION
        report(f"{step:.0f} bytes a step", step <= 64)
        block = (run_trace(MILLION, 0)[2] - idle) / MILLION - step
        report(f"{block:.0f} bytes a live block", block <= 200)

    seconds, _ = measure("study")
    report(f"the default study: {seconds:.2f} s", seconds < 1.5)


if __name__ == "__main__":
    sys.exit(main())
