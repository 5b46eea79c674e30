"""Finds the reparam package when it is first needed, so that documents open without it."""

import importlib
import sys
from pathlib import Path
from typing import Any


def reparam() -> Any:
    pointer = Path(__file__).resolve().with_name("python.path")
    if "reparam" not in sys.modules and pointer.is_file():
        folder = str((pointer.parent / pointer.read_text(encoding="utf-8").strip()).resolve())
        if folder not in sys.path:
            # A folder of the system's may hold much else, which must not shadow FreeCAD's own packages.
            sys.path.append(folder)
    try:
        return importlib.import_module("reparam")
    except ImportError as error:
        raise ValueError(f"The Python package reparam cannot be imported ({error}). Install reparam and NumPy, or add "
                         "their folder to PYTHONPATH.") from error
