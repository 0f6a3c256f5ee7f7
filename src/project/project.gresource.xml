<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/heapgrid/Heapgrid">
    <file>pretend-compiler</file>
  </gresource>
</gresources>
