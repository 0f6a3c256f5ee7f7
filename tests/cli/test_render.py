"""Pictures, made without a display."""
import struct
import subprocess
import zlib
from xml.etree import ElementTree

from harness import EXAMPLES, POLICIES, CliTest

DEMO = EXAMPLES / "demo.heap"


class Render(CliTest):
    def render(self, name, *args, **options):
        self.assertEqual(self.cli("render", "-o", name, *args, **options).out, "")
        return (self.folder / name).read_bytes()

    def words(self, *args, **options):
        """The text that a reader of the PDF finds."""
        return subprocess.run(["pdftotext", "-", "-"], capture_output=True, check=True,
                              input=self.render("a.pdf", *args, **options)).stdout.decode()

    def test_png(self):
        data = self.render("a.PNG", DEMO)
        self.assertEqual(data[:8], b"\x89PNG\r\n\x1a\n")
        chunks, at = {}, 8
        while at < len(data):
            length, kind = struct.unpack_from(">I4s", data, at)
            chunks[kind] = chunks.get(kind, b"") + data[at + 8:at + 8 + length]
            at += length + 12
        width, height = struct.unpack_from(">II", chunks[b"IHDR"])
        pixels = zlib.decompress(chunks[b"IDAT"])
        self.assertEqual(len(pixels), height * (1 + 3 * width))
        self.assertGreater(len(set(pixels)), 100)
        self.assertIn(b"IEND", chunks)

    def test_svg(self):
        root = ElementTree.fromstring(self.render("a.svg", DEMO))
        self.assertEqual(root.tag, "{http://www.w3.org/2000/svg}svg")
        self.assertGreater(len(root.findall(".//{*}path")), 10)

    def test_step(self):
        text = "early = malloc(30)\nlate = malloc(30)\n"
        for args, step in [(["--step", 0], 0), (["--step", 1], 1), ([], 2)]:
            with self.subTest(args=args):
                words = self.words("-", *args, text=text)
                self.assertIn(f"Step {step} of 2", words)
                self.assertEqual(("early" in words, "late" in words), (step > 0, step > 1))

    def test_compare(self):
        words = self.words(EXAMPLES / "policies.heap", "--compare")
        for policy in POLICIES:
            self.assertIn(f"{policy.title()} Fit", words)

    def test_names_stay_text(self):
        for name in ["<b>&", "%s%n", "größe"]:
            for args in ([], ["--compare"]):
                with self.subTest(name=name, args=args):
                    text = f'"{name}" = malloc(50)'
                    self.assertIn(name, self.words("-", *args, text=text))
                    root = ElementTree.fromstring(self.render("a.svg", "-", *args, text=text))
                    self.assertEqual(root.findall(".//{*}b"), [])

    def test_heaps_of_any_size(self):
        for text in ["heap grow", "heap 1\nx = malloc(1)", "heap 1x5000", "heap 5000x1",
                     "heap 256T\nx = malloc(1)\ny = malloc(100T)", "a 0 5000\na 1 9\nf 0"]:
            for args in (["--hole-list"], ["--compare"]):
                with self.subTest(text=text, args=args):
                    self.assertIn("Step", self.words("-", *args, text=text))

    def test_a_refusal_is_drawn_and_sets_the_status(self):
        self.assertIn("No hole holds 500 bytes", self.words("-", text="x = malloc(500)", status=1))

    def test_the_study(self):
        self.assertEqual(self.words("--study").count("Search ratio"), 5)
        self.assert_rejected("unexpected argument", "render", "--study", DEMO, "-o", "a.png")
        self.assert_rejected("study --plot", "render", "--study", "--heap", "80", "-o", "a.png")

    def test_bad_arguments_write_nothing(self):
        for message, *args in [["-o"], [".png, .svg or .pdf", "-o", "a.gif"],
                               ["0 to 8", "-o", "a.png", "--step", "9"],
                               ["0 to 8", "-o", "a.png", "--step", "-1"],
                               ["absent/a.png", "-o", "absent/a.png"]]:
            with self.subTest(args=args):
                self.assert_rejected(message, "render", DEMO, "--heap", 100, *args)
                self.assertEqual(list(self.folder.iterdir()), [])
