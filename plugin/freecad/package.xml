<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Reparam</name>
  <description>Heals models that fail the BOP check of Check geometry, gives curves even speed and makes loft sections correspond, with a proven bound on how far they moved.</description>
  <version>0.4.0</version>
  <license>UNLICENSED</license>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.11</pythonmin>
  <icon>freecad/reparam/icons/reparametrize.svg</icon>
  <tag>NURBS</tag>
  <tag>healing</tag>
  <tag>loft</tag>
  <content>
    <workbench>
      <name>Reparam</name>
      <classname>ReparamWorkbench</classname>
      <subdirectory>./</subdirectory>
      <depend type="internal">part</depend>
      <depend type="python">numpy</depend>
    </workbench>
  </content>
</package>
