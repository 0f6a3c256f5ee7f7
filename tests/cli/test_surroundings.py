"""Running programs where the system is strict: it works, or the message names the cause."""
import json
import resource
import subprocess

from harness import CASES, CLI, MIB, CliTest, environment

LEAK = "char *p = malloc(3);\np = NULL;\n"
ALLOCATOR = CASES / "allocators" / "plain.c"


class Surroundings(CliTest):
    def findings(self):
        state = json.loads(self.cli("run", "--json", "a.rec", status=1).out)
        return [(found["kind"], found["line"]) for found in state["findings"]]

    def test_all_three_work_under_limits_on_files(self):
        self.write("a.c", LEAK + 'puts("hi");\n')
        self.write("a.rep", "a 0 8\nf 0\n")
        for limits in ({resource.RLIMIT_FSIZE: MIB}, {resource.RLIMIT_NOFILE: 128},
                       {resource.RLIMIT_NOFILE: 32}):
            with self.subTest(limits):
                self.assertEqual(self.cli("record", "-o", "a.rec", "a.c", limits=limits).out,
                                 "hi\n")
                self.assertEqual(self.findings(), [("leak", 2)])
                self.assertIn('step 1 3\nprint "hi', (self.folder / "a.rec").read_text())
                self.cli("record", "-o", "a.rec", "--", "sort", "a.c", limits=limits)
                self.assertIn("\nmalloc ", self.cli("rows", "a.rec").out)
                self.assertIn("Passed", self.cli("check", ALLOCATOR, "a.rep", limits=limits).out)

    def test_a_limit_on_files_that_is_too_low_is_named(self):
        self.write("a.c", LEAK)
        for size in (16, 1024, 8192):
            for args in (["record", "-o", "a.rec", "a.c"], ["record", "-o", "a.rec", "--", "true"],
                         ["check", ALLOCATOR]):
                with self.subTest(args, size=size):
                    self.assert_rejected("ulimit -f", *args, limits={resource.RLIMIT_FSIZE: size})
        self.assert_rejected("File too large", "quiz", "-o", "a.gift",
                             limits={resource.RLIMIT_FSIZE: 16})

    def test_a_temporary_folder_that_is_missing_is_passed_over(self):
        self.cli("record", "-o", "a.rec", self.write("a.c", LEAK), env={"TMPDIR": "/nowhere"})
        self.assertEqual(self.findings(), [("leak", 2)])

    def test_a_temporary_folder_without_exec_is_passed_over(self):
        self.write("a.c", LEAK)
        (self.folder / "tmp").mkdir()
        within = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o noexec none tmp && exec "$@"',
                  "-"]
        options = {"cwd": self.folder, "capture_output": True,
                   "env": {**environment(), "TMPDIR": self.folder / "tmp"}}
        if subprocess.run([*within, "true"], **options).returncode:
            self.skipTest("nothing can be mounted here")
        subprocess.run([*within, CLI, "record", "-o", "a.rec", "a.c"], check=True, **options)
        self.assertEqual(self.findings(), [("leak", 2)])

    def test_limits_that_cannot_be_read(self):
        for text in ("compute=0", "cpu=5", "wait=1s"):
            self.assert_rejected(f"HEAPGRID_LIMITS has “{text}”", "record", "-o", "a.rec",
                                 self.write("a.c", LEAK), env={"HEAPGRID_LIMITS": text})
