"""However a program ends, the report says how, and never reads as an all-clear unless it is one."""
import json
import os
import signal
import subprocess

from harness import CLI, LIMITS, CliTest, environment

HEAD = ("#include <pthread.h>\n#include <signal.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
        "#include <unistd.h>\n")
# The loop leaves no stale copy of the pointer that is lost.
LOSES = HEAD + """void *kept;
void lose(void) { for (int i = 0; i < 3; i++) kept = malloc(40 + i); }
int main(void) {
  char *local = malloc(7);
  lose();
  %s;
  return !local;
}
"""
ALL_CLEAR = "There are no findings."


class EndingTest(CliTest):
    def report(self, status):
        return (json.loads(self.cli("run", "--json", "a.rec", status=status).out),
                self.cli("run", "a.rec", status=status).out)


class Source(EndingTest):
    def record(self, source, status=1, compiler="gcc", limits="compute=1", **options):
        self.cli("record", "-o", "a.rec", self.write("a.c", source),
                 env={"CC": compiler, "HEAPGRID_LIMITS": f"{LIMITS},{limits}"}, **options)
        return self.report(status)

    def test_an_endless_loop_is_found_at_its_line_with_its_variables(self):
        source = ("int next(int n) {\n  return n + 1;\n}\nvoid spin(char *given) {\n"
                  "  while (given) {\n    next(1);\n  }\n}\nchar *text = malloc(3);\nspin(text);\n")
        for compiler in ("gcc", "clang"):
            state, text = self.record(source, compiler=compiler)
            self.assertEqual([(each["kind"], each["line"]) for each in state["findings"]],
                             [("endless", 5)])
            self.assertFalse(state["complete"])
            self.assertLessEqual({"text", "given"}, {each["name"] for each in state["symbols"]})
            self.assertIn("\nLine 5 was still running when the program was ended at the limit of 1 "
                          "second.", text)

    def test_spinning_at_the_end_of_the_input(self):
        for read in ('scanf("%d", &n)', "getchar()", "fgets((char *)&n, 4, stdin)"):
            state, _ = self.record(f"int n = 0;\nwhile (n != 9) {{\n  {read};\n}}\n", text="1\n")
            self.assertIn("Line 3 wanted more input", state["findings"][0]["message"])

    def test_waiting_for_ever(self):
        state, _ = self.record("#include <unistd.h>\nputs(\"a\");\npause();\n", limits="wait=1")
        self.assertRegex(state["findings"][0]["message"], "^Line 3 .* 1 second of waiting")

    def test_each_exit_looks_for_leaks_after_lines_are_no_longer_followed(self):
        for ending in ("_exit", "_Exit", "quick_exit", "exit"):
            state, _ = self.record("#include <unistd.h>\nfor (int i = 0; i < 200000; i++)\n"
                                   "  argc++;\nchar *p = malloc(5);\nchar **q = calloc(1, 8);\n"
                                   f"*q = malloc(6);\n*q = NULL;\n{ending}(0);\n",
                                   limits="compute=600")
            self.assertEqual(([each["bytes"] for each in state["findings"]], state["complete"]),
                             ([6], True), ending)

    def test_a_fork_or_an_exec_is_no_all_clear(self):
        for call, warning in (("fork()", "child processes ran unrecorded"),
                              ('execlp("true", "true", NULL)', "leaks were not looked for")):
            state, text = self.record(f"#include <unistd.h>\n{call};\n", status=0)
            self.assertFalse(state["complete"])
            self.assertIn(warning, text)
            self.assertNotIn(ALL_CLEAR, text)


