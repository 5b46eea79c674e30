<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Reparam</name>
  <description>Gives curves even speed and makes loft sections correspond, with a proven bound on how far they moved.</description>
  <version>0.2.0</version>
  <icon>freecad/reparam/icons/reparametrize.svg</icon>
  <content>
    <workbench>
      <name>Reparam</name>
      <classname>ReparamWorkbench</classname>
      <subdirectory>./</subdirectory>
      <freecadmin>0.20.0</freecadmin>
    </workbench>
  </content>
</package>
