#!/usr/bin/python3
"""Measures the verdict, `heal --sew` and `heal --analytic` on a folder of models, by the checker.

  verdicts   the verdict of `inspect` beside the checker's, body by body, and the time of both
  sew        each STEP model that is one solid is taken apart into IGES faces, and sewn again
  disguised  the splines that are analytic within 1e-5 mm, before and after `--analytic` to a BREP
  edited     the same, but to the model's own format
  splines    each model's solids are converted to NURBS, and back by `--analytic`
"""

import argparse
import csv
import json
import resource
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any, Callable

from whole_models import BIN, SUFFIXES, run

EDGES, FACES = ("lines", "circles"), ("planes", "cylinders", "cones", "spheres", "tori")
Row = dict[str, str]


def rows(program: str, *words: str | Path) -> list[Row]:
    lines = run(BIN / f"reparam_{program}", *words).splitlines()
    return list(csv.DictReader((line for line in lines if "\t" in line), delimiter="\t"))  # OCCT may print too.


def total(found: list[Row], *columns: str) -> int:
    return sum(max(int(row[column]), 0) for row in found for column in columns)


def heal(model: Path, output: Path, option: str) -> Path:
    run(BIN / "reparam", "heal", model, "-o", output, option, "--no-verdict", "--threads", "1")
    return output


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """With the processor time of the programs that it runs."""
    start = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    return work(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - start


def verdicts(model: Path, folder: Path) -> dict[str, float]:
    checked, checker = timed(lambda: rows("steps", "--only", "check", model))
    report, own = timed(lambda: run(BIN / "reparam", "inspect", model, "--json", "-", "--threads", "1"))
    bodies = json.loads(report)["files"][0]["bodies"]
    pairs = [pair for kind in ("solid", "shell", "face")
             for pair in zip([body["verdict"] for body in bodies if body["name"].startswith(kind)],
                             [row["check"] for row in checked if row["kind"] == kind], strict=True)]
    words = ("unchecked" if verdict == "unchecked" or check == "-1" else
             "agree" if (verdict == "sound") == (check == "1") else "disagree" for verdict, check in pairs)
    return {**Counter(words), "seconds of inspect": own, "seconds of the checker": checker}


def sew(model: Path, folder: Path) -> dict[str, float]:
    kinds = [row["kind"] for row in rows("steps", "--only", "valid", model)]
    if model.suffix not in (".stp", ".step") or kinds != ["solid"]:
        return {}
    run(BIN / "reparam_spoil", "faces", model, folder / "faces.igs")
    sewn = heal(folder / "faces.igs", folder / "sewn.brep", "--sew")
    before, after = (float(row["volume"]) for row in rows("kinds", "0", model, sewn))
    bodies = rows("steps", "--only", "check", sewn)
    back = [(row["kind"], row["valid"]) for row in bodies] == [("solid", "1")] and abs(after / before - 1) < 1e-3
    return {"models": 1, "valid, with the volume to 0.1%": back, "pass": back and bodies[0]["check"] == "1"}


def disguised(model: Path, folder: Path, suffix: str = ".brep") -> dict[str, float]:
    before = rows("kinds", "1e-5", model)
    if not total(before, *EDGES, *FACES):
        return {}
    after = rows("kinds", "1e-5", heal(model, folder / (model.stem + suffix), "--analytic"))
    return {"edges": total(before, *EDGES), "edges left": total(after, *EDGES),
            "faces": total(before, *FACES), "faces left": total(after, *FACES)}


def edited(model: Path, folder: Path) -> dict[str, float]:
    return disguised(model, folder, model.suffix)


def splines(model: Path, folder: Path) -> dict[str, float]:
    kinds = rows("kinds", "0", model)
    if not total(kinds, "solids"):
        return {}
    spoilt = folder / "splines.brep"
    try:
        run(BIN / "reparam_spoil", "splines", model, spoilt)
    except subprocess.CalledProcessError:
        return {"models that OCCT cannot convert": 1}
    healed = heal(spoilt, folder / "healed.brep", "--analytic")
    free = total(kinds, "free_faces")
    converted, left = (total(rows("kinds", "0", each), "free_faces") for each in (spoilt, healed))
    figures: dict[str, float] = {"analytic faces": converted - free, "back": min(converted - left, converted - free)}
    for name, file in ("original", model), ("splines", spoilt), ("healed", healed):
        tried = rows("steps", "--only", "fillets,hollow", "--any-edge", "--solids-only", file)
        figures.update({f"{step} of the {name}": total(tried, step) for step in ("fillets", "hollow")})
    return figures


def main() -> None:
    measures = {measure.__name__: measure for measure in (verdicts, sew, disguised, edited, splines)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("measure", choices=measures)
    parser.add_argument("models", type=Path, nargs="+", help="STEP, IGES and BREP models; other files are passed over")
    options = parser.parse_args()
    sums: dict[str, float] = {}

    def show(name: str, figures: dict[str, float]) -> None:
        print(f"{name}:", "; ".join(f"{key} {value:g}" for key, value in figures.items()), flush=True)

    for model in options.models:
        with tempfile.TemporaryDirectory() as scratch:
            figures = measures[options.measure](model, Path(scratch)) if model.suffix.lower() in SUFFIXES else {}
        if figures:
            show(model.name, figures)
        sums |= {key: sums.get(key, 0) + value for key, value in figures.items()}
    show("In all", sums)


if __name__ == "__main__":
    main()
