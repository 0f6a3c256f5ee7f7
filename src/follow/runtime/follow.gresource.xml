<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/heapgrid/Heapgrid">
    <file>runtime.o</file>
    <file>cxx-runtime.o</file>
    <file alias="supplied/alloc.h">headers/alloc.h</file>
    <file alias="supplied/conio.h">headers/conio.h</file>
    <file alias="supplied/cs50.h">headers/cs50.h</file>
    <file alias="supplied/dos.h">headers/dos.h</file>
    <file alias="supplied/process.h">headers/process.h</file>
    <file alias="supplied/windows.h">headers/windows.h</file>
    <file alias="supplied/Windows.h">headers/windows.h</file>
  </gresource>
</gresources>
