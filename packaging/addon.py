#!/usr/bin/env python3
"""Makes the FreeCAD add-on: a zip file with the workbench, the Python package, the program and their libraries."""

import argparse
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import bundle

NAME = "Reparam"  # As in package.xml. The Addon Manager knows an add-on by the name of its folder.


def make_archive(build: Path, output: Path) -> str:
    with TemporaryDirectory() as scratch:
        addon = Path(scratch, NAME)
        # FreeCAD puts the add-on's folder on Python's path, so macros can import reparam too.
        made = bundle.assemble(build, addon / "reparam")
        if made.without_notice:
            raise SystemExit(f"No licence notice was found for {', '.join(made.without_notice)}. "
                             "Make the add-on on Debian or Ubuntu, from their packages.")
        bundle.copy_sources(build / "Mod" / NAME, addon)
        (addon / "freecad/reparam/python.path").write_text("../..\n")
        name = output.resolve() / f"{NAME}-{bundle.version()}-{made.platform_tag}"
        return shutil.make_archive(str(name), "zip", scratch, NAME)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, help="a finished build folder; without it, build-bundle/ is built")
    parser.add_argument("-o", "--output", type=Path, default=Path("dist"), help="the folder for the archive [dist]")
    arguments = parser.parse_args()
    print(make_archive(arguments.build or bundle.compile_in(bundle.ROOT / "build-bundle"), arguments.output))


if __name__ == "__main__":
    main()
