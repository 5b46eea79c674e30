#!/usr/bin/python3
"""Takes each model of a folder along each route, tries on its bodies what users do next, and prints a Markdown table.

Below the table it names each body that got worse than it came. checker/steps.cpp says what the steps are. All of them
take about 20 minutes of one core for a route through the public models. It exits with 1 if a program failed.
"""

import argparse
import csv
import hashlib
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

BIN = Path(__file__).resolve().parents[2] / "build/bin"
SUFFIXES = (".stp", ".step", ".igs", ".iges", ".brep")
STEPS = ("check", "cuts", "fillets", "hollow", "mesh")
TOLERANCE = "1e-4"  # For OCCT's remedy, in mm: the default of reparam, which runs without options.
Body = dict[str, Any]  # A row of reparam_steps.


class Route(NamedTuple):
    title: str
    command: str = ""
    to_brep: bool = False
    flags: tuple[str, ...] = ()


ROUTES = {
    "original": Route("As they come"),
    "clean-edit": Route("`clean`, editing the file", "clean"),
    "clean-brep": Route("`clean`, to BREP", "clean", True),
    "heal-edit": Route("`heal`, editing the file", "heal", flags=("--no-verdict",)),
    "heal-brep": Route("`heal`, to BREP", "heal", True, ("--no-verdict",)),
    "analytic": Route("`heal --analytic`, in the model's own format", "heal", flags=("--no-verdict", "--analytic")),
    "occt": Route("OCCT: splitting at C0 knots, then `ShapeFix_Shape`", "healer", True),
}
# For each column of the table: its step, and the column of reparam_steps that it sums.
COLUMNS = {"Valid": ("valid", "valid"), "Pass": ("check", "check"), "Edges off a face": ("check", "off_surface"),
           "Cuts": ("cuts", "cuts"), "Fillets": ("fillets", "fillets"), "Hollowed": ("hollow", "hollow"),
           "Meshed": ("mesh", "mesh")}


def run(*words: str | Path) -> str:
    return subprocess.run(words, check=True, capture_output=True, text=True, errors="replace").stdout


def converted(model: Path, route: Route, folder: Path, options: argparse.Namespace) -> Path:
    if not route.command:
        return model
    output = folder / (model.name + ".brep" if route.to_brep else model.name)
    output.unlink(missing_ok=True)
    if route.command == "healer":
        run(options.healer_program, TOLERANCE, model, output)
    else:
        run(options.program, route.command, model, "-o", output, "--threads", "1", *route.flags)
    return output


def bodies_of(file: Path, options: argparse.Namespace) -> list[Body]:
    """The rows are kept under a hash of the file's content, so those of another build's output are never used."""
    steps = ",".join(["valid", *options.only])
    kept = options.keep / "rows" / f"{hashlib.sha256(file.read_bytes()).hexdigest()}-{steps}.tsv"
    if not kept.exists():
        table = run(options.steps_program, "--only", steps, file)
        with tempfile.NamedTemporaryFile("w", dir=kept.parent, delete=False) as whole:
            whole.writelines(line + "\n" for line in table.splitlines() if "\t" in line)  # OCCT may print too.
        os.replace(whole.name, kept)
    return [{key: value if key in ("model", "kind") else int(value) for key, value in row.items()}
            for row in csv.DictReader(kept.read_text().splitlines(), delimiter="\t")]


def measured(name: str, models: list[Path], options: argparse.Namespace) -> dict[str, list[Body] | str]:
    """For each model on a route, its bodies, or why there are none."""
    folder = options.keep / name
    folder.mkdir(exist_ok=True)

    def attempt(model: Path) -> list[Body] | str:
        print(name, model.name, file=sys.stderr)
        try:
            return bodies_of(converted(model, ROUTES[name], folder, options), options)
        except subprocess.CalledProcessError as error:
            return f"{Path(error.cmd[0]).name} exits with {error.returncode}: {' '.join(error.stderr.split())}"

    with ThreadPoolExecutor(options.jobs) as pool:
        return dict(zip((model.name for model in models), pool.map(attempt, models)))


def cell(bodies: list[Body], column: str) -> str:
    """The sum, and the number of tries where that is not the number of bodies. A -1 counts as none."""
    total = sum(max(body[column], 0) for body in bodies)
    tries = {"cuts": 3 * len(bodies), "fillets": sum(body["edges"] for body in bodies),
             "hollow": sum(body["hollow"] >= 0 for body in bodies)}
    return f"{total:,} of {tries[column]:,}" if column in tries else f"{total:,}"


