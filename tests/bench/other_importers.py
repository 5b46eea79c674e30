#!/usr/bin/env python3
"""Counts the bodies of STEP files that pass FreeCAD's whole Check geometry when another version of OCCT imports them.

Run it with a Python that has the package cadquery-ocp or cadquery-ocp-novtk, whose version is that of its OCCT.
With --parse it reads the files with the package steputils instead, a STEP parser that owes nothing to OCCT.
"""

import argparse
import os
import resource
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

SECONDS = 5  # For one body's search for self-intersections, which in OCCT 8.0 may not end.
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


def is_faulty(body: Any, modes: list[str]) -> bool:
    from OCP import BOPAlgo, BRepBuilderAPI

    check = BOPAlgo.BOPAlgo_ArgumentAnalyzer()
    check.SetShape1(BRepBuilderAPI.BRepBuilderAPI_Copy(body).Shape())
    for mode in modes:
        setattr(check, mode, True)
    check.Perform()
    return bool(check.HasFaulty())


def verdict(body: Any) -> str:
    """The search for self-intersections runs in a process of its own, as it may crash or hang."""
    from OCP import BRepCheck

    if not BRepCheck.BRepCheck_Analyzer(body).IsValid() or is_faulty(body, QUICK_MODES):
        return "fail"
    if (child := os.fork()) == 0:
        code = 1
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
            code = int(is_faulty(body, ["SelfInterMode"]))
        finally:
            os._exit(code)
    status = os.waitpid(child, 0)[1]
    return "pass but for an unfinished search" if os.WIFSIGNALED(status) else "fail" if status else "pass"


def parsed(path: Path) -> str:
    from steputils import p21

    try:
        p21.loads(path.read_text("ascii", "ignore"))  # Some models come with names in raw Latin-1 or GBK.
    except p21.ParseError:
        return "refused"
    return "read"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--parse", action="store_true")
    options = parser.parse_args()
    total: Counter[str] = Counter()
    for path in sorted(options.folder.iterdir()):
        if path.suffix.lower() in (".stp", ".step"):
            results = Counter([parsed(path)] if options.parse else map(verdict, bodies_of(path)))
            print(path.name, dict(results), file=sys.stderr)
            total += results
    print(dict(total))


if __name__ == "__main__":
    main()
