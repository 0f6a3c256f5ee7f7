<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/heapgrid/Heapgrid">
    <file alias="host/hg-host-globals.c">hg-host-globals.c</file>
    <file alias="host/hg-host-guard.c">hg-host-guard.c</file>
    <file alias="host/hg-host-heap.c">hg-host-heap.c</file>
    <file alias="host/hg-host-log.h">hg-host-log.h</file>
    <file alias="host/hg-host-payloads.c">hg-host-payloads.c</file>
    <file alias="host/hg-host-stores.c">hg-host-stores.c</file>
    <file alias="host/hg-host.c">hg-host.c</file>
    <file alias="host/hg-host.h">hg-host.h</file>
    <file alias="host/hg-fault.h">hg-fault.h</file>
    <file alias="host/hg-shared.h">hg-shared.h</file>
    <file alias="host/hg-trial-facts.h">hg-trial-facts.h</file>
    <file>headers/allocator.h</file>
    <file>headers/contracts.h</file>
    <file>headers/debug_break.h</file>
    <file>headers/memlib.h</file>
    <file>headers/mm.h</file>
  </gresource>
</gresources>
