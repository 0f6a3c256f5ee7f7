/* Prints variables, blocks, boxes and arrows as JSON. */
#include "cli/hg-json-values.h"

#include <math.h>
#include <stdio.h>

#include "base/hg-number.h"
#include "cli/hg-json.h"
#include "values/hg-containers.h"
#include "values/hg-value-text.h"

#define LONGEST_TEXT 200
#define MOST_ELEMENTS (1U << 18)

static void print_string(const char *key, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  printf("\"%s\": ", key);
  hg_json_string(valid);
}

static void print_object_with(const char *key, const char *text) {
  putchar('{');
  print_string(key, text);
  putchar('}');
}

static void print_id(const HgMemory *memory, const char *key, guint32 object) {
  g_autofree char *id = hg_object_id(memory, object);
  print_string(key, id);
}

static void print_pointer(const HgMoment *moment, HgDatum pointer) {
  const HgTarget target = hg_moment_follow(moment, pointer);
  const HgMeaning meaning = hg_datum_type(moment->memory, pointer)->meaning;
  if (target.kind == HG_TARGET_OBJECT) {
    putchar('{');
    print_id(moment->memory, "to", target.object);
    printf(", \"offset\": %s", HG_NUMBER(target.offset));
    if (meaning == HG_MEANS_SHARED_PTR || meaning == HG_MEANS_WEAK_PTR)
      printf(", \"count\": %u", hg_count_owners(moment, pointer));
    putchar('}');
  } else if (target.kind == HG_TARGET_STRING) {
    putchar('{');
    print_string("text", target.text);
    fputs(", \"literal\": true}", stdout);
  } else if (target.kind == HG_TARGET_FUNCTION) {
    print_object_with("function", target.text);
  } else {
    fputs(target.kind == HG_TARGET_NULL         ? "null"
          : target.kind == HG_TARGET_DEAD_LOCAL ? "{\"dangling\": true}"
                                                : "{\"elsewhere\": true}",
          stdout);
  }
}

/* With the fewest digits that read back as the same number. */
static void print_real(double real, gboolean is_float) {
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  char format[sizeof "%.17g"];
  for (guint8 precision = 1; precision <= 17; precision++) {
    g_snprintf(format, sizeof format, "%%.%ug", precision);
    const double read = g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, format, real), NULL);
    if (is_float ? (float)read == (float)real : read == real)
      break;
  }
  if (isfinite(real))
    fputs(digits, stdout);
  else
    print_object_with("text", digits);
}

static void print_scalar(const HgMoment *moment, HgDatum datum) {
  const HgDataType *type = hg_datum_type(moment->memory, datum);
  const HgScalar scalar = hg_datum_read(moment->memory, datum, moment->step);
  g_autoptr(GString) digits = g_string_new(NULL);
  if (scalar.state != HG_SCALAR_SET) {
    fputs(scalar.state == HG_SCALAR_UNRECORDED ? "{\"unrecorded\": true}" : "\"?\"", stdout);
  } else if (type->kind == HG_DATA_POINTER) {
    print_pointer(moment, datum);
  } else if (type->kind == HG_DATA_REAL) {
    print_real(hg_scalar_to_real(scalar, type), type->size == sizeof(float));
  } else if (type->kind == HG_DATA_CHARACTER) {
    print_object_with("text", (char[]){(char)scalar.bits, '\0'});
  } else {
    const HgDataKind kind = type->kind == HG_DATA_UNSIGNED ? type->kind : HG_DATA_SIGNED;
    hg_scalar_append_text(digits, scalar, &(HgDataType){.kind = kind, .size = type->size});
    if (strchr(digits->str, 'x'))
      print_object_with("text", digits->str);
    else
      fputs(digits->str, stdout);
  }
}

static void print_value(const HgMoment *moment, HgDatum datum);

/* Those of a member without a name count as the structure's own, as in C. */
static void print_members(const HgMoment *moment, HgDatum record, guint *count) {
  for (guint64 i = 0; i < hg_datum_count(moment->memory, record); i++) {
    const HgDatum member = hg_datum_part(moment->memory, record, i);
    if (!*member.field->name && hg_type_is_record(hg_datum_type(moment->memory, member))) {
      print_members(moment, member, count);
      continue;
    }
    fputs((*count)++ ? ", " : "", stdout);
    hg_json_string(member.field->name);
    fputs(": ", stdout);
    print_value(moment, member);
  }
}

