"""Draws the README's two pictures with FreeCAD's modules, and with the package in build/. Each title is measured."""

import json
import sys
from pathlib import Path
from typing import Any, Iterable

import matplotlib.pyplot as plt
import numpy as np

ROOT = Path(__file__).resolve().parents[1]
sys.path += [str(ROOT / "build/python"), "/usr/lib/freecad/lib"]
import FreeCAD  # noqa: E402, F401
import Part  # noqa: E402
import reparam  # noqa: E402

SCREW = "/usr/share/opencascade/data/step/screw.step"
PIXELS = 700  # Twice what is shown, which smooths the edges.
GREY, BLUE, DARK, RED = (0.8, 0.82, 0.85), (0.55, 0.75, 0.92), (0.15, 0.15, 0.2), (0.85, 0.1, 0.05)
Colour = tuple[float, float, float]


class Canvas:
    """An orthographic view with a depth buffer."""

    def __init__(self, around: Any, towards: tuple[float, float, float], up: tuple[float, float, float]) -> None:
        front = np.array(towards) / np.linalg.norm(towards)
        right = np.cross(up, front) / np.linalg.norm(np.cross(up, front))
        self.axes = np.array([right, np.cross(front, right), front])
        seen = np.array(around.tessellate(0.05)[0]) @ self.axes.T
        self.centre = (seen.min(0) + seen.max(0)) / 2
        self.scale = 0.92 * PIXELS / np.ptp(seen, axis=0)[:2].max()
        self.image = np.ones((PIXELS, PIXELS, 3))
        self.depth = np.full((PIXELS, PIXELS), -np.inf)

    def project(self, points: Any) -> Any:
        return (np.array(points) @ self.axes.T - self.centre) * self.scale + PIXELS / 2

    def shade(self, triangles: Any, colour: Colour) -> None:
        for corners in self.project(triangles):
            normal = np.cross(corners[1] - corners[0], corners[2] - corners[0])
            if abs(normal[2]) < 1e-9:
                continue
            low, high = corners.min(0).astype(int).clip(0), corners.max(0).astype(int).clip(None, PIXELS - 1) + 1
            y, x = np.mgrid[low[1]:high[1], low[0]:high[0]]
            weights = np.stack([x, y, np.ones_like(x)], -1) @ np.linalg.inv(np.c_[corners[:, :2], np.ones(3)])
            depth = weights @ corners[:, 2]
            shown = (weights.min(-1) > -1e-9) & (depth > self.depth[y, x])
            light = abs(normal @ [-0.35, 0.45, 0.82]) / np.linalg.norm(normal)
            self.depth[y[shown], x[shown]] = depth[shown]
            self.image[y[shown], x[shown]] = np.array(colour) * (0.5 + 0.5 * light)

    def trace(self, edges: Iterable[Any], colour: Colour, radius: int) -> None:
        for edge in edges:
            for x, y, depth in self.project(edge.discretize(2 + int(edge.Length * self.scale))).astype(int):
                if depth + 6 > self.depth[y - 1:y + 2, x - 1:x + 2].min():  # Pixels of slack for the mesh's error.
                    self.image[y - radius:y + radius + 1, x - radius:x + radius + 1] = colour


def mesh(shape: Any) -> Any:
    points, triangles = shape.tessellate(0.01)
    return np.array(points)[np.array(triangles)]


def grid(face: Any) -> Any:
    """Triangles for an untrimmed face."""
    u0, u1, v0, v1 = face.ParameterRange
    points = np.array([[face.valueAt(u, v) for v in np.linspace(v0, v1, 20)] for u in np.linspace(u0, u1, 120)])
    a, b, c, d = points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]
    return np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)


def save(name: str, panels: list[tuple[Canvas, str]]) -> None:
    figure, axes = plt.subplots(1, 2, figsize=(7.6, 3.4), layout="constrained")
    for panel, (canvas, title) in zip(axes, panels):
        panel.imshow(canvas.image, origin="lower")
        panel.set_title(title, fontsize=11)
        panel.axis("off")
    figure.savefig(ROOT / "docs" / name, dpi=100, metadata={"Software": None})


def verdict(shape: Any) -> str:
    try:
        shape.check(True)
    except ValueError as error:
        return f"The BOP check finds {str(error).count('Error in')} errors"
    return "The BOP check finds no error"


def healing() -> None:
    screw = Part.read(SCREW)
    panels = []
    for shape, title in (screw, "Imported"), (reparam.heal_shape(screw)[0], "Healed"):
        gaps = reparam.inspect_shape(shape)["files"][0]["gaps"]
        faulty = [shape.Edges[int(gap["name"].split()[1]) - 1] for gap in gaps if gap["gap"] > gap["edge_tolerance"]]
        faulty += [edge for edge in shape.Edges if edge.Continuity == "C0"]
        canvas = Canvas(screw, (0.55, 0.6, 0.6), (0, -0.45, 1))
        canvas.shade(mesh(shape), GREY)
        canvas.trace(shape.Edges, DARK, 1)
        canvas.trace(faulty, RED, 4)
        panels.append((canvas, f"{title}: {verdict(shape)}"))
    save("heal.png", panels)


def lofting() -> None:
    entries = json.loads((ROOT / "samples/sections.json").read_text())["curves"]
    wires = [Part.Wire(reparam.Curve.from_dict(entry).to_freecad().toShape()) for entry in entries]
    theirs = Part.makeCompound([Part.makeRuledSurface(*pair) for pair in zip(wires, wires[1:])])
    ours = reparam.match_shapes(wires, loft=True, tolerance=1e-3)[1]
    panels = []
    for shape, title in (theirs, "OCCT's ruled surfaces between the sections"), (ours, "reparam's loft through them"):
        canvas = Canvas(ours, (0.5, -0.8, 0.35), (0, 0, 1))
        for face in shape.Faces:
            canvas.shade(grid(face), BLUE)
        for face in shape.Faces:
            steps = np.linspace(face.ParameterRange[0], face.ParameterRange[1], 25)
            canvas.trace([face.Surface.uIso(u).toShape() for u in steps], DARK, 0)
        canvas.trace(wires, DARK, 2)
        panels.append((canvas, title))
    save("loft.png", panels)


if __name__ == "__main__":
    healing()
    lofting()
