<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <enum id="org.heapgrid.Heapgrid.Coloring">
    <value nick="name" value="0"/>
    <value nick="site" value="1"/>
    <value nick="size" value="2"/>
    <value nick="age" value="3"/>
  </enum>
  <schema id="org.heapgrid.Heapgrid" path="/org/heapgrid/Heapgrid/">
    <key name="window-width" type="i">
      <default>1200</default>
      <summary>Width of the window</summary>
    </key>
    <key name="window-height" type="i">
      <default>780</default>
      <summary>Height of the window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximized</summary>
    </key>
    <key name="show-program" type="b">
      <default>true</default>
      <summary>Whether the program pane is shown</summary>
    </key>
    <key name="program-width" type="i">
      <default>285</default>
      <summary>Width of the program pane</summary>
    </key>
    <key name="side-width" type="i">
      <default>250</default>
      <summary>Width of the tables and figures</summary>
    </key>
    <key name="show-hole-list" type="b">
      <default>false</default>
      <summary>Whether the grid draws the hole list as arrows</summary>
    </key>
    <key name="hex-addresses" type="b">
      <default>false</default>
      <summary>Whether addresses are shown in hexadecimal</summary>
    </key>
    <key name="color-scheme" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>'system'</default>
      <summary>Light, dark, or as the system is</summary>
    </key>
    <key name="color-by" enum="org.heapgrid.Heapgrid.Coloring">
      <default>'name'</default>
      <summary>What the colour of a block stands for</summary>
    </key>
    <key name="animation-speed" type="d">
      <range min="0" max="10"/>
      <default>1.0</default>
      <summary>Speed of animations; 0 turns them off</summary>
    </key>
    <key name="practice-scores" type="a{s(uu)}">
      <default>{}</default>
      <summary>For each topic of Practice: the right answers, and all answers</summary>
    </key>
    <key name="projects" type="a{sas}">
      <default>{}</default>
      <summary>For the projects that ran last: the arguments, the input, the target and the other files</summary>
    </key>
  </schema>
</schemalist>