def losses(old: list[Body], new: list[Body], columns: dict[str, str]) -> str:
    """What is worse about these bodies, taken together."""
    found = []
    for title, column in columns.items():
        was, now = (sum(max(body[column], 0) for body in bodies) for bodies in (old, new))
        # A check that gave no answer counted no edges.
        if (now > was and all(body["check"] >= 0 for body in old)) if column == "off_surface" else now < was:
            found.append(f"{title.lower()} from {was} to {now}")
    return ", ".join(found)


def worse_bodies(old: list[Body], new: list[Body], columns: dict[str, str]) -> list[str]:
    """Bodies pair by their order. Where splitting has made other bodies of them, only their sums compare."""
    pairs = []
    for solid, group in (True, "solids"), (False, "shells and faces"):
        was, now = ([body for body in bodies if (body["kind"] == "solid") == solid] for bodies in (old, new))
        if [body["kind"] for body in was] == [body["kind"] for body in now]:
            pairs += [(f"{a['kind']} {a['body']}", [a], [b]) for a, b in zip(was, now)]
        else:
            pairs.append((f"its {len(was)} {group}, which are now {len(now)} and do not pair", was, now))
    return [f"{name}: {lost}" for name, was, now in pairs if (lost := losses(was, now, columns))]


def print_table(results: dict[str, dict[str, list[Body] | str]], columns: dict[str, str]) -> None:
    print("| Of | Route | Count | " + " | ".join(columns) + " |\n" + "|---" * (len(columns) + 3) + "|")
    for group, kinds in ("Solids", {"solid"}), ("All bodies", {"solid", "shell", "face"}):
        for name, models in results.items():
            bodies = [body for rows in models.values() if isinstance(rows, list) for body in rows
                      if body["kind"] in kinds]
            cells = [group, ROUTES[name].title, f"{len(bodies):,}", *(cell(bodies, c) for c in columns.values())]
            print("| " + " | ".join(cells) + " |")


def print_harm(results: dict[str, dict[str, list[Body] | str]], columns: dict[str, str]) -> None:
    for name, models in results.items():
        lines = []
        for model, bodies in models.items():
            original = results["original"][model]
            if isinstance(bodies, str):
                lines.append(f"- `{model}` is left out, as {bodies}")
            elif isinstance(original, list):
                lines += [f"- `{model}`, {line}" for line in worse_bodies(original, bodies, columns)]
        if lines:
            print(f"\n{ROUTES[name].title}:\n", *lines, sep="\n")
        elif name != "original":
            print(f"\n{ROUTES[name].title}: no body got worse.")


def parsed() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path, help="a folder of STEP, IGES and BREP models")
    parser.add_argument("--only", default=",".join(STEPS), metavar="STEPS", help="some of valid,%(default)s")
    parser.add_argument("--routes", nargs="+", choices=ROUTES, default=list(ROUTES), metavar="ROUTE",
                        help=f"some of {', '.join(ROUTES)}; the first is always taken, to compare with")
    parser.add_argument("--keep", type=Path, metavar="FOLDER",
                        help="keeps the outputs and their rows; an output that comes out the same is not tried again")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="how many models at a time")
    parser.add_argument("--program", default=BIN / "reparam", metavar="PATH")
    parser.add_argument("--steps-program", default=BIN / "reparam_steps", metavar="PATH")
    parser.add_argument("--healer-program", default=BIN / "reparam_healer", metavar="PATH")
    options = parser.parse_args()
    asked = set(options.only.split(","))
    if unknown := asked - {"valid", *STEPS}:
        parser.error(f"there is no step {min(unknown)!r}")
    options.only = [step for step in STEPS if step in asked]
    return options


def main() -> int:
    options = parsed()
    models = sorted(path for path in options.corpus.glob("*") if path.suffix.lower() in SUFFIXES)
    if not models:
        sys.exit(f"{options.corpus} holds no model")
    with tempfile.TemporaryDirectory() as scratch:
        options.keep = options.keep or Path(scratch)
        (options.keep / "rows").mkdir(parents=True, exist_ok=True)
        results = {name: measured(name, models, options) for name in ROUTES if name in ("original", *options.routes)}
    columns = {title: column for title, (step, column) in COLUMNS.items() if step in ("valid", *options.only)}
    print_table(results, columns)
    print_harm(results, columns)
    return any(isinstance(bodies, str) for route in results.values() for bodies in route.values())


if __name__ == "__main__":
    sys.exit(main())
