"""Builds the wheel. REPARAM_BUILD may name a finished build folder to take it from."""

import os
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

sys.path.insert(0, str(Path(__file__).resolve().with_name("packaging")))
import bundle  # noqa: E402

BUILD = "build-bundle"  # Not setuptools' usual build/, which is CMake's here.


class BinaryDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class BuildBundle(build_ext):  # type: ignore[misc]
    def run(self) -> None:
        if self.editable_mode:
            raise SystemExit("reparam has no editable install. Build it with CMake, and set PYTHONPATH=build/python.")
        build = Path(os.environ.get("REPARAM_BUILD") or bundle.compile_in(bundle.ROOT / BUILD))
        self.made = bundle.assemble(build, Path(self.build_lib, "reparam"))
        if self.made.without_notice:
            self.warn(f"Do not pass this wheel on: it has no licence notice for {', '.join(self.made.without_notice)}.")


class Wheel(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        """The library is loaded through ctypes, so any Python will do."""
        made = getattr(self.get_finalized_command("build_ext"), "made", None)
        return "py3", "none", made.platform_tag if made else super().get_tag()[2]


setup(version=bundle.version(), distclass=BinaryDistribution, cmdclass={"build_ext": BuildBundle, "bdist_wheel": Wheel},
      options={"build": {"build_base": f"{BUILD}/wheel"}})
