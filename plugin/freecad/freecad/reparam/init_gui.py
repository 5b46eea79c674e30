"""What FreeCAD's GUI imports at its start."""

import FreeCADGui

from .view import icon_path


class ReparamWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText = "Reparam"
    ToolTip = "Heals models, gives splines even speed, and matches the sections of lofts"
    Icon = icon_path("reparametrize")

    def Initialize(self) -> None:
        from .commands import COMMANDS

        for name, command in COMMANDS.items():
            FreeCADGui.addCommand(name, command)
        self.appendToolbar("Reparam", list(COMMANDS))
        self.appendMenu("Reparam", list(COMMANDS))

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


FreeCADGui.addWorkbench(ReparamWorkbench())
