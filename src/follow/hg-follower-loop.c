/* Tells from the last few thousand lines which loop a program was in when it was stopped. */
#include "follow/hg-follower-private.h"

/* Age 0 is the newest. */
static HgLogLine line_at_age(const HgRecentLines *recent, guint age) {
  return recent->lines[(recent->newest / sizeof(HgLogLine) - age) % HG_RECENT_LINES];
}

Place hg_follower_newest_line(Follower *self, const HgRecentLines *recent) {
  return hg_follower_place(self, line_at_age(recent, 0).pc);
}

/* How far back the later half of the newest line's turns reach. The earlier half may have been in
 * some loop that has ended. 0 if it has had only one. */
static guint measure_recent_turns(const HgRecentLines *recent) {
  guint ages[HG_RECENT_LINES];
  guint turns = 0;
  for (guint age = 0; age < HG_RECENT_LINES; age++) {
    if (line_at_age(recent, age).pc == line_at_age(recent, 0).pc)
      ages[turns++] = age;
  }
  return turns ? ages[turns / 2] : 0;
}

static gboolean comes_again(const HgRecentLines *recent, guint age, guint oldest) {
  const HgLogLine line = line_at_age(recent, age);
  for (guint older = age + 1; older <= oldest; older++) {
    const HgLogLine other = line_at_age(recent, older);
    if (other.pc == line.pc && other.frame_pointer == line.frame_pointer)
      return TRUE;
  }
  return FALSE;
}

/* Of the lines that come again, those in the outermost frame are the loop's own. The others are in
 * functions that it calls. */
Place hg_follower_find_loop(Follower *self, const HgRecentLines *recent) {
  const guint oldest = measure_recent_turns(recent);
  Place first = {0};
  guint64 outermost = 0;
  for (guint age = 0; age < oldest; age++) {
    const HgLogLine line = line_at_age(recent, age);
    const Place place = hg_follower_place(self, line.pc);
    const gboolean is_better = line.frame_pointer > outermost ||
                               (line.frame_pointer == outermost &&
                                place.function == first.function && place.line < first.line);
    if (place.function && is_better && comes_again(recent, age, oldest)) {
      first = place;
      outermost = line.frame_pointer;
    }
  }
  return first;
}
