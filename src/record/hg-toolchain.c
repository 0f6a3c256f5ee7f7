/* Finds the compiler, and runs it. */
#include "record/hg-toolchain.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/hg-error.h"
#include "record/hg-child.h"

static gboolean find_compiler(HgToolchain *self, const char *chosen, GError **error) {
  const char *const candidates[] = {chosen && *chosen ? chosen : "cc", "gcc", "clang"};
  for (gsize i = 0; i < (chosen && *chosen ? 1 : G_N_ELEMENTS(candidates)); i++) {
    g_auto(GStrv) words = NULL;
    g_autofree char *found = g_shell_parse_argv(candidates[i], NULL, &words, NULL)
                                 ? g_find_program_in_path(words[0])
                                 : NULL;
    g_autofree char *real = found ? realpath(found, NULL) : NULL;
    if (real) {
      self->is_clang = strstr(strrchr(real, '/'), "clang") || strstr(candidates[i], "clang");
      self->compiler = g_steal_pointer(&words);
      return TRUE;
    }
  }
  return hg_fail(error, _("there is no C compiler (“%s” was not found); install gcc or clang"),
                 candidates[0]);
}

gboolean hg_toolchain_open(HgToolchain *self, const char *compiler, const char *folder,
                           HgProgress *progress, GError **error) {
  *self = (HgToolchain){.folder = folder, .progress = progress};
  return find_compiler(self, compiler ? compiler : g_getenv("CC"), error) &&
         (self->scratch = g_dir_make_tmp("heapgrid-XXXXXX", error));
}

void hg_toolchain_close(HgToolchain *self) {
  g_autoptr(GDir) folder = self->scratch ? g_dir_open(self->scratch, 0, NULL) : NULL;
  for (const char *name = NULL; folder && (name = g_dir_read_name(folder));) {
    g_autofree char *file = g_build_filename(self->scratch, name, NULL);
    g_unlink(file);
  }
  if (self->scratch)
    g_rmdir(self->scratch);
  g_free(self->scratch);
  g_strfreev(self->compiler);
}

GStrvBuilder *hg_toolchain_command(const HgToolchain *self) {
  GStrvBuilder *command = g_strv_builder_new();
  g_strv_builder_addv(command, (const char **)self->compiler);
  return command;
}

void hg_toolchain_add_words(GStrvBuilder *command, const char *words) {
  g_auto(GStrv) split = g_strsplit(words, " ", -1);
  g_strv_builder_addv(command, (const char **)split);
}

gboolean hg_toolchain_run(const HgToolchain *self, GStrvBuilder *command, GString *messages,
                          GError **error) {
  g_auto(GStrv) words = g_strv_builder_end(command);
  return hg_child_run_tool(words, self->folder, self->scratch, self->progress, messages, error);
}

gboolean hg_toolchain_write(const HgToolchain *self, const char *name, const char *bytes,
                            gsize length, GError **error) {
  g_autofree char *path =
      g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(self->scratch, name, NULL);
  return g_file_set_contents_full(path, bytes, (gssize)length, G_FILE_SET_CONTENTS_NONE, 0600,
                                  error);
}
