/* Finds out whether 32-bit programs run here, by running their loader. */
#include "check/hg-emulator.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "arch/hg-arch.h"
#include "base/hg-error.h"

/* Not with g_spawn(), which gives a file that the kernel refuses to the shell, as a script. */
static gboolean kernel_runs_32_bits(void) {
  posix_spawn_file_actions_t actions;
  char *const command[] = {(char *)hg_arch.loader_for_32_bits, "--version", NULL};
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
  return !WIFSIGNALED(status);
}

gboolean hg_find_32_bit_emulator(char **emulator, GError **error) {
  *emulator = NULL;
  if (kernel_runs_32_bits())
    return TRUE;
  for (const char *const *name = hg_arch.emulators_for_32_bits; *name; name++) {
    if ((*emulator = g_find_program_in_path(*name)))
      return TRUE;
  }
  g_set_error_literal(error, HG_ERROR, HG_ERROR_NO_32_BITS,
                      _("this system cannot run 32-bit programs; install qemu-i386 (the package "
                        "qemu-user), or check for 64 bits, as --bits 64 does"));
  return FALSE;
}
