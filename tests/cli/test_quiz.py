"""heapgrid-cli quiz: what a seed gives, and the four outputs."""
import hashlib
import json
import re
import subprocess

from harness import CliTest

# A change to these breaks the promise that a seed always gives the same questions.
SEED_1 = {
    "fits": ([15, 83, 57, 12, 92, 35, 51, 19], "bd0b1f430c278389"),
    "tags": ([128, 120, 8, 8, 144, 56, 40, 240], "1bd3a712112eb8b0"),
    "buddy": ([80, 64, 96, 112, 40, 80, 80, 32], "c8bcbfe34c143567"),
    "gc": ([23, 15, 17, 16, 85, 19, 17, 17], "8ae8269fbec54694"),
}
AWKWARD = ('heap 40\n"a~=#{}:\\\\<b>" = malloc(3)\nb = malloc(4)\nfree(b)\n'
           '"}{=1" = malloc(2)\n')


class Quiz(CliTest):
    def quiz(self, *args, **options):
        return json.loads(self.cli("quiz", "--json", *args, **options).out)

    def test_a_seed_is_pinned(self):
        for topic, (answers, digest) in SEED_1.items():
            quiz = self.quiz("--topic", topic, "--count", 40)
            programs = "".join(item["program"] for item in quiz)
            self.assertEqual([item["answer"] for item in quiz[:8]], answers)
            self.assertEqual(hashlib.sha256(programs.encode()).hexdigest()[:16], digest)

    def test_seeds_differ_and_a_larger_count_only_adds(self):
        self.assertEqual(self.quiz("--seed", 5, "--count", 3), self.quiz("--seed", 5)[:3])
        programs = [item["program"] for seed in (0, 5, 2**32 - 1)
                    for item in self.quiz("--seed", seed)]
        self.assertEqual(len(set(programs)), 30)

    def test_the_answer_is_what_the_last_step_gives(self):
        for item in self.quiz("--seed", 9, "--count", 20):
            last = self.state(item["program"])["steps"][-1]
            key = "bytes" if item["program"].endswith("gc()\n") else "address"
            self.assertEqual(item["answer"], last[key])

    def test_the_key_has_pages_of_its_own(self):
        self.cli("quiz", "--count", 5, "-o", "a.pdf")
        text = subprocess.check_output(["pdftotext", self.folder / "a.pdf", "-"], text=True)
        questions, key = (" ".join(part.split()) for part in text.split("Answer Key", 1))
        self.assertEqual(questions.count("Now this runs"), 5)
        self.assertNotIn("examined", questions)
        self.assertIn("First Fit examined 2 holes", key)
        key_page = next(page for page in text.split("\f") if "Answer Key" in page)
        self.assertNotIn("Now this runs", key_page)

    def test_names_stay_text_in_gift(self):
        self.cli("quiz", self.write("a:b.heap", AWKWARD), "-o", "a.gift")
        gift = (self.folder / "a.gift").read_text()
        self.assertIn(r"a\~\=\#\{\}\:\\<b> of 3 bytes at 0", gift)
        marks = re.sub(r"\\.|[^~=#{}:\n]", "", gift)
        self.assertEqual(marks, "::::{#:####}\n\n" * 2)
        self.assertEqual(re.findall(r" \{#(\d+):0####", gift), ["3", "3"])

    def test_text_ends_with_the_key(self):
        lines = self.cli("quiz", "--topic", "fits", "--count", 1).out.splitlines()
        self.assertIn("a hole of 7 bytes at 0; b of 5 bytes at 7", lines[3])
        self.assertEqual(lines[-4:-1], ["Answer Key", "", "1. 15"])

    def test_mistakes(self):
        self.assert_rejected("--topic must be", "quiz", "--topic", "trees")
        self.assert_rejected("--seed must be", "quiz", "--seed", -1)
        self.assert_rejected("--count must be", "quiz", "--count", 0)
        self.assert_rejected(".pdf", "quiz", "-o", "a.png")
        self.assert_rejected("No such file", "quiz", "-o", "nowhere/a.gift")
        self.assert_rejected("no request or collection", "quiz", self.write("a.heap", "heap 9\n"))
        self.assert_rejected("would overwrite", "quiz", self.write("b.gift", AWKWARD), "-o",
                             "b.gift")
