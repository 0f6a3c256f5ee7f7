/* Reading within the size limit, and writing without loss. */
#include "formats/hg-file.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "base/hg-error.h"
#include "formats/hg-text.h"

#define READ_SIZE ((gsize)1 << 16)

static gboolean fail_with_errno(GError **error) {
  g_set_error_literal(error, HG_ERROR, HG_ERROR_IO, g_strerror(errno));
  return FALSE;
}

static gboolean is_gzip(const char *bytes, gsize length) {
  return length >= 2 && memcmp(bytes, "\x1f\x8b", 2) == 0;
}

static gboolean read_all(FILE *file, GString *text, GError **error) {
  GStatBuf status;
  if (fstat(fileno(file), &status) == 0 && (guint64)status.st_size > HG_MAX_FILE_SIZE)
    return hg_text_fail_too_large(error);
  g_autofree char *buffer = g_malloc(READ_SIZE);
  gboolean binary = FALSE; /* then its start is enough to refuse it by */
  gsize total = 0;
  for (gsize count = 0; (count = fread(buffer, 1, READ_SIZE, file)) > 0;) {
    total += count;
    /* Look ahead at the limit, since taking in its last byte doubles the string's memory. */
    if (total > HG_MAX_FILE_SIZE || (total == HG_MAX_FILE_SIZE && getc(file) != EOF))
      return hg_text_fail_too_large(error);
    if (!binary)
      g_string_append_len(text, buffer, (gssize)count);
    if (total == count)
      binary = !is_gzip(text->str, text->len) && hg_text_is_binary(text);
  }
  return !ferror(file) || fail_with_errno(error);
}

/* Archives that were joined end to end read as one. */
static GString *unpack(const GString *packed, GError **error) {
  g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP);
  g_autoptr(GString) text = g_string_new(NULL);
  g_autofree char *buffer = g_malloc(READ_SIZE);
  for (gsize offset = 0;;) {
    gsize taken = 0;
    gsize made = 0;
    const GConverterResult result =
        g_converter_convert(G_CONVERTER(zlib), packed->str + offset, packed->len - offset, buffer,
                            READ_SIZE, G_CONVERTER_INPUT_AT_END, &taken, &made, NULL);
    if (result == G_CONVERTER_ERROR) {
      hg_fail(error, _("the file is compressed with gzip, but is damaged or cut short"));
      return NULL;
    }
    if (text->len + made >= HG_MAX_FILE_SIZE) {
      hg_fail(error, _("unpacked, the file is larger than the limit of 256 MiB"));
      return NULL;
    }
    g_string_append_len(text, buffer, (gssize)made);
    offset += taken;
    if (result != G_CONVERTER_FINISHED)
      continue;
    if (!is_gzip(packed->str + offset, packed->len - offset))
      return g_steal_pointer(&text);
    g_converter_reset(G_CONVERTER(zlib));
  }
}

GString *hg_file_read(const char *path, gboolean *compressed, GError **error) {
  FILE *file = strcmp(path, "-") == 0 ? stdin : g_fopen(path, "rb");
  if (!file) {
    fail_with_errno(error);
    return NULL;
  }
  g_autoptr(GString) bytes = g_string_new(NULL);
  const gboolean complete = read_all(file, bytes, error);
  if (file != stdin)
    fclose(file);
  if (!complete)
    return NULL;
  if (compressed)
    *compressed = is_gzip(bytes->str, bytes->len);
  return is_gzip(bytes->str, bytes->len) ? unpack(bytes, error) : g_steal_pointer(&bytes);
}

static gboolean write_at(int file, const char *bytes, gsize length, gsize offset) {
  for (gsize done = 0; done < length;) {
    const gssize count = pwrite(file, bytes + done, length - done, (off_t)(offset + done));
    if (count < 0 && errno != EINTR)
      return FALSE;
    done += (gsize)MAX(count, 0);
  }
  return TRUE;
}

static gboolean write_range(int file, const GString *bytes, gsize from, gsize to) {
  return from >= to || write_at(file, bytes->str + from, to - from, from);
}

/* What the file grows by is written first, so that a full disk shows itself before an old byte is
 * touched. */
static gboolean write_in_place(const char *path, gsize old_size, const GString *bytes,
                               GError **error) {
  const int file = g_open(path, O_WRONLY | O_CLOEXEC, 0);
  if (file < 0)
    return fail_with_errno(error);
  const gboolean has_room =
      write_range(file, bytes, old_size, bytes->len) || fail_with_errno(error);
  gboolean ok = has_room &&
                (write_range(file, bytes, 0, MIN(old_size, bytes->len)) || fail_with_errno(error));
  if (ftruncate(file, (off_t)(has_room ? bytes->len : old_size)) != 0 || fsync(file) != 0)
    ok = ok && fail_with_errno(error);
  close(file);
  return ok;
}

/* Closes the file. */
static gboolean fill_new_file(int file, const GString *bytes, GError **error) {
  const gboolean ok =
      (write_range(file, bytes, 0, bytes->len) && (fsync(file) == 0 || errno == EINVAL)) ||
      fail_with_errno(error);
  return (close(file) == 0 || (ok && fail_with_errno(error))) && ok;
}

static gboolean create(const char *path, const GString *bytes, GError **error) {
  const int file = g_open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (file < 0)
    return fail_with_errno(error);
  if (fill_new_file(file, bytes, error))
    return TRUE;
  /* The path may be a link that had no target until now. */
  g_autofree char *created = realpath(path, NULL);
  g_unlink(created ? created : path);
  return FALSE;
}

