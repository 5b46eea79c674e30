"""Writes and reads IGES text for the tests, with none of the product's code."""

HOOK = [(0, 0, 0), (1, 2, 0), (6, 12, 0), (40, 0, 0)]
PLANE = [128, 1, 1, 1, 1, 0, 0, 1, 0, 0, -50., -50., 50., 50., -50., -50., 50., 50., 1., 1., 1., 1.,
         -50., -50., 0., 50., -50., 0., -50., 50., 0., 50., 50., 0., -50., 50., -50., 50.]


def spline_entity(poles=HOOK, knots=(0, 0, 0, 0, 1, 1, 1, 1), weights=None, used=None, flags=None):
    """The parameters of a type 126."""
    degree = len(knots) - len(poles) - 1
    numbers = [*knots, *(weights or [1] * len(poles)), *(x for pole in poles for x in pole),
               *(used or (knots[degree], knots[len(poles)])), 0, 0, 1]
    return [126, len(poles) - 1, degree, *(flags or (1, 0, int(not weights), 0)), *map(float, numbers)]


def iges(*entities, scale=1.):
    """Entity n has the pointer 2n - 1. Each is a list of parameters, which may end in a dict of directory fields."""
    head = ["1H,,1H;,1Ht,1Ht,1Ht,1Ht,32,38,6,308,15,1Ht,%r,2,2HMM,1,1.," % scale,
            "15H20260101.000000,1.E-3,1000.,1Ha,1Ha,11,0,15H20260101.000000;"]
    directory, data = [], []
    for entity in entities:
        fields = {"view": 0, "matrix": 0, "form": 0, "use": 0, **(entity[-1] if isinstance(entity[-1], dict) else {})}
        rows = [""]
        for word in (f"{value}," for value in entity if not isinstance(value, dict)):
            rows[-1:] = [rows[-1] + word] if len(rows[-1] + word) <= 64 else [rows[-1], word]
        rows[-1] = rows[-1][:-1] + ";"
        first = entity[0], len(data) + 1, 0, 0, 0, fields["view"], fields["matrix"], 0
        data += [f"{row:64}{len(directory) + 1:8}" for row in rows]
        directory += ["%8d" * 8 % first + "0000%02d00" % fields["use"],
                      "%8d" * 5 % (entity[0], 0, 0, len(rows), fields["form"])]
    sections = {"S": [""], "G": head, "D": directory, "P": data}
    sections["T"] = ["".join(f"{letter}{len(lines):7}" for letter, lines in sections.items())]
    return "".join(f"{line:72}{letter}{number:7}\n" for letter, lines in sections.items()
                   for number, line in enumerate(lines, 1)).encode()


def parameters(content, pointer):
    lines = content.decode("latin-1").splitlines()
    text = "".join(line[:64] for line in lines if line[72] == "P" and int(line[64:72]) == pointer)
    return [word.strip() for word in text.split(";")[0].split(",")]


def spline(content, pointer):
    """A type 126 as an entry of curve JSON."""
    numbers = list(map(float, parameters(content, pointer)))
    count, degree = int(numbers[1]) + 1, int(numbers[2])
    weights = 8 + count + degree
    poles = weights + count
    return {"degree": degree, "knots": numbers[7:weights], "weights": numbers[weights:poles],
            "poles": [numbers[k:k + 3] for k in range(poles, poles + 3 * count, 3)]}
