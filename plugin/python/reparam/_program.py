"""Runs the reparam program. Options are its own, as keywords; a report is its JSON report."""

import json
import numbers
import os
import queue
import subprocess
import threading
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any, Callable, Mapping, Optional, Sequence, Union

from ._errors import Cancelled, Error, NotInstalled
from ._locations import environment_for, locate
from ._native import text_of

Report = dict[str, Any]
File = Union[str, "os.PathLike[str]"]
# Called about ten times a second with the share that is done, or None while that is unknown. True stops the work.
Progress = Optional[Callable[[Optional[float]], Optional[bool]]]

POLL_SECONDS = 0.1  # Often enough for a window that draws itself in the callback to feel alive.
EXIT_MISSED = 3  # With strict=True. The program then has no message.


def _mentions(value: object) -> list[object]:
    """A list of points or of texts repeats its option. A list of numbers is one value."""
    if isinstance(value, list) and not any(isinstance(each, numbers.Number) for each in value):
        return value
    return [value]


def _flags(options: Mapping[str, object]) -> list[str]:
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            for each in _mentions(value):
                words.append(f"{flag}={os.fspath(each) if isinstance(each, os.PathLike) else text_of(each, name)}")
    return words


def _follow(stream: IO[str], progress: Progress) -> list[str]:
    """The program's messages, until it ends."""
    lines: "queue.Queue[str]" = queue.Queue()

    def read() -> None:
        with stream:
            for line in stream:
                lines.put(line)
        lines.put("")

    threading.Thread(target=read, daemon=True).start()
    messages: list[str] = []
    share = None
    while True:
        try:
            line = lines.get(timeout=POLL_SECONDS)
        except queue.Empty:
            line = "\n"
        if not line:
            return messages
        if line.startswith("progress "):
            share = int(line.split()[1]) / 100
        elif line.strip() and not line.startswith("reparam: warning: "):
            messages.append(line.strip().removeprefix("reparam: error: ").removeprefix("reparam: usage: "))
        if progress is not None and progress(share):
            raise Cancelled("The work was cancelled.")


def run(command: str, inputs: Sequence[File], options: Mapping[str, object], progress: Progress) -> Report:
    program = locate("program", "reparam")
    with TemporaryDirectory(prefix="reparam-") as folder:
        report = Path(folder, "report.json")
        flags = _flags({**options, "json": report, "progress": command in ("clean", "heal", "inspect")})
        try:
            process = subprocess.Popen(
                [program, command, *(str(Path(file).absolute()) for file in inputs), *flags],
                env=environment_for(program), stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE, encoding="utf-8", errors="replace")
        except OSError as error:
            raise NotInstalled(f"The program {program} cannot be started ({error.strerror}). Install reparam, or set "
                               "REPARAM_PROGRAM to its path.") from error
        try:
            assert process.stderr is not None
            messages = _follow(process.stderr, progress)
        except BaseException:
            process.terminate()
            raise
        finally:
            process.wait()
        code = process.returncode
        if code != 0:
            missed = "a target was missed" if code == EXIT_MISSED else f"reparam ended with {code}"
            raise Error("\n".join(messages).replace(" (see --help)", "") or missed)
        return dict(json.loads(report.read_bytes()))


def clean_file(source: File, target: File, progress: Progress = None, **options: object) -> Report:
    """`reparam clean`, for STEP, IGES, BREP and curve JSON."""
    return run("clean", [source], {**options, "output": Path(target)}, progress)


def heal_file(source: File, target: File, progress: Progress = None, **options: object) -> Report:
    """`reparam heal`, for STEP, IGES and BREP."""
    return run("heal", [source], {**options, "output": Path(target)}, progress)


def inspect_file(source: File, progress: Progress = None, **options: object) -> Report:
    """`reparam inspect`."""
    return run("inspect", [source], options, progress)
