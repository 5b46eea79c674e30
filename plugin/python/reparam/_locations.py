"""Finds the library and the program."""

import os
import sys
from pathlib import Path

LIBRARY = {"win32": "reparam_c.dll", "darwin": "libreparam_c.dylib"}.get(sys.platform, "libreparam_c.so")


def locate(what: str, otherwise: str) -> str:
    """By the environment's REPARAM_<WHAT>, by the pointer that CMake left here, or else by this bare name."""
    given = os.environ.get(f"REPARAM_{what.upper()}")
    if given:
        return given
    pointer = Path(__file__).resolve().with_name(f"{what}.path")
    if pointer.is_file():
        target = pointer.parent / pointer.read_text(encoding="utf-8").strip()
        if target.is_file():
            return str(target.resolve())
    return otherwise
