"""FreeCAD's shapes. They cross to the program as BREP, so FreeCAD may use any OCCT."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Mapping, Sequence, Union

from numpy.typing import ArrayLike

from ._curve import Curve, freecad_part
from ._errors import Error
from ._native import Call, Spline, rows_of
from ._program import File, Progress, Report, run


def _read(path: Path) -> Any:
    shape = freecad_part().Shape()
    shape.importBrepFromString(path.read_text(encoding="ascii"), False)
    return shape


def _edges(shape: Any) -> list[Any]:
    return list(shape.childShapes()) if shape.ShapeType == "Compound" else [shape]


def _run(command: str, shapes: Mapping[str, Any], outputs: Sequence[str], options: Mapping[str, object],
         progress: Progress, extras: Mapping[str, Any] = {}) -> tuple[list[Any], Report]:
    """The keys of `shapes` are their names in messages. `outputs` are the options that name files to write, and the
    keys of `extras` those that name a file with a shape."""
    with TemporaryDirectory(prefix="reparam-") as folder:
        for name, shape in {**shapes, **extras}.items():
            if not hasattr(shape, "exportBrepToString"):
                raise Error(f"{name} is a {type(shape).__name__}, not a Part.Shape; an object has one as its Shape")
            if shape.isNull() or not shape.Vertexes:
                raise Error(f"{name} is empty")
            Path(folder, name).write_text(shape.exportBrepToString(), encoding="ascii")
        files = {name: Path(folder, f"{name}.brep") for name in outputs}
        report = run(command, [Path(folder, name) for name in shapes],
                     {**options, **files, **{name: Path(folder, name) for name in extras}}, progress, folder)
        return [_read(path) for path in files.values()], report


def clean_shape(shape: Any, progress: Progress = None, **options: object) -> tuple[Any, Report]:
    """A new shape whose spline edges have near-constant speed, and the report."""
    (cleaned,), report = _run("clean", {"the shape": shape}, ["output"], options, progress)
    return cleaned, report


def heal_shape(shape: Any, progress: Progress = None, **options: object) -> tuple[Any, Report]:
    """A new shape without needless C0 knots, gaps or false tolerances, and the report."""
    (healed,), report = _run("heal", {"the shape": shape}, ["output"], options, progress)
    return healed, report


def inspect_shape(shape: Any, progress: Progress = None, **options: object) -> Report:
    """In the report, "edge 3" is the shape's Edge3."""
    return _run("inspect", {"the shape": shape}, [], options, progress)[1]


def retime_shape(shape: Any, law: object = None, progress: Progress = None,
                 **options: object) -> tuple[list[Any], Report]:
    """An edge that follows the law, or the `feed`, for each wire of the shape, and the report."""
    (edges,), report = _run("retime", {"the shape": shape}, ["output"], {**options, "law": law}, progress)
    return _edges(edges), report


def fit_shape(points: Union[File, ArrayLike], progress: Progress = None, **options: object) -> tuple[list[Any], Report]:
    """An edge through some points or for each curve of a table file, and the report."""
    with TemporaryDirectory(prefix="reparam-") as folder:
        table, output = Path(folder, "the points"), Path(folder, "output.brep")
        if isinstance(points, (str, os.PathLike)):
            table = Path(points)
        else:
            rows = rows_of(points, "the points")
            lines = ["xyz"[:rows.shape[1]], *(map(repr, row) for row in rows.tolist())]
            table.write_text("".join(",".join(line) + "\n" for line in lines), encoding="ascii")
        report = run("fit", [table], {**options, "output": output}, progress, folder)
        return _edges(_read(output)), report


def match_shapes(sections: Sequence[Any], loft: bool = False, progress: Progress = None,
                 guides: Sequence[Any] = (), **options: object) -> tuple[list[Any], Any, Report]:
    """An edge or a vertex for each section, the surface or solid through them or None, and the report."""
    for k, guide in enumerate(guides, 1):
        if not hasattr(guide, "exportBrepToString"):
            raise Error(f"guide {k} is a {type(guide).__name__}, not a Part.Shape; an object has one as its Shape")
    extras = {"guides": freecad_part().makeCompound(list(guides))} if guides else {}
    named = {f"section {k}": section for k, section in enumerate(sections, 1)}
    found, report = _run("match", named, ["output", "loft"] if loft else ["output"], options, progress, extras)
    return found[0].childShapes(), found[1] if loft else None, report


def section_wire(edge: Any, corners: ArrayLike, room: float = 0) -> tuple[Any, Report]:
    """A matched edge as a wire for FreeCAD's lofts, split at the "corners" of the match's report. It may move by up to
    `room`, if that keeps them from cutting it anew. The report has its "deviation_bound" and "keeps_matching"."""
    curve = Curve.from_freecad(edge)
    call = Call("section_edges", [Spline(curve.degree, curve.knots, curve.poles, curve.weights)], {},
                {"corners": corners, "room": [room]})
    edges = [Curve(*call.spline("curve", k)).to_freecad().toShape() for k in range(int(call.number("edges")))]
    return freecad_part().Wire(edges), {"deviation_bound": call.figure("deviation_bound"),
                                        "keeps_matching": bool(call.number("keeps_matching"))}


def shape_distance(first: Any, second: Any, progress: Progress = None, **options: object) -> Report:
    """Bounds on the Fréchet distance between two edges or wires: the report's "lower" and "upper"."""
    return _run("distance", {"the first shape": first, "the second shape": second}, [], options, progress)[1]
