"""The command `reparam` that pip installs. It becomes the bundled program."""

import os
import signal
import sys

from ._locations import environment_for, own


def main() -> None:
    program = own("program")  # Never by the PATH or by REPARAM_PROGRAM, which may lead back here.
    if program is None:
        sys.exit("reparam: error: the program is missing from the Python package. Install reparam again.")
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, which the program would inherit.
    try:
        os.execve(program, [program, *sys.argv[1:]], environment_for(program))
    except OSError as error:
        sys.exit(f"reparam: error: {program} cannot be started ({error.strerror})")
