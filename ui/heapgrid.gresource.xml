<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/heapgrid/Heapgrid">
    <file>check/check-bar.ui</file>
    <file>compare/compare-view.ui</file>
    <file>diagram/diagram-view.ui</file>
    <file>files/new-heap-dialog.ui</file>
    <file>files/record-dialog.ui</file>
    <file>grid/grid-view.ui</file>
    <file>heap/controls.ui</file>
    <file>heap/heap-view.ui</file>
    <file>heap/message-bar.ui</file>
    <file>heap/table-tabs.ui</file>
    <file>heap/time-view.ui</file>
    <file>heap/timeline.ui</file>
    <file>practice/answer-bar.ui</file>
    <file>practice/practice-view.ui</file>
    <file>program/program-pane.ui</file>
    <file>source/output-pane.ui</file>
    <file>source/run-bar.ui</file>
    <file>source/step-bar.ui</file>
    <file>study/study-form.ui</file>
    <file>study/study-view.ui</file>
    <file>widgets/banner.ui</file>
    <file>widgets/job-bar.ui</file>
    <file>widgets/layout-editor.ui</file>
    <file>window.ui</file>
    <file alias="gtk/help-overlay.ui">help-overlay.ui</file>
    <file>style.css</file>
    <file alias="syntax/heapgrid.lang">heapgrid.lang</file>
    <file alias="icons/scalable/apps/org.heapgrid.Heapgrid.svg">icons/org.heapgrid.Heapgrid.svg</file>
    <file alias="icons/scalable/actions/by-time-symbolic.svg">icons/by-time-symbolic.svg</file>
    <file alias="icons/scalable/actions/hole-list-symbolic.svg">icons/hole-list-symbolic.svg</file>
    <file>examples/buddy.heap</file>
    <file>examples/coalescing.heap</file>
    <file>examples/copying.heap</file>
    <file>examples/counting-cycle.heap</file>
    <file>examples/counting.heap</file>
    <file>examples/csapp-book.heap</file>
    <file>examples/cycle.heap</file>
    <file>examples/dangling.heap</file>
    <file>examples/demo.heap</file>
    <file>examples/fragmentation.heap</file>
    <file>examples/given-holes.heap</file>
    <file>examples/header-only.heap</file>
    <file>examples/leak.heap</file>
    <file>examples/linked-list.heap</file>
    <file>examples/lost-branch.c</file>
    <file>examples/lost-tail.c</file>
    <file>examples/mark-compact.heap</file>
    <file>examples/mark-sweep.heap</file>
    <file>examples/mm.c</file>
    <file>examples/no-coalescing.heap</file>
    <file>examples/partitions.heap</file>
    <file>examples/policies.heap</file>
    <file>examples/dead-local.c</file>
    <file>examples/never-set.c</file>
    <file>examples/one-too-far.c</file>
    <file>examples/overlap.c</file>
    <file>examples/realloc-dangles.c</file>
    <file>examples/rows.c</file>
    <file>examples/segregated.heap</file>
    <file>examples/strict.heap</file>
    <file>examples/tree.c</file>
    <file>examples/guest-list.cpp</file>
    <file>examples/owning-tree.cpp</file>
    <file>examples/shallow-copy.cpp</file>
    <file>examples/triangle.cpp</file>
  </gresource>
</gresources>
