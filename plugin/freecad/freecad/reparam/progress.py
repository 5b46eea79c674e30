"""Shows long work in a dialog that can cancel it."""

from contextlib import contextmanager
from time import monotonic
from typing import Callable, Iterator, Optional

import FreeCAD

QUIET_SECONDS = 0.4  # Shorter work feels immediate, and a dialog would only flash.


@contextmanager
def progress_dialog(title: str) -> Iterator[Optional[Callable[[Optional[float]], bool]]]:
    """Gives the `progress` callback for the reparam package, or None without the GUI."""
    if not FreeCAD.GuiUp:
        yield None
        return
    import FreeCADGui
    from PySide import QtCore, QtGui

    dialog = QtGui.QProgressDialog("", "Cancel", 0, 100, FreeCADGui.getMainWindow())
    label = QtGui.QLabel(title)
    label.setTextFormat(QtCore.Qt.PlainText)
    dialog.setLabel(label)
    dialog.setWindowTitle("Reparam")
    dialog.setWindowModality(QtCore.Qt.ApplicationModal)
    dialog.setAutoReset(False)
    start = monotonic()

    def update(share: Optional[float]) -> bool:
        # Events may run only behind the modal dialog, where the user cannot edit the document.
        if monotonic() - start > QUIET_SECONDS and not dialog.wasCanceled():
            dialog.show()
            dialog.setMaximum(0 if share is None else 100)
            dialog.setValue(round(100 * (share or 0)))
            QtGui.QApplication.processEvents()
        return bool(dialog.wasCanceled())

    try:
        yield update
    finally:
        dialog.reset()
        dialog.hide()
        dialog.deleteLater()
