"""The feature Reparametrize: a copy of a shape whose splines have even speed, or follow a speed law."""

from typing import Any, Sequence

from .backend import reparam
from .feature import CERTIFICATE, EXACT_METHODS, FORM, Feature, Property, add_feature
from .feature import certify, form_options, put_shape, shape_of
from .progress import progress_dialog


class Reparametrize(Feature):
    icon = "reparametrize"
    inputs = (
        Property("Source", "LinkSub", None, "An object, or some of its edges or faces"),
        Property("Law", "Enumeration", ["arc-length", "smooth", "constant-acceleration"],
                 "Even speed; or for edges and wires, a smooth start and stop or a start from rest"),
        Property("Method", "Enumeration", ["smooth", "hermite", "schoenberg", "quasi", *EXACT_METHODS],
                 "The first four refit, and the others keep the shape exactly"),
        *FORM,
        Property("Domain", "Enumeration", ["length", "unit", "keep"], "The parameter range of a changed curve"),
        Property("Simplify", "Bool", False, "Also shrink curves whose speed is already good"),
        Property("KeepTolerances", "Bool", False, "Let no edge's tolerance grow"),
        Property("Force", "Bool", False, "Use the whole tolerance, also where that makes an exact edge inexact"),
    )
    outputs = CERTIFICATE

    def compute(self, obj: Any) -> None:
        import Part

        shape = shape_of(*(obj.Source or [None]))
        with progress_dialog(f"Reparametrizing {obj.Source[0].Label}") as progress:
            if obj.Law == "arc-length":
                shape, report = reparam().clean_shape(shape, progress, domain=obj.Domain, simplify=obj.Simplify,
                                                      keep_tolerances=obj.KeepTolerances, force=obj.Force,
                                                      **form_options(obj))
            elif shape.Faces:
                raise ValueError("A speed law is for edges and wires. Pick those, or set Law to arc-length.")
            else:
                edges, report = reparam().retime_shape(shape, obj.Law, progress, **form_options(obj))
                shape = edges[0] if len(edges) == 1 else Part.makeCompound(edges)
        put_shape(obj, shape)
        certify(obj, report)

    def sources(self, obj: Any) -> list[Any]:
        return [obj.Source[0]] if obj.Source and not obj.Source[1] else []


def make_reparametrize(source: Any, parts: Sequence[str] = (), **properties: Any) -> Any:
    """Adds the feature for an object, or for its `parts`, such as ["Edge3"]. The document's recompute fills it."""
    return add_feature(Reparametrize, "Reparametrize", source, {"Source": (source, list(parts)), **properties})
