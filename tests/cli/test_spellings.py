"""Statements as courses write them."""
from harness import CliTest, addresses, blocks, errors, names


class Spellings(CliTest):
    def test_freeing_by_address_says_what_is_wrong_with_it(self):
        text = "heap 32\nlayout csapp\nrules strict\na = malloc(8)\nfree(4)\nfree(8)\nfree(8)\n"
        out = self.cli("run", "--steps", "-", text=text, status=1).out
        for words in ("only that block's pointer, 8, can be freed", "1 pointer to it now dangles",
                      "this is a double free"):
            self.assertIn(words, out)

    def test_the_previous_bit_needs_room_in_a_header(self):
        for layout in ("previous=on", "csapp,align=2,footers=holes"):
            self.assert_rejected("multiple of 4", "run", "--layout", layout, "-", text="gc()")

    def test_ostep_as_it_prints(self):
        state = self.state("ptr[0] = Alloc(3) returned 1000 (searched 1 elements)\n"
                           "Free List [ Size 1 ]: [ addr:1003 sz:97 ]\n\n"
                           "Free(ptr[0])\nreturned 0\nList?\nptr[1] = Alloc(5) returned ?\n",
                           "--layout", "base=1000")
        self.assertEqual((addresses(state), names(state)), ([1000, 1000], ["ptr[0]", "ptr[1]"]))

    def test_a_name_beats_a_word_for_null(self):
        self.assertEqual(self.state("nil = malloc(1)\nx = nil\ny = None")["symbols"][1:],
                         [{"name": "x", "state": "live", "address": 0, "size": 1},
                          {"name": "y", "state": "null"}])
        self.assertEqual(errors(self.state("x = nil\nnil = malloc(1)", status=1))[0],
                         "unknown-name")

    def test_comments_and_semicolons(self):
        state = self.state('heap 9; /* a;\nb */ "/*;" = malloc(1); b = malloc(2) # /* c\n'
                           "c = malloc(/**/3); E; d\n/* e")
        self.assertEqual([step["line"] for step in state["steps"]], [2, 2, 3])
        self.assertEqual(names(state), ["/*;", "b", "c"])

    def test_the_shell_takes_them_too(self):
        out = self.cli("shell", "9", text="A p 1 F; /* x\ny */ A q 2 F\nq = nil; STAT V\nE").out
        self.assertIn("Addresses [1:2] Process ? (garbage)", out)

    def test_fractions(self):
        self.assertEqual(blocks(self.state("heap 0.5M\na = malloc(0.125K)"))[0], (0, 128, "used"))

    def test_a_refusal_names_the_field_at_fault(self):
        self.assertIn("a.next is null",
                      self.cli("run", "-", text="a = malloc(1)\nb = a.next.prev.x", status=1).err)

    def test_bad_lines(self):
        for text, cause in (("a = malloc(1.3K)", "a whole number of bytes"),
                            ("a = calloc(4G, 4G)", "fits in 64 bits"),
                            ("a = malloc(1)\n/* b", ":2:1: the comment that starts here"),
                            ("a = malloc(1); b", "expected a statement")):
            with self.subTest(text):
                self.assertIn(cause, self.cli("run", "-", text=text, status=2).err)
