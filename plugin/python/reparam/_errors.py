"""The exceptions."""

from typing import Any, Optional

# A message as data, as in the JSON report: its "code", "wording", "text" and "figures".
Diagnostic = dict[str, Any]


class Error(ValueError):
    """Bad input or a failed operation. The message names the cause."""

    def __init__(self, message: str = "", diagnostic: Optional[Diagnostic] = None, advice: str = "") -> None:
        super().__init__(message)
        self.diagnostic = diagnostic or {"role": "error", "code": "error", "wording": "{text}", "text": message,
                                         "figures": [{"name": "text", "kind": "text", "text": message}]}
        self.advice = advice  # The program's options that would mend it. The message has this after the cause.


class NotInstalled(Error):
    """The library, the program or an optional package is missing."""


class Cancelled(Error):
    """A progress callback asked to stop."""
