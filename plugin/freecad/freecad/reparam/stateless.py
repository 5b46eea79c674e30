"""The base of all proxies."""


class Stateless:
    """A proxy of which a document stores only the class."""

    def dumps(self) -> None:
        """There is nothing to save."""

    def loads(self, state: None) -> None:
        """And nothing to restore."""

    __getstate__, __setstate__ = dumps, loads  # Their names before FreeCAD 1.0.
