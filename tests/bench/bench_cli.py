"""Time and memory of heapgrid-cli on large traces, and the time of the default study.

HEAPGRID_BASELINE names another build's heapgrid-cli to measure against.
"""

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


def measure(*commands):
    """Each command's median seconds and peak bytes. They take turns, so that drift hits all alike.

    GNU time forks from a small process, which Python is not.
    """
    def once(args):
        done = subprocess.run(["/usr/bin/time", "-q", "-f", "%e %M", *args], text=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        assert done.returncode in (0, 1), done.stderr  # 1 is for findings
        return done.stderr.split()[-2:]

    rounds = [list(map(once, commands)) for _ in range(5)]
    return [(statistics.median(float(run[0]) for run in runs), int(runs[0][1]) * 1024)
            for runs in zip(*rounds)]


def report(text, met):
    print(f"{text}: {'met' if met else 'MISSED'}", flush=True)


def record_perl(path):
    script = "my %h; $h{$_} = [$_, 'x' x ($_ % 90)] for 1..120000; delete $h{$_ * 2} for 1..60000"
    subprocess.run(["valgrind", "--trace-malloc=yes", f"--log-file={path}", "perl", "-e", script],
                   check=True)


def against(baseline, trace):
    log = trace.with_suffix(".log")
    record_perl(log)
    recording = trace.with_suffix(".rec")
    subprocess.run([baseline, "record", "-o", recording, "--", "perl", "-e",
                    "my %h; $h{$_} = 'x' x ($_ % 200) for 1..300000"], check=True)
    for title, command in (("run, a million operations", ("run", trace)),
                           ("run, a valgrind log", ("run", log)),
                           ("run, a recording", ("run", recording)),
                           ("compare", ("compare", trace))):
        (ours, memory), (theirs, their_memory) = measure((CLI, *command), (baseline, *command))
        report(f"{title}: {ours:.2f} s, {ours / theirs:.2f}x the time of the baseline, with "
               f"{memory / their_memory:.2f}x its memory",
               ours <= 1.1 * theirs and memory <= 1.02 * their_memory)


def main():
    shapes = [(1, 0), (MILLION, 0.4), (10 * MILLION, 0.4), (MILLION, 0.5), (MILLION, 0)]
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / f"{number}.rep" for number in range(len(shapes))]
        for path, shape in zip(paths, shapes):
            write_trace(path, *shape)
        if "HEAPGRID_BASELINE" in os.environ:
            against(os.environ["HEAPGRID_BASELINE"], paths[1])
        results = measure(*((CLI, "run", path) for path in paths), (CLI, "study"))
    (_, idle), (seconds, memory), (more_seconds, more_memory), churn, growth, study = results

    report(f"a million operations: {seconds:.2f} s, {memory / 2**20:.0f} MiB", seconds < 1.5)
    report(f"ten million: {more_seconds / seconds:.1f}x the time", more_seconds <= 15 * seconds)
    report(f"ten million: {more_memory / memory:.1f}x the memory", more_memory <= 11 * memory)
    step = (churn[1] - idle) / MILLION
    report(f"{step:.0f} bytes a step", step <= 64)
    block = (growth[1] - idle) / MILLION - step
    report(f"{block:.0f} bytes a live block", block <= 200)
    report(f"the default study: {study[0]:.2f} s", study[0] < 1.5)


if __name__ == "__main__":
    sys.exit(main())
