#!/usr/bin/env python3
"""Counts the bodies of STEP files that pass FreeCAD's whole Check geometry when another version of OCCT imports them.

Run it with a Python that has the package cadquery-ocp or cadquery-ocp-novtk, whose version is that of its OCCT.
With --parse it reads the files with the package steputils instead, a STEP parser that owes nothing to OCCT.
"""

import argparse
import os
import resource
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

SECONDS = 60  # For one body. A check that takes longer counts as failed.
QUICK_MODES = "ArgumentTypeMode SmallEdgeMode RebuildFaceMode ContinuityMode TangentMode MergeVertexMode " \
              "MergeEdgeMode CurveOnSurfaceMode".split()


def bodies_of(path: Path) -> Iterator[Any]:
    """The distinct solids, free shells and free faces."""
    from OCP import STEPControl, TopAbs, TopExp

    reader = STEPControl.STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    known: list[Any] = []
    for kind, outside in ((TopAbs.TopAbs_SOLID, TopAbs.TopAbs_SHAPE), (TopAbs.TopAbs_SHELL, TopAbs.TopAbs_SOLID),
                          (TopAbs.TopAbs_FACE, TopAbs.TopAbs_SHELL)):
        bodies = TopExp.TopExp_Explorer(reader.OneShape(), kind, outside)
        while bodies.More():
            if not any(bodies.Current().IsPartner(other) for other in known):
                known.append(bodies.Value().Moved(type(bodies.Value().Location())()))
                yield known[-1]
            bodies.Next()


def is_sound(body: Any) -> bool:
    from OCP import BOPAlgo, BRepBuilderAPI, BRepCheck

    if not BRepCheck.BRepCheck_Analyzer(body).IsValid():
        return False
    for modes in QUICK_MODES, ["SelfInterMode"]:
        check = BOPAlgo.BOPAlgo_ArgumentAnalyzer()
        check.SetShape1(BRepBuilderAPI.BRepBuilderAPI_Copy(body).Shape())
        for mode in modes:
            setattr(check, mode, True)
        check.Perform()
        if check.HasFaulty():
            return False
    return True


def passes(body: Any) -> bool:
    """In a process of its own, as OCCT may crash or hang."""
    if (child := os.fork()) == 0:
        code = 1
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
            code = 0 if is_sound(body) else 1
        finally:
            os._exit(code)
    return os.waitpid(child, 0)[1] == 0


def parses(path: Path) -> bool:
    from steputils import p21

    try:
        p21.loads(path.read_text("latin-1"))
    except p21.ParseError:
        return False
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--parse", action="store_true")
    options = parser.parse_args()
    passing = total = 0
    for path in sorted(options.folder.iterdir()):
        if path.suffix.lower() in (".stp", ".step"):
            results = [parses(path)] if options.parse else [passes(body) for body in bodies_of(path)]
            print(f"{path.name}: {sum(results)} of {len(results)}", file=sys.stderr)
            passing, total = passing + sum(results), total + len(results)
    print(f"{passing} of {total} {'files are read' if options.parse else 'bodies pass'}")


if __name__ == "__main__":
    main()
