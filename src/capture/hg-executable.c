/* Looks into a program's file for what would keep the recording library out. */
#include "capture/hg-executable.h"

#include <fcntl.h>
#include <gelf.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "base/hg-error.h"
#include "formats/hg-file.h"

static gboolean is_static(Elf *elf) {
  size_t count = 0;
  gboolean needs_loader = !elf || elf_getphdrnum(elf, &count) != 0;
  GElf_Phdr header;
  for (int i = 0; i < (int)count; i++)
    needs_loader = needs_loader || (gelf_getphdr(elf, i, &header) && header.p_type == PT_INTERP);
  return !needs_loader;
}

static gboolean has_dynamic_symbol(Elf *elf, const char *name) {
  GElf_Shdr header;
  GElf_Sym symbol;
  for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
    Elf_Data *symbols = gelf_getshdr(section, &header) && header.sh_type == SHT_DYNSYM
                            ? elf_getdata(section, NULL)
                            : NULL;
    for (int i = 0; symbols && gelf_getsym(symbols, i, &symbol); i++) {
      /* Some libraries have a weak one, only to ask whether it is there. */
      if (GELF_ST_BIND(symbol.st_info) != STB_WEAK &&
          g_strcmp0(elf_strptr(elf, header.sh_link, symbol.st_name), name) == 0)
        return TRUE;
    }
  }
  return FALSE;
}

/* As -fsanitize names it; NULL if there is none that replaces malloc. */
static const char *find_sanitizer(Elf *elf) {
  static const struct {
    const char *symbol;
    const char *name;
  } sanitizers[] = {{"__asan_init", "address"},
                    {"__tsan_init", "thread"},
                    {"__msan_init", "memory"},
                    {"__lsan_init", "leak"}};
  for (gsize i = 0; i < G_N_ELEMENTS(sanitizers); i++) {
    if (has_dynamic_symbol(elf, sanitizers[i].symbol))
      return sanitizers[i].name;
  }
  return NULL;
}

/* `elf` is NULL for a file that cannot be read. */
static gboolean check_contents(Elf *elf, const char *name, GError **error) {
  if (is_static(elf))
    return hg_fail(
        error, _("“%s” is statically linked, so its calls cannot be seen; link it without -static"),
        name);
  const char *sanitizer = find_sanitizer(elf);
  if (sanitizer)
    return hg_fail(
        error,
        _("“%s” was built with -fsanitize=%s, which replaces malloc, so its calls cannot "
          "be seen; build it without that option"),
        name, sanitizer);
  return TRUE;
}

gboolean hg_executable_check(const char *name, const char *folder, GError **error) {
  g_autofree char *path =
      strchr(name, '/') ? hg_file_absolute_path(name, folder) : g_find_program_in_path(name);
  GStatBuf status;
  if (!path || g_stat(path, &status) != 0)
    return hg_fail(error, _("there is no program “%s”"), name);
  if (status.st_mode & (S_ISUID | S_ISGID))
    return hg_fail(error, _("“%s” is setuid or setgid, so no library may be preloaded into it"),
                   name);
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  elf_version(EV_CURRENT);
  Elf *elf = elf_begin(file, ELF_C_READ, NULL);
  const gboolean can_be_recorded = check_contents(elf, name, error);
  elf_end(elf);
  if (file >= 0)
    close(file);
  return can_be_recorded;
}
