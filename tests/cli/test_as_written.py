"""The program that runs is the one that was written, and the words about it are true."""
import json
import shutil

from harness import CASES
from marks import MarkedTest

# The newest clang that is installed, if it is not the usual one, since that is the strictest.
NEWEST = [f"clang-{number}" for number in range(40, 15, -1) if shutil.which(f"clang-{number}")][:1]
COMPILERS = ["gcc", "clang", *NEWEST]
ALLOCATOR = """#include "memlib.h"
#include "mm.h"
typedef enum { false, true } bool;
const int BINS = 4;
%s
int mm_init(void) { return false; }
void *mm_malloc(size_t size) { return mem_sbrk(pow(2, size > 8 ? 10 : 3)); }
void mm_free(void *p) {}
"""


class AsWritten(MarkedTest):
    def test_the_cases(self):
        paths = sorted(CASES.glob("as-written/*.c"))
        self.assertGreater(len(paths), 25)
        for path in paths:
            for compiler in COMPILERS:
                with self.subTest(path.name, compiler=compiler):
                    self.hold_against_marks(path.read_bytes(), compiler)

    def test_an_allocator_is_built_as_its_course_builds_it(self):
        trace = self.write("a.rep", "a 0 8\n")
        for line in ("", "char *bins[BINS];", "unused(n) { return n; }"):
            for compiler in COMPILERS:
                with self.subTest(line, compiler=compiler):
                    out = self.cli("check", "--json", "--bits", 64, self.write("mm.c",
                                                                               ALLOCATOR % line),
                                   trace, env={"CC": compiler}).out
                    self.assertEqual(json.loads(out)[0]["heap"], 8)

    def test_without_clang_it_says_to_install_it(self):
        (self.folder / "bin").mkdir()
        for tool in ("gcc", "as", "ld"):
            (self.folder / "bin" / tool).symlink_to(shutil.which(tool))
        self.assertIn("install clang",
                      self.cli("record", "-o", "a.rec", CASES / "as-written" / "const-size.c",
                               env={"PATH": self.folder / "bin"}, status=2).err)

    def test_a_sanitizer_or_silence_in_cc_does_no_harm(self):
        self.hold_against_marks((CASES / "as-written" / "no-stdlib.c").read_bytes(),
                                "gcc -w -fsanitize=address")

    def test_errors_name_no_temporary_file(self):
        self.write("b.c", "int twice = 1;\n")
        for source in ("int f(void);\nint main(void) { f(); }\n", "int twice = 2;\nint main() {}\n",
                       "#include <missing.h>\n", "int puts;\nvoid f(void) { FILE *g = q; }\n"):
            for compiler in COMPILERS:
                with self.subTest(source, compiler=compiler):
                    self.write("a.c", source)
                    err = self.cli("record", "-o", "a.rec", "a.c", "b.c", env={"CC": compiler},
                                   status=2).err
                    self.assertIn("a.c", err)
                    self.assertNotRegex(err.replace(str(self.folder), ""),
                                        r"heapgrid-\w{6}|\b\d\.[cs]\b|hooked|\w\.o\b:? ")
