"""Reads STEP text for the tests, with none of the product's code."""

import re

import numpy as np

TOKEN = re.compile(rb"/\*.*?\*/|'[^']*'|[^'/;]+|/|;", re.S)
MAY_CHANGE = re.compile(rb"B_SPLINE_CURVE|BEZIER_CURVE|UNIFORM_CURVE|TRIMMED_CURVE|POINT_ON_CURVE")
MAY_APPEAR = re.compile(rb"CARTESIAN_POINT|B_SPLINE_CURVE|PCURVE|SURFACE_CURVE|DEFINITIONAL|PARAMETRIC_REPR")


def records(content):
    """The bytes of each instance by its id, and of each other statement by its position."""
    found, pending, others = {}, [], 0
    for token in TOKEN.findall(content):
        pending.append(token)
        if token == b";":
            text, pending = b"".join(pending).strip(), []
            named = re.match(rb"(?:/\*.*?\*/\s*)*#(\d+)\s*=", text, re.S)
            others += not named
            found[int(named[1]) if named else f"statement {others}"] = text[named.start(1) - 1:] if named else text
    return found


def references(record):
    return [int(number) for number in re.findall(rb"#(\d+)", re.sub(rb"'[^']*'", b"", record))[1:]]


def gains_pcurves(old, new, after):
    """Whether an edge now reaches its old curve through a surface curve, or a surface curve lists other items."""
    if not re.search(rb"EDGE_CURVE|SURFACE_CURVE|INTERSECTION_CURVE", old):
        return False
    was, now = references(old), references(new)
    if b"EDGE_CURVE" in old:
        same = was[:2] == now[:2] and references(after[now[2]])[0] == was[2]
    else:
        same = was[0] == now[0]
    return same and re.sub(rb"[#\d,\s]", b"", old) == re.sub(rb"[#\d,\s]", b"", new)


def stray_changes(before, after):
    """The records that differ although they are no spline, dependent or point of one."""
    old, new = records(before), records(after)
    used = {number for key, record in new.items() if isinstance(key, int) for number in references(record)}
    pcurves = {number for record in old.values() if b"DEFINITIONAL_REPRESENTATION" in record
               for number in references(record)[:-1]}
    stray = []
    for key in old.keys() | new.keys():
        if key not in new:
            part = re.search(rb"CARTESIAN_POINT|VECTOR|DIRECTION|AXIS2_PLACEMENT_2D|PCURVE|DEFINITIONAL", old[key])
            fine = (part or key in pcurves) and key not in used
        elif key not in old:
            fine = MAY_APPEAR.search(new[key]) and key in used
        else:
            fine = old[key] == new[key] or MAY_CHANGE.search(old[key]) or key in pcurves
            fine = fine or gains_pcurves(old[key], new[key], new)
        if not fine:
            stray.append((key, old.get(key), new.get(key)))
    return stray


def spline(content, number):
    """A B-spline record as an entry of curve JSON."""
    found = records(content)
    text = re.sub(rb"'[^']*'|\s", b"", found[number])
    lists = [[float(x) for x in group.split(b",")] for group in re.findall(rb"\(([-+\d.E,]+)\)", text)]
    poles = [[float(x) for x in re.findall(rb"\(([-+\d.E,\s]+)\)", found[k])[-1].split(b",")] for k in references(text)]
    knots = np.repeat(lists[1], np.array(lists[0], int)).tolist()
    entry = {"degree": len(knots) - len(poles) - 1, "knots": knots, "poles": poles}
    return {**entry, "weights": lists[2]} if len(lists) > 2 else entry
