"""The stated limits and the largest numbers, under a cap on memory."""
import gzip
import os
import subprocess

from harness import MIB, SANITIZED, CliTest, addresses, blocks, errors

LARGEST = 1 << 48
SMALL_CAP = 200 * MIB


class Numbers(CliTest):
    def test_the_largest_heap_takes_little_memory(self):
        state = self.state(f"heap {LARGEST}\nx = malloc({LARGEST - 2})\n"
                           f"y = malloc(1) at {LARGEST - 1}\nrelease(1, {LARGEST - 3})\nC\n",
                           memory=SMALL_CAP)
        self.assertEqual(addresses(state), [0, LARGEST - 1])
        self.assertEqual(blocks(state), [(0, 1, "used"), (1, 1, "used"), (2, LARGEST - 2, "free")])

    def test_a_larger_heap_is_refused(self):
        for heap in [LARGEST + 1, "257T", f"{1 << 32}x{1 << 32}", f"{1 << 24}x{(1 << 24) + 1}"]:
            with self.subTest(heap=heap):
                self.assertIn("2^48", self.cli("run", "-", text=f"heap {heap}", status=2).err)
                self.assert_rejected("2^48", "run", "-", "--heap", heap)
                self.assert_rejected("2^48", "shell", heap)

    def test_growth_stops_at_the_limit(self):
        state = self.state(f"a 0 {LARGEST}\na 1 1\nr 0 {LARGEST + 1}\n", status=1)
        self.assertEqual(errors(state), [None, "no-space", "no-space"])
        self.assertEqual(state["heap"], LARGEST)

    def test_sums_do_not_wrap(self):
        top = (1 << 64) - 1
        for layout, line, code in [("csapp", f"y = malloc({top})", "no-space"),
                                   ("csapp", f"y = malloc({top - 7})", "no-space"),
                                   ("tags", f"realloc(x, {top})", "no-space"),
                                   ("plain", f"y = malloc(2) at {top}", "bad-address"),
                                   ("plain", f"y = malloc({top}) at 50", "bad-address"),
                                   ("plain", f"release({top}, 2)", "bad-address"),
                                   ("plain", f"release(2, {top})", "bad-address")]:
            with self.subTest(layout=layout, line=line):
                state = self.state(f"heap 96\nlayout {layout}\nx = malloc(8)\n{line}", status=1)
                self.assertEqual(errors(state), [None, code])

    def test_numbers_over_64_bits(self):
        for form in ["x = malloc({})", "x = malloc(1) at {}", "RQ P1 {} F", "heap {}", "a 0 {}"]:
            for number in [1 << 64, hex(1 << 64), "16777216T", "9" * 400]:
                with self.subTest(form=form, number=number):
                    result = self.cli("run", "-", text=form.format(number), status=2)
                    self.assertIn("64 bits", result.err)


class Sizes(CliTest):
    def test_name(self):
        self.assertEqual(len(self.state("é" * 127 + "x = null")["symbols"][0]["name"]), 128)
        self.assertIn("255 bytes", self.cli("run", "-", text="é" * 128 + " = null", status=2).err)

    def test_line(self):
        longest = "gc() #".ljust(64 << 10, "x")
        self.assertEqual(errors(self.state(longest + "\r\n")), [None])
        self.assert_rejected(":2:1: the line is longer than the limit of 64 KiB", "run", "-",
                             text=f"gc()\n{longest}x\n")

    def test_the_shell_survives_a_long_line(self):
        result = self.cli("shell", 10, text="#" * (40 * MIB) + "\nSTAT\n", status=1,
                          memory=100 * MIB)
        self.assertEqual(result, ("Addresses [0:9] Unused\n",
                                  "<stdin>:1:1: the line is longer than the limit of 64 KiB\n"))

    def test_file(self):
        os.truncate(self.write("large", ""), 256 * MIB + 1)
        self.assert_rejected("256 MiB", "run", "large", memory=SMALL_CAP)

    def test_a_file_that_grows_when_decoded(self):
        self.write("accents", b"# caf\xe9 \xe9\xe9\xe9\xe9\xe9\xe9\xe9\xe9\n" * (250 * MIB // 16))
        self.assert_rejected("converted from Windows-1252, the file is larger than the limit",
                             "run", "accents", memory=950 * MIB)
        self.assert_rejected("unpacked, the file is larger", "run", "-", memory=450 * MIB,
                             text=gzip.compress(b"\n" * MIB) * 257)

    def test_running_out_of_memory(self):
        if SANITIZED:
            self.skipTest("a sanitizer cannot run under a cap on memory")
        self.assert_rejected("not enough memory", "run", "-", text="C\n" * 10000000,
                             memory=SMALL_CAP)

    def test_endless_zeros(self):
        self.assert_rejected("256 MiB", "run", "/dev/zero", memory=SMALL_CAP)
        with open("/dev/zero", "rb") as zeros:
            self.assert_rejected("256 MiB", "shell", 10, stdin=zeros, memory=SMALL_CAP)

    def test_endless_text(self):
        with subprocess.Popen(["yes", "gc()"], stdout=subprocess.PIPE) as source:
            self.assert_rejected("256 MiB", "run", "-", stdin=source.stdout, memory=450 * MIB)

    def test_a_long_trace(self):
        text = "".join(f"a {n} 16\n" for n in range(100000))
        text += "".join(f"f {n}\n" for n in range(0, 100000, 2))
        self.assertIn("Never freed: 800000 bytes in 50000 blocks\n",
                      self.cli("run", "-", text=text, memory=SMALL_CAP).out)
