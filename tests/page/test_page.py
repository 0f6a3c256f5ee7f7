"""The web page in a real browser."""
import json
import shutil

from browser import Browser
from harness import CASES, EXAMPLES, MIB, CliTest
from selenium.webdriver import Keys

TREE = """#include <stdio.h>
#include <stdlib.h>
struct node { int key; struct node *left, *right; };
struct node *insert(struct node *t, int key) {
  if (!t) {
    t = calloc(1, sizeof *t);
    t->key = key;
  } else if (key < t->key)
    t->left = insert(t->left, key);
  else
    t->right = insert(t->right, key);
  return t;
}
void destroy(struct node *t) {
  if (!t) return;
  destroy(t->left);
  printf("%d ", t->key);
  destroy(t->right);
  free(t);
}
int main(void) {
  struct node *root = NULL;
  for (int i = 0; i < 30; i++)
    root = insert(root, (i * 37 + 50) % 101);
  destroy(root);
}
"""
MIDDLES = """const matrix = document.getElementById("picture").getScreenCTM().inverse();
return [...document.querySelectorAll("#shapes text")].map(text => {
  const box = text.getBoundingClientRect();
  const at = new DOMPoint(box.x + box.width / 2, box.y + box.height / 2).matrixTransform(matrix);
  return [text.textContent, at.x / 10, at.y / 10];
});"""


