"""Draws the manual's pictures from the samples, with the package in build/."""

import json
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "build/python"))
import reparam  # noqa: E402

BEFORE, AFTER = "#d55e00", "#0a7cc2"


def sample(name: str) -> list[reparam.Curve]:
    return [reparam.Curve.from_dict(entry) for entry in json.loads((ROOT / "samples" / name).read_text())["curves"]]


def points(curve: reparam.Curve, steps: int) -> list[list[float]]:
    """A list for each coordinate, at equal steps of the parameter."""
    return list(curve.point(np.linspace(*curve.domain, steps + 1)).T.tolist())


def cleaning() -> None:
    curve = sample("curves.json")[0]
    figure, panels = plt.subplots(1, 2, figsize=(9, 1.7), layout="constrained")
    for panel, shown, colour, title in zip(panels, [curve, reparam.by_arc_length(curve).curve], [BEFORE, AFTER],
                                           ["Before", "After"]):
        panel.plot(*points(shown, 300), color="gray", linewidth=1)
        panel.plot(*points(shown, 24), "o", color=colour, markersize=5)
        panel.set(aspect="equal", title=f"{title}: equal steps of the parameter")
        panel.axis("off")
    figure.savefig(ROOT / "docs/clean.png", dpi=100, metadata={"Software": None})


def matching() -> None:
    curves = sample("sections.json")
    matched = [section.curve for section in reparam.match(curves, tolerance=1e-3).sections]
    figure, panels = plt.subplots(1, 2, figsize=(8, 3.8), layout="constrained", subplot_kw={"projection": "3d"})
    for panel, shown, colour, title in zip(panels, [curves, matched], [BEFORE, AFTER], ["Before", "After"]):
        for curve in shown:
            panel.plot(*points(curve, 300), color="black", linewidth=1.2)
        for ruling in np.transpose([points(curve, 32) for curve in shown]):
            panel.plot(*ruling, color=colour, linewidth=0.8)
        panel.set(title=f"{title}: lines of equal parameter")
        panel.set_box_aspect((1, 1, 1.1), zoom=1.15)
        panel.axis("off")
    figure.savefig(ROOT / "docs/match.png", dpi=100, metadata={"Software": None})


if __name__ == "__main__":
    cleaning()
    matching()
