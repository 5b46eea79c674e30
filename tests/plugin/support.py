"""Runs the built front ends in scratch folders, and measures curves with SciPy alone."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from scipy.interpolate import BSpline
from scipy.spatial import cKDTree

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("REPARAM_BUILD", ROOT / "build"))
SHARED = Path(os.environ.get("REPARAM_SHARED", ROOT.parent / "shared"))
PROGRAM = BUILD / "bin/reparam"
SAMPLES = ROOT / "samples"
DATA = ROOT / "tests/data"
FIRST_RELEASE = DATA / "first_release.md"
OCCT_DATA = Path("/usr/share/opencascade/data")
LINKRODS = OCCT_DATA / "step/linkrods.step"
HOOK = json.loads((SAMPLES / "curves.json").read_text())["curves"][0]


def examples(page, language):
    """The fenced blocks of a page in docs/, or at an absolute path."""
    found = re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / "docs" / page).read_text(), re.M | re.S)
    assert found, f"{page} has no {language} example"
    return found


class Spline:
    """An entry of curve JSON."""

    def __init__(self, entry):
        poles = np.array(entry["poles"], float).reshape(len(entry["poles"]), -1)
        weights = np.array(entry.get("weights", np.ones(len(poles))), float)[:, None]
        self.spline = BSpline(np.array(entry["knots"], float), np.hstack([poles * weights, weights]), entry["degree"])
        self.domain = entry["knots"][entry["degree"]], entry["knots"][len(poles)]

    def __call__(self, t):
        values = self.spline(t)
        return values[..., :-1] / values[..., -1:]

    def points(self, steps=2000):
        return self(np.linspace(*self.domain, steps + 1))

    def unevenness(self):
        steps = np.linalg.norm(np.diff(self.points(), axis=0), axis=1)
        return abs(steps / steps.mean() - 1).max()

    def distance_to(self, points):
        """Of the furthest point, from a fine polygon."""
        corners = self.points(100_000)
        nearest = cKDTree(corners).query(points)[1].clip(1, len(corners) - 2)
        found = []
        for start in nearest - 1, nearest:
            along, off = corners[start + 1] - corners[start], points - corners[start]
            share = ((off * along).sum(-1) / (along * along).sum(-1)).clip(0, 1)
            found.append(np.linalg.norm(off - share[..., None] * along, axis=-1))
        return np.minimum(*found).max()


class Case(unittest.TestCase):
    maxDiff = 4000

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def put(self, name, content):
        if not isinstance(content, (str, bytes)):
            content = json.dumps(content)
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def bytes_of(self, name):
        return (self.folder / name).read_bytes()

    def curves(self, name):
        return json.loads(self.bytes_of(name))["curves"]

    def files(self):
        return {path: path.read_bytes() if path.is_file() else None for path in self.folder.rglob("*")}

    def call(self, *words, code=0, env=None, **more):
        done = subprocess.run(list(map(str, words)), cwd=self.folder, capture_output=True, text=True, errors="replace",
                              env={**os.environ, **{k: str(v) for k, v in (env or {}).items()}}, timeout=300, **more)
        self.assertEqual(done.returncode, code, f"{words}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}")
        return done

    def reparam(self, *words, **more):
        return self.call(PROGRAM, *words, **more)

    def report(self, *words, **more):
        return json.loads(self.reparam(*words, "--json", "-", **more).stdout)

    def refuses(self, words, *causes, code=1, **more):
        """It fails with these words in its message, and no file is made or changed."""
        before = self.files()
        message = self.reparam(*words, code=code, **more).stderr
        for cause in causes:
            self.assertIn(cause, message)
        self.assertEqual(self.files(), before)
