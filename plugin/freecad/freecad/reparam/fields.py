"""The widgets of a task panel, one for each kind of property."""

from pathlib import Path
from typing import Any, Callable

import FreeCAD
import FreeCADGui
from PySide import QtGui

from .places import label_of
from .properties import Property
from .sections import chained_curves, single_curves
from .selection import picks, picks_by_instance
from .units import length_text, number_text, parse_length, parse_number, user_unit

EDITED_DIGITS = 9  # As many as anyone types, and too few to show the roundoff of a change of unit.
# Takes a function that gives the property's new value or raises ValueError.
Setter = Callable[[Callable[[], Any]], None]


def _row(*widgets: Any) -> Any:
    holder = QtGui.QWidget()
    layout = QtGui.QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    return holder


def _button(text: str, action: Callable[[], None]) -> Any:
    button = QtGui.QToolButton()
    button.setText(text)
    button.clicked.connect(lambda: action())
    return button


def _text_field(text: str, parse: Callable[[str], Any], put: Setter, hint: str = "") -> Any:
    field = QtGui.QLineEdit(text)
    field.setPlaceholderText(hint)
    field.textChanged.connect(lambda typed: put(lambda: parse(typed)))
    return field


def _check_box(obj: Any, entry: Property, put: Setter) -> Any:
    box = QtGui.QCheckBox()
    box.setChecked(getattr(obj, entry.name))
    box.toggled.connect(lambda checked: put(lambda: checked))
    return box


def _choice(obj: Any, entry: Property, put: Setter) -> Any:
    box = QtGui.QComboBox()
    box.addItems(obj.getEnumerationsOfProperty(entry.name))
    box.setCurrentText(getattr(obj, entry.name))
    box.currentTextChanged.connect(lambda word: put(lambda: word))
    return box


def _integer(obj: Any, entry: Property, put: Setter) -> Any:
    box = QtGui.QSpinBox()
    box.setRange(*(entry.default[1:3] if isinstance(entry.default, tuple) else (0, 1_000_000)))
    box.setValue(getattr(obj, entry.name))
    box.valueChanged.connect(lambda number: put(lambda: number))
    return box


def _number(obj: Any, entry: Property, put: Setter) -> Any:
    """A text field, since FreeCAD's own spin boxes would round a tolerance to the user's two decimals."""
    value = float(getattr(obj, entry.name))
    if entry.unit == "mm":
        return _text_field(length_text(value, EDITED_DIGITS) if value else "",
                           lambda text: parse_length(text) if text.strip() else 0.0, put,
                           f"optional, in {user_unit()[1]}")
    symbol = entry.unit or "°"

    def parse(text: str) -> float:
        number = parse_number(text.strip().removesuffix(symbol))
        if isinstance(entry.default, tuple) and not entry.default[1] <= number <= entry.default[2]:
            raise ValueError(f"It must be from {entry.default[1]:g} to {entry.default[2]:g}.")
        return number

    return _text_field(number_text(value, digits=EDITED_DIGITS) + symbol, parse, put)


def _vectors(obj: Any, entry: Property, put: Setter) -> Any:
    size, symbol = user_unit() if entry.unit else (1.0, "")
    several, value = entry.kind == "VectorList", getattr(obj, entry.name)

    def parse(text: str) -> Any:
        rows = [row.split(",") for row in text.split(";") if row.strip()]
        if any(len(row) != 3 for row in rows) or not several and len(rows) != 1:
            raise ValueError("Write x, y, z" + (", with a semicolon before the next." if several else "."))
        vectors = [FreeCAD.Vector(*(size * parse_number(number) for number in row)) for row in rows]
        return vectors if several else vectors[0]

    text = "; ".join(", ".join(number_text(x, size, EDITED_DIGITS) for x in vector)
                     for vector in (value if several else [value]))
    return _text_field(text, parse, put, "x, y, z" + ("; ..." if several else "") + (f" in {symbol}" if symbol else ""))


def _string(obj: Any, entry: Property, put: Setter) -> Any:
    return _text_field(getattr(obj, entry.name), str.strip, put)


def _file(obj: Any, entry: Property, put: Setter) -> Any:
    field = _string(obj, entry, put)

    def browse() -> None:
        folder = str(Path(field.text() or obj.Document.FileName).parent)
        kinds = "Tables (*.csv *.tsv *.txt *.dat *.xyz);;All files (*)"
        name, _ = QtGui.QFileDialog.getOpenFileName(field, "Points", folder, kinds)
        if name:
            field.setText(name)

    return _row(field, _button("...", browse))


def _selected(found: list[Any], obj: Any) -> list[Any]:
    """Takes the selection for a link of an object."""
    if not found:
        raise ValueError("Select something in the tree or in the 3D view first.")
    for source, _ in found:
        if source == obj or obj in source.OutListRecursive:
            raise ValueError(f"{source.Label} depends on {obj.Label}, so it cannot be its source.")
    FreeCADGui.Selection.clearSelection()
    return found


def _source(obj: Any, entry: Property, put: Setter) -> Any:
    several = "List" in entry.kind
    field = QtGui.QLineEdit()
    field.setReadOnly(True)

    def show() -> None:
        links = getattr(obj, entry.name) or []
        field.setText(", ".join(label_of(*link) for link in (links if several or not links else [links])))
        field.setCursorPosition(0)

    def change(value: Callable[[], Any]) -> None:
        put(value)
        show()

    def take() -> None:
        change(lambda: _selected(picks(), obj) if several else _selected(picks_by_instance(), obj)[0])

    show()
    return _row(field, _button("Use selection", take), *([_button("Clear", lambda: change(list))] if several else []))


def _object_list(obj: Any, entry: Property, put: Setter) -> Any:
    rows = QtGui.QListWidget()
    rows.setFixedHeight((5 if entry.name == "Sections" else 3) * rows.fontMetrics().lineSpacing())

    def show(current: int) -> None:
        rows.clear()
        rows.addItems([each.Label for each in getattr(obj, entry.name)])
        rows.setCurrentRow(min(current, rows.count() - 1))

    def add() -> None:
        # Guides may meet at a tip, and are still two.
        curves = chained_curves if entry.name == "Sections" else single_curves
        put(lambda: getattr(obj, entry.name) + obj.Proxy.as_objects(curves(_selected(picks(), obj))))
        show(rows.count())

    def move(step: int) -> None:
        """By a step of 0, out of the list."""
        objects, row = getattr(obj, entry.name), rows.currentRow()
        if row >= 0 and 0 <= row + step < len(objects):
            taken = objects.pop(row)
            objects[row + step:row + step] = [taken] if step else []
            put(lambda: objects)
            show(row + step)

    show(-1)
    holder = QtGui.QWidget()
    layout = QtGui.QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(rows)
    layout.addWidget(_row(_button("Add", add), _button("Remove", lambda: move(0)), _button("↑", lambda: move(-1)),
                          _button("↓", lambda: move(1))))
    return holder


FIELDS = {"Bool": _check_box, "Enumeration": _choice, "Integer": _integer, "IntegerConstraint": _integer,
          "Precision": _number, "Float": _number, "FloatConstraint": _number, "Angle": _number, "Vector": _vectors,
          "VectorList": _vectors, "String": _string, "File": _file, "LinkSubGlobal": _source,
          "LinkSubListGlobal": _source, "LinkListGlobal": _object_list}
