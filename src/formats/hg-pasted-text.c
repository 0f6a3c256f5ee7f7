/* Knows the prompts and the replies of other simulators by their first words. */
#include "formats/hg-pasted-text.h"

void hg_skip_terminal_noise(HgScanner *scanner) {
  static const char *const replies[] = {"Addresses [", "Memory Allocation Granted",
                                        "Memory Allocation Failed", "Free List [", "List?"};
  for (HgScanner ahead = *scanner;
       hg_scanner_keyword(&ahead, "allocator") && hg_scanner_accept(&ahead, ">");)
    *scanner = ahead;
  HgScanner ahead = *scanner;
  hg_scanner_accept(&ahead, "$");
  if (hg_scanner_accept(&ahead, "./"))
    *scanner = ahead;

  ahead = *scanner;
  gboolean reply = hg_scanner_accept(&ahead, "Released ") && hg_scanner_word(&ahead, "").length &&
                   hg_scanner_accept(&ahead, "blocks of memory");
  for (gsize i = 0; i < G_N_ELEMENTS(replies); i++)
    reply = reply || hg_scanner_accept(scanner, replies[i]);
  if (reply)
    scanner->at = scanner->end;
}

void hg_skip_returned(HgScanner *scanner) {
  HgScanner ahead = *scanner;
  if (hg_scanner_accept(&ahead, "returned ") && !hg_scanner_at_end(&ahead) &&
      (g_ascii_isdigit(*ahead.at) || *ahead.at == '?' || hg_scanner_accept(&ahead, "-1")))
    scanner->at = scanner->end;
}
