"""Finds the library and the program."""

import contextlib
import os
import sys
from pathlib import Path
from typing import Optional

LIBRARY = {"win32": "reparam_c.dll", "darwin": "libreparam_c.dylib"}.get(sys.platform, "libreparam_c.so")
PACKAGE = Path(__file__).resolve().parent
BUNDLED_PROGRAM = PACKAGE / "_bundle/bin/reparam"  # Only the wheel and the FreeCAD add-on have it.
# What makes OCCT or the loader use another installation's files.
HOST_SETTINGS = "CSF_", "MMGT_", "CASROOT", "LD_LIBRARY_PATH", "LD_PRELOAD"


def own(what: str) -> Optional[str]:
    """The file that the pointer in this package leads to."""
    pointer = PACKAGE / f"{what}.path"
    if not pointer.is_file():
        return None
    target = PACKAGE / pointer.read_text(encoding="utf-8").strip()
    if not target.is_file():
        return None
    if target == BUNDLED_PROGRAM and not os.access(target, os.X_OK):
        # Python's zipfile, with which FreeCAD unpacks add-ons, drops this bit. If it cannot be set, the start says so.
        with contextlib.suppress(OSError):
            target.chmod(target.stat().st_mode | 0o111)
    return str(target.resolve())


def locate(what: str, otherwise: str) -> str:
    """By the environment's REPARAM_<WHAT>, by the pointer that the build left here, or else by this bare name."""
    return os.environ.get(f"REPARAM_{what.upper()}") or own(what) or otherwise


def environment_for(program: str) -> dict[str, str]:
    """Without the host's settings if the program or the host, an AppImage, has brought an OCCT of its own."""
    apart = program == str(BUNDLED_PROGRAM) or "APPIMAGE" in os.environ
    return {name: value for name, value in os.environ.items() if not (apart and name.startswith(HOST_SETTINGS))}
