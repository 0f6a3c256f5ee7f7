<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/heapgrid/Heapgrid">
    <file>preload.so</file>
    <file>tracer.o</file>
    <file alias="host/hg-trial-facts.h">hg-trial-facts.h</file>
    <file alias="host/hg-shared.h">hg-shared.h</file>
    <file>host/hg-host-guard.c</file>
    <file>host/hg-host-heap.c</file>
    <file>host/hg-host-log.h</file>
    <file>host/hg-host-payloads.c</file>
    <file>host/hg-host-stores.c</file>
    <file>host/hg-host.c</file>
    <file>host/hg-host.h</file>
    <file alias="headers/allocator.h">host/headers/allocator.h</file>
    <file alias="headers/contracts.h">host/headers/contracts.h</file>
    <file alias="headers/debug_break.h">host/headers/debug_break.h</file>
    <file alias="headers/memlib.h">host/headers/memlib.h</file>
    <file alias="headers/mm.h">host/headers/mm.h</file>
  </gresource>
</gresources>
