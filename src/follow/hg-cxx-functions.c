/* Tells a member function's class by its `this`. */
#include "follow/hg-cxx-functions.h"

#include <dwarf.h>

#include "follow/hg-cxx-types.h"

const char *hg_cxx_name_artificial(const char *name) {
  return g_str_equal(name, "this") || g_str_equal(name, "__closure") ? "this" : NULL;
}

static void find_owner(HgCFunction *self, Dwarf_Die *function) {
  Dwarf_Die die;
  HgCFramePlace place = {0};
  for (int status = dwarf_child(function, &die); status == 0;
       status = dwarf_siblingof(&die, &die)) {
    if (dwarf_tag(&die) != DW_TAG_formal_parameter || !dwarf_diename(&die) ||
        !hg_cxx_name_artificial(dwarf_diename(&die)))
      continue;
    self->owner = hg_c_type_pointee(hg_c_type_of(die));
    hg_c_type_peel(&self->owner);
    if (hg_c_variable_place(&die, self->frame_base, "", &place) &&
        place.anchor != HG_ANCHOR_RED_ZONES)
      self->this_place = place;
    return;
  }
}

/* The form of a virtual destructor that also deletes has the same lines as the one that it calls.
 */
static gboolean is_written_by_compiler(Dwarf_Die *die, const char *name) {
  Dwarf_Attribute attribute;
  const char *symbol = dwarf_formstring(dwarf_attr_integrate(die, DW_AT_linkage_name, &attribute));
  return dwarf_hasattr_integrate(die, DW_AT_artificial) ||
         (*name == '~' && symbol && g_str_has_suffix(symbol, "D0Ev")) ||
         g_str_has_prefix(name, "__cxx_global") || g_str_equal(name, "__invoke");
}

void hg_cxx_describe_function(HgCFunction *self, Dwarf_Die *die) {
  g_autofree char *name = g_steal_pointer(&self->name);
  find_owner(self, die);
  const char *owner = self->owner.addr ? dwarf_diename(&self->owner) : NULL;
  const gboolean is_lambda =
      g_str_has_prefix(name, "operator()") && hg_c_type_is_closure(self->owner);
  /* A template's arguments would make the frames' titles long. */
  const int length = (int)(g_str_has_prefix(name, "operator") ? strlen(name) : strcspn(name, "<"));
  const int owner_length = owner ? (int)strcspn(owner, "<") : 0;
  self->is_cxx = TRUE;
  self->is_hidden = !is_lambda && is_written_by_compiler(die, name);
  if (*name == '~')
    self->role = HG_FUNCTION_DESTRUCTOR;
  else if (owner && length == owner_length && strncmp(name, owner, (gsize)length) == 0)
    self->role = HG_FUNCTION_CONSTRUCTOR;
  self->name = is_lambda ? g_strdup("lambda")
                         : g_strdup_printf("%.*s%s%.*s", owner_length, owner ? owner : "",
                                           owner ? "::" : "", length, name);
}
