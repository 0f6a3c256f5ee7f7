"""heapgrid-cli check: what the built-in traces find, the block format, and where trouble began."""
import json
import re
from concurrent.futures import ThreadPoolExecutor

from harness import CASES, CliTest

LISTED = (CASES / "allocators" / "listed.c").read_text()
CAUSES = {2: "links back to", 3: "where no hole begins|still points", 4: "but its footer says",
          5: "no multiple of 8", 6: "the one before it is free", 8: "Nothing was found wrong",
          9: "but had to keep", 10: "into a payload of"}


def line_of(fault):
    return next(number for number, line in enumerate(LISTED.split("\n"), 1)
                if re.search(rf"/\* (\d+, )*{fault}\b[\d, ]* \*/", line))


class Causes(CliTest):
    def plant(self, fault, *macros):
        source = LISTED.replace("#define FAULT 0", f"#define FAULT {fault}")
        source = source.replace("defined OFFSETS", "1") if macros else source
        return self.write(f"fault{fault}{len(macros)}.c", source)

    def check(self, path, status=1):
        return json.loads(self.cli("check", "--json", "--bits", "64", path, status=status).out)

    def failures(self, fault):
        return [(each["trace"], each["error"]) for each in self.check(self.plant(fault))
                if not each["ok"]]

    def test_the_format_is_worked_out(self):
        for macros, links in (((), "pointers"), (("OFFSETS",), "offsets")):
            out = self.cli("check", self.plant(0, *macros)).out
            self.assertIn("Each block has a header of 4 bytes with its size, a used bit and a "
                          "previous-used bit. Only holes have a footer. Holes are linked both ways "
                          f"by {links}.", out)
            self.assertNotIn("Warning", out)

    def test_a_pass_with_an_inconsistent_heap_or_a_bad_trace_is_said(self):
        source = (CASES / "allocators" / "lapses.c").read_text()
        trace = self.write("a.rep", "a 0 8\na 1 8\na 2 8\nf 0\nf 1\nf 1\n")
        for macro, words in (("", "step 5, free(p1), leaves two holes side by side"),
                             ("#define FORGETS_FOOTER\n", "disagree on whether it is used")):
            out = self.cli("check", self.write("mm.c", macro + source), trace).out
            self.assertIn(words, out)
            self.assertIn("a.rep: Warning: line 6 is a double free", out)

    def test_each_bug_is_blamed_on_its_line(self):
        builds = [(fault, ()) for fault in CAUSES] + [(2, ("OFFSETS",))]
        with ThreadPoolExecutor(2) as pool:
            runs = pool.map(lambda build: self.check(self.plant(build[0], *build[1])), builds)
        for (fault, macros), results in zip(builds, runs):
            with self.subTest(fault=fault, macros=macros):
                failed = next(each for each in results if not each["ok"])
                self.assertEqual(failed["cause"]["line"], line_of(fault), failed)
                self.assertRegex(failed["cause"]["message"], CAUSES[fault])
                self.assertLessEqual(failed["cause"]["step"], failed["step"])

    def test_a_flaw_that_does_no_harm_is_no_failure(self):
        trace = self.write("a.rep", "a 0 40\na 1 40\na 2 40\nf 0\nf 1\n")
        self.assertNotIn("trouble", self.cli("check", self.plant(4), trace).out)

    def test_traces_for_reuse_restarts_and_the_edges_of_realloc_and_calloc(self):
        self.assertEqual(self.failures(7), [("reuse", "no-reuse"), ("exhaustion", "no-space")])
        self.assertEqual(self.failures(8), [("realloc-edges", "crash")])
        self.assertEqual(self.failures(11), [("calloc", "not-cleared")])
        self.assertEqual(self.failures(12), [("exhaustion", "crash")])
        self.assertEqual([trace for trace, _ in self.failures(1)], ["restart"])

    def test_what_fails_only_on_a_dirty_heap_is_a_warning(self):
        source = self.write("mm.c", '#include "memlib.h"\nstatic long *count;\n'
                            "int mm_init(void) { count = mem_sbrk(8); return 0; }\n"
                            "void *mm_malloc(size_t n) { return *count ? 0 : mem_sbrk(n); }\n"
                            "void mm_free(void *p) {}\n")
        trace = self.write("a.rep", "a 0 8\n")
        result, = json.loads(self.cli("check", "--json", source, trace).out)
        self.assertEqual((result["ok"], result["dirty_heap"]["error"]), (True, "no-space"))
        self.assertIn("Warning: it passes only because", self.cli("check", source, trace).out)

    def test_where_the_utilization_goes(self):
        trace = self.write("a.rep", "a 0 20\na 1 41\na 2 20\nf 1\na 3 100\n")
        self.assertIn("The payloads take 140 bytes, their tags 12 bytes, their padding 0 bytes, "
                      "and the holes between them 48 bytes. The other 8 bytes",
                      self.cli("check", self.plant(0), trace).out)
