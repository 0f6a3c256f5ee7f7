<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/heapgrid/Heapgrid">
    <file>banner.ui</file>
    <file>compare-view.ui</file>
    <file>files.ui</file>
    <file>message-bar.ui</file>
    <file>controls.ui</file>
    <file>grid-view.ui</file>
    <file>job-bar.ui</file>
    <file>layout-editor.ui</file>
    <file>new-heap-dialog.ui</file>
    <file>program-pane.ui</file>
    <file>side-panel.ui</file>
    <file>study-form.ui</file>
    <file>study-view.ui</file>
    <file>timeline.ui</file>
    <file>window.ui</file>
    <file alias="gtk/help-overlay.ui">help-overlay.ui</file>
    <file>style.css</file>
    <file alias="syntax/heapgrid.lang">heapgrid.lang</file>
    <file alias="icons/scalable/apps/org.heapgrid.Heapgrid.svg">icons/org.heapgrid.Heapgrid.svg</file>
    <file alias="icons/scalable/actions/hole-list-symbolic.svg">icons/hole-list-symbolic.svg</file>
    <file>examples/coalescing.heap</file>
    <file>examples/cycle.heap</file>
    <file>examples/dangling.heap</file>
    <file>examples/demo.heap</file>
    <file>examples/fragmentation.heap</file>
    <file>examples/leak.heap</file>
    <file>examples/linked-list.heap</file>
    <file>examples/no-coalescing.heap</file>
    <file>examples/policies.heap</file>
  </gresource>
</gresources>
