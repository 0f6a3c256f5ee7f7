"""heapgrid-cli record --children."""
import json
import signal
import subprocess

from command_case import CommandTest
from harness import CLI, environment

HEAD = """#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
void *volatile p;
void lose(int size) { for (int i = 0; i < 2; i++) p = malloc(size); }
"""


class Children(CommandTest):
    def read(self, path):
        done = subprocess.run([CLI, "run", "--json", path], capture_output=True, env=environment())
        return json.loads(done.stdout)

    def children(self):
        return [self.read(path) for path in self.folder.glob("a.rec.*")]

    def record_all(self, *command):
        return self.cli("record", "--children", "-o", "a.rec", "--", *command)

    def lost(self):
        return sorted((each["stats"]["garbage"], each["complete"]) for each in self.children())

    def test_each_process_that_allocates_has_a_file(self):
        self.record_all(self.compile(HEAD + """int main(void) {
  for (int i = 0; i < 40; i++)
    if (!fork()) { if (i % 2) lose(i); exit(0); }
  while (wait(NULL) > 0) {}
}"""))
        self.assertEqual(self.lost(), [(size, True) for size in range(1, 40, 2)])
        self.assertTrue(self.read(self.folder / "a.rec")["complete"])
        self.assertIn("findings of 20 other processes", self.cli("run", "a.rec").out)

    def test_a_block_from_before_the_fork_keeps_others_but_is_not_the_childs(self):
        self.record_all(self.compile(HEAD + """void **holder;
int main(void) {
  holder = malloc(8);
  void *early = malloc(500);
  lose(7);
  if (!fork()) { *holder = malloc(33); free(early); lose(11); exit(0); }
  wait(NULL);
}"""))
        child, = self.children()
        self.assertEqual((child["stats"]["requested"], child["stats"]["garbage"]), (55, 11))

    def test_make_and_its_programs(self):
        self.compile(HEAD + "int main(int n, char **v) { lose(atoi(v[1])); }")
        self.write("Makefile", "all: one two\none:\n\t./a 1001\ntwo:\n\t./a 1002 | cat\n")
        self.record_all("make", "-j2")
        self.assertLessEqual({(1001, True), (1002, True)}, set(self.lost()))
        commands = [self.cli("rows", path).out.split("\n")[1]
                    for path in self.folder.glob("a.rec.*")]
        self.assertIn('command "./a 1001"', commands)

    def test_a_killed_child_is_no_all_clear(self):
        result = self.record_all(self.compile(
            HEAD + "int main(void) { if (!fork()) { lose(3); raise(SIGKILL); } wait(NULL); }"))
        self.assertEqual(self.lost(), [(0, False)])
        self.assertIn("leaks were not looked for", result.err)

    def test_a_daemon_is_waited_for_until_it_is_interrupted(self):
        program = self.compile(HEAD + """int main(void) {
  daemon(1, 1);
  lose(21);
  write(1, "\\n", 1);
  pause();
}""")
        with subprocess.Popen([CLI, "record", "--children", "-o", "a.rec", "--", program],
                              cwd=self.folder, env=environment(), stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, text=True) as process:
            process.stdout.readline()
            self.assertIn("still running", process.stderr.readline())
            process.send_signal(signal.SIGINT)
            process.communicate()
        self.assertEqual((process.returncode, self.lost()), (0, [(21, True)]))
