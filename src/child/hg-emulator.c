/* Finds out whether the kernel runs a kind of program, by running their loader. */
#include "child/hg-emulator.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "arch/hg-arch.h"
#include "base/hg-error.h"
#include "child/hg-shared-memory.h"
#include "formats/hg-file.h"

/* Under an emulator that is how posix_spawn() fails. */
#define NOT_STARTED 127

/* Not with g_spawn(), which gives a file that the kernel refuses to the shell, as a script. */
static gboolean kernel_runs(const char *loader) {
  posix_spawn_file_actions_t actions;
  char *const command[] = {(char *)loader, "--version", NULL};
  pid_t pid = 0;
  int status = 0;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  const int failure = posix_spawn(&pid, *command, &actions, NULL, command, environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure)
    return failure != ENOEXEC;
  while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
  }
  return WIFEXITED(status) && WEXITSTATUS(status) != NOT_STARTED;
}

static char *find_any(const char *const *names) {
  char *path = NULL;
  while (*names && !path)
    path = g_find_program_in_path(*names++);
  return path;
}

gboolean hg_find_32_bit_emulator(char **emulator, GError **error) {
  *emulator = NULL;
  if (kernel_runs(hg_arch.loader_for_32_bits) ||
      (*emulator = find_any(hg_arch.emulators_for_32_bits)))
    return TRUE;
  g_set_error_literal(error, HG_ERROR, HG_ERROR_NO_32_BITS,
                      _("this system cannot run 32-bit programs; install qemu-i386 (the package "
                        "qemu-user), or check for 64 bits, as --bits 64 does"));
  return FALSE;
}

static gpointer find_own_emulator(G_GNUC_UNUSED gpointer data) {
  char *emulator = find_any(hg_arch.emulators);
  if (emulator && kernel_runs(hg_arch.loader))
    g_clear_pointer(&emulator, g_free);
  return emulator;
}

/* -1 unless it is a program for Heapgrid's own processor. */
static int open_own_kind(const char *name, const char *folder) {
  g_autofree char *path =
      strchr(name, '/') ? hg_file_absolute_path(name, folder) : g_find_program_in_path(name);
  Elf64_Ehdr header = {0};
  const int file = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
  if (file < 0 ||
      (read(file, &header, sizeof header) == sizeof header &&
       memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 && header.e_machine == hg_arch.elf_machine))
    return file;
  close(file);
  return -1;
}

int hg_emulate_if_needed(const char *folder, char ***words, char ***environment) {
  static GOnce once = G_ONCE_INIT;
  const char *emulator = g_once(&once, find_own_emulator, NULL);
  const int file = emulator ? open_own_kind(**words, folder) : -1;
  if (file < 0)
    return -1;
  /* The program's own path may be gone by the time that the emulator opens it. */
  g_autofree char *path = hg_path_of_open_file(file);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add_many(builder, emulator, emulator, "-0", (*words)[1], NULL);
  /* It is meant for the program, and not for the emulator. */
  const char *preloaded = g_environ_getenv(*environment, "LD_PRELOAD");
  if (preloaded) {
    g_autofree char *setting = g_strconcat("LD_PRELOAD=", preloaded, NULL);
    g_strv_builder_add_many(builder, "-E", setting, NULL);
    *environment = g_environ_unsetenv(*environment, "LD_PRELOAD");
  }
  g_strv_builder_add(builder, path);
  g_strv_builder_addv(builder, (const char **)*words + 2);
  g_strfreev(*words);
  *words = g_strv_builder_end(builder);
  return file;
}
