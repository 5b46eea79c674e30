"""Makes the Python package self-contained, for the wheel and the FreeCAD add-on.

    reparam/_bundle/bin/reparam    the program, the only process that loads the bundled OCCT
    reparam/_bundle/lib/           the libraries, without symbolic links, which zip files do not keep
    reparam/_bundle/licenses/

Search paths are DT_RPATH, which comes before LD_LIBRARY_PATH, and which a library without a path of its own inherits
from the program. So most libraries are copied byte for byte. Those that Python loads into its own process get a hash in
their sonames, or the loader would take a host's library of the same name for them.
"""

import hashlib
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Iterable, NamedTuple

import elf
from notices import header_libraries, write_notices

ROOT = Path(__file__).resolve().parents[1]

# Left to the system, as the manylinux policy allows. One process must not hold two C++ runtimes. Debian 12's expat
# alone would raise the need from glibc 2.35 to 2.36, and Python depends on the system's anyway.
SYSTEM_LIBRARY = re.compile(r"(ld-linux.*|lib(c|m|mvec|dl|rt|pthread|resolv|util|gcc_s|stdc\+\+|expat))\.so\b")

# Some manylinux policies, by their glibc: the newest symbol versions of GCC's runtime that each promises.
POLICIES: dict[elf.Version, dict[str, elf.Version]] = {
    (2, 34): {"GLIBCXX": (3, 4, 29), "CXXABI": (1, 3, 13), "GCC": (7, 0, 0)},
    (2, 35): {"GLIBCXX": (3, 4, 30), "CXXABI": (1, 3, 13), "GCC": (12, 0, 0)},
    (2, 39): {"GLIBCXX": (3, 4, 33), "CXXABI": (1, 3, 15), "GCC": (14, 0, 0)},
}


class Bundle(NamedTuple):
    platform_tag: str
    without_notice: list[str]


def version() -> str:
    return str(re.findall(r"project\(reparam VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0])


def compile_in(build: Path) -> Path:
    """Builds what a bundle takes. CMAKE_ARGS has further options for CMake."""
    if sys.platform != "linux":
        raise SystemExit("The wheel and the add-on are for Linux. Elsewhere, build with CMake: see docs/install.md.")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    # pip builds a git URL in a new folder each time, and ccache should not mind.
    environment = {"CCACHE_BASEDIR": str(ROOT), **os.environ}
    configure = ["bash", str(ROOT / "tools/configure.sh"), str(build), *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    for words in configure, ["cmake", "--build", str(build), "--target", "reparam_cli", "reparam_c", "-j", jobs]:
        if subprocess.run(words, env=environment).returncode != 0:
            raise SystemExit("reparam did not build. On Debian, tools/setup.sh build installs what it needs; "
                             "tools/packages.txt lists that.")
    return build


def platform_tag(needs: set[tuple[str, elf.Version]], glibc_here: elf.Version) -> str:
    """The oldest manylinux that has these symbol versions. Plain linux, which promises nothing, if this system is not
    itself such a one."""
    for glibc, newest in POLICIES.items():
        if all(number <= newest.get(name, number) for name, number in needs):
            least = max([glibc, *(number[:2] for name, number in needs if name == "GLIBC")])
            if least <= glibc_here:
                return f"manylinux_{least[0]}_{least[1]}_{platform.machine()}"
    return f"linux_{platform.machine()}"


def glibc_version() -> elf.Version:
    name, number = platform.libc_ver()
    return tuple(map(int, number.split(".")[:2])) if name == "glibc" else ()


def libraries_of(file: Path) -> dict[str, Path]:
    return {name: path for name, path in elf.dependencies(file).items() if not SYSTEM_LIBRARY.match(name)}


def unique_name(soname: str, file: Path) -> str:
    return soname.replace(".so", f"-{hashlib.sha256(file.read_bytes()).hexdigest()[:8]}.so", 1)


def copy_binary(source: Path, target: Path, strip: bool) -> Path:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
    if strip:
        elf.output_of("strip", "--strip-unneeded", target)
    return target


def copy_libraries(libraries: Iterable[tuple[str, Path]], new_names: dict[str, str], folder: Path) -> None:
    for name, source in libraries:
        copy = copy_binary(source, folder / new_names.get(name, name), strip=is_ours(name))
        if elf.dynamic_entries(copy, "RPATH|RUNPATH") or new_names.keys() & elf.dynamic_entries(copy, "SONAME|NEEDED"):
            elf.relink(copy, "$ORIGIN", new_names)


def is_ours(soname: str) -> bool:
    return soname.startswith("libreparam_")


def copy_sources(source: Path, target: Path) -> None:
    shutil.copytree(source, target, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True)


def assemble(build: Path, package: Path) -> Bundle:
    """Fills the folder `package` from a finished build."""
    program, library = build / "bin/reparam", build / "lib/libreparam_c.so"
    for file in program, library:
        if not file.is_file():
            raise SystemExit(f"{file} is missing. Build that folder first: cmake --build {build}")
    shutil.rmtree(package, ignore_errors=True)
    copy_sources(build / "python/reparam", package)
    folder = package / "_bundle"

    soname, = elf.dynamic_entries(library, "SONAME")
    in_python = {soname: library, **libraries_of(library)}
    libraries = {**libraries_of(program), **in_python}
    new_names = {name: unique_name(name, path) for name, path in in_python.items()}
    copy_libraries(libraries.items(), new_names, folder / "lib")
    copy = copy_binary(program, folder / "bin/reparam", strip=True)
    elf.relink(copy, "$ORIGIN/../lib", new_names)
    copy.chmod(0o755)
    (package / "library.path").write_text(f"_bundle/lib/{new_names[soname]}\n")
    (package / "program.path").write_text("_bundle/bin/reparam\n")

    foreign = {new_names.get(name, name): path for name, path in libraries.items() if not is_ours(name)}
    needs = {need for file in [program, *libraries.values()] for need in elf.needed_versions(file)}
    return Bundle(platform_tag(needs, glibc_version()),
                  write_notices({**foreign, **header_libraries(build)}, folder / "licenses"))
