"""Checking an allocator against running it bare, for time and for memory."""
import os
import pathlib
import random
import subprocess
import tempfile
import time

SOURCE = pathlib.Path(os.environ["HEAPGRID_SOURCE"])
CLI = pathlib.Path(os.environ["HEAPGRID_BUILD"]).resolve() / "heapgrid-cli"
HEADERS = SOURCE / "src" / "check" / "host" / "headers"
STEPS = 25000
DRIVER = r"""
#include <stdlib.h>
#include "mm.h"
static char *top;
void *mem_sbrk(int size) { return (top += size) - size; }
int main(void) {
  static void *blocks[25000];
  char op;
  int id, size;
  top = malloc(100 << 20);
  mm_init();
  while (scanf(" %c %d", &op, &id) == 2) {
    if (op == 'f')
      mm_free(blocks[id]);
    else if (scanf("%d", &size) == 1)
      blocks[id] = op == 'a' ? mm_malloc(size) : mm_realloc(blocks[id], size);
  }
}
"""


def write_trace(path, largest):
    dice = random.Random(1)
    live = []
    with path.open("w") as out:
        for step in range(STEPS):
            if len(live) < 2000 or dice.random() < 0.4:
                live.append(step)
                print("a", step, dice.randint(1, largest), file=out)
            elif dice.random() < 0.3:
                print("r", dice.choice(live), dice.randint(1, largest), file=out)
            else:
                print("f", live.pop(dice.randrange(len(live))), file=out)


def measure(command, trace):
    """The least seconds of three runs, and the MiB of the first process alone."""
    seconds = []
    for _ in range(3):
        with trace.open() as stream:
            start = time.perf_counter()
            process = subprocess.Popen(command, stdin=stream, stdout=subprocess.DEVNULL)
            peak = 0
            while process.poll() is None:
                status = pathlib.Path(f"/proc/{process.pid}/status").read_text()
                peak = max(peak, int(status.partition("VmHWM:")[2].partition("kB")[0] or 0))
                time.sleep(0.002)
            seconds.append(time.perf_counter() - start)
        assert process.returncode == 0, command
    return min(seconds), peak / 1024


def main(folder):
    explicit = folder / "explicit.c"
    explicit.write_text((SOURCE / "data" / "examples" / "mm.c").read_text()
                        .replace("rest < TAG", "rest < SMALLEST"))
    (folder / "driver.c").write_text(DRIVER)
    print("allocator  requests up to  bare s  check s  of 5 x bare + 1 s  Heapgrid's MiB")
    for name, source in (("explicit", explicit),
                         ("implicit", SOURCE / "tests" / "cases" / "allocators" / "csapp.c")):
        subprocess.run(["cc", "-O2", "-w", "-DHG_INIT_RESULT=int", "-DHG_INCREMENT=int",
                        "-DHG_HAS_TEAM", "-I", HEADERS, source, folder / "driver.c", "-o",
                        folder / "bare"], check=True)
        for largest in (100, 1000):
            write_trace(folder / "a.rep", largest)
            bare, _ = measure([folder / "bare"], folder / "a.rep")
            checked, mebibytes = measure([CLI, "check", "--json", source, folder / "a.rep"],
                                         folder / "a.rep")
            print(f"{name:9}  {largest:14}  {bare:6.3f}  {checked:7.3f}  "
                  f"{checked / (5 * bare + 1):17.2f}  {mebibytes:14.1f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(pathlib.Path(temporary))
