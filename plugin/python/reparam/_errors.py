"""The exceptions."""


class Error(ValueError):
    """Bad input or a failed operation. The message names the cause."""


class NotInstalled(Error):
    """The library, the program or an optional package is missing."""


class Cancelled(Error):
    """A progress callback asked to stop."""
