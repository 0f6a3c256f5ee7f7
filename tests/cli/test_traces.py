"""Course traces, and the forms that valgrind and mtrace logs take."""
from harness import CliTest, blocks


class TraceTest(CliTest):
    def live(self, text):
        return {symbol["name"]: symbol["size"] for symbol in self.state(text)["symbols"]
                if symbol["state"] == "live"}

    def warnings(self, text):
        return self.cli("run", "-", text=text).err.splitlines()


class CourseTraces(TraceTest):
    def test_no_header_is_trusted(self):
        for header in ["", "1\n1\n", "20000\n2\n3\n1\n", "0\n0\n0\n0\n", "# comment\n\n",
                       f"1\n{1 << 70}\n-1\n 5 \n"]:
            with self.subTest(header=header):
                self.assertEqual(blocks(self.state(header + "a 0 10\na\t7\t20\n  f 0\n")),
                                 [(0, 10, "free"), (10, 20, "used")])

    def test_the_rules_of_c(self):
        self.assertEqual(self.live("a 0 0\na 1 5\nr 1 0\nr 2 6\nr 0 7\nf 9\nf -1\nf 1\na 1 8\n"),
                         {"p0": 7, "p1": 8, "p2": 6})

    def test_a_missing_size_repeats_the_last_with_one_warning(self):
        text = "a 0 24\nf 0\na 1\na 2\n"
        self.assertEqual(self.live(text), {"p1": 24, "p2": 24})
        self.assertEqual(len(self.warnings(text)), 1)

    def test_content_decides_not_the_name(self):
        self.write("trace.heap", "a 1 5\n")
        self.write("script.rep", "A 1 5\n")
        self.assertRegex(self.cli("run", "trace.heap").out,
                         r"(?s)\ASteps.*\nNever freed: 5 bytes in 1 block\n\Z")
        self.assertIn("Addresses [0:4] Process 1\n", self.cli("run", "script.rep").out)

    def test_a_bad_line_stops_it(self):
        self.assertIn("<stdin>:2:1: expected",
                      self.cli("run", "-", text="a 0 5\nm 1 8\n", status=2).err)

    def test_refusals_on_a_fixed_heap_are_capped(self):
        lines = self.cli("run", "-", "--heap", 10, text="a 0 50\n" * 30, status=1).err.splitlines()
        self.assertEqual(lines[20:], ["<stdin>: 10 more refusals"])


class ValgrindLogs(TraceTest):
    def test_a_log_without_calls_says_how_to_record(self):
        self.assert_rejected("--trace-malloc=yes", "run", "-", text="==7== Memcheck\n")

    def test_unknown_frees_share_one_warning(self):
        self.assertEqual(self.warnings("--7-- free(0x10)\n--7-- free(0x0)\n--7-- free(0x20)\n"),
                         ["<stdin>: warning: 2 frees of unknown addresses were skipped"])

    def test_threads_come_between_a_call_and_its_result(self):
        text = ("--7-- malloc(1)realloc(0x0,2)malloc(2)calloc(1,3) = 0x30\n"
                "--7-- malloc_usable_size(0x30) = 3\n"
                "--7-- realloc(0x30,0)free(0x30)\n--7--  = 0\n"
                "--7--  = 0x10\n"
                "--7-- realloc(0x10,4)free(0x0)\n"
                "--7--  = 0x20\n"
                "--7--  = 0x40\n")
        self.assertEqual(self.live(text), {"p2": 4, "p3": 2})
        self.assertEqual(self.warnings(text), [])

    def test_calls_that_never_return(self):
        self.assertEqual(self.live("--7-- malloc(1)\n" * 2000 + "--7-- malloc(2) = 0x10\n"),
                         {"p1": 2})

    def test_another_process_in_the_same_line(self):
        text = ("--7-- malloc(1) = 0x10\n--8-- malloc(2)--7-- free(0x10)\n = 0x20\n"
                "--7-- malloc(3) = 0x20\n")
        self.assertEqual(self.live(text), {"p2": 3})
        self.assertRegex("".join(self.warnings(text)), "several processes; only 7 ")

    def test_a_realloc_to_zero_frees_even_if_no_free_is_logged(self):
        self.assertEqual(self.live("--7-- realloc(0x0,5) = 0x10\n--7-- malloc(6) = 0x20\n"
                                   "--7-- realloc(0x10,0) = 0x0\n"), {"p2": 6})

    def test_whatever_the_program_prints(self):
        for output in [b"a string with its end\0\n", b"\x1b[1mok\x1b[0m\n" * 20, b"caf\xe9\n",
                       b"a 0 5\n", b"malloc(9) = 0x90\n", b"50%\r"]:
            with self.subTest(output=output):
                self.assertEqual(self.live(b"==7== Memcheck\n" + output +
                                           b"--7-- malloc(5) = 0x10\n"), {"p1": 5})


class MtraceLogs(TraceTest):
    def test_callers(self):
        self.assertEqual(self.live("= Start\n@ [0x4005] + 0x10 0x1\n+ 0x20 0x2\n"
                                   "@ /my [old] #1/a.out:(main+1c)[0x11] + 0x30 0x3\n= End\n"),
                         {"p1": 1, "p2": 2, "p3": 3})

    def test_the_log_of_a_killed_program(self):
        text = "= Start\n@ ./a:[0x11] + 0x10 0x8\n@ ./a:[0x1"
        self.assertEqual(self.live(text), {"p1": 8})
        self.assertRegex("".join(self.warnings(text)), "cut short")
