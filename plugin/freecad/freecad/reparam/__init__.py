"""The Reparam workbench. These functions add its features to a document, with or without the GUI."""

from .inspection import make_inspection
from .matching import make_match
from .reparametrize import make_reparametrize

__all__ = ["make_inspection", "make_match", "make_reparametrize"]
