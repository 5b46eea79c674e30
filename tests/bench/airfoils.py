"""Poles and inflections of `fit` with a tolerance, against SciPy's `splprep`, over a folder of airfoil files.

Both get the same points, and are judged by the same code: the distance is from each point to the nearest point of
the curve. The UIUC collection is in airconics/coord_seligFmt of https://github.com/p-chambers/occ_airconics.
"""

import argparse
import json
import os
import sys
import time
import warnings
from pathlib import Path

import numpy as np
from scipy.interpolate import BSpline, splprep
from scipy.spatial import cKDTree

BUILD = Path(os.environ.get("REPARAM_BUILD", Path(__file__).resolve().parents[2] / "build"))
sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402


def read(path):
    """The lines that are two numbers, without repeated points."""
    rows = []
    for line in path.read_text("latin-1").splitlines()[1:]:
        try:
            x, y = (float(word.strip("()")) for word in line.split())
            rows.append((x, y))
        except ValueError:
            continue
    return np.array([row for i, row in enumerate(rows) if i == 0 or row != rows[i - 1]])


def subdivided(values, parts):
    return np.interp(np.arange((len(values) - 1) * parts + 1) / parts, np.arange(len(values)), values)


def largest_distance(spline, points, parameters):
    """By Newton's method, from each point's own parameter and from its nearest sample."""
    samples = subdivided(np.union1d(parameters, spline.t), 4)
    t = np.concatenate([parameters, samples[cKDTree(spline(samples)).query(points)[1]]])
    twice = np.vstack([points, points])
    least = np.full(len(t), np.inf)
    for _ in range(5):
        offset, velocity = spline(t) - twice, spline(t, 1)
        least = np.fmin(least, np.hypot(*offset.T))
        t = np.clip(t - (offset * velocity).sum(1) / (velocity * velocity).sum(1), 0, 1)
    return least.reshape(2, -1).min(0).max()


def inflections(spline):
    """Changes of the curvature's sign, at 32 samples to a span. Roundoff on a straight part has no sign."""
    t = subdivided(np.unique(spline.t), 32)
    velocity, acceleration = spline(t, 1), spline(t, 2)
    curvature = (velocity[:, 0] * acceleration[:, 1] - velocity[:, 1] * acceleration[:, 0]) / np.hypot(*velocity.T) ** 3
    return int(np.count_nonzero(np.diff(np.sign(curvature[abs(curvature) > 1e-8]))))


def peer(points, tolerance):
    """The fewest poles, and then inflections, among the smoothing factors that keep the tolerance."""
    found = []

    def meets(s):
        (knots, coefficients, degree), parameters = splprep(points.T, s=s)
        spline = BSpline(knots, np.transpose(coefficients), degree)
        good = largest_distance(spline, points, parameters) <= tolerance
        if good:
            found.append((len(spline.c), inflections(spline)))
        return good

    # The distance does not fall steadily with s, so the search comes from above, and then looks to both sides.
    factors = len(points) * tolerance ** 2 * 2.0 ** np.arange(4, -20, -0.5)
    first = next((s for s in factors if meets(s)), 0)
    for step in (-4, -2, -1, 1, 2, 3):
        meets(first * 2 ** (step / 8))
    return min(found)


def ours(points, tolerance):
    start = time.process_time()
    fit = reparam.fit(points, tolerance=tolerance)
    seconds = time.process_time() - start
    spline = fit.curve.to_scipy()
    distance = largest_distance(spline, points, fit.parameters)
    true = distance <= fit.distance_bound * (1 + 1e-6) and fit.distance_bound <= tolerance
    return len(spline.c), inflections(spline), not true, any("crosses" in note for note in fit.notes), seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tolerance", type=float, default=1e-4)
    parser.add_argument("--every", type=int, default=1, help="take every so many files")
    parser.add_argument("--cache", type=Path, help="a JSON file that keeps SciPy's results")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", RuntimeWarning)  # Of smoothing factors that splprep cannot reach.
    cache = json.loads(arguments.cache.read_text()) if arguments.cache and arguments.cache.exists() else {}
    rows = []
    for path in sorted(arguments.folder.glob("*.dat"))[::arguments.every]:
        points, key = read(path), f"{path.name} {arguments.tolerance}"
        if key not in cache:
            cache[key] = peer(points, arguments.tolerance)
        rows.append([*cache[key], *ours(points, arguments.tolerance)])
    if arguments.cache:
        arguments.cache.write_text(json.dumps(cache))
    table = np.array(rows)
    peer_poles, peer_bends, poles, bends, misses, crossings, seconds = table.sum(0)
    print(f"| {len(table):,} files | Poles | Inflections |\n|---|---|---|")
    print(f"| `splprep` | {peer_poles:,.0f} | {peer_bends:,.0f} |\n| `fit` | {poles:,.0f} | {bends:,.0f} |")
    print(f"| Files where `fit` has more | {sum(table[:, 2] > table[:, 0])} | {sum(table[:, 3] > table[:, 1])} |")
    print(f"\n{misses:.0f} miss the tolerance or their bound, and {crossings:.0f} cross themselves. "
          f"`fit` took {seconds:.1f} s of processor time.")
    return int(misses > 0 or poles > peer_poles or bends > peer_bends)


if __name__ == "__main__":
    sys.exit(main())
