"""How a feature declares its properties, and how an object gets them. Documents store their names."""

import math
import re
from typing import Any, Callable, NamedTuple, Sequence

READ_ONLY, HIDDEN, OUTPUT = 1, 4, 8  # FreeCAD's flags of a property. Setting an output does not ask for a recompute.
UNMEASURED = math.nan  # What a report's null becomes, since a property cannot hold None.
# The program's options that a property of another name stands for.
OTHER_OPTIONS = {"--pin": "Pins", "--ruled": "Surface ruled", "--exact": "Method moebius-c1"}


class Property(NamedTuple):
    name: str
    kind: str
    default: Any  # For an enumeration, its words, with the default first.
    tip: str
    unit: str = ""  # "mm" for a length or a point, which the panel shows in the user's unit; or "%".
    applies: Callable[[Any], bool] = lambda obj: True  # The panel hides an option that has no effect.
    hidden: bool = False  # From the property editor. Scripts read it.
    older: Any = None  # Its value in a document that lacks it, if the default would change that document's shapes.


def title_of(name: str) -> str:
    """"Speed tolerance" for SpeedTolerance."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).capitalize()


def with_titles(message: str, listed: Sequence[Property]) -> str:
    """A message of the program with the titles of properties for its options. Closing advice that needs an option
    which no property has is left out."""
    titles = {"--" + title_of(entry.name).lower().replace(" ", "-"): title_of(entry.name) for entry in listed}
    titles |= OTHER_OPTIONS
    option = r"(?<![\w/-])(--[a-z][a-z-]*(?: NAME:)?)"
    clauses = re.split(r"(?=; |, and |, or )", message)
    while len(clauses) > 1 and any(found not in titles for found in re.findall(option, clauses[-1])):
        clauses.pop()
    return "".join(titles.get(word, word) for word in re.split(option, "".join(clauses)))


def add_missing(obj: Any, listed: Sequence[Property], group: str, flags: int, restored: bool) -> None:
    for entry in listed:
        kind = entry.kind if "::" in entry.kind else f"App::Property{entry.kind}"
        value = entry.older if restored and entry.older is not None else entry.default
        if entry.name in obj.PropertiesList and obj.getTypeIdOfProperty(entry.name) + "Global" == kind:
            # The first release's links were not allowed to reach into another Part or Body.
            value = getattr(obj, entry.name)
            setattr(obj, entry.name, [] if isinstance(value, list) else None)
            obj.removeProperty(entry.name)
        if entry.name not in obj.PropertiesList:
            obj.addProperty(kind, entry.name, group, entry.tip, flags)
            if value is not None:
                setattr(obj, entry.name, value)
        if entry.hidden:
            obj.setPropertyStatus(entry.name, "Hidden")


def linked_objects(obj: Any, listed: Sequence[Property]) -> list[Any]:
    """All that these properties of an object link to, each once."""
    found = []
    for entry in listed:
        if entry.kind.startswith("Link"):
            value = getattr(obj, entry.name, None)
            for link in value if isinstance(value, list) else [value]:
                target = link[0] if isinstance(link, tuple) else link
                if target is not None and target not in found:
                    found.append(target)
    return found
