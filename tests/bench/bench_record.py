"""Running C, against compiling it, valgrind and gdb; recording a command, against heaptrack."""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CLI = Path(os.environ["HEAPGRID_BUILD"]).resolve() / "heapgrid-cli"
EXAMPLES = Path(os.environ["HEAPGRID_SOURCE"]) / "data" / "examples"
CASES = Path(os.environ["HEAPGRID_SOURCE"]) / "tests" / "cases"
GDB_LINES = 3000
PERL = "my %h; for my $r (1..5) { $h{$_} = 'x' x ($_ % 200) for 1..100000; %h = () }"
LONG = """#include <stdlib.h>
void *blocks[LIVE];
int main(void) {
  for (int i = 0; i < 25000000; i++) { free(blocks[i % LIVE]); blocks[i % LIVE] = malloc(16); }
  for (int i = 0; i < LIVE; i++) free(blocks[i]);
}
"""
MAPS = """#include <map>
#include <string>
#include <vector>
int main() {
  for (int round = 0; round < 5; round++) {
    std::map<std::string, std::vector<std::string>> index;
    for (int i = 0; i < 100000; i++)
      index["a rather long key " + std::to_string(i * 7919 % 30011)].emplace_back(20 + i % 40, 'x');
  }
}
"""
THREADS = """#include <pthread.h>
#include <stdlib.h>
void *work(void *p) { for (int i = 0; i < 500000; i++) free(malloc(16 + i % 64)); return p; }
int main(void) {
  pthread_t threads[4];
  for (int i = 0; i < 4; i++) pthread_create(&threads[i], NULL, work, NULL);
  for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
}
"""
PYTHON = """import json
for r in range(20):
    json.loads(json.dumps([{'id': i, 'text': 'x' * (600 + i % 200)} for i in range(10000)]))
"""
NODE = "const kept = []; for (let i = 0; i < 20000; i++) kept.push(Buffer.alloc(100 + i % 900))"
WALK = """#include <stdio.h>
#include <stdlib.h>
struct node { long value; struct node *next; };
int main(void) {
  struct node *list = calloc(1, sizeof *list), *last = list;
  for (int i = 1; i < BLOCKS; i++) last = last->next = calloc(1, sizeof *list);
  last->next = list;
  for (int i = 0; i < 20000; i++) {
    list->value += i;
    list = list->next;
    printf("%ld\\n", list->value);
  }
  exit(0);
}
"""


def against_heaptrack(name, command):
    rounds = [(seconds(command), seconds([CLI, "record", "-o", "a.rec", "--", *command]),
               seconds(["heaptrack", "-o", "theirs", *command])) for _ in range(5)]
    alone, ours, theirs = map(statistics.median, zip(*rounds))
    report(f"{name}: {alone:.2f} s alone, {ours:.2f} s recorded, {ours / theirs:.2f}x heaptrack",
           ours <= theirs)
    rows = subprocess.check_output([CLI, "rows", "a.rec"])
    calls = sum(rows.count(word) for word in (b"\nmalloc ", b"\nrealloc ", b"\nfree "))
    size = Path("a.rec").stat().st_size
    report(f"{name}: {calls} calls, {size / calls:.3f} bytes a call, "
           f"{size / next(Path().glob('theirs.*')).stat().st_size:.2f}x heaptrack's file",
           size <= calls)


def fifty_million_calls(live):
    Path("long.c").write_text(LONG.replace("LIVE", str(live)))
    seconds(["cc", "-g", "-fno-builtin", "long.c", "-o", "long"])
    for words in (["record", "-o", "a.rec", "--", "./long"], ["run", "a.rec"]):
        done = subprocess.run(["time", "-f", "%e %M", CLI, *words], capture_output=True, check=True)
        taken, kibibytes = map(float, done.stderr.split()[-2:])
        report(f"50 million calls, {live} live: {words[0]} takes {taken:.1f} s and "
               f"{kibibytes / 1024:.0f} MiB", kibibytes <= 1 << 20)


def seconds(*commands, check=True):
    start = time.perf_counter()
    for command in commands:
        subprocess.run(command, check=check, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def report(text, met):
    print(f"{text}: {'met' if met else 'MISSED'}", flush=True)


def run_to_picture(path):
    rounds = [(seconds(["cc", "-g", "-w", path]),
               seconds([CLI, "record", "-o", "a.rec", path], [CLI, "run", "a.rec"], check=False),
               seconds([CLI, "--version"]),
               seconds(["valgrind", "-q", "--log-file=/dev/null", "./a.out"]))
              for _ in range(15)]
    compiling, recording, starting, checking = map(statistics.median, zip(*rounds))
    # The window has started already, and draws a picture in a few milliseconds.
    ours = recording - 2 * starting
    report(f"{path.name}: run and replayed in {ours / compiling:.1f}x the time of compiling it, "
           f"{ours / (compiling + checking):.2f}x that of compiling it and running valgrind",
           ours < min(2 * compiling, compiling + checking))


def cxx_to_picture(path, compiler):
    os.environ["CXX"] = compiler
    rounds = [(seconds([compiler, "-g", "-w", "-std=gnu++17", path]),
               seconds([CLI, "record", "-o", "a.rec", path], [CLI, "run", "a.rec"], check=False),
               seconds([CLI, "--version"]))
              for _ in range(7)]
    compiling, recording, starting = map(statistics.median, zip(*rounds))
    ratio = (recording - 2 * starting) / compiling
    report(f"{path.name}: run and replayed in {ratio:.2f}x the time of compiling it "
           f"with {compiler}", ratio <= 1.5)


def lines_a_second(blocks):
    Path("walk.c").write_text(WALK.replace("BLOCKS", str(blocks)))
    ours = seconds([CLI, "record", "-o", "a.rec", "walk.c"], [CLI, "run", "a.rec"])
    rate = len(re.findall("^step", Path("a.rec").read_text(), re.M)) / ours
    seconds(["cc", "-g", "walk.c"])
    gdb = ["gdb", "-q", "-batch", "-ex", "break 8", "-ex", "run", "-ex", "delete"]
    theirs = GDB_LINES / (seconds([*gdb, "-ex", f"next {GDB_LINES}", "a.out"]) -
                          seconds([*gdb, "a.out"]))
    report(f"{blocks} live blocks: {rate:.0f} lines a second, {rate / theirs:.0f}x gdb's next",
           rate >= 40 * theirs)


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for example in ("tree.c", "never-set.c", "one-too-far.c"):
        run_to_picture(EXAMPLES / example)
    for example in (EXAMPLES / "guest-list.cpp", EXAMPLES / "owning-tree.cpp",
                    EXAMPLES / "triangle.cpp", CASES / "cpp" / "containers.cpp"):
        for compiler in filter(shutil.which, ("g++", "clang++")):
            cxx_to_picture(example, compiler)
    for count in (10, 1000) if shutil.which("gdb") else ():
        lines_a_second(count)
    if shutil.which("heaptrack"):
        for name, source, compiler in (("threads.c", THREADS, ["cc", "-fno-builtin", "-pthread"]),
                                       ("maps.cc", MAPS, ["c++", "-O2"])):
            Path(name).write_text(source)
            seconds([*compiler, "-g", name, "-o", "calls"])
            against_heaptrack(name, ["./calls"])
        for script in (["perl", "-e", PERL], [sys.executable, "-c", PYTHON], ["node", "-e", NODE]):
            if shutil.which(script[0]):
                against_heaptrack(Path(script[0]).name, script)
    for count in (1000, 25000000):
        fifty_million_calls(count)
