"""The feature Reparametrize: a copy of a shape whose splines have even speed, or follow a speed law."""

from typing import Any, Sequence

from .backend import reparam
from .certificate import CERTIFICATE, EXACT_METHODS, FORM, certificate_texts, certify, form_options
from .feature import SOURCE, SOURCE_COLOURS, Replacement, add_feature, put_shape, source_of
from .places import container_of, shape_of
from .progress import progress_dialog
from .properties import Property


def _is_even(obj: Any) -> bool:
    return bool(obj.Law == "arc-length")


class Reparametrize(Replacement):
    icon = "reparametrize"
    title = "Reparametrize"
    inputs = (
        SOURCE,
        Property("Law", "Enumeration", ["arc-length", "smooth", "constant-acceleration"],
                 "Even speed; or for edges and wires, a smooth start and stop or a start from rest"),
        Property("Method", "Enumeration", ["smooth", "hermite", "schoenberg", "quasi", *EXACT_METHODS],
                 "The first four refit, and the others keep the shape exactly"),
        *FORM,
        Property("Domain", "Enumeration", ["length", "unit", "keep"], "The parameter range of a changed curve",
                 applies=_is_even),
        Property("Simplify", "Bool", False, "Also shrink curves whose speed is already good", applies=_is_even),
        Property("Join", "Bool", False, "Merge each smooth stretch of free edges, or of a polyline, into one edge",
                 applies=_is_even),
        Property("KeepTolerances", "Bool", False, "Let no edge's tolerance grow", applies=_is_even),
        Property("Force", "Bool", False, "Use the whole tolerance, also where that makes an exact edge inexact",
                 applies=_is_even),
        SOURCE_COLOURS,
    )
    outputs = CERTIFICATE

    def compute(self, obj: Any) -> None:
        import Part

        source, parts = source_of(obj)
        shape = shape_of(source, parts)
        with progress_dialog(f"Reparametrizing {source.Label}") as progress:
            if _is_even(obj):
                shape, report = reparam().clean_shape(shape, progress, domain=obj.Domain, simplify=obj.Simplify,
                                                      keep_tolerances=obj.KeepTolerances, force=obj.Force,
                                                      join=obj.Join, **form_options(obj))
            elif shape.Faces:
                raise ValueError("A speed law is for edges and wires. Pick those, or set Law to arc-length.")
            else:
                edges, report = reparam().retime_shape(shape, obj.Law, progress, **form_options(obj))
                shape = edges[0] if len(edges) == 1 else Part.makeCompound(edges)
        put_shape(obj, shape, container_of(source))
        certify(obj, report)

    def figures(self, obj: Any) -> dict[str, str]:
        return certificate_texts(obj)


def make_reparametrize(source: Any, parts: Sequence[str] = (), **properties: Any) -> Any:
    """Adds the feature for an object, or for its `parts`, such as ["Edge3"]. The document's recompute fills it."""
    return add_feature(Reparametrize, "Reparametrize", [source], {"Source": (source, list(parts)), **properties})
