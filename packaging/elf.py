"""Reads and edits what a Linux program or library asks of the dynamic loader, with binutils and patchelf."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Mapping

Version = tuple[int, ...]


def output_of(*words: object) -> str:
    """Runs a tool, and stops with its message if it fails."""
    if shutil.which(str(words[0])) is None:
        raise SystemExit(f"{words[0]} is needed. On Debian, tools/setup.sh build installs it.")
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, env={**os.environ, "LC_ALL": "C"})
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, words))} failed: {done.stderr or done.stdout}")
    return done.stdout


def dynamic_entries(file: Path, tag: str) -> list[str]:
    """The values of a tag such as NEEDED, which may be a regular expression."""
    return re.findall(rf"^  (?:{tag}) +(.*)", output_of("objdump", "--private-headers", file), re.M)


def dependencies(file: Path) -> dict[str, Path]:
    """The libraries that it loads, also through others, by their sonames."""
    listing = output_of("ldd", file)
    missing = re.findall(r"(\S+) => not found", listing)
    if missing:
        raise SystemExit(f"{file} needs {', '.join(missing)}, which the loader does not find.")
    return {name: Path(path) for name, path in re.findall(r"^\s*([^\s/]+) => (.+) \(0x", listing, re.M)}


def needed_versions(file: Path) -> set[tuple[str, Version]]:
    """Such as ("GLIBC", (2, 35))."""
    needs = output_of("objdump", "--private-headers", file).partition("Version References:")[2]
    needs = needs.replace("GLIBC_ABI_DT_RELR", "GLIBC_2.36")  # The release that brought it.
    return {(name, tuple(map(int, number.split("."))))
            for name, number in re.findall(r" ([A-Z]+)_(\d[\d.]*)$", needs, re.M)}


def relink(file: Path, search_path: str, new_names: Mapping[str, str]) -> None:
    """Has it find its libraries in `search_path`, some of them under new sonames."""
    for name in dynamic_entries(file, "SONAME"):
        if name in new_names:
            output_of("patchelf", "--set-soname", new_names[name], file)
    for name in dynamic_entries(file, "NEEDED"):
        if name in new_names:
            output_of("patchelf", "--replace-needed", name, new_names[name], file)
    output_of("patchelf", "--remove-rpath", file)
    output_of("patchelf", "--force-rpath", "--set-rpath", search_path, file)
