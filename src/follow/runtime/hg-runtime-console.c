/* The console of DOS and Windows: conio.h, windows.h, and the commands that system() is given. */
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

/* Long enough for Heapgrid's terminal to see that single keys are wanted. */
#define KEY_POLL_MILLISECONDS 15

typedef struct {
  short x;
  short y;
} Coordinates;

/* Makes a terminal give each key at once, unseen. False if the input is no terminal. */
static bool begin_single_keys(struct termios *usual) {
  if (tcgetattr(STDIN_FILENO, usual) != 0)
    return false;
  struct termios single = *usual;
  single.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
  single.c_iflag &= ~(tcflag_t)ICRNL;
  single.c_cc[VMIN] = 1;
  return tcsetattr(STDIN_FILENO, TCSANOW, &single) == 0;
}

/* From a terminal it passes over what scanf has left in its buffer, as it does on Windows. */
static int read_key(uintptr_t pc) {
  struct termios usual;
  unsigned char key = 0;
  if (!begin_single_keys(&usual)) {
    const int character = getchar();
    RUNTIME(note_read)(stdin, pc);
    return character;
  }
  const bool has_key = read(STDIN_FILENO, &key, 1) == 1;
  tcsetattr(STDIN_FILENO, TCSANOW, &usual);
  return has_key ? key : EOF;
}

int RUNTIME(getch)(void) {
  return read_key(CALLER);
}

int RUNTIME(getche)(void) {
  const int key = read_key(CALLER);
  return key == EOF ? key : putchar(key);
}

int RUNTIME(kbhit)(void) {
  struct termios usual;
  if (!begin_single_keys(&usual))
    return ungetc(getchar(), stdin) != EOF;
  const bool has_key =
      poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, KEY_POLL_MILLISECONDS) > 0;
  tcsetattr(STDIN_FILENO, TCSANOW, &usual);
  return has_key;
}

int RUNTIME(putch)(int character) {
  return putchar(character);
}

/* Where nobody is typing, the output is better read as it was printed. */
static bool has_screen(void) {
  return isatty(STDIN_FILENO);
}

void RUNTIME(clrscr)(void) {
  if (has_screen())
    fputs("\033[H\033[2J", stdout);
}

void RUNTIME(gotoxy)(int column, int row) {
  if (has_screen())
    printf("\033[%d;%dH", row, column);
}

int RUNTIME(move_cursor)(const void *console, Coordinates place) {
  (void)console;
  RUNTIME(gotoxy)(place.x + 1, place.y + 1);
  return true;
}

/* Its colours were chosen for a black screen. */
void RUNTIME(textcolor)(int color) {
  (void)color;
}

void RUNTIME(textbackground)(int) __attribute__((alias("__heapgrid_textcolor")));

void RUNTIME(Sleep)(unsigned milliseconds) {
  nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000L}, NULL);
}

void RUNTIME(delay)(unsigned) __attribute__((alias("__heapgrid_Sleep")));

unsigned RUNTIME(GetTickCount)(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (unsigned)(now.tv_sec * 1000 + now.tv_nsec / 1000000);
}

static bool is_command(const char *line, const char *name) {
  const size_t length = strlen(name);
  return line && strncasecmp(line, name, length) == 0 && strchr(" >", line[length]);
}

int RUNTIME(system)(const char *line) {
  static const char *const looks[] = {"color", "title", "mode", "chcp"};
  for (size_t i = 0; i < sizeof looks / sizeof *looks; i++) {
    if (is_command(line, looks[i]))
      return 0;
  }
  if (is_command(line, "cls")) {
    RUNTIME(clrscr)();
    return 0;
  }
  if (!is_command(line, "pause"))
    return system(line); // NOLINT(cert-env33-c)
  if (has_screen()) {
    fputs(strchr(line, '>') ? "" : "Press any key to continue . . . ", stdout);
    read_key(CALLER);
    putchar('\n');
  }
  return 0;
}
