/* Opens a pseudo-terminal, and edits the line that is typed into it. */
#include "child/hg-pty.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/hg-error.h"

#define BYTES_KEPT 65536
/* The kernel's limit, less room for the end. */
#define LONGEST_LINE 4094
#define KEY_ERASE_LINE '\x15'
#define KEY_ERASE_WORD '\x17'
#define KEY_DELETE '\x7f'

HgPty *hg_pty_new(HgTerminal *terminal, GError **error) {
  const int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
  char name[64];
  const int slave =
      master >= 0 && unlockpt(master) == 0 && ptsname_r(master, name, sizeof name) == 0
          ? open(name, O_RDWR | O_NOCTTY | O_CLOEXEC)
          : -1;
  if (slave < 0) {
    hg_fail(error, _("the program's input and output could not be set up: %s"), g_strerror(errno));
    if (master >= 0)
      close(master);
    return NULL;
  }
  ioctl(master, TIOCSWINSZ, &(struct winsize){.ws_row = 24, .ws_col = 80});
  return g_memdup2(&(HgPty){master, slave, terminal, g_string_new(NULL)}, sizeof(HgPty));
}

void hg_pty_free(HgPty *self) {
  close(self->master);
  close(self->slave);
  g_string_free(self->line, TRUE);
  g_free(self);
}

void hg_pty_relay(HgPty *self, GString *kept) {
  char buffer[BYTES_KEPT];
  for (char key = 0; hg_terminal_take_key(self->terminal, &key);)
    g_string_append_c(self->line, key);
  const gssize written = write(self->master, self->line->str, self->line->len);
  g_string_erase(self->line, 0, MAX(written, 0));
  gsize size = 0;
  for (gssize count = 0; (count = read(self->master, buffer + size, sizeof buffer - size)) > 0;)
    size += (gsize)count;
  hg_terminal_show(self->terminal, buffer, size);
  g_string_append_len(kept, buffer, (gssize)size);
  g_string_erase(kept, 0, (gssize)(kept->len - MIN(kept->len, BYTES_KEPT)));
}

gboolean hg_pty_has_unread_input(const HgPty *self) {
  return poll(&(struct pollfd){self->slave, POLLIN, 0}, 1, 0) > 0;
}

static gboolean has_mode(const HgPty *self, tcflag_t flag) {
  struct termios modes;
  return tcgetattr(self->slave, &modes) != 0 || modes.c_lflag & flag;
}

gboolean hg_pty_wants_single_keys(const HgPty *self) {
  return !has_mode(self, ICANON);
}

static void echo(const HgPty *self, const char *text, gsize length) {
  if (has_mode(self, ECHO))
    hg_terminal_show(self->terminal, text, length);
}

static void erase_character(HgPty *self) {
  const char *end = self->line->str + self->line->len;
  const char *last = g_utf8_find_prev_char(self->line->str, end);
  const gunichar character = last ? g_utf8_get_char_validated(last, end - last) : 0;
  g_string_truncate(self->line, last ? (gsize)(last - self->line->str) : 0);
  for (int i = 0; last && i <= g_unichar_iswide(character); i++)
    echo(self, "\b \b", strlen("\b \b"));
}

static void erase_word(HgPty *self) {
  while (g_str_has_suffix(self->line->str, " "))
    erase_character(self);
  while (self->line->len && !g_str_has_suffix(self->line->str, " "))
    erase_character(self);
}

/* An arrow key comes as several characters, of which the last is a letter or a tilde. */
static void skip_escape_sequence(const HgPty *self) {
  char key = 0;
  if (!hg_terminal_take_key(self->terminal, &key) || (key != '[' && key != 'O'))
    return;
  while (hg_terminal_take_key(self->terminal, &key) && key < '@') {
  }
}

/* Returns TRUE if that ends the line. */
static gboolean edit(HgPty *self, char key) {
  const gboolean ends = key == '\r' || key == '\n' || key == HG_KEY_END_OF_INPUT;
  if (key == KEY_DELETE || key == '\b') {
    erase_character(self);
  } else if (key == KEY_ERASE_WORD) {
    erase_word(self);
  } else if (key == KEY_ERASE_LINE) {
    while (self->line->len)
      erase_character(self);
  } else if (key == '\033') {
    skip_escape_sequence(self);
  } else if (ends || ((key == '\t' || !g_ascii_iscntrl(key)) && self->line->len < LONGEST_LINE)) {
    g_string_append_c(self->line, (char)(key == '\r' ? '\n' : key));
    echo(self, self->line->str + self->line->len - 1, key != HG_KEY_END_OF_INPUT);
  }
  return ends;
}

char *hg_pty_hand_over(HgPty *self, gboolean *is_echoed) {
  gboolean is_whole = FALSE;
  char unused[256];
  /* The kernel's own echo. */
  while (read(self->master, unused, sizeof unused) > 0) {
  }
  for (char key = 0; !is_whole && hg_terminal_take_key(self->terminal, &key);) {
    if (hg_pty_wants_single_keys(self)) {
      g_string_append_c(self->line, key);
      echo(self, &key, 1);
      is_whole = TRUE;
    } else {
      is_whole = edit(self, key);
    }
  }
  *is_echoed = has_mode(self, ECHO);
  if (!is_whole || write(self->master, self->line->str, self->line->len) < 0)
    return NULL;
  char *keys = g_strdup(self->line->str);
  g_string_truncate(self->line, 0);
  return keys;
}
