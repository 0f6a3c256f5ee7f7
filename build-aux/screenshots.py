"""Makes the pictures in docs/images. Run it through build-aux/screenshots."""

import random
import subprocess
import tempfile
import time
from pathlib import Path

from driver import BUILD, EXAMPLES, SOURCE, Window

IMAGES = SOURCE / "docs" / "images"
SETTLE_SECONDS = 2.5


def shoot(name: str, program: Path, *keys: str, dark: bool = False) -> None:
    scheme = "'dark'" if dark else "'light'"
    with tempfile.TemporaryDirectory() as home:
        window = Window(program, home=home, settings={"color-scheme": scheme})
        window.move(2, 2)
        time.sleep(SETTLE_SECONDS)
        for key in keys:
            window.key(key)
            time.sleep(SETTLE_SECONDS if key == "ctrl+r" else 0)
        time.sleep(SETTLE_SECONDS)
        window.screenshot().save(IMAGES / f"{name}.png", optimize=True)
        window.kill()


def write_trace(path: Path) -> Path:
    """Waves of allocation, each followed by freeing most of a stretch of what is live."""
    rand = random.Random(1)
    live: list[int] = []
    lines: list[str] = []
    for wave in range(8):
        for number in range(wave * 20000, (wave + 1) * 20000):
            lines.append(f"a {number} {rand.randint(1, 256)}\n")
            live.append(number)
        start = rand.randrange(len(live))
        doomed = set(rand.sample(live[start:], int((len(live) - start) * 0.6)))
        lines += [f"f {number}\n" for number in sorted(doomed)]
        live = [number for number in live if number not in doomed]
    path.write_text("".join(lines))
    return path


def render_diagram(name: str, line: int) -> None:
    """That of a C++ example, at its last step on a line."""
    with tempfile.TemporaryDirectory() as folder:
        cli, recording = BUILD / "heapgrid-cli", Path(folder) / "a.rec"
        subprocess.run([cli, "record", "-o", recording, EXAMPLES / f"{name}.cpp"], check=True)
        subprocess.run([cli, "render", recording, "--diagram", "--line", str(line),
                        "-o", IMAGES / f"{name}.png"], check=True)


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    shoot("window", EXAMPLES / "demo.heap", "alt+Left")
    shoot("pointers", EXAMPLES / "linked-list.heap", "ctrl+d", *["alt+Left"] * 4, dark=True)
    shoot("tags", EXAMPLES / "coalescing.heap", "alt+Left", "ctrl+h")
    shoot("compare", EXAMPLES / "policies.heap", "alt+2")
    shoot("c", EXAMPLES / "lost-branch.c", "ctrl+r")
    shoot("allocator", EXAMPLES / "mm.c", "ctrl+r")
    shoot("copying", EXAMPLES / "copying.heap", "ctrl+d", *["alt+Left"] * 4)
    shoot("homework", EXAMPLES / "given-holes.heap", "alt+2")
    shoot("practice", EXAMPLES / "demo.heap", "alt+4", *["Right"] * 9, "Return")
    shoot("buddy", EXAMPLES / "buddy.heap", *["alt+Left"] * 2)
    with tempfile.TemporaryDirectory() as folder:
        shoot("trace", write_trace(Path(folder) / "waves.rep"))
    for name, line in (("guest-list", 18), ("owning-tree", 24), ("triangle", 12)):
        render_diagram(name, line)
    subprocess.run([BUILD / "heapgrid-cli", "study", "--deviation", "200", "--plot",
                    IMAGES / "study.png"], check=True, stdout=subprocess.DEVNULL)


if __name__ == "__main__":
    main()