static void print_library_value(const HgMoment *moment, HgDatum datum) {
  const HgDataType *type = hg_datum_type(moment->memory, datum);
  static guint depth;
  g_autoptr(GArray) elements = hg_type_is_container(type) && depth < HG_DEEPEST_TYPE
                                   ? hg_container_list(moment, datum, MOST_ELEMENTS)
                                   : NULL;
  g_autoptr(GString) text = type->meaning == HG_MEANS_STRING
                                ? hg_string_read(moment, datum, HG_MOST_BYTES_RECORDED)
                                : NULL;
  if (elements) {
    putchar('[');
    depth++;
    for (guint i = 0; i < elements->len; i++) {
      fputs(i ? ", " : "", stdout);
      print_value(moment, g_array_index(elements, HgDatum, i));
    }
    depth--;
    putchar(']');
  } else if (text) {
    print_object_with("text", text->str);
  } else if (type->meaning) {
    fputs("\"?\"", stdout);
  } else {
    print_object_with("library", type->name);
  }
}

static void print_value(const HgMoment *moment, HgDatum datum) {
  const HgMemory *memory = moment->memory;
  const HgDataType *type = hg_datum_type(memory, datum);
  const guint64 count = hg_datum_count(memory, datum);
  const HgDatum first = count ? hg_datum_part(memory, datum, 0) : datum;
  if (type->kind == HG_DATA_LIBRARY || hg_type_is_container(type)) {
    print_library_value(moment, datum);
  } else if (hg_type_is_scalar(type) ||
             (count && hg_type_is_text(memory, type) &&
              hg_datum_read(memory, first, moment->step).state != HG_SCALAR_SET)) {
    print_scalar(moment, first);
  } else if (hg_type_is_text(memory, type)) {
    g_autoptr(GString) text = hg_datum_read_text(memory, datum, moment->step, G_MAXSIZE);
    print_object_with("text", text->str);
  } else if (hg_type_is_record(type)) {
    fputs("{\"members\": {", stdout);
    print_members(moment, datum, &(guint){0});
    fputs("}}", stdout);
  } else {
    putchar('[');
    for (guint64 i = 0;
         i < count && hg_datum_part(memory, datum, i).offset < HG_MOST_BYTES_RECORDED; i++) {
      fputs(i ? ", " : "", stdout);
      print_value(moment, hg_datum_part(memory, datum, i));
    }
    putchar(']');
  }
}

static void print_object(const HgMoment *moment, guint32 number) {
  static const char *const states[] = {"used", "garbage", "freed"};
  const HgObject *object = hg_memory_object(moment->memory, number);
  const HgDatum whole = hg_datum_of(moment->memory, number);
  const gboolean is_freed = object->died <= moment->step;
  g_autoptr(GString) text = g_string_new(NULL);
  putchar('{');
  print_id(moment->memory, "id", number);
  fputs(", ", stdout);
  print_string(object->block ? "state" : "name",
               object->block ? states[hg_block_fate(object, moment->step)] : object->name);
  fputs(", ", stdout);
  print_string("type", hg_datum_type(moment->memory, whole)->name);
  fputs(", \"value\": ", stdout);
  if (is_freed) {
    fputs("\"?\"}", stdout);
    return;
  }
  print_value(moment, whole);
  fputs(object->size > HG_MOST_BYTES_RECORDED ? ", \"truncated\": true, " : ", ", stdout);
  hg_datum_append_text(text, whole,
                       &(HgValueStyle){moment, LONGEST_TEXT, hg_name_pointer_by_id, NULL});
  print_string("text", text->str);
  putchar('}');
}

/* Takes them. */
static void print_objects(const HgMoment *moment, const char *key, GArray *objects) {
  printf("\"%s\": [", key);
  for (guint i = 0; i < objects->len; i++) {
    fputs(i ? ",\n   " : "\n   ", stdout);
    print_object(moment, g_array_index(objects, guint32, i));
  }
  putchar(']');
  g_array_unref(objects);
}