/* Opens a new file beside the old one, with its owner, group and mode. -1 if that cannot be done,
 * or if replacing the old one would cut it off from its other names. */
static int open_replacement(char *name_template, const GStatBuf *old) {
  const int file = old->st_nlink == 1 && old->st_uid == geteuid()
                       ? g_mkstemp_full(name_template, O_WRONLY | O_CLOEXEC, 0600)
                       : -1;
  if (file < 0 ||
      (fchown(file, (uid_t)-1, old->st_gid) == 0 && fchmod(file, old->st_mode & 07777) == 0))
    return file;
  close(file);
  g_unlink(name_template);
  return -1;
}

/* Not with g_file_replace(), which empties the old file when it cannot make such a replacement. */
static gboolean overwrite(const char *path, const GStatBuf *old, const GString *bytes,
                          GError **error) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *replacement = g_build_filename(folder, ".heapgrid-XXXXXX", NULL);
  const int file = open_replacement(replacement, old);
  if (file < 0)
    return write_in_place(path, (gsize)old->st_size, bytes, error);
  if (fill_new_file(file, bytes, error) &&
      (g_rename(replacement, path) == 0 || fail_with_errno(error)))
    return TRUE;
  g_unlink(replacement);
  return FALSE;
}

gboolean hg_file_write(const char *path, const GString *bytes, GError **error) {
  if (bytes->len > HG_MAX_FILE_SIZE)
    return hg_text_fail_too_large(error);
  g_autofree char *target = realpath(path, NULL);
  if (!target)
    return errno == ENOENT ? create(path, bytes, error) : fail_with_errno(error);

  GStatBuf status;
  if (g_access(target, W_OK) != 0 || g_stat(target, &status) != 0)
    return fail_with_errno(error);
  if (!S_ISREG(status.st_mode))
    return hg_fail(error, _("it is not a regular file"));
  return overwrite(target, &status, bytes, error);
}

gboolean hg_file_check_writable(const char *path, GError **error) {
  g_autofree char *folder = g_path_get_dirname(path);
  GStatBuf status;
  if (g_stat(path, &status) != 0)
    return (errno == ENOENT && g_access(folder, W_OK) == 0) || fail_with_errno(error);
  if (!S_ISREG(status.st_mode))
    return hg_fail(error, _("it is not a regular file"));
  return g_access(path, W_OK) == 0 || fail_with_errno(error);
}

HgFileStream hg_file_stream_new(const char *path) {
  return (HgFileStream){g_strdup(path), g_string_new(NULL), .file = -1};
}

static void open_stream(HgFileStream *self) {
  g_autofree char *target = realpath(self->path, NULL);
  GStatBuf status;
  g_free(self->draft);
  self->draft = target ? g_strconcat(target, ".part-XXXXXX", NULL) : g_strdup(self->path);
  if (!target)
    self->file = g_open(self->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  else if (g_stat(target, &status) == 0 && S_ISREG(status.st_mode))
    self->file = open_replacement(self->draft, &status);
}

void hg_file_stream_flush(HgFileStream *self) {
  if (self->path && self->file < 0)
    open_stream(self);
  if (self->file < 0)
    return;
  if (!self->error && !write_at(self->file, self->bytes->str, self->bytes->len, self->written))
    fail_with_errno(&self->error);
  self->written += self->bytes->len;
  g_string_truncate(self->bytes, 0);
}

gboolean hg_file_stream_finish(HgFileStream *self, GError **error) {
  if (self->file < 0)
    return !self->path || hg_file_write(self->path, self->bytes, error);
  hg_file_stream_flush(self);
  if (self->error) {
    g_propagate_error(error, g_error_copy(self->error));
    return FALSE;
  }
  g_autofree char *target = realpath(self->path, NULL);
  if ((fsync(self->file) != 0 && errno != EINVAL) ||
      g_rename(self->draft, target ? target : self->path) != 0)
    return fail_with_errno(error);
  close(self->file);
  self->file = -1;
  return TRUE;
}

void hg_file_stream_clear(HgFileStream *self) {
  if (self->file >= 0) {
    close(self->file);
    g_unlink(self->draft);
  }
  if (self->bytes)
    g_string_free(self->bytes, TRUE);
  g_clear_error(&self->error);
  g_free(self->draft);
  g_free(self->path);
  *self = (HgFileStream){.file = -1};
}

char *hg_file_absolute_path(const char *path, const char *folder) {
  g_autofree char *joined =
      g_build_filename(g_path_is_absolute(path) || !folder ? "" : folder, path, NULL);
  g_autofree char *parent = g_path_get_dirname(joined);
  g_autofree char *name = g_path_get_basename(joined);
  g_autofree char *real_parent = realpath(parent, NULL);
  return real_parent ? g_build_filename(real_parent, name, NULL) : g_steal_pointer(&joined);
}

char *hg_file_stamp(const char *path) {
  g_autofree char *target = realpath(path, NULL);
  if (!target)
    return NULL;
  g_autoptr(GFile) file = g_file_new_for_path(target);
  g_autoptr(GFileInfo) info = g_file_query_info(file, "etag::value,standard::size,unix::inode",
                                                G_FILE_QUERY_INFO_NONE, NULL, NULL);
  if (!info)
    return NULL;
  return g_strdup_printf("%s %" G_GINT64_FORMAT " %" G_GUINT64_FORMAT, g_file_info_get_etag(info),
                         g_file_info_get_size(info),
                         g_file_info_get_attribute_uint64(info, G_FILE_ATTRIBUTE_UNIX_INODE));
}
