"""C++: its findings with their causes, its library's types as what they mean, and its projects."""
import json

from harness import CASES, EXAMPLES
from marks import MarkedTest

COMPILERS = ["gcc", "clang"]
PASSED_AND_RETURNED = """#include <string>
#include <vector>
struct Counter {
  int count = 0;
  void add(const int &amount) {
    count += amount;
  }
};
std::vector<int> twice(std::string text) {
  std::vector<int> result;
  result.assign(2, text.size());
  return result;
}
int main() {
  Counter counter;
  counter.add(5);
  auto sizes = twice("abc");
  auto last = [&sizes](int more) {
    return sizes.back() + more;
  };
  sizes.pop_back();
  return last(-3);
}
"""


def text(letters):
    return {"text": letters}


def pair(first, second):
    return {"members": {"first": first, "second": second}}


class Cxx(MarkedTest):
    def record(self, *words, compiler="gcc", status=0):
        return self.cli("record", "-o", "a.rec", *words, env={"CC": compiler}, status=status)

    def show(self, line):
        """All of it, and the variables of the innermost frame by their names."""
        shown = json.loads(self.cli("show", "a.rec", "--json", "--line", line).out)
        return shown, {each["name"]: each for each in shown["frames"][-1]["variables"]}

    def test_the_marked_programs(self):
        paths = sorted(CASES.glob("cpp/*.cpp"))
        self.assertEqual(len(paths), 16)
        for path in paths:
            for compiler in COMPILERS:
                with self.subTest(path.name, compiler=compiler):
                    self.hold_against_marks(path.read_bytes(), compiler, "a.cpp")

    def test_the_examples(self):
        kinds = {path.stem: [each["kind"] for each in self.findings_of(
            path.read_bytes(), "gcc", int("copy" in path.stem), name="a.cpp")[0]]
            for path in EXAMPLES.glob("*.cpp")}
        self.assertEqual(kinds, {"guest-list": [], "owning-tree": [], "triangle": [],
                                 "shallow-copy": ["double-free"]})

    def test_the_librarys_types_are_what_they_mean(self):
        for compiler in COMPILERS:
            self.record(CASES / "cpp" / "containers.cpp", compiler=compiler)
            shown, named = self.show(40)
            blocks = {block["id"]: block for block in shown["blocks"]}
            for name, kind, value in [
                ("brief", "string", text("hi")),
                ("lengthy", "string", text("x" * 20)),
                ("rows", "vector<vector<int>>", [[1, 2], [], [3]]),
                ("flags", "vector<bool>", [1, 0, 1]),
                ("fixed", "array<int, 2>", [4, 2]),
                ("both", "pair<int, string>", pair(6, text("six"))),
                ("letters", "list<char>", [text("a"), text("b")]),
                ("chain", "forward_list<int>", [1, 2]),
                ("line", "deque<int>", [9] + [0] * 200),
                ("pile", "stack<int>", [1, 2]),
                ("waiting", "queue<string>", [text("first")]),
                ("named", "map<string, vector<int>>", [pair(text("a"), [1]), pair(text("b"), [2])]),
                ("sorted", "set<long>", [1, 2, 3]),
                ("hashed", "unordered_map<int, int>", [pair(7, 49)]),
                ("alias", "int &", {"to": named["fixed"]["id"], "offset": 4}),
                ("other", "optional<int>", {"library": "optional<int>"}),
            ]:
                self.assertEqual((named[name]["type"], named[name]["value"]), (kind, value))
            self.assertEqual(blocks[named["pet"]["value"]["to"]]["type"], "Dog")
            self.assertEqual(blocks[named["weak"]["value"]["to"]]["value"], 8)
            self.assertEqual(named["shared"]["value"]["count"], 2)
            self.assertEqual([block["type"] for block in shown["blocks"]],
                             ["vector<int>[3]", "int[2]", "int[1]", "Dog", "int"])
            self.assertIn((named["found"]["id"], named["sorted"]["id"]),
                          [(arrow["from"], arrow["to"]) for arrow in shown["diagram"]["arrows"]])

    def test_members_arguments_results_and_lambdas(self):
        for compiler in COMPILERS:
            self.record(self.write("a.cc", PASSED_AND_RETURNED), compiler=compiler)
            shown, named = self.show(6)
            self.assertEqual([frame["function"] for frame in shown["frames"]],
                             ["main", "Counter::add"])
            self.assertIn("count, which is counter.count in main, becomes 5", shown["message"])
            self.assertEqual(named["this"]["value"]["to"], shown["frames"][0]["variables"][0]["id"])
            self.assertEqual(named["amount"]["value"]["to"], named["(temporary)"]["id"])
            shown, named = self.show(11)
            self.assertEqual(named["text"]["value"], text("abc"))
            self.assertIn("result becomes {3, 3}.", shown["message"])
            self.assertEqual(self.show(19)[0]["frames"][-1]["function"], "lambda")
            shown, named = self.show(21)
            self.assertEqual(shown["message"], "sizes becomes {3}.")
            self.assertEqual([block["value"] for block in shown["blocks"]], [[3, "?"]])

    def diagnose(self, source):
        path = self.write("a.cpp", "#include <memory>\n#include <string>\n" + source)
        return json.loads(self.cli("diagnose", "--json", path, status=1).out)["findings"]

    def test_a_freed_string_is_seen_as_any_argument(self):
        uses = ["s < n->key", "s.compare(n->key)", "s.compare(0, 1, n->key)", "s.find(n->key)",
                "s.insert(0, n->key)", "s.append(n->key, 0, 1)", "n->key[0]"]
        findings = self.diagnose(
            "struct N { std::string key = \"k\"; };\nint main() {\n"
            "std::string s = \"s\"; N *n = new N; delete n;\n"
            + "".join(f"(void)({use});\n" for use in uses) + "}\n")
        self.assertEqual([(each["kind"], each["line"]) for each in findings],
                         [("use-after-free", 6 + i) for i in range(len(uses))])
        for each in findings:
            self.assertIn("reads n->key", each["message"])

    def test_a_leak_is_put_down_to_the_class_that_has_it(self):
        cycle, member = self.diagnose(
            "struct N { std::unique_ptr<N> next; };\nstruct T { N *root = new N; };\n"
            "int main() {\nN *n = new N; n->next.reset(n);\nn = nullptr;\n{ T t; }\n}\n")
        self.assertIn("in a cycle, through next, so nothing deletes them", cycle["message"])
        self.assertIn("needs a destructor", member["message"])

    def test_a_reference_to_an_only_member_is_that_member(self):
        finding, = self.diagnose("struct T { int *root; };\n"
                                 "bool is_empty(int *&n) { return n == nullptr; }\n"
                                 "int main() { T t; if (is_empty(t.root)) return 1; }\n")
        self.assertIn("reads n, which was never set", finding["message"])

    def test_a_fragment_gets_its_headers_and_leetcodes_node(self):
        self.write("a.cxx", "class Solution {\npublic:\n"
                            "  int first(ListNode *l) { return l->val; }\n"
                            "};\nint twice(const vector<int> &v) { return 2 * v[0]; }\n"
                            "ListNode node(4);\nvector<int> v(1, Solution().first(&node));\n"
                            "cout << twice(v);\n")
        self.assertEqual(self.record("a.cxx").out, "8")

    def test_a_project_of_both_languages(self):
        self.write("shape.hpp", "#include <vector>\nstruct Shape { std::vector<int> sides{3};\n"
                                "  virtual int first() const; };\n"
                                'extern "C" int doubled(int);\n')
        self.write("shape.cpp", '#include "shape.hpp"\n'
                                "int Shape::first() const { return doubled(sides[0]); }\n")
        self.write("plain.c", "int doubled(int new) { return 2 * new; }\n")
        self.write("main.cpp", '#include <cstdio>\n#include "shape.hpp"\nint main() {\n'
                               '  Shape shape;\n  printf("%d", shape.first());\n}\n')
        for compiler in COMPILERS:
            self.assertEqual(self.record(".", compiler=compiler).out, "6")
            self.assertEqual(self.show(5)[1]["shape"]["value"], {"members": {"sides": [3]}})

    def test_other_dialects_and_a_missing_compiler(self):
        for source in ["int f() throw(int) { return 3; }\nint main() { return f(); }",
                       "int main() { return std::set<int>{3}.contains(3) + 2; }"]:
            self.write("a.cpp", "#include <set>\n" + source)
            self.record("a.cpp")
            self.assertIn("status 3", self.cli("run", "a.rec").out)
        self.assertIn("no C++ compiler (“none++” was not found)",
                      self.cli("record", "-o", "a.rec", "a.cpp", env={"CXX": "none++"},
                               status=2).err)
