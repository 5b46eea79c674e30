"""Tables of points, airfoil files, section tables and offset tables. The program reads them."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Mapping, Optional, Sequence, Union

from ._curve import Curve
from ._native import Array
from ._program import File, Progress, Report, run


@dataclass(frozen=True)
class PointFile:
    """In millimetres, if the header names a unit."""

    stations: dict[str, Array]  # The points of each, by name. A table without stations is one, under its title.
    warnings: list[str]


def _curves(command: str, sources: Sequence[File], options: Mapping[str, object],
            progress: Progress) -> tuple[list[Curve], Report]:
    with TemporaryDirectory(prefix="reparam-") as folder:
        output = Path(folder, "curves.json")
        report = run(command, sources, {**options, "output": output}, progress)
        return [Curve.from_dict(entry) for entry in json.loads(output.read_bytes())["curves"]], report


def fit_file(source: File, progress: Progress = None, **options: object) -> tuple[list[Curve], Report]:
    """`reparam fit`: a curve for the table or for each of its stations, and the report, which has their names."""
    return _curves("fit", [source], options, progress)


def match_files(sources: Union[File, Sequence[File]], progress: Progress = None,
                **options: object) -> tuple[list[Curve], Report]:
    """`reparam match`, for tables, models and curve JSON: the matched curves, and the report. `loft` names a file."""
    return _curves("match", [sources] if isinstance(sources, (str, os.PathLike)) else sources, options, progress)


def read_points(source: File, columns: Optional[Sequence[int]] = None,
                decimal: Optional[str] = None) -> PointFile:
    """The points of a table, an offset table or an airfoil file, as `reparam fit` reads them."""
    # A polygon that takes the points as its poles hands them back unchanged.
    polygons, report = fit_file(source, control_points=True, degree=1, parameters="uniform", decimal=decimal,
                                columns=None if columns is None else list(columns))
    return PointFile({entry["name"]: polygon.poles[:entry["points"]].copy()
                      for polygon, entry in zip(polygons, report["curves"])}, report["files"][0]["warnings"])
