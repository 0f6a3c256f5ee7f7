"""The contiguous-allocation exercise."""
import os
import subprocess

from harness import CLI, CliTest


class Shell(CliTest):
    def test_replies(self):
        result = self.cli("shell", 1000, text="RQ P1 100 F\nRQ P2 210 B\nRQ P3 90 W\nRL P2\nSTAT\n"
                                              "C\nSTAT\nRQ P1 1 N\nRL P1\nX\nSTAT\n")
        self.assertEqual(result.out.splitlines(), [
            *["Memory Allocation Granted"] * 3,
            "Released 1 blocks of memory of P2",
            "Addresses [0:99] Process P1", "Addresses [100:309] Unused",
            "Addresses [310:399] Process P3", "Addresses [400:999] Unused",
            "Addresses [0:99] Process P1", "Addresses [100:189] Process P3",
            "Addresses [190:999] Unused",
            "Memory Allocation Granted", "Released 2 blocks of memory of P1"])
        self.assertEqual(result.err, "")

    def test_refusals_are_explained_on_stderr(self):
        result = self.cli("shell", 100, text="RQ P1 101 F\nRL P9\n", status=1)
        self.assertEqual(result.out,
                         "Memory Allocation Failed\nReleased 0 blocks of memory of P9\n")
        self.assertRegex(result.err, r"\ANo hole holds 101 bytes.*\n.*P9.*\n\Z")

    def test_it_survives_bad_lines(self):
        result = self.cli("shell", 100, status=1,
                          text=b"RQ P1\r\nwhat\r\n\x01\x02\x00\xff\r\nheap 5\r\nRQ P1 5 F")
        self.assertEqual(result.out, "Memory Allocation Granted\n")
        self.assertRegex(result.err, r"(?s)<stdin>:1:6: .*<stdin>:2:1: .*:3:1: .*:4:1: ")

    def test_unreadable_input(self):
        folder = os.open(self.folder, os.O_RDONLY)
        self.addCleanup(os.close, folder)
        self.assert_rejected("Is a directory", "shell", 100, stdin=folder)

    def test_any_statement(self):
        result = self.cli("shell", "10x10", text="x = malloc(5) at 40\nx = null\ngc()\n")
        self.assertRegex(result.out, r"\Ax went to 40.*\n.*garbage.*\n.*5 bytes recovered.*\n\Z")

    def test_layout_and_policy(self):
        result = self.cli("shell", 64, "--layout", "csapp", "--policy", "worst",
                          text="RQ A 1\nRQ B 1\nRL A\nRQ C 1 F\nSTAT\n")
        self.assertIn("Addresses [36:51] Process C\n", result.out)

    def test_help(self):
        lines = self.cli("shell", 100, text="help\n").out.splitlines()
        self.assertEqual([line.split()[0] for line in lines[:5]], ["RQ", "RL", "C", "STAT", "X"])

    def test_prompts_on_a_terminal(self):
        result, _ = self.cli_on_terminal("stdin", "shell", 100, typed="\nRQ P1 5 F\nX\n")
        self.assertEqual(result.out, "allocator> allocator> Memory Allocation Granted\nallocator> ")

    def test_end_of_input_on_a_terminal(self):
        result, _ = self.cli_on_terminal("stdin", "shell", 100, typed="\x04")
        self.assertEqual(result.out, "allocator> \n")

    def test_it_answers_a_pipe_line_by_line(self):
        with subprocess.Popen([CLI, "shell", "100"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              text=True) as shell:
            print("RQ P1 5 F", file=shell.stdin, flush=True)
            self.assertEqual(shell.stdout.readline(), "Memory Allocation Granted\n")
            self.assertEqual(shell.communicate("X\n")[0], "")
        self.assertEqual(shell.returncode, 0)
