"""Time and peak memory of whole commands at one size and at ten times that size.

Usage: tests/bench/scaling.py [STEP_FILE]    The file is the one that gets repeated; the default is linkrods.step.
"""

import json
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

PROGRAM = Path(__file__).resolve().parents[2] / "build/bin/reparam"
STEP = Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/opencascade/data/step/linkrods.step")
ROUNDS = 3


def spline(poles):
    knots = np.clip(np.arange(-3, len(poles) + 1), 0, len(poles) - 3)
    return {"degree": 3, "knots": knots.tolist(), "poles": poles.tolist()}


def save(path, curves):
    path.write_text(json.dumps({"curves": curves}))
    return path


def edges(folder, count):
    random = np.random.default_rng(1)
    curves = [spline(np.cumsum(random.uniform([1, -1, -1], [2, 1, 1], (4, 3)), axis=0)) for _ in range(count)]
    subprocess.run([PROGRAM, "clean", save(folder / "in.json", curves), "-o", folder / "in.brep", "--speed-tolerance",
                    "0.99"], check=True, capture_output=True)
    return ["clean", folder / "in.brep", "-o", folder / "out.brep"]


def poles(folder, count):
    t = np.cumsum(np.random.default_rng(1).uniform(0.3, 0.7, count))
    helix = spline(np.column_stack([10 * np.cos(t), 10 * np.sin(t), t]))
    return ["clean", save(folder / "in.json", [helix]), "-o", folder / "out.json"]


def points(folder, count):
    t = np.linspace(0, count / 100, count)
    np.savetxt(folder / "in.csv", np.column_stack([np.cos(t), np.sin(t), t]), "%.9f", ",")
    return ["fit", folder / "in.csv", "-o", folder / "out.json"]


def points_to_a_tolerance(folder, count):
    return [*points(folder, count), "--tolerance", "1e-4"]


def sections(folder, count):
    u = np.linspace(0, 1, 100)
    xs = [(z, u + 0.1 * np.sin(z) * np.sin(np.pi * u)) for z in np.linspace(0, 10, count)]
    curves = [spline(np.column_stack([100 * x, 10 * np.sin(9 * x + z / 3), 20 * z + 0 * x])) for z, x in xs]
    return ["match", save(folder / "in.json", curves), "-o", folder / "out.json", "--tolerance", "1e-3"]


def copies(folder, count):
    head, data, tail = re.fullmatch(rb"(.*?\nDATA;)(.*)(ENDSEC;.*)", STEP.read_bytes(), re.S).groups()
    ids = max(map(int, re.findall(rb"#(\d+)", data))) + 1
    shifted = (re.sub(rb"#(\d+)", lambda found: b"#%d" % (int(found[1]) + k * ids), data) for k in range(count))
    (folder / "in.step").write_bytes(head + b"".join(shifted) + tail)
    return ["clean", folder / "in.step", "-o", folder / "out.step"]


def faces(folder, count):
    """An IGES file of about so many flat splines, which tile a cube."""
    n = round((count / 6) ** 0.5)
    tiles = [[np.roll([i + a, j + b, side], axis) for b in (0, 1) for a in (0, 1)]
             for axis in range(3) for side in (0, n) for i in range(n) for j in range(n)]
    sections = {"S": [""], "G": [",,,,,,32,38,6,308,15,,1.,2,2HMM,1,1.,,1.E-7,1000.,,,11,0,;"], "D": [], "P": []}
    for k, tile in enumerate(tiles):
        poles = ",".join(f"{x}." for x in np.ravel(tile))
        lines = ["128,1,1,1,1,0,0,1,0,0," + "0.,0.,1.,1.," * 2 + "1.," * 4, poles + ",0.,1.,0.,1.;"]
        sections["D"] += [f"{128:8}{2 * k + 1:8}{0:56}", f"{128:8}{2:24}{0:8}"]
        sections["P"] += [f"{line:64}{2 * k + 1:8}" for line in lines]
    sections["T"] = ["".join(f"{name}{len(lines):7}" for name, lines in sections.items())]
    (folder / "in.igs").write_text("".join(f"{line:72}{name}{k:7}\n" for name, lines in sections.items()
                                           for k, line in enumerate(lines, 1)))
    return ["heal", folder / "in.igs", "-o", folder / "out.brep", "--no-verdict"]


def measure(words):
    """The least seconds and megabytes of some rounds. GNU time's small process keeps our own memory out of it."""
    found = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M", PROGRAM, *words, "--threads", "1"], check=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        found.append((time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024))
    return np.min(found, axis=0)


with tempfile.TemporaryDirectory() as scratch:
    idle = measure(edges(Path(scratch), 1))
    print(f"A run on one edge takes {idle[0]:.3f} s and {idle[1]:.0f} MB.\n")
    print("| Input | Seconds | MB | Growth of time, memory |\n|---|---|---|---|")
    for make, size, title in [(edges, 10_000, "edges in a BREP"), (poles, 1_000, "poles in a curve"),
                              (points, 100_000, "points to `fit`"), (sections, 200, "sections of 100 poles to `match`"),
                              (points_to_a_tolerance, 100_000, "points to `fit --tolerance`"),
                              (lambda *size: [*faces(*size), "--sew"], 1_000, "faces to `heal --sew`"),
                              (lambda *size: [*faces(*size), "--analytic"], 1_000, "faces to `heal --analytic`"),
                              (copies, 1, f"copies of `{STEP.name}`")]:
        small, large = (measure(make(Path(scratch), count)) for count in (size, 10 * size))
        growth = large / small
        print(f"| {size:,} and {10 * size:,} {title} | {small[0]:.2f}, {large[0]:.2f} | {small[1]:.0f}, {large[1]:.0f} "
              f"| {growth[0]:.1f}, {growth[1]:.1f} |", flush=True)
