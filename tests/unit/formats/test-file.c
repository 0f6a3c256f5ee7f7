/* Writing a file keeps what it was, and a failure keeps what it held. */
#include <glib/gstdio.h>
#include <grp.h>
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
    }
    assert_holds("file", "old");
    assert_holds("linked", "old");
    g_assert_cmpuint(leave_folder(), ==, 3);
    return;
  }
  g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
  g_test_trap_assert_passed();
}

/* Its owner is not in the file's group, and so cannot give that group to a replacement. */
static void test_no_room_with_another_group(void) {
  if (geteuid() != 0) {
    g_test_skip("only root can set up such a file");
    return;
  }
  if (g_test_subprocess()) {
    GStatBuf status;
    g_assert_true(setgroups(0, NULL) == 0 && seteuid(NOBODY) == 0);
    enter_folder();
    g_assert_true(seteuid(0) == 0 && setgid(NOBODY) == 0 && setuid(NOBODY) == 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){8, 8});
    g_assert_false(write_text("file", "more than eight bytes", NULL));
    assert_holds("file", "old");
    g_assert_true(write_text("file", "new", NULL));
    assert_holds("file", "new");
    g_stat("file", &status);
    g_assert_cmpuint(status.st_gid, !=, NOBODY);
    g_assert_cmpuint(leave_folder(), ==, 1);
    _exit(0);
  }
  g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
  g_test_trap_assert_passed();
}

/* From the link "short", ".." is "deep" to the kernel, but as text it is the folder above. */
static void test_parent_behind_a_link(void) {
  enter_folder();
  g_autofree char *top = realpath(".", NULL);
  g_autofree char *link = g_build_filename(top, "short", NULL);
  g_autofree char *expected = g_build_filename(top, "deep", "file", NULL);
  g_assert_cmpint(g_mkdir_with_parents("deep/inner", 0700), ==, 0);
  g_assert_cmpint(symlink("deep/inner", "short"), ==, 0);
  g_assert_cmpint(g_chdir(link), ==, 0);
  g_setenv("PWD", link, TRUE);

  g_assert_null(hg_file_stamp("../file"));
  g_assert_true(write_text("../file", "new", NULL));
  g_autofree char *from_here = hg_file_absolute_path("../file", NULL);
  g_autofree char *from_link = hg_file_absolute_path("../file", link);
  g_assert_cmpstr(from_here, ==, expected);
  g_assert_cmpstr(from_link, ==, expected);
  g_assert_cmpint(g_chdir(top), ==, 0);
  assert_holds("file", "old");
  assert_holds("deep/file", "new");
  g_assert_true(g_unlink("deep/file") == 0 && g_rmdir("deep/inner") == 0 && g_rmdir("deep") == 0);
  g_assert_cmpuint(leave_folder(), ==, 2);
}

int main(int argc, char **argv) {
  /* The subprocesses are started by this name, after a change of folder. */
  G_GNUC_UNUSED g_autofree char *program = argv[0] = g_canonicalize_filename(argv[0], NULL);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/file/mode-and-links", test_mode_and_links);
  g_test_add_func("/file/closed-folder", test_folder_that_cannot_be_written);
  g_test_add_func("/file/no-room", test_no_room);
  g_test_add_func("/file/no-room-another-group", test_no_room_with_another_group);
  g_test_add_func("/file/parent-behind-a-link", test_parent_behind_a_link);
  return g_test_run();
}
