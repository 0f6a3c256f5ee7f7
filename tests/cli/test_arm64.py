"""What differs between processors. tests/arm64/run also runs this with pages of 16 and 64 KiB."""
import json
import subprocess

from harness import CASES, EMULATED, CliTest

COMPILERS = ["gcc", "clang"]


class Processors(CliTest):
    def diagnose(self, source, compiler, status):
        self.write("a.c", "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n" + source)
        state = json.loads(self.cli("diagnose", "--json", "-o", "a.rec", "a.c", status=status,
                                    env={"CC": compiler}).out)
        return [(each["kind"], each["line"] - 3) for each in state["findings"]], state["output"]

    def values_at(self, line):
        frame = json.loads(self.cli("show", "a.rec", "--json", "--line", line + 3).out)["frames"]
        return {each["name"]: each["value"] for each in frame[-1]["variables"]}

    def test_a_char_has_the_processors_sign(self):
        for compiler in COMPILERS:
            _, output = self.diagnose('int main(void) {\n  char c = (char)200;\n  int n = c;\n'
                                      '  printf("%d", n);\n}\n', compiler, 0)
            self.assertEqual(self.values_at(4)["n"], int(output))
            self.assertIn(output, ["200"] if EMULATED else ["200", "-56"])

    def test_structures_as_arguments_and_results(self):
        source = """struct big { long a[5]; };
struct pair { long x, y; };
struct three { char a, b, c; };
struct big grow(struct big b, struct pair p, struct three t) {
  b.a[0] += p.x + t.c;
  return b;
}
long second(struct pair p) { return p.y * 2; }
int main(void) {
  struct big b = {{1, 2, 3, 4, 5}};
  struct three t = {1, 2, 3};
  struct pair p;
  p.x = 10;
  b = grow(b, p, t);
  printf("%ld", b.a[0]);
  return second(p) == 1;
}
"""
        for compiler in COMPILERS:
            with self.subTest(compiler):
                self.assertEqual(self.diagnose(source, compiler, 1), ([("unset", 8)], "14"))
                self.assertEqual(self.values_at(6)["b"]["members"]["a"], [14, 2, 3, 4, 5])

    def test_a_read_through_a_pointer_to_a_wider_type(self):
        source = "int main(void) {\n  int n = 1;\n  long wide = *(long *)&n;\n  return !wide;\n}\n"
        for compiler in ["clang"] if EMULATED else COMPILERS:
            self.assertEqual(self.diagnose(source, compiler, 1)[0], [("overflow", 3)])

    def test_a_branch_reaches_over_a_long_block(self):
        source = ("int main(int n) {\n  int sum = 0;\n  if (n & 2) {\n" + "sum += n;" * 1500 +
                  '\n  }\n  printf("%d", sum);\n}\n')
        for compiler in COMPILERS:
            self.assertEqual(self.diagnose(source, compiler, 0), ([], "0"))

    def test_freeing_a_large_block_leaves_its_neighbours_alone(self):
        source = """int main(void) {
  char *blocks[40];
  for (int i = 0; i < 40; i++)
    blocks[i] = memset(malloc(i == 20 ? 200000 : 2000), i, 2000);
  for (int i = 0; i < 40; i += 2)
    free(blocks[i]);
  int sum = 0;
  for (int i = 1; i < 40; i += 2) {
    sum += blocks[i][0] + blocks[i][1999];
    free(blocks[i]);
  }
  printf("%d", sum);
  return blocks[20][0];
}
"""
        self.assertEqual(self.diagnose(source, "gcc", 1), ([("use-after-free", 13)], "800"))

    def test_a_command_is_recorded_with_its_leak(self):
        self.write("a.c", "#include <stdlib.h>\n"
                          "int main(void) { free(malloc(5)); *(void **)malloc(8) = malloc(9); }")
        subprocess.run(["gcc", "-g", "a.c", "-o", "a"], cwd=self.folder, check=True)
        self.cli("record", "-o", "a.rec", "--", "./a")
        state = json.loads(self.cli("run", "--json", "a.rec", status=1).out)
        self.assertEqual((state["complete"], state["stats"]["garbage"]), (True, 17))

    def test_allocators_pass(self):
        self.write("a.rep", "a 0 100\na 1 5000\nf 0\na 2 70\nf 1\nf 2\n")
        for name in ("listed.c", "mapping.c"):
            results = self.cli("check", "--json", CASES / "allocators" / name, "a.rep").out
            self.assertEqual([result["ok"] for result in json.loads(results)], [True])
