"""Finds the reparam package when it is first needed, so that documents open without it."""

import importlib
import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from typing import Any


def _load_from(folder: Path) -> None:
    """Leaves Python's path alone: a folder of the system's holds much else, which must not shadow FreeCAD's own
    packages, and another release of reparam may be on the path already."""
    spec = PathFinder.find_spec("reparam", [str(folder.resolve())])
    if spec is None or spec.loader is None:
        return
    sys.modules["reparam"] = module_from_spec(spec)
    try:
        spec.loader.exec_module(sys.modules["reparam"])
    except BaseException:
        del sys.modules["reparam"]
        raise


def reparam() -> Any:
    pointer = Path(__file__).resolve().with_name("python.path")
    try:
        if "reparam" not in sys.modules and pointer.is_file():
            _load_from(pointer.parent / pointer.read_text(encoding="utf-8").strip())
        return importlib.import_module("reparam")
    except ImportError as error:
        raise ValueError(f"The Python package reparam cannot be imported ({error}). Install reparam and NumPy, or add "
                         "their folder to PYTHONPATH.") from error
