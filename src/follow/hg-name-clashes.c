/* Renames the program's symbols that would take the place of the C library's. */
#include "follow/hg-name-clashes.h"

#include <gelf.h>

#include "formats/hg-scanner.h"

GHashTable *hg_find_name_clashes(GBytes *runtime, GHashTable *defined) {
  GHashTable *clashes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *image = g_memdup2(g_bytes_get_data(runtime, NULL), g_bytes_get_size(runtime));
  elf_version(EV_CURRENT);
  Elf *elf = elf_memory(image, g_bytes_get_size(runtime));
  GElf_Shdr header;
  GElf_Sym symbol;
  for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
    const gboolean has_symbols = gelf_getshdr(section, &header) && header.sh_type == SHT_SYMTAB;
    Elf_Data *symbols = has_symbols ? elf_getdata(section, NULL) : NULL;
    for (int i = 0; symbols && gelf_getsym(symbols, i, &symbol); i++) {
      const char *name = elf_strptr(elf, header.sh_link, symbol.st_name);
      if (symbol.st_shndx == SHN_UNDEF && name && g_hash_table_contains(defined, name))
        g_hash_table_add(clashes, g_strdup(name));
    }
  }
  elf_end(elf);
  return clashes;
}

/* Up to a quote, after which there is text rather than symbols. */
static void rename_in_line(HgScanner line, GHashTable *clashes, GString *out) {
  const char *copied = line.start;
  while (line.at < line.end && *line.at != '"') {
    const HgWord word = hg_scanner_word(&line, ".");
    g_autofree char *name = g_strndup(word.text, word.length);
    if (g_hash_table_contains(clashes, name)) {
      g_string_append(g_string_append_len(out, copied, word.text - copied), HG_OWN_PREFIX);
      copied = word.text;
    }
    line.at += word.length == 0 && line.at < line.end && *line.at != '"';
  }
  g_string_append_c(g_string_append_len(out, copied, line.end - copied), '\n');
}

void hg_rename_clashes(GString *assembly, GHashTable *clashes) {
  if (g_hash_table_size(clashes) == 0)
    return;
  g_autoptr(GString) out = g_string_new(NULL);
  for (HgScanner line = hg_scanner_new(assembly->str, assembly->len); hg_scanner_next_line(&line);)
    rename_in_line(line, clashes, out);
  g_string_assign(assembly, out->str);
}
