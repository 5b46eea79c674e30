"""The task panel of a feature. The preview is the feature itself, in a transaction that only OK commits."""

from functools import partial
from typing import Any, Callable, Sequence

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from .fields import FIELDS
from .properties import Property, linked_objects, title_of
from .verdict import verdict_lines
from .watcher import is_feature

PREVIEW_DELAY = 400  # Milliseconds after the last change: longer than between two keys, and still prompt.
SHOWN_LINES = 7  # Of the outcome; the rest scrolls. Its height is fixed, so that the fields below it stay in place.
POLES = "PolesBefore", "PolesAfter"


def tell(text: str) -> None:
    box = QtGui.QMessageBox(QtGui.QMessageBox.Information, "Reparam", text, parent=FreeCADGui.getMainWindow())
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.open()


def _refusal(obj: Any) -> str:
    """Why it, or something that it needs, has failed."""
    failed = next((each for each in [obj, *obj.OutListRecursive] if "Invalid" in each.State), None)
    if failed is None:
        return ""
    return f"{'Refused' if failed == obj else failed.Label}: {failed.getStatusString()}"


def _outcome(obj: Any) -> list[str]:
    figures = {"Status": getattr(obj, "Status", ""), **obj.Proxy.figures(obj),
               "Poles": " to ".join(str(getattr(obj, name)) for name in POLES if hasattr(obj, name)),
               "UnevenEdges": str(getattr(obj, "UnevenEdges", ""))}
    listed = [f"{title_of(name)}: {text}" for name, text in figures.items() if text]
    return [*verdict_lines(obj), *listed, *getattr(obj, "Remarks", [])]