class Command(EndingTest):
    def build(self, source, *flags):
        subprocess.run(["gcc", "-w", "-g", "-fno-builtin", "-pthread", self.write("a.c", source),
                        "-o", self.folder / "a", *flags], check=True)

    def record(self, source, *flags, status):
        self.build(source, *flags)
        self.cli("record", "-o", "a.rec", "--", "./a")
        return self.report(status)

    def assert_lost(self, state, lost=81):
        self.assertEqual((state["stats"]["garbage"], state["complete"]), (lost, True))

    def test_leaks_are_found_however_it_ends(self):
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGPIPE", "SIGALRM", "SIGXCPU"):
            with self.subTest(name):
                state, text = self.record(LOSES % f"signal({name}, SIG_DFL); raise({name})",
                                          status=1)
                self.assert_lost(state)
                self.assertIn(f"was ended by the signal {name}", text)
        for ending in ("quick_exit(0)", "_exit(0)"):
            self.assert_lost(self.record(LOSES % ending, status=1)[0])

    def test_a_server_is_scanned_when_it_is_interrupted_or_heapgrid_is(self):
        self.build(LOSES % 'printf("%d\\n", getpid()); fflush(stdout); pause()')
        for to_the_server in (True, False):
            with subprocess.Popen([CLI, "record", "-o", "a.rec", "--", "./a"], cwd=self.folder,
                                  env=environment(), stdout=subprocess.PIPE,
                                  stderr=subprocess.DEVNULL) as process:
                server = int(process.stdout.readline())
                os.kill(server if to_the_server else process.pid, signal.SIGTERM)
            self.assertEqual(self.report(1)[0]["stats"]["garbage"], 81)

    def test_a_pointer_in_another_threads_register_keeps_its_block(self):
        state, _ = self.record(HEAD + """volatile int is_ready;
void wipe(void) { volatile char stale[65536]; for (int i = 0; i < 65536; i++) stale[i] = 0; }
void *work(void *unused) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, NULL);
  char *only = malloc(9);
  wipe();
  for (is_ready = 1;;) __asm__ volatile("" : "+r"(only));
}
int main(void) {
  pthread_create(&(pthread_t){0}, NULL, work, NULL);
  while (!is_ready) {}
  raise(SIGTERM);
}""", "-O1", "-fno-inline", status=0)
        self.assert_lost(state, 0)

    def test_the_ended_parts_of_threads_stacks_keep_nothing(self):
        head = HEAD + """volatile int is_ready;
void lose(void) { char *volatile only = malloc(100); }
void *work(void *waits) {
  char *volatile kept = waits ? malloc(7) : NULL;
  lose();
  free(malloc(5));
  for (is_ready = 1; waits;) pause(), puts("woken");
  return NULL;
}
int main(void) {
  pthread_t thread;
"""
        for waits, ending in (("NULL", "pthread_join(thread, NULL); raise(SIGTERM)"),
                              ("&thread", "while (!is_ready) {} usleep(100000)")):
            self.build(f"{head}pthread_create(&thread, NULL, work, {waits}); {ending};\n}}",
                       "-Wl,-z,now")
            self.assertEqual(self.cli("record", "-o", "a.rec", "--", "./a").out, "")
            self.assert_lost(self.report(1)[0], 100)

    def test_a_thread_that_is_flushing_does_not_stop_the_scan(self):
        source = LOSES.replace("int main", 'void *flush(void *p) { for (;;) fflush(NULL); }\n'
                                           "int main")
        ending = "pthread_create(&(pthread_t){0}, NULL, flush, NULL); usleep(20000); exit(0)"
        self.assert_lost(self.record(source % ending, status=1)[0])

    def test_pointers_in_unusual_memory_keep_their_blocks(self):
        self.assert_lost(self.record(HEAD + """#include <sys/mman.h>
void **page(int kind) { return mmap(NULL, 4096, 3, kind | MAP_ANONYMOUS, -1, 0); }
char *guarded;
int main(void) {
  void **shared = page(MAP_SHARED), **fixed = page(MAP_PRIVATE);
  *shared = malloc(5), *fixed = malloc(6), guarded = aligned_alloc(65536, 3 * 65536);
  *(void **)(guarded + 2 * 65536) = malloc(7);
  mprotect(fixed, 4096, PROT_READ), mprotect(guarded + 65536, 65536, PROT_NONE);
}""", status=0)[0], 0)

    def test_an_exec_is_named_in_the_verdict(self):
        self.assertIn("recording of “true” alone",
                      self.record(LOSES % 'execlp("true", "true", NULL)', status=0)[1])

    def test_the_program_sees_the_default_action(self):
        self.build(HEAD + "int main(void) {\n  struct sigaction old;\n"
                          "  sigaction(SIGTERM, NULL, &old);\n"
                          "  printf(\"%d %d\", old.sa_handler == "
                          "SIG_DFL, signal(SIGTERM, SIG_IGN) == SIG_DFL);\n}")
        self.assertEqual(self.cli("record", "-o", "a.rec", "--", "./a").out,
                         subprocess.check_output([self.folder / "a"], text=True))

    def test_what_was_not_checked_is_said(self):
        own_malloc = ("char pool[9999], *at = pool;\n"
                      "void *malloc(unsigned long n) { return at += n; }\n"
                      "void free(void *p) {}\nint main(void) { malloc(1); }")
        for source, warning in (
                (LOSES % "raise(SIGKILL)", "SIGKILL. .* leaks were not looked for"),
                (HEAD + "int main(void) { fork(); }", "child processes ran unrecorded"),
                (HEAD + 'int main(void) { clearenv(); system(""); }', "child processes"),
                (own_malloc, "a malloc of its own")):
            with self.subTest(warning):
                state, text = self.record(source, status=0)
                self.assertFalse(state["complete"])
                self.assertRegex(text, warning)
                self.assertNotIn(ALL_CLEAR, text)

    def test_an_all_clear_says_whose_heap_the_figures_are_of(self):
        state, text = self.record(HEAD + "void *(*f)(size_t) = malloc;\nint main() { free(f(1)); }",
                                  "-no-pie", "-fno-pie", status=0)
        self.assertTrue(state["complete"])
        self.assertIn(ALL_CLEAR, text)
        for out in (text, self.cli("compare", "a.rec").out):
            self.assertIn("replayed on Heapgrid's heap", out)

    def test_an_abort_is_said_once(self):
        self.assertIn("crash: The program aborts, as", self.record(LOSES % "abort()", status=1)[1])

    def test_a_sanitizer_build_is_refused_by_name(self):
        self.build(LOSES % "", "-fsanitize=address")
        self.assert_rejected("-fsanitize=address", "record", "-o", "a.rec", "--", "./a")
