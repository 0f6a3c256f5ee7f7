"""Run by gdb: prints the callers' variables at check() as JSON, in the form that `show` has.

A pointer is given as what it points to."""
import json

import gdb


def convert(value):
    kind = value.type.strip_typedefs()
    if kind.code == gdb.TYPE_CODE_ARRAY:
        if not kind.sizeof:
            return []
        items = [value[i] for i in range(kind.sizeof // value[0].type.sizeof)]
        if str(kind.target().unqualified()) == "char":
            return {"text": bytes(int(item) % 256 for item in items).split(b"\0")[0].decode()}
        return [convert(item) for item in items]
    if kind.code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION):
        return {"members": {field.name: convert(value[field]) for field in kind.fields()}}
    if kind.code == gdb.TYPE_CODE_PTR:
        return convert_pointer(value, kind.target().strip_typedefs())
    if kind.code == gdb.TYPE_CODE_FLT:
        return float(value)
    return {"text": chr(int(value))} if str(kind) == "char" else int(value)


def convert_pointer(value, target):
    if int(value) == 0:
        return None
    if target.code == gdb.TYPE_CODE_FUNC:
        return {"function": gdb.block_for_pc(int(value)).function.name}
    if str(target.unqualified()) == "char":
        return {"string": value.string()}
    return {"pointee": convert(value.dereference()), "size": target.sizeof}


def variables(frame):
    frame.select()  # gdb reads the lengths of arrays in the selected frame, whichever is asked for
    found = {}
    block = frame.block()
    while not block.is_global:
        found = {**{symbol.name: convert(symbol.value(frame)) for symbol in block
                    if (symbol.is_variable or symbol.is_argument) and symbol.name[0] != "_"},
                 **found}
        block = block.superblock
    return found


gdb.execute("break check")
gdb.execute("run")
frames = []
callee = gdb.selected_frame()
caller = callee.older()
while caller:
    frames.insert(0, {"function": caller.name(), "variables": variables(caller)})
    caller = caller.older()
unit = callee.find_sal().symtab.global_block()
print("VALUES", json.dumps({
    "frames": frames,
    "globals": {symbol.name: convert(symbol.value()) for symbol in unit if symbol.is_variable}}))
