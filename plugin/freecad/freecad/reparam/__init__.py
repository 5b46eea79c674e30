"""The Reparam workbench. These functions add its features to a document, with or without the GUI."""

from .fitting import make_fit
from .healing import make_heal
from .inspection import make_inspection
from .matching import make_match
from .reparametrize import make_reparametrize

__all__ = ["make_fit", "make_heal", "make_inspection", "make_match", "make_reparametrize"]
