"""heapgrid-cli check: allocators with other names, other heaps, and several files."""
import json
import subprocess

from harness import CliTest

TRACE = "a 0 24\na 1 100\nf 0\na 2 8\nf 1\n"
BUMP = "(n + 15) & ~15UL"


def by_sbrk(malloc, free):
    return (f"#include <unistd.h>\nvoid *{malloc} {{ return sbrk({BUMP}); }}\n"
            f"void {free} {{}}\n")


# Slots of one size in a list, so that it passes every trace that is fitted to it.
POOL = """typedef union Slot { union Slot *next; char bytes[256]; } Slot;
static Slot *spare;
static void carve(Slot *slots, int count) {
  while (count--)
    slots[count].next = spare, spare = &slots[count];
}
%s
void *my_malloc(unsigned long n) {
  %s
  Slot *slot = n <= sizeof *slot ? spare : 0;
  if (slot)
    spare = slot->next;
  return slot;
}
void my_free(void *p) { carve(p, 1); }
"""


class Forms(CliTest):
    def check(self, *args, status=0):
        return json.loads(self.cli("check", "--json", "--bits", "64", *args, status=status).out)

    def heap(self, *args):
        return self.check(*args, self.write("a.rep", TRACE))[0]["heap"]

    def test_names_and_signatures(self):
        for malloc, free in (("my_malloc(size_t n)", "my_free(void *p)"),
                             ("balloc(int\u00a0n)", "bfree(void *p)"),
                             ("allocHeap(int n)", "free_block(void *p)"),
                             ("mymalloc(size_t n, char *file, int line)",
                              "myfree(void *p, char *file, int line)")):
            with self.subTest(malloc):
                source = by_sbrk(malloc, free) + "int main(void) { return 1; }\n"
                self.assertEqual(self.heap(self.write("a.c", source)), 160)

    def test_a_malloc_that_is_there_only_to_be_refused(self):
        source = by_sbrk("alloc(int n)", "release(void *p)") + "void *malloc(size_t n) {return 0;}"
        self.assertEqual(self.heap(self.write("a.c", source)), 160)

    def test_two_readings_are_listed_and_one_can_be_chosen(self):
        self.write("a.c", by_sbrk("ff_malloc(size_t n)", "ff_free(void *p)") +
                   by_sbrk("bf_malloc(size_t n)", "bf_free(void *p)").replace("15", "63"))
        self.assert_rejected("ff_malloc, bf_malloc. Choose one with --malloc", "check", "a.c")
        self.assertEqual(self.heap("a.c", "--malloc", "bf_malloc"), 256)
        self.assert_rejected("no function called x", "check", "a.c", "--malloc", "x")
        self.assert_rejected("parameters of a malloc", "check", "a.c", "--malloc", "ff_free")

    def test_small_heaps_pass_the_traces_that_are_fitted_to_them(self):
        once = "static int ready; if (!ready++) carve(%s, 32);"
        for name, (setup, first) in {
            "array": ("static Slot slots[32];", once % "slots"),
            "library": ("void *calloc();", once % "calloc(32, 256)"),
            "constructor": ("void *sbrk(long); __attribute__((constructor)) static void start()"
                            "{ carve(sbrk(8192), 32); }", ""),
            "segment": ("void pool_init(void *at, long size) { carve(at, 32); }", ""),
            "size": ("void *sbrk(long); int init_heap(int size) { carve(sbrk(size), 32); "
                     "return 0; }", ""),
        }.items():
            with self.subTest(name):
                self.write("a.c", POOL.replace("256", "128") % (setup, first))
                results = self.check("a.c")
                self.assertEqual([each["trace"] for each in results],
                                 ["splitting", "coalescing", "mixed", "growth", "remainders",
                                  "reuse", "exhaustion"])

    def test_a_fault_in_a_static_heap_is_found(self):
        self.write("a.c", "static long heap[99];\nvoid *malloc(unsigned long n) { return heap; }\n"
                          "void free(void *p) {}\n")
        result, = self.check("a.c", self.write("a.rep", TRACE), status=1)
        self.assertEqual((result["error"], result["step"]), ("overlap", 2))

    def test_an_initialization_can_be_given(self):
        self.write("a.c", POOL % ("void *sbrk(long); void init(int size, int count) "
                                  "{ carve(sbrk(size), count); }", ""))
        self.assert_rejected("with --init", "check", "a.c")
        self.assertEqual(self.heap("a.c", "--init", "init(1024, 4)"), 1024)
        self.assertIn("--init gives does not compile",
                      self.cli("check", "a.c", "--init", "init(x)", status=2).err)
        self.assert_rejected("with its parentheses", "check", "a.c", "--init", "init")

    def test_a_heap_of_a_given_size_is_named_with_that_size(self):
        self.write("a.c", "void *sbrk(long); static char *end;\n"
                          "int init(int size) { end = sbrk(size) + size; return size ? 0 : -1; }\n"
                          "void *my_malloc(int n) { return end - 8; }\nvoid my_free(void *p) {}\n")
        out = self.cli("check", "a.c", self.write("a.rep", TRACE), status=1).out
        self.assertEqual(out.count("the heap, which has 65,536 bytes"), 2)
        self.assertEqual(self.check("a.c", "a.rep", "--init", "init(0)", status=1)[0]["error"],
                         "init")
        self.assert_rejected("source comes first", "check", "a.rep", "a.c")

    def test_a_folder_with_headers_tests_and_a_support_file_without_source(self):
        for folder in ("p/src", "p/include", "p/tests", "p/lib"):
            (self.folder / folder).mkdir(parents=True)
        self.write("p/include/round.h", "long round_up(long n);\nvoid *grow(long n);\n")
        self.write("p/src/malloc.c", '#include "round.h"\n'
                                     "void *my_malloc(long n) { return grow(round_up(n)); }\n")
        self.write("p/src/free.c", "void my_free(void *p) {}\n")
        self.write("p/src/round.c", "long round_up(long n) { return (n + STEP - 1) & -STEP; }\n")
        self.write("p/tests/test.c", "int main(void) { return 0; }\n")
        self.write("p/Makefile", "t: tests/test.c src/round.c\n\t$(CC) -DSTEP=32 -o $@ $^\n")
        self.write("grow.c", "void *sbrk(long); void *grow(long n) { return sbrk(n); }\n")
        subprocess.run(["cc", "-c", "grow.c", "-o", "p/lib/grow.o"], cwd=self.folder, check=True)
        self.assertEqual(self.heap("p"), 192)
        self.assertEqual(self.heap("p/src/malloc.c"), 192)

    def test_several_files(self):
        self.write("a.c", "void *sbrk(long); void *malloc(unsigned long n) { return sbrk(128); }")
        self.write("b.c", "void free(void *p) {}")
        self.assertEqual(self.heap("a.c", "b.c"), 384)

    def test_alignment(self):
        self.write("a.c", by_sbrk("malloc(size_t n)", "free(void *p)").replace(BUMP, "n"))
        trace = self.write("a.rep", TRACE)
        self.assertIn("--align 1 lifts", self.cli("check", "a.c", trace, status=1).out)
        self.assertEqual(self.heap("a.c", "--align", "1"), 132)
        self.assert_rejected("power of two", "check", "a.c", "--align", "3")

    def test_a_wrapper_of_the_real_malloc_is_refused(self):
        self.write("a.c", "#include <stdlib.h>\nvoid *xmalloc(size_t n) { return malloc(n); }\n"
                          "void xfree(void *p) { free(p); }\n")
        self.assert_rejected("no heap of its own", "check", "a.c")

    def test_an_assertion_has_only_its_true_callers(self):
        self.write("a.c", "#include <assert.h>\n#include <unistd.h>\n"
                          "static long peek(long *p) {\n  assert(*p);\n  return *p;\n}\n"
                          "void *malloc(size_t n) { return (void *)peek(sbrk(n)); }\n"
                          "void free(void *p) { *(long *)p = peek(p) + 1; }\n")
        result, = self.check("a.c", self.write("a.rep", TRACE), status=1)
        self.assertIn("That is in peek, called from malloc:7.", result["message"])
