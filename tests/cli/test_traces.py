"""Course traces, and the forms that the logs of valgrind, mtrace and ltrace take."""
import gzip

from harness import CliTest, blocks, errors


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

    def test_a_header_on_one_line(self):
        self.assertEqual(self.live("20000 2 3 1\na 0 12\na 1 5\nf 0\n"), {"p1": 5})

    def test_a_double_free_is_named_by_its_line(self):
        self.assertEqual(self.warnings("a 0 5\nf 0\nf -1\nf -1\nf 0\na 0 6\nf 0\n"),
                         ["<stdin>: warning: line 5 is a double free: line 2 had freed that block"])
        self.assertEqual(self.warnings("a 0 5\n" + "f 0\n" * 9)[5:],
                         ["<stdin>: warning: 3 more double frees"])

    def test_it_leads_with_waste_and_claims_no_garbage(self):
        text = "a 0 10\na 1 30\na 2 10\na 3 50\nf 0\nf 2\n"
        figures = self.cli("run", "-", text=text).out
        self.assertRegex(figures, r"\ASteps.*\nHeap.*\nWasted +20.0%\n")
        self.assertRegex(figures, r"Fragmentation +50.0%")
        self.assertNotIn("Garbage", figures)
        self.assertRegex(self.cli("compare", "-", text=text).out, r"\APolicy +Wasted ")
        self.assertEqual(self.state(text)["stats"]["waste"], 0.2)
        self.assertEqual(errors(self.state("heap 9\nrules trace\ngc()", status=1)), ["unsupported"])

    def test_gzip(self):
        packed = gzip.compress(b"a 0 5\n") + gzip.compress("a 1 7\n".encode())
        self.assertEqual(self.live(packed), {"p0": 5, "p1": 7})
        self.assert_rejected("cut short", "run", "-", text=packed[:-9])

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

    def test_a_report_on_the_line_of_a_realloc_to_zero(self):
        for name, sizes, echo in [("realloc", "0", ""), ("reallocarray", "0,8", "--7--  = 0x0\n")]:
            text = (f"--7-- malloc(9) = 0x10\n--7-- {name}(0x10,{sizes}){name}() with size 0\n"
                    f"==7==    at 0x484: {name}\n--7--  = 0x0\n{echo}--7-- malloc(7) = 0x20\n")
            self.assertEqual((self.live(text), self.warnings(text)), ({"p2": 7}, []))

    def test_the_second_result_of_reallocarray_is_no_other_thread_s(self):
        text = "--7-- malloc(1)reallocarray(0x0,2,3) = 0x10\n--7--  = 0x10\n--7--  = 0x20\n"
        self.assertEqual((self.live(text), self.warnings(text)), ({"p1": 6, "p2": 1}, []))

    def test_sizes_of_aligned_calls(self):
        for call in ["memalign(al 64, size 9)", "memalign(64, 9)", "aligned_alloc(64, 9)",
                     "posix_memalign(al 64, size 9)", "posix_memalign(0x1FF, 64, 9)",
                     "_ZnwmSt11align_val_t(size 9, al 64)", "_ZnwmSt11align_val_t(9, 64)"]:
            self.assertEqual(self.live(f"--7-- {call} = 0x40\n"), {"p1": 9}, call)

    def test_calls_without_results_take_no_other_s(self):
        banner = "==7== Using Valgrind-3.22.0 and LibVEX\n"
        for text in [banner + "--7-- malloc(5)aligned_alloc(al 8, size 16) = 0x10\n",
                     "--7-- posix_memalign(al 8, size 16)malloc(5)free(0x0)\n--7--  = 0x10\n"]:
            self.assertEqual(self.live(text), {"p1": 5})
            self.assertRegex("".join(self.warnings(text)), "1 call has no result")

    def test_empty_blocks_count_and_the_summary_is_checked(self):
        calls = "--7-- malloc(0) = 0x10\n--7-- malloc(1200) = 0x20\n"
        result = self.cli("run", "-", text=calls + "==7== in use at exit: 1,200 bytes in 2 blocks")
        self.assertEqual((result.out.splitlines()[-1], result.err),
                         ("Never freed: 1200 bytes in 2 blocks", ""))
        self.assertRegex(self.warnings(calls + "==7== in use at exit: 1,230 bytes in 3 blocks")[0],
                         r"1230 bytes in use at exit \(blocks: 3\), but its calls leave 1200 bytes")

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

    def test_callers_without_their_sign(self):
        self.assertEqual(self.live("./a.out:[0x11] + 0x10 0x1\n[0x12] + 0x20 0x2\n[0x1] - 0x10\n"),
                         {"p2": 2})

    def test_the_log_of_a_program_that_forks(self):
        first, second = self.warnings("= Start\n@ [0x1] + 0x10 0x8\n" * 2)
        self.assertIn("starts again on line 3", first)
        self.assertIn("address still in use (line 4)", second)


class LtraceLogs(TraceTest):
    def test_what_options_put_around_a_call(self):
        for line in ["malloc(9) = 0x10", "[pid 5] 04:32:10.002216 a.out->malloc(9)   = 0x10",
                     "5   0.000267 _Znwm(9, 0x7ffd, 0, 3) = 0x10",
                     "[0x56] malloc@libc.so.6(9) = 0x10 <0.1>",
                     "operator new[](unsigned long)(9, 1, 0, 3) = 0x10", "realloc(nil, 9) = 0x10",
                     "no newline -- calloc(3, 3) = 0x10", "memalign(32, 9, 0x55, 11) = 0x10"]:
            self.assertEqual(self.live(line + "\n"), {"p1": 9}, line)

    def test_other_functions_and_text_are_no_calls(self):
        text = ('malloc(1) = 0x10\nputs("malloc(2) = 0x20") = 3\nfreeaddrinfo(0x10) = <void>\n'
                "g_malloc(3) = 0x30\nPool::free(0x10) = 0\n")
        self.assertEqual((self.live(text), self.warnings(text)), ({"p1": 1}, []))
        self.assertEqual(self.live("heap 9\nx = malloc(5)\nfree(x) # malloc(2) = 0x10\n"), {})

    def test_inner_calls_and_threads(self):
        text = ("1 _Znwm(4 <unfinished ...>\n2 malloc(6 <unfinished ...>\n1 malloc(4) = 0x10\n"
                "1 <... _Znwm resumed> ) = 0x10\n2 <... malloc resumed> ) = 0x20\n"
                "1 _ZdlPv(0x10 <unfinished ...>\n1 free(0x10) = <void>\n"
                "1 <... _ZdlPv resumed> ) = 0\n")
        self.assertEqual((self.live(text), self.warnings(text)), ({"p2": 6}, []))

    def test_calls_that_hide_their_block(self):
        self.assertRegex(self.warnings('malloc(1) = 0x10\nstrdup("a") = 0x20\n')[0],
                         r"1 call does not show its block .*line 2")