class Page(CliTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.driver.quit)

    def tearDown(self):
        self.assertEqual(self.browser.complaints(), [])

    @property
    def page(self):
        return self.folder / "a.html"

    def render(self, path, *options, status=0, **view):
        self.cli("render", path, "-o", "a.html", *options, status=status)
        self.browser.open(self.page, **view)
        return self.browser

    def diagnose(self, path, status=1, **view):
        self.cli("diagnose", path, "-o", "a.html", status=status)
        self.browser.open(self.page, **view)
        return self.browser

    def step(self):
        return int(self.browser.text("#position").split()[1])

    def test_stepping_by_key_button_slider_and_link_with_no_request(self):
        browser = self.render(EXAMPLES / "demo.heap")
        self.assertEqual(browser.text("#position"), "Step 0 of 8")
        browser.press(Keys.RIGHT, Keys.RIGHT)
        self.assertEqual((self.step(), browser.text(".current").split("#")[0].strip()),
                         (2, "y = newmemory(10)"))
        self.assertIn("y(5)", browser.texts("#shapes text"))
        browser.find("#back").click()
        self.assertNotIn("y(5)", browser.texts("#shapes text"))
        browser.find("#slider").click()
        self.assertEqual(self.step(), 4)
        browser.press(Keys.END)
        self.assertTrue(browser.driver.current_url.endswith("#step=8"))
        self.assertEqual(browser.requests(), [self.page.as_uri()])
        browser.open(self.page, "#step=6")
        self.assertEqual(self.step(), 6)

    def test_a_tree_is_small_and_agrees_with_show(self):
        self.cli("diagnose", self.write("a.c", TREE), "-o", "a.rec")
        browser = self.render("a.rec")
        self.assertLess(self.page.stat().st_size, 2 * MIB)
        last = int(browser.text("#position").split()[-1])
        self.assertEqual(browser.find("#slider").get_attribute("max"), str(last))
        for step in (last * 3 // 4, 40, last // 2, last * 7 // 8):
            state = json.loads(self.cli("show", "a.rec", "--step", step, "--json").out)
            browser.open(self.page, f"#step={step}")
            self.assertEqual(browser.text("#says"), state["message"])
            self.assertEqual(browser.text(".current"), TREE.split("\n")[state["line"] - 1])
            boxes = {box["id"]: box for box in state["diagram"]["boxes"]}
            texts = browser.run(MIDDLES)
            live = [block for block in state["blocks"] if block["state"] == "used"]
            self.assertTrue(live)
            for block in live:
                box = boxes[block["id"]]
                self.assertIn(str(block["value"]["members"]["key"]),
                              [text for text, x, y in texts if 0 < x - box["x"] < box["width"]
                               and 0 < y - box["y"] < box["height"]])
        browser.press(Keys.END)
        self.assertEqual(browser.text("#output").split(),
                         [str(key) for key in sorted((i * 37 + 50) % 101 for i in range(30))])

    def test_a_finding_is_reached_by_keyboard(self):
        browser = self.diagnose(EXAMPLES / "never-set.c", link="#step=0")
        for _ in range(10):
            if not browser.run("return Boolean(document.activeElement.closest('#findings'))"):
                browser.press(Keys.TAB)
        browser.press(Keys.ENTER)
        self.assertIn("which was never set", browser.text("#says"))
        self.assertIn("p = p->next", browser.text(".current.flawed"))

    def test_a_collection_has_its_phases_in_both_pictures(self):
        browser = self.render(EXAMPLES / "mark-sweep.heap")
        frames = json.loads(browser.text("#data"))["frames"]
        frame = next(each for each in frames if each.get("phase") == 2)
        browser.open(self.page, f"#step={frame['step']}&phase=2")
        self.assertEqual(browser.text("#says"), frame["says"])
        grid = browser.texts("#shapes text")
        browser.find("#pictures :last-child").click()
        self.assertNotEqual(browser.texts("#shapes text"), grid)

    def test_a_long_run_keeps_the_steps_around_its_findings(self):
        browser = self.diagnose(self.write("a.c", """int a[4];
int main(void) {
  for (int i = 0; i < 9000; i++)
    a[i == 4444 ? 4 : 0] = i;
}"""))
        self.assertIn("a[4]", browser.text("#says"))
        found = self.step()
        browser.press(Keys.LEFT)
        self.assertEqual(self.step(), found - 1)
        self.assertRegex(browser.text("#verdict"), r"has only [\d,]+ of its 18,0\d\d steps")
        browser.open(self.page, "#step=3000")
        self.assertRegex(browser.text("#says"), f"^Steps .* to {self.step() - 1} are left out")

    def test_text_stays_text(self):
        nasty = "</script><!--<script><img src=x onerror=alert(1)>@DATA@&amp;"
        name = "<b onclick=x>@STYLE@&.c"
        browser = self.diagnose(self.write(name, f"""#include <stdio.h>
int main(void) {{
  char *s = "</script>";
  puts("{nasty}\\xff"); // {nasty}
}}"""), status=0, link="#step=99")
        self.assertEqual(browser.text("#output"), nasty + "\ufffd\n")
        self.assertIn(f"// {nasty}", browser.text("#source"))
        self.assertTrue(browser.text("h1").endswith(name))
        self.assertEqual((len(browser.texts("script")), browser.texts("img, b")), (2, []))
        browser.press(Keys.LEFT)
        self.assertIn("</script>", browser.text("#shapes"))

    def test_a_command_lists_its_calls_and_its_stacks(self):
        browser = self.render(CASES / "recordings" / "version-4-packed.rec", "--step", 4)
        self.assertEqual(browser.text(".current"), "malloc(1000)  load_all")
        self.assertIn("called from login", browser.text("#findings"))

    def test_it_follows_the_dark(self):
        self.diagnose(EXAMPLES / "never-set.c")
        inks = []
        for scheme in ("light", "dark"):
            self.browser.open(self.page, scheme=scheme)
            inks.append(self.browser.find("#shapes text").get_attribute("fill"))
        self.assertEqual(inks, ["#1f2328ff", "#f0f2f4ff"])

    def test_it_fits_a_phone_and_works_in_a_sandboxed_frame(self):
        browser = self.diagnose(EXAMPLES / "never-set.c", width=360, height=640)
        self.assertEqual(browser.run("const all = document.documentElement;"
                                     "return [all.scrollWidth, all.scrollHeight]"), [360, 640])
        shutil.move(self.page, self.folder / "inner.html")
        browser.open(self.write("a.html", '<iframe sandbox="allow-scripts" width="700" '
                                          'height="400" src="inner.html#step=2"></iframe>'))
        browser.driver.switch_to.frame(0)
        self.addCleanup(browser.driver.switch_to.default_content)
        browser.find("#forward").click()
        self.assertEqual(self.step(), 3)
