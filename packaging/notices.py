"""Collects the licence notices of the libraries in a bundle, from the Debian packages that they came in."""

import re
import shutil
import subprocess
from pathlib import Path
from typing import Mapping, Optional

from elf import output_of

# Libraries of headers, which are compiled into ours: the variable of CMake's cache that says where each was found.
HEADER_LIBRARIES = {
    "Boost": "Boost_DIR", "CLI11": "CLI11_DIR", "Eigen": "Eigen3_DIR", "JSON for Modern C++": "nlohmann_json_DIR",
    "UTF8-CPP": "UTF8CPP_INCLUDE_DIR",
}
COMMON_LICENCES = Path("/usr/share/common-licenses")
PREFACE = """The libraries of other projects in this bundle

Each line has a library, the file with its notice, and the distribution's source package that it was built from.
`apt-get source PACKAGE=VERSION` gets that source. The licences that the notices cite by path are in common-licenses/.
The shared libraries in ../lib may be replaced by other builds.

"""


def header_libraries(build: Path) -> dict[str, Path]:
    cache = dict(re.findall(r"^(\w+):PATH=(.*)$", (build / "CMakeCache.txt").read_text(), re.M))
    return {name: Path(cache[variable]) for name, variable in HEADER_LIBRARIES.items()}


def owners_of(libraries: Mapping[str, Path]) -> dict[str, Optional[str]]:
    """The package that installed each. dpkg may know a file by its path from before /lib became a link to /usr/lib."""
    paths = {name: str(path.resolve()).removeprefix("/usr") for name, path in sorted(libraries.items())}
    listing = ""
    if shutil.which("dpkg-query"):
        words = [start + path for path in paths.values() for start in ("", "/usr")]
        listing = subprocess.run(["dpkg-query", "--search", *words], capture_output=True, text=True).stdout
    owners = {path: package for package, path in re.findall(r"^([^\s,]+): (?:/usr)?(/.*)", listing, re.M)}
    return {name: owners.get(path) for name, path in paths.items()}


def copy_notice(package: str, folder: Path) -> Optional[str]:
    """With the licences that it cites. Returns the end of its line in the index."""
    fields = "${Package} ${source:Package} ${source:Version}"
    name, source, version = output_of("dpkg-query", "--show", f"--showformat={fields}", package).split()
    notice = Path("/usr/share/doc", name, "copyright")
    if not notice.is_file():
        return None
    shutil.copyfile(notice, folder / f"{source}.txt")
    for cited in re.findall(r"common-licenses/([\w.-]*\w)", notice.read_text(errors="replace")):
        if (COMMON_LICENCES / cited).is_file():
            shutil.copyfile(COMMON_LICENCES / cited, folder / "common-licenses" / cited)
    return f"{source}.txt\t{source}={version}"


def write_notices(libraries: Mapping[str, Path], folder: Path) -> list[str]:
    """Returns the libraries whose notice was not found."""
    (folder / "common-licenses").mkdir(parents=True)
    owners = owners_of(libraries)
    entries = {package: package and copy_notice(package, folder) for package in dict.fromkeys(owners.values())}
    lines = [f"{name}\t{entries[package] or 'no notice was found'}\n" for name, package in owners.items()]
    (folder / "README.txt").write_text(PREFACE + "".join(lines))
    return [name for name, package in owners.items() if not entries[package]]