static void print_frames(const HgMoment *moment) {
  g_autoptr(GArray) frames = hg_moment_list_frames(moment);
  fputs("\"frames\": [", stdout);
  for (guint depth = 1; depth < frames->len; depth++) {
    const HgCallFrame *frame =
        hg_memory_frame(moment->memory, g_array_index(frames, guint32, depth));
    fputs(depth > 1 ? ",\n  {" : "\n  {", stdout);
    print_string("function", frame->function);
    fputs(frame->returned == moment->step ? ", \"returning\": true, " : ", ", stdout);
    print_objects(moment, "variables",
                  hg_memory_list_variables(moment->memory, g_array_index(frames, guint32, depth),
                                           moment->step));
    putchar('}');
  }
  putchar(']');
}

static void print_length(const char *before, double length) {
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  printf("%s%s", before,
         g_ascii_formatd(digits, sizeof digits, "%.10g", round(length * 100) / 100));
}

static void print_box(HgBox box) {
  print_length(", \"x\": ", box.x);
  print_length(", \"y\": ", box.y);
  print_length(", \"width\": ", box.width);
  print_length(", \"height\": ", box.height);
  putchar('}');
}

static void print_boxes(const HgMemory *memory, const HgDiagram *diagram) {
  fputs("\"boxes\": [", stdout);
  for (guint i = 0; i < diagram->items->len; i++) {
    const HgItem *item = hg_diagram_item(diagram, i);
    fputs(i ? ",\n   {" : "\n   {", stdout);
    print_id(memory, "id", item->object);
    if (item->hidden)
      printf(", \"folded\": %u", item->hidden);
    print_box(item->body);
  }
  fputs("],\n  \"labels\": [", stdout);
  for (guint i = 0, count = 0; i < diagram->items->len; i++) {
    const HgItem *item = hg_diagram_item(diagram, i);
    for (guint k = 0; k < item->words->len; k++) {
      fputs(count++ ? ",\n   {" : "\n   {", stdout);
      print_string("text", hg_item_words(item, k)->text);
      print_box(hg_item_words(item, k)->box);
    }
  }
  putchar(']');
}

static void print_arrows(const HgMemory *memory, const HgDiagram *diagram) {
  fputs("\"arrows\": [", stdout);
  for (guint i = 0; i < diagram->arrows->len; i++) {
    const HgArrow *arrow = hg_diagram_arrow(diagram, i);
    fputs(i ? ",\n   {" : "\n   {", stdout);
    print_id(memory, "from", hg_diagram_item(diagram, arrow->from)->object);
    fputs(", ", stdout);
    print_id(memory, "to", hg_diagram_item(diagram, arrow->to)->object);
    for (guint k = 0; k < arrow->points->len; k++) {
      print_length(k ? "], [" : ", \"points\": [[", hg_arrow_point(arrow, k).x);
      print_length(", ", hg_arrow_point(arrow, k).y);
    }
    fputs("]]}", stdout);
  }
  putchar(']');
}

void hg_json_moment(const HgMoment *moment, const HgMachine *machine, const char *explanation,
                    const HgDiagram *diagram) {
  const HgMemory *memory = moment->memory;
  const HgStatement *statement = hg_machine_statement(machine);
  printf("{\"step\": %u, \"line\": %u, ", hg_machine_steps(machine),
         statement ? statement->line : 0);
  if (memory->recording && statement) {
    print_string(
        "file",
        hg_recording_file(memory->recording, hg_memory_step(memory, moment->step)->file)->name);
    fputs(", ", stdout);
  }
  print_string("message", explanation);
  printf(", \"recorded\": %s,\n ",
         hg_memory_has_values_at(memory, moment->step) ? "true" : "false");
  print_frames(moment);
  fputs(",\n ", stdout);
  print_objects(moment, "globals", hg_memory_list_variables(memory, 0, moment->step));
  fputs(",\n ", stdout);
  print_objects(moment, "blocks", hg_memory_list_blocks(memory, moment->step));
  fputs(",\n \"diagram\": {\n  ", stdout);
  print_boxes(memory, diagram);
  fputs(",\n  ", stdout);
  print_arrows(memory, diagram);
  puts("}}");
}
