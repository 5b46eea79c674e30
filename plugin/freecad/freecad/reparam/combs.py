"""Curvature combs, from FreeCAD's own samples of an edge. They are a picture, and no figure rests on them."""

from typing import Any, Sequence

import FreeCAD

# The comb is scaled to the curvature that this share of the teeth stays below, so that one spike does not flatten it.
USUAL_SHARE = 0.95
LONGEST_TOOTH = 4  # In usual teeth. A spike is cut there, since at a cusp it has no end.
STRAIGHT = 1e-6  # Radians over the longest edge. Less is roundoff, which a comb would blow up.


def _sample(edge: Any, length: float) -> tuple[Any, Any]:
    """The point so far along an edge, and its curvature as a vector away from the centre."""
    import Part

    at = edge.getParameterByLength(length)
    try:
        return edge.valueAt(at), edge.normalAt(at) * -edge.curvatureAt(at)
    except (Part.OCCError, NotImplementedError):  # It is straight there, or it stops.
        return edge.valueAt(at), FreeCAD.Vector()


def comb_lines(edges: Sequence[Any], teeth: int, size: float) -> list[list[Any]]:
    """For each edge its teeth, and then the line through their tips. All have one scale, at which a usual long tooth
    is `size` times the longest edge."""
    lengths = [edge.Length for edge in edges]
    combs = [[_sample(edge, length * (k + 0.5) / teeth) for k in range(teeth)] for edge, length in zip(edges, lengths)]
    bends = sorted(bend.Length for comb in combs for _, bend in comb if bend.Length * max(lengths) > STRAIGHT)
    if not bends:
        return []
    usual = bends[int(USUAL_SHARE * (len(bends) - 1))]
    scale = size * max(lengths)
    lines = []
    for comb in combs:
        tips = [root + bend * (scale / max(usual, bend.Length / LONGEST_TOOTH)) for root, bend in comb]
        lines += [*([root, tip] for (root, _), tip in zip(comb, tips)), tips]
    return lines
