"""Files as people save and type them give the same result as clean ones."""
from harness import CliTest, names

PROGRAM = "heap 4096\n# café\ngröße = malloc(64)\nx = malloc(1024)\nfree(größe)\nx = null\n"
FILES = {
    "program": PROGRAM,
    "script": "\nRQ Pé 100 F\nRQ P2 50 B\nRL Pé\nC\nSTAT\n",
    "trace": "100\n2\n3\n1\na 0 24\na 1 8\nf 0\n",
    "valgrind": "==7== Command: ./café\n--7-- malloc(8) = 0x40\n--7-- realloc(0x40,20) = 0x80\n",
    "mtrace": "= Start\n@ ./café:[0x11] + 0x40 0x8\n@ ./café:[0x12] + 0x80 0x18\n",
}
SAVINGS = {
    "UTF-8 with BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16LE": lambda text: text.encode("utf-16-le"),
    "UTF-16BE": lambda text: text.encode("utf-16-be"),
    "UTF-16LE with BOM": lambda text: ("\ufeff" + text).encode("utf-16-le"),
    "UTF-16BE with BOM": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "Notepad": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no final newline": lambda text: text.rstrip(),
    "blank lines": lambda text: text + "\n \n\t\n",
    "trailing spaces": lambda text: text.replace("\n", " \t\n"),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "no-break spaces in Windows-1252": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
}


class Saving(CliTest):
    def test_every_format(self):
        for kind, text in FILES.items():
            clean = self.state(text)
            self.assertGreater(len(clean["steps"]), 1)
            for way, save in SAVINGS.items():
                with self.subTest(kind=kind, way=way):
                    self.assertEqual(self.state(save(text)), clean)

    def test_the_shell(self):
        for text in (FILES["script"], FILES["script"].lstrip()):
            clean = self.cli("shell", 500, text=text)
            self.assertIn("memory of Pé", clean.out)
            for way, save in SAVINGS.items():
                with self.subTest(text=text, way=way):
                    self.assertEqual(self.cli("shell", 500, text=save(text)), clean)


class Typing(CliTest):
    def assert_same(self, clean, *variants, before="x = malloc(10)\nRQ P1 20\nfree(x)\n"):
        def output(line):
            return self.cli("run", "-", "--heap", "4M", text=f"{before}{line}\ngc()\n")

        expected = output(clean)
        for variant in variants:
            with self.subTest(variant=variant):
                self.assertEqual(output(variant), expected)

    def test_spacing_comments_and_case(self):
        self.assert_same("y = malloc(5)", "y=malloc(5)", "\ty\t=\tmalloc ( 5 )", "y = malloc(5);",
                         "y = malloc(5) # five", "y = malloc(5); // five", "y = MALLOC(5)",
                         "y = NewMemory(5)", "# first\n// second\n\ny = malloc(5)")
        self.assert_same("P1 = null", "P1 = NULL;")
        self.assert_same("realloc(P1, 7)", "P1 = realloc(P1,7);")

    def test_sizes(self):
        self.assert_same("RQ P2 1024", "RQ P2 0x400", "RQ P2 1K", "RQ P2 1kb", "RQ P2 1KiB")
        self.assert_same("RQ P2 2097152 B", "RQ P2 2MB B", "RQ P2 2M b", "RQ P2 2 MiB B")

    def test_short_and_long_commands(self):
        self.assert_same("RQ P2 5 F", "rq P2 5 f", "A P2 5 F", "allocator> RQ P2 5 F",
                         "allocator>RQ P2 5 F")
        self.assert_same("RL P1", "rl P1", "F P1", "free(P1)")
        self.assert_same("STAT", "STATUS", "stat", "STAT -v", "S")
        self.assert_same("C", "c", "CMP", "COMPACT", "compact();")
        self.assert_same("X", "x", "QUIT", "exit")

    def test_heap_lines(self):
        for line in ["heap 50", "HEAP 5x10", "./allocator 50", "$ ./allocator 50", "SIZE 50"]:
            with self.subTest(line=line):
                self.assertEqual(self.state(line + "\nRQ P1 5 F\n")["heap"], 50)

    def test_a_pasted_conversation_keeps_only_what_was_typed(self):
        state = self.state("allocator> RQ P1 5 F\nMemory Allocation Granted\nallocator> STAT\n"
                           "Addresses [0:4] Process P1\nallocator> RL P1\n"
                           "Released 1 blocks of memory of P1\nallocator> \n")
        self.assertEqual([step["line"] for step in state["steps"]], [1, 5])

    def test_names_keep_their_case_and_may_be_keywords(self):
        state = self.state("X = newmemory(5)\nx = X\nC = malloc(1)\nRL C\nheap = malloc(1)\n"
                           "a = malloc(1)\nимя = a\nनाम = a\n")
        self.assertEqual(names(state), ["C", "X", "a", "heap", "x", "имя", "नाम"])
