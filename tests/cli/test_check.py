"""heapgrid-cli check: each interface, each error at its step, the width, and shrinking."""
import json
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

from harness import CASES, EMULATED, EXAMPLES, SOURCE, CliTest, not_emulated

ALLOCATORS = CASES / "allocators"
KINDS = ["csapp", "cmu", "cmu-recent", "cs107", "plain"]
SOUND = "a 0 40\na 1 100\nr 0 50\nf 1\na 2 8\n"
FAULTS = [("no-space", "a 3 1001"), ("misaligned", "a 3 1002"), ("outside", "a 3 1003"),
          ("overlap", "a 3 1004"), ("corrupt", "a 3 1005"), ("checker", "a 3 1006"),
          ("crash", "a 3 1007"), ("timeout", "a 3 1008"), ("corrupt", "a 3 1009"),
          ("realloc-data", "r 4 1010"), ("realloc-data", "r 4 1011")]
LINES = {"a 3 1005": "corrupt", "a 3 1007": "crash", "a 3 1008": "timeout",
         "r 4 1010": "realloc-data"}
# Its pointers are 4 bytes, as in most solutions to the book's lab.
NARROW = """#include "memlib.h"
int mm_init(void) { return 0; }
void *mm_malloc(size_t size) { return (void *)(unsigned)mem_sbrk((size + 7) & ~7); }
void mm_free(void *p) {}
"""


def line_of(mark, name="core.c"):
    lines = (ALLOCATORS / name).read_text().split("\n")
    return next(number for number, line in enumerate(lines, 1) if f"/* {mark} */" in line)


