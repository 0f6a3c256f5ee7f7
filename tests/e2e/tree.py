"""Searches a program's accessible tree. pyatspi would wait for four answers at every node; this
asks about a whole level at once, and remembers what cannot change."""

import functools

import pyatspi  # noqa: F401 (it chooses the version of Atspi)
from gi.repository import Atspi, Gio, GLib

ACCESSIBLE = "org.a11y.atspi.Accessible"


@functools.cache
def bus():
    (address,) = Gio.bus_get_sync(Gio.BusType.SESSION).call_sync(
        "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress", None, None, 0, -1)
    flags = Gio.DBusConnectionFlags
    return Gio.DBusConnection.new_for_address_sync(
        address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION)


class Tree:
    def __init__(self, app):
        self.owner = app.app.bus_name
        self.roles = {}
        self.nodes = {app.path: app}
        self.parents = {}

    def ask(self, paths, method, interface=ACCESSIBLE, arguments=None):
        """Each path's answer, or None for a widget that has gone."""
        answers = {}

        def take(connection, result, path):
            try:
                answers[path] = connection.call_finish(result).get_child_value(0)
            except GLib.Error:
                answers[path] = None

        for path in paths:
            bus().call(self.owner, path, interface, method, arguments, None, 0, -1, None, take,
                       path)
        while len(answers) < len(set(paths)):
            GLib.MainContext.default().iteration(True)
        return answers

    def walk(self, top):
        """The paths from `top` down, depth first."""
        children = {}
        level = [top]
        while level:
            for path, answer in self.ask(level, "GetChildren").items():
                count = answer.n_children() if answer is not None else 0
                children[path] = [answer.get_child_value(i).get_child_value(1).get_string()
                                  for i in range(count)]
                self.parents.update({child: (path, i) for i, child in enumerate(children[path])})
            level = [child for path in level for child in children[path] if child not in children]

        def flatten(path):
            return [path] + [below for child in children[path] for below in flatten(child)]

        return flatten(top)

    def node(self, path):
        if path not in self.nodes:
            parent, index = self.parents[path]
            node = self.node(parent).getChildAtIndex(index)
            # GTK 4.8 leaves a stack's pages out of the list of its children.
            if node is not None and node.path != path:
                node = node.getChildAtIndex(0)
            if node is None or node.path != path:
                raise LookupError("the tree has changed")
            self.nodes[path] = node
        return self.nodes[path]

    def search(self, top, role, name):
        self.nodes[top.path] = top
        paths = self.walk(top.path)
        for path, answer in self.ask([p for p in paths if p not in self.roles], "GetRole").items():
            if answer is not None:
                self.roles[path] = Atspi.role_get_name(answer.get_uint32())
        paths = [path for path in paths if self.roles.get(path) == role]
        if name is not None:
            names = self.ask(paths, "Get", "org.freedesktop.DBus.Properties",
                             GLib.Variant("(ss)", (ACCESSIBLE, "Name")))
            paths = [path for path in paths
                     if names[path] is not None and names[path].unpack() == name]
        return [self.node(path) for path in paths]
