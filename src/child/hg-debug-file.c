/* Looks where gdb does: by the build ID, and by the name in .gnu_debuglink. */
#include "child/hg-debug-file.h"

#include <elfutils/libdwelf.h>
#include <fcntl.h>
#include <glib.h>
#include <unistd.h>

#define DEBUG_FOLDER "/usr/lib/debug"
#define CRC_POLYNOMIAL 0xedb88320U

typedef struct {
  const unsigned char *id;
  int id_length;
  GElf_Word sum; /* of the debug file, for a module without an ID */
} Identity;

static GElf_Word crc32_of(const char *bytes, size_t length) {
  GElf_Word sum = ~0U;
  for (size_t i = 0; i < length; i++) {
    sum ^= (guchar)bytes[i];
    for (int bit = 0; bit < 8; bit++)
      sum = sum >> 1 ^ (sum & 1 ? CRC_POLYNOMIAL : 0);
  }
  return ~sum;
}

/* One from another build would give wrong lines. */
static gboolean belongs_to(int file, const Identity *identity) {
  Elf *elf = elf_begin(file, ELF_C_READ_MMAP, NULL);
  const void *id = NULL;
  size_t length = 0;
  const char *bytes = elf_rawfile(elf, &length);
  const gboolean belongs =
      bytes &&
      (identity->id_length > 0 ? dwelf_elf_gnu_build_id(elf, &id) == identity->id_length &&
                                     memcmp(id, identity->id, (size_t)identity->id_length) == 0
                               : crc32_of(bytes, length) == identity->sum);
  elf_end(elf);
  return belongs;
}

static GPtrArray *list_candidates(const char *path, const char *link, const Identity *identity) {
  GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
  if (identity->id_length > 0) {
    GString *by_id = g_string_new(DEBUG_FOLDER "/.build-id/");
    for (int i = 0; i < identity->id_length; i++)
      g_string_append_printf(by_id, i ? "%02x" : "%02x/", identity->id[i]);
    g_ptr_array_add(paths, g_string_free(g_string_append(by_id, ".debug"), FALSE));
  }
  g_autofree char *target = path && link ? realpath(path, NULL) : NULL;
  if (target) {
    g_autofree char *folder = g_path_get_dirname(target);
    g_ptr_array_add(paths, g_build_filename(folder, link, NULL));
    g_ptr_array_add(paths, g_build_filename(folder, ".debug", link, NULL));
    g_ptr_array_add(paths, g_build_filename(DEBUG_FOLDER, folder, link, NULL));
  }
  return paths;
}

int hg_find_debug_file(Dwfl_Module *module, G_GNUC_UNUSED void **data,
                       G_GNUC_UNUSED const char *name, G_GNUC_UNUSED Dwarf_Addr base,
                       const char *path, const char *link, GElf_Word link_sum, char **found) {
  Dwarf_Addr bias = 0;
  dwfl_module_info(module, NULL, NULL, NULL, &bias, NULL, NULL, NULL);
  /* Then it asks for a file that several modules share, which libdw also finds by itself. */
  if (bias != (Dwarf_Addr)-1)
    return -1;
  Identity identity = {.sum = link_sum};
  identity.id_length = dwfl_module_build_id(module, &identity.id, &(GElf_Addr){0});
  g_autoptr(GPtrArray) paths = list_candidates(path, link, &identity);
  for (guint i = 0; i < paths->len; i++) {
    const int file = g_file_test(paths->pdata[i], G_FILE_TEST_IS_REGULAR)
                         ? open(paths->pdata[i], O_RDONLY | O_CLOEXEC)
                         : -1;
    if (file >= 0 && belongs_to(file, &identity)) {
      *found = strdup(paths->pdata[i]);
      return file;
    }
    if (file >= 0)
      close(file);
  }
  return -1;
}