class Panel:
    """Edits the options of one feature, or of several of one kind together."""

    def __init__(self, features: Sequence[Any], older: Sequence[Any], is_new: bool) -> None:
        """`older` are the objects that the document had before the transaction."""
        self.features, self.older, self.is_new = list(features), set(older), is_new
        self.document = features[0].Document
        self.faults: dict[str, str] = {}  # Of the fields whose text is no value.
        self.hidden: list[Any] = []
        self.form = QtGui.QWidget()
        self.form.setObjectName("ReparamPanel")
        self.form.setWindowTitle(features[0].Proxy.title)
        self.timer = QtCore.QTimer(self.form)
        self.timer.setSingleShot(True)
        self.timer.timeout.connect(self.preview)
        self._lay_out()
        FreeCAD.addDocumentObserver(self)

    def _lay_out(self) -> None:
        first = self.features[0]
        self.message = QtGui.QPlainTextEdit()
        self.message.setObjectName("Outcome")
        self.message.setReadOnly(True)
        self.message.setFixedHeight((SHOWN_LINES + 1) * self.message.fontMetrics().lineSpacing())
        self.automatic = QtGui.QCheckBox("Preview each change")
        self.automatic.setChecked(True)
        self.automatic.toggled.connect(lambda _: self._schedule())
        layout = QtGui.QGridLayout(self.form)
        layout.addWidget(self.message, 0, 0, 1, 2)
        self.rows = []
        for row, entry in enumerate(first.Proxy.inputs, 1):
            if len(self.features) == 1 or not entry.kind.startswith("Link"):
                label = QtGui.QLabel(title_of(entry.name))
                field = FIELDS[entry.kind](first, entry, partial(self.put, entry))
                field.setObjectName(entry.name)
                field.setToolTip(entry.tip.replace(", in mm", "").replace(" in mm", ""))
                layout.addWidget(label, row, 0)
                layout.addWidget(field, row, 1)
                self.rows.append((entry, label, field))
        layout.addWidget(self.automatic, layout.rowCount(), 0, 1, 2)

    def _show_rows(self) -> None:
        for entry, label, field in self.rows:
            applies = bool(entry.applies(self.features[0]))
            label.setVisible(applies)
            field.setVisible(applies)
            if not applies:
                self.faults.pop(entry.name, None)

    def put(self, entry: Property, value: Callable[[], Any]) -> None:
        self.faults.pop(entry.name, None)
        try:
            new = value()
            for obj in self.features:
                setattr(obj, entry.name, new)
        except ValueError as error:
            fault = f"{title_of(entry.name)}: {error}"
            if entry.kind.startswith("Link"):  # The link stays as it was, so there is nothing to correct.
                return self._say([fault], refused=True)
            self.faults[entry.name] = fault
        self._show_rows()
        self._schedule()

    def _schedule(self) -> None:
        if self.automatic.isChecked():
            self.timer.start(PREVIEW_DELAY)
        else:
            self.timer.stop()
            self._say(["OK computes it with these options."], refused=False)

    def _say(self, lines: Sequence[str], refused: bool) -> None:
        self.message.setPlainText("\n".join(lines))
        self.message.setStyleSheet("QPlainTextEdit {color: #7a1010; background: #fde8e4}" if refused else "")

    def preview(self) -> bool:
        """Returns whether there is a result to accept."""
        self.timer.stop()
        self._show_rows()
        if not self.faults:
            self.document.recompute(self.features)
        refusals = list(self.faults.values()) or list(filter(None, map(_refusal, self.features)))
        self._say(refusals or [line for obj in self.features for line in _outcome(obj)], bool(refusals))
        if self.is_new:
            self._hide([] if refusals else [each for obj in self.features for each in obj.Proxy.replaced(obj)])
        return not refusals

    def _hide(self, sources: Sequence[Any]) -> None:
        for source in self.hidden:
            source.Visibility = True
        self.hidden = [source for source in sources if source.Visibility]
        for source in self.hidden:
            source.Visibility = False

    def accept(self) -> bool:
        if not self.preview():
            return False
        used = {source for obj in self.features for source in linked_objects(obj, obj.Proxy.inputs)}
        for obj in self.document.Objects:  # Sections that were picked here, and taken off the list again.
            if is_feature(obj) and obj not in {*self.older, *used, *self.features}:
                self.document.removeObject(obj.Name)
        for obj in self.features:
            obj.Proxy.finish(obj)
        self.document.recompute()
        return self._close(abort=False)

    def reject(self) -> bool:
        self._hide([])
        return self._close(abort=True)

    def _close(self, abort: bool) -> bool:
        self.timer.stop()
        FreeCAD.removeDocumentObserver(self)
        FreeCAD.closeActiveTransaction(abort)
        FreeCADGui.Control.closeDialog()
        return True

    def slotDeletedDocument(self, document: Any) -> None:
        if document == self.document:
            self._close(abort=False)

    def slotDeletedObject(self, obj: Any) -> None:
        """An undo or the Delete key has taken the feature away."""
        self.hidden = [source for source in self.hidden if source != obj]
        if obj in self.features:
            self.timer.stop()
            FreeCAD.removeDocumentObserver(self)
            QtCore.QTimer.singleShot(0, FreeCADGui.Control.closeDialog)
            QtCore.QTimer.singleShot(0, FreeCAD.closeActiveTransaction)

    def isAllowedAlterDocument(self) -> bool:
        return False


def open_panel(title: str, make: Callable[[], Sequence[Any]]) -> None:
    """Shows the panel for the features that `make` adds or finds. It is one step of undo, or leaves nothing."""
    if FreeCADGui.Control.activeDialog():
        return tell("Close the open task panel first.")
    older = FreeCAD.ActiveDocument.Objects
    FreeCAD.setActiveTransaction(title, True)
    try:
        features = make()
    except ValueError as error:
        FreeCAD.closeActiveTransaction(True)
        return tell(str(error))
    except BaseException:
        FreeCAD.closeActiveTransaction(True)
        raise
    FreeCADGui.Selection.clearSelection()
    panel = Panel(features, older, is_new=features[0] not in older)
    FreeCADGui.Control.showDialog(panel)
    panel.preview()


def edit(obj: Any) -> None:
    open_panel(f"Edit {obj.Label}", lambda: [obj])