class Check(CliTest):
    def check(self, *args, status=1, **options):
        return json.loads(self.cli("check", "--json", *args, status=status, **options).out)

    def test_each_error_is_caught_at_its_step_in_each_kind(self):
        traces = [self.write("sound.rep", SOUND)] + [
            self.write(f"{i}.rep", SOUND + f"a 4 200\n{call}\nf 0\na 5 8\nf 4\n")
            for i, (_, call) in enumerate(FAULTS)]
        narrowest = "64" if EMULATED else "32"
        builds = [(kind, "64", "gcc") for kind in KINDS] + [("csapp", narrowest, "gcc"),
                                                            ("cs107", narrowest, "clang")]
        with ThreadPoolExecutor(2) as pool:
            runs = pool.map(lambda build: self.check(ALLOCATORS / f"{build[0]}.c", "--bits",
                                                     build[1], *traces, env={"CC": build[2]}),
                            builds)
        for (kind, bits, _), (sound, *results) in zip(builds, runs):
            with self.subTest(kind, bits=bits):
                # Blocks of 64, 128 and 80 bytes; the last payload ends 14 short of its block.
                heap = 258 if kind == "cs107" else 272
                self.assertEqual((sound["kind"], sound["bits"], sound["ok"], sound["heap"]),
                                 (kind, int(bits), True, heap))
                self.assertAlmostEqual(sound["utilization"], 150 / heap, 5)
                for (error, call), result in zip(FAULTS, results):
                    is_caught = error != "checker" or kind not in ("csapp", "plain")
                    self.assertEqual((result.get("error"), result.get("step")),
                                     (error, 7) if is_caught else (None, None), call)
                    if call in LINES:
                        self.assertEqual((result["file"], result["line"]),
                                         ("core.c", line_of(LINES[call])), call)

    def test_a_failed_start(self):
        shutil.copy(ALLOCATORS / "core.c", self.folder)
        for kind in KINDS[:4]:
            self.write("mm.c", "#define FAILS_TO_START\n" + (ALLOCATORS / f"{kind}.c").read_text())
            result = self.check("mm.c", "--bits", "64")[0]
            self.assertEqual((result["error"], result["step"]), ("init", 0))

    def test_a_slow_checker_is_still_traced_to_its_step(self):
        shutil.copy(ALLOCATORS / "core.c", self.folder)
        self.write("mm.c", (ALLOCATORS / "cs107.c").read_text().replace(
            "if (!is_sound) breakpoint();", "for (volatile int i = 0; i < 2000000; i++) {}"))
        trace = self.write("a.rep", "a 0 8\nf 0\n" * 400 + "a 1 1006\n" + "a 0 8\nf 0\n" * 20)
        result = self.check("mm.c", trace)[0]
        self.assertEqual((result["error"], result["step"]), ("checker", 801))
        self.assertTrue(self.check("mm.c", trace, "--skip-checker", status=0)[0]["ok"])

    def test_mmap(self):
        sound, faulty = self.check(ALLOCATORS / "mapping.c", "--bits", "64",
                                   self.write("a.rep", SOUND),
                                   self.write("b.rep", "a 0 1001\na 1 8\nf 0\nf 1\n"))
        self.assertEqual(sound["heap"], 3 * 4096)
        self.assertEqual((faulty["error"], faulty["step"], faulty["line"]),
                         ("corrupt", 3, line_of("corrupt", "mapping.c")))

    @not_emulated("arm64 is checked only for 64 bits")
    def test_the_width(self):
        self.write("mm.c", NARROW)
        self.assertEqual(self.check("mm.c", self.write("a.rep", SOUND), status=0)[0]["bits"], 32)
        self.write("Makefile", "CFLAGS = -O2 # -m32\n")
        self.assertEqual(self.check("mm.c", "a.rep")[0]["bits"], 64)
        self.write("Makefile", "CFLAGS = -O2 -m32\n")
        self.assertIn("32 bits. Its Makefile", self.cli("check", "mm.c", "a.rep").out)
        compiler = self.write("cc", '#!/bin/sh\nexec gcc "$@" $([ "$1" = -m32 ] && echo -nostdinc)')
        compiler.chmod(0o755)
        self.assert_rejected("gcc-multilib", "check", "mm.c", env={"CC": str(compiler)})

    @not_emulated("arm64 is checked only for 64 bits")
    def test_a_kernel_that_cannot_run_32_bits(self):
        wrapper = [self.folder / "without-32-bits"]
        subprocess.run(["gcc", SOURCE / "tests/cli/programs/without-32-bits.c", "-o", *wrapper],
                       check=True)
        self.write("mm.c", NARROW)
        self.write("a.rep", "a 0 4\n")
        result = self.check("mm.c", "a.rep", status=0, wrapper=wrapper)[0]
        self.assertEqual((result["bits"], result["utilization"]), (32, 0.5))
        (self.folder / "bin").mkdir()
        for tool in ("gcc", "as", "ld"):
            (self.folder / "bin" / tool).symlink_to(shutil.which(tool))
        options = {"wrapper": wrapper, "env": {"PATH": self.folder / "bin"}}
        self.assert_rejected("install qemu-i386 (the package qemu-user), or check for 64 bits, as "
                             "--bits 64 does", "check", "mm.c", "--bits", "32", **options)
        self.assertIn("It may be written for 32, but this system cannot run 32-bit programs",
                      self.cli("check", "mm.c", "a.rep", status=1, **options).out)

    @not_emulated("QEMU reports such an address as 0")
    def test_a_wild_pointer_is_not_called_null(self):
        self.write("mm.c", NARROW.replace("(unsigned)", "").replace("{}", "{ **(int **)p = 1; }"))
        result = self.check("mm.c", "--bits", "64", self.write("a.rep", "a 0 8\nf 0\n"))[0]
        self.assertIn("crashed on a pointer that is no address (mm.c:4)", result["message"])

    def test_the_summary_has_the_mean(self):
        self.write("mm.c", NARROW.replace("(unsigned)", ""))
        out = self.cli("check", "mm.c", self.write("a.rep", "a 0 8\n"),
                       self.write("b.rep", "a 0 4\n")).out
        self.assertIn("It passes 2 of the 2 traces. Its mean utilization is 75.0%. ", out)

    def test_headers_beside_it_are_used(self):
        self.write("mm.c", NARROW.replace("(unsigned)", "").replace("7", "SLACK"))
        self.write("memlib.h", "#include <stddef.h>\nvoid *mem_sbrk(int);\n#define SLACK 7\n")
        self.write("config.h", "#define ALIGNMENT 16\n#define MAX_HEAP (1 << 8) /* small */\n")
        results = self.check("mm.c", "--bits", "64", self.write("a.rep", "a 0 8\na 1 8\n"),
                             self.write("b.rep", "a 0 256\na 1 1\n"))
        self.assertEqual([(each["error"], each["step"]) for each in results],
                         [("misaligned", 2)] * 2)
        self.assertIn("the address 0xffffffffffffffff", results[1]["message"])

    def test_the_example_shrinks_and_can_be_mended(self):
        out = self.cli("check", EXAMPLES / "mm.c", "--shrink", "few.rep", status=1).out
        self.assertIn("p2 = malloc(88) wrote at 128, inside p1's payload (mm.c:29). That is in "
                      "link_hole, called from mm_malloc:93.", out)
        self.assertEqual((self.folder / "few.rep").read_text(),
                         "120\n3\n4\n1\na 0 96\na 1 24\nf 0\na 2 88\n")
        self.write("mm.c", (EXAMPLES / "mm.c").read_text().replace("rest < TAG", "rest < SMALLEST"))
        self.assertTrue(self.check("mm.c", "few.rep", status=0)[0]["ok"])
        results = self.check("mm.c", status=0)
        self.assertEqual([each["trace"] for each in results],
                         ["splitting", "coalescing", "realloc", "mixed", "growth", "realloc-edges",
                          "remainders", "reuse", "exhaustion", "restart"])
        # Seven payloads of 40 bytes, each in a block of 48.
        self.assertAlmostEqual(results[1]["first_fit"], 40 / 48, 5)

    def test_what_cannot_be_checked(self):
        self.write("mm.c", NARROW + "int x = y;\n")
        self.assertIn("mm.c:5:9: error", self.cli("check", "mm.c", status=2).err)
        self.assert_rejected("is no allocator", "check", EXAMPLES / "tree.c")
        self.assert_rejected("32 or 64", "check", "mm.c", "--bits", "16")
        self.assert_rejected("would overwrite", "check", "mm.c", "--shrink", "mm.c")
        self.assert_rejected("b.rep:2:", "check", "mm.c", self.write("b.rep", "a 0 1\nx\n"))
        self.assert_rejected("line 2 is no malloc", "check", "mm.c",
                             self.write("a.heap", "a = malloc(1)\ngc()\n"))

    def test_a_recording_is_a_trace(self):
        self.write("a.c", "char *a = malloc(5);\na = realloc(a, 40);\nfree(a);\n")
        self.cli("record", "-o", "a.rec", "a.c")
        result = self.check(ALLOCATORS / "plain.c", "a.rec", status=0)[0]
        self.assertEqual((result["peak_requested"], result["heap"]), (40, 32 + 64))
