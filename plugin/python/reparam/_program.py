"""Runs the reparam program. Options are its own, as keywords; a report is its JSON report."""

import json
import numbers
import os
import queue
import subprocess
import threading
from pathlib import Path
from tempfile import TemporaryFile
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
            message = line.strip().removeprefix("reparam: error: ")
            messages.append(message.removeprefix("reparam: usage: ").removesuffix(" (see --help)"))
        if progress is not None and progress(share):
            raise Cancelled("The work was cancelled.")


def _without(prefix: str, found: Any) -> Any:
    """A part of a report, with a folder left out of the names of files."""
    if isinstance(found, dict):
        return {key: _without(prefix, value) for key, value in found.items()}
    if isinstance(found, list):
        return [_without(prefix, item) for item in found]
    return found.replace(prefix, "") if isinstance(found, str) else found


def _failure(code: int, output: bytes, messages: Sequence[str], scratch: str) -> Error:
    if code == EXIT_MISSED:
        return Error("a target was missed")
    try:
        report = json.loads(output)
    except ValueError:  # The program has not understood its options, or has crashed.
        report = {}
    failed = [entry for entry in [report, *report.get("files", [])] if "error" in entry]
    if not failed:
        return Error("\n".join(messages) or f"reparam ended with {code}")
    failed = _without(scratch + os.sep, failed) if scratch else failed
    lines = ["; ".join(filter(None, [entry["error"], entry["advice"]])) for entry in failed]
    return Error("\n".join(lines), failed[0]["diagnostics"][0], failed[0]["advice"])


def run(command: str, inputs: Sequence[File], options: Mapping[str, object], progress: Progress,
        scratch: str = "") -> Report:
    """An error names the files in the folder `scratch` without it."""
    program = locate("program", "reparam")
    flags = _flags({**options, "json": "-", "progress": command in ("clean", "heal", "inspect")})
    with TemporaryFile(prefix="reparam-") as report:
        try:
            process = subprocess.Popen(
                [program, command, *(str(Path(file).absolute()) for file in inputs), *flags],
                env=environment_for(program), stdin=subprocess.DEVNULL, stdout=report,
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
        report.seek(0)
        if process.returncode != 0:
            raise _failure(process.returncode, report.read(), messages, scratch)
        return dict(json.load(report))


def clean_file(source: File, target: File, progress: Progress = None, **options: object) -> Report:
    """`reparam clean`, for STEP, IGES, BREP and curve JSON."""
    return run("clean", [source], {**options, "output": Path(target)}, progress)


def heal_file(source: File, target: File, progress: Progress = None, **options: object) -> Report:
    """`reparam heal`, for STEP, IGES and BREP."""
    return run("heal", [source], {**options, "output": Path(target)}, progress)


def inspect_file(source: File, progress: Progress = None, **options: object) -> Report:
    """`reparam inspect`."""
    return run("inspect", [source], options, progress)
