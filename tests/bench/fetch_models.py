#!/usr/bin/env python3
"""Fetches the public models that docs/models.md lists, with git, into FOLDER/corpus and FOLDER/networks."""

import argparse
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

PAGE = Path(__file__).resolve().parents[2] / "docs/models.md"


class Model(NamedTuple):
    file: str
    repository: str
    commit: str
    path: str


def listed(page: Path) -> list[Model]:
    """From the rows of its tables."""
    row = r"^\| `(\w+/[^`/]+)` \| ([\w./-]+) \| `([0-9a-f]{40})` \| `([^`]+)` \|"
    return [Model(*cells) for cells in re.findall(row, page.read_text("utf-8"), re.M)]


def content_of(model: Model, source: str, clones: Path) -> bytes:
    """Fetches one commit without its files, and then this one alone. Git checks both against their hashes."""
    clone = clones / model.repository

    def git(*words: str) -> bytes:
        return subprocess.run(["git", "-C", clone, *words], check=True, capture_output=True).stdout

    if not clone.exists():
        clone.mkdir(parents=True)
        git("init", "--bare")
        git("remote", "add", "origin", source + model.repository)
    git("fetch", "--depth=1", "--filter=blob:none", "origin", model.commit)
    return git("cat-file", "blob", f"{model.commit}:{model.path}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--source", default="https://github.com/", help="what comes before OWNER/NAME [%(default)s]")
    parser.add_argument("--list", type=Path, default=PAGE, help="another page with such tables")
    arguments = parser.parse_args()
    models = listed(arguments.list)
    failures = 0
    with TemporaryDirectory() as clones:
        for model in models:
            target = arguments.folder / model.file
            if target.exists():
                continue
            try:
                content = content_of(model, arguments.source, Path(clones))
            except subprocess.CalledProcessError as error:
                print(f"{model.file}: {error.stderr.decode(errors='replace').strip()}", file=sys.stderr)
                failures += 1
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            partial = arguments.folder / "partial"  # A second run would take half a file for a whole one.
            partial.write_bytes(content)
            partial.replace(target)
    print(f"{len(models) - failures} of {len(models)} files are in {arguments.folder}")
    return 1 if failures or not models else 0


if __name__ == "__main__":
    sys.exit(main())
