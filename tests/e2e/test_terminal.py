"""Typing into a running program, and into a command that is being recorded."""

from case import WindowCase

MENU = """#include <stdio.h>
#include <stdlib.h>
struct node { int key; struct node *next; };
int main(void) {
  struct node *list = NULL;
  int choice, key;
  while (printf("1 insert, 2 delete: "), scanf("%d", &choice) == 1) {
    struct node *first = list;
    if (choice == 1 && scanf("%d", &key) == 1) {
      list = malloc(sizeof *list);
      *list = (struct node){key, first};
    } else if (first) {
      list = first->next;
      free(first);
    }
  }
}
"""
PROMPT = "1 insert, 2 delete: "


class Terminal(WindowCase):
    def run_c(self, source, **options):
        window = self.open(self.write("a.c", source), wait=False, **options)
        window.press("Run")
        self.expect_in(self.message, "waits for input")
        return window

    def test_a_node_appears_and_goes_as_one_types(self):
        window = self.run_c(MENU)
        self.expect(self.terminal, PROMPT)
        window.type("1 57")
        window.key("BackSpace", "Return")
        self.expect_in(self.diagram, "list → the node whose key is 5")
        self.expect(self.terminal, f"{PROMPT}1 5\n{PROMPT}")
        window.key("alt+Home", *["alt+Right"] * 3)
        self.expect_in(self.message, 'The input is "1 5\\n".')
        self.expect(self.terminal, f"{PROMPT}1 5\n")
        window.type("2\n")
        self.expect(self.terminal, f"{PROMPT}1 5\n{PROMPT}2\n{PROMPT}")
        self.expect_in(self.diagram, "list = NULL")
        window.key("ctrl+d")
        self.expect_in(self.message, "The program ended with status 0. There are no findings.")

    def test_run_again_replays_after_an_edit_and_goes_on_live(self):
        window = self.run_c(MENU)
        window.type("1 5\n")
        self.expect_in(self.diagram, "key is 5")
        window.press("Stop")
        self.expect_in(self.message, "the program was stopped")
        self.write("a.c", MENU.replace("{key,", "{key + 100,"))
        self.expect_in(self.program, "key + 100")
        window.press("Run Again")
        self.expect_in(self.diagram, "list → the node whose key is 105")
        window.type("1 6\n")
        self.expect_in(self.diagram, "list → the node whose key is 106")
        window.key("ctrl+c")
        self.expect_in(self.message, "the program was stopped")

    def test_waiting_has_no_limit_and_getch_takes_one_key(self):
        window = self.run_c('#include <conio.h>\nSleep(1500);\nprintf("%c!", getch() + 1);\n',
                            env={"HEAPGRID_LIMITS": "wait=1,compile=600"})
        window.type("a")
        self.expect_in(self.message, "The program ended with status 0")
        window.key("End")
        self.expect(self.terminal, "b!")

    def test_arguments_may_redirect_the_input(self):
        self.write("in.txt", "41\n")
        window = self.open(self.write("a.c", 'int n;\nscanf("%d", &n);\nprintf("%d", n + 1);\n'))
        window.fill(window.find("text", "Arguments"), "< in.txt")
        window.press("Run")
        self.expect_in(self.message, "There are no findings")
        window.key("alt+End")
        self.expect_in(self.terminal, "42")

    def test_a_command_shows_its_errors_and_stopping_keeps_its_recording(self):
        window = self.start()
        window.key("ctrl+shift+r")
        window.focus("^Record a Program$")
        window.type("cat missing -")
        window.key("Return")
        self.expect_in(self.terminal, "missing: No such file")
        window.type("echo\n")
        self.expect_in(self.terminal, "echo\necho\n")
        window.activate("push button", "Stop")
        window.focus("• cat.rec")
        self.expect_in(self.message, "the program was stopped")
        self.expect_in(self.terminal, "missing: No such file")
