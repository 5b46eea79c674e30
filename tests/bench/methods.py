"""Rewrites the two tables of docs/methods.md, between their marks."""

import json
import re
import sys
import timeit
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "build/python"))
import reparam  # noqa: E402

METHODS = ["smooth", "hermite", "schoenberg", "quasi", "quadratic", "linear", "moebius-c0", "moebius-c1", "moebius-l2"]
SPACINGS = ["uniform", "chord", "centripetal", "correlation"]


def table(rows):
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


def continuity(curve):
    inner = curve.knots[(curve.knots > curve.domain[0]) & (curve.knots < curve.domain[1])]
    return curve.degree - np.unique(inner, return_counts=True)[1].max()


def methods():
    cases = json.loads((ROOT / "tests/data/hard_curves.json").read_text())["curves"]
    curve = reparam.Curve.from_dict(next(case for case in cases if case["name"] == "crowded_knots"))

    def row(name, result, milliseconds):
        found = reparam.inspect(result)
        return [name, len(result.poles), result.degree, f"C{continuity(result)}", f"{found.p:.3g}", f"{found.q:.4g}",
                f"{found.J:.6f}", milliseconds]

    rows = [["Method", "Poles", "Degree", "Continuity", "p", "q", "J", "Time, ms"], row("the input", curve, "")]
    for method in METHODS:
        seconds = min(timeit.repeat(lambda: reparam.by_arc_length(curve, method=method), number=1, repeat=20))
        rows.append(row(f"`{method}`", reparam.by_arc_length(curve, method=method).curve, f"{1e3 * seconds:.1f}"))
    return table(rows)


def spacings():
    """How far the cubic through 15 points of a shape strays from that shape, in percent of its size."""
    shapes = {
        "half circle": lambda t: [np.cos(np.pi * t), np.sin(np.pi * t)],
        "thin ellipse": lambda t: [10 * np.cos(5.5 * t), np.sin(5.5 * t)],
        "wave": lambda t: [6 * t, np.sin(9 * t)],
        "spiral": lambda t: [(0.2 + t) * np.cos(8 * t), (0.2 + t) * np.sin(8 * t)],
        "helix": lambda t: [np.cos(8 * t), np.sin(8 * t), 2 * t],
    }
    fine = np.linspace(0, 1, 20_000)
    rows = [["Shape", "Points", *SPACINGS]]
    for name, shape in shapes.items():
        truth = np.transpose(shape(fine))
        tree, size = cKDTree(truth), np.linalg.norm(np.ptp(truth, axis=0))
        random = np.random.default_rng(1)
        uneven = [np.cumsum([0, *random.uniform(0.2, 1, 14)]) for _ in range(25)]
        for kind, samplings in ("regular", [np.arange(15)]), ("irregular", uneven):
            errors = []
            for spacing in SPACINGS:
                curves = [reparam.fit(np.transpose(shape(t / t[-1])), parameters=spacing).curve for t in samplings]
                errors.append(100 * np.median([tree.query(c.point(fine[::20]))[0].max() for c in curves]) / size)
            rows.append([name, kind, *(f"**{e:.2g}**" if e < 1.01 * min(errors) else f"{e:.2g}" for e in errors)])
    return table(rows)


page = ROOT / "docs/methods.md"
text = page.read_text()
for make in methods, spacings:
    mark = f"<!-- {make.__name__} -->"
    text = re.sub(f"{mark}.*{mark}", f"{mark}\n{make()}\n{mark}", text, flags=re.S)
page.write_text(text)
