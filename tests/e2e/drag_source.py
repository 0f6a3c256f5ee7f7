"""A small window from which the file given can be dragged, as from a file manager."""

import sys

import gi

gi.require_version("Gtk", "4.0")
from gi.repository import Gdk, Gio, GLib, Gtk  # noqa: E402

uris = GLib.Bytes(Gio.File.new_for_path(sys.argv[1]).get_uri().encode() + b"\r\n")
label = Gtk.Label(label="file")
content = Gdk.ContentProvider.new_for_bytes("text/uri-list", uris)
label.add_controller(Gtk.DragSource(content=content))
Gtk.Window(title="Drag me", child=label, decorated=False, default_width=160,
           default_height=160).present()
GLib.MainLoop().run()
