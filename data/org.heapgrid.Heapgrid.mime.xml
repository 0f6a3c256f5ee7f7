<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-heapgrid">
    <comment>Heapgrid program</comment>
    <comment xml:lang="de">Heapgrid-Programm</comment>
    <comment xml:lang="zh_CN">Heapgrid 程序</comment>
    <sub-class-of type="text/plain"/>
    <icon name="org.heapgrid.Heapgrid"/>
    <glob pattern="*.heap"/>
  </mime-type>
</mime-info>
