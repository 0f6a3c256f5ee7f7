/* Writing a file keeps what it was, and a failure keeps what it held. */
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "formats/hg-file.h"

#define NOBODY 65534

/* Each test has a folder of its own, in which "file" holds "old". */
static void enter_folder(void) {
  g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
  g_assert_cmpint(g_chdir(folder), ==, 0);
  g_assert_true(g_file_set_contents("file", "old", -1, NULL));
}

/* Returns how many files there were. */
static guint leave_folder(void) {
  g_autofree char *folder = g_get_current_dir();
  g_autoptr(GDir) files = g_dir_open(".", 0, NULL);
  guint count = 0;
  g_chmod(".", 0700);
  for (const char *name = NULL; (name = g_dir_read_name(files)); count++)
    g_unlink(name);
  g_assert_cmpint(g_chdir("/"), ==, 0);
  g_rmdir(folder);
  return count;
}

static gboolean write_text(const char *path, const char *text, GError **error) {
  g_autoptr(GString) bytes = g_string_new(text);
  return hg_file_write(path, bytes, error);
}

static void assert_holds(const char *path, const char *expected) {
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_assert_cmpstr(text, ==, expected);
}

static void test_mode_and_links(void) {
  GStatBuf status;
  enter_folder();
  umask(022);
  g_chmod("file", 0664);
  g_assert_cmpint(symlink("file", "soft"), ==, 0);
  g_autofree char *before = hg_file_stamp("file");
  g_assert_true(write_text("soft", "new", NULL));
  g_autofree char *after = hg_file_stamp("file");
  g_assert_cmpstr(before, !=, after);
  assert_holds("file", "new");
  g_stat("file", &status);
  g_assert_cmpuint(status.st_mode & 0777, ==, 0664);

  g_assert_cmpint(link("file", "hard"), ==, 0);
  g_assert_true(write_text("file", "a longer text", NULL));
  assert_holds("hard", "a longer text");
  g_assert_true(write_text("file", "x", NULL));
  assert_holds("hard", "x");
  g_assert_cmpuint(leave_folder(), ==, 3);
}

static void test_folder_that_cannot_be_written(void) {
  if (g_test_subprocess()) {
    g_autoptr(GError) error = NULL;
    g_assert_true(geteuid() != 0 || setuid(NOBODY) == 0);
    enter_folder();
    g_chmod(".", 0500);
    g_assert_true(write_text("file", "new", NULL));
    assert_holds("file", "new");
    g_assert_false(write_text("other", "new", &error));
    g_assert_cmpstr(error->message, ==, "Permission denied");
    g_assert_cmpuint(leave_folder(), ==, 1);
    /* The leak checker cannot look into a process that changed its user. */
    _exit(0);
  }
  g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
  g_test_trap_assert_passed();
}

/* A limit on the size of files stands in for a full disk. */
static void test_no_room(void) {
  if (g_test_subprocess()) {
    enter_folder();
    g_assert_true(g_file_set_contents("linked", "old", -1, NULL));
    g_assert_cmpint(link("linked", "hard"), ==, 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){8, 8});
    for (const char *const *name = (const char *const[]){"file", "linked", "new", NULL}; *name;
         name++) {
      g_autoptr(GError) error = NULL;
      g_assert_false(write_text(*name, "more than eight bytes", &error));
      g_assert_true(g_str_has_suffix(error->message, "File too large"));
      g_assert_null(strstr(error->message, "goutputstream"));
    }
    assert_holds("file", "old");
    assert_holds("linked", "old");
    g_assert_cmpuint(leave_folder(), ==, 3);
    return;
  }
  g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
  g_test_trap_assert_passed();
}

int main(int argc, char **argv) {
  /* The subprocesses are started by this name, after a change of folder. */
  G_GNUC_UNUSED g_autofree char *program = argv[0] = g_canonicalize_filename(argv[0], NULL);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/file/mode-and-links", test_mode_and_links);
  g_test_add_func("/file/closed-folder", test_folder_that_cannot_be_written);
  g_test_add_func("/file/no-room", test_no_room);
  return g_test_run();
}
