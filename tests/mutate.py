"""Takes each error term out of its proof in turn, and checks that a test notices. Run by tests/harden.sh.

Usage: mutate.py BUILD_FOLDER [NAME_PREFIX]...

A mutant is a changed copy of one source file, linked with the other objects of the build. The sources stay as they are.
"""
import configparser
import json
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HANG_SECONDS = 600


def mutated(source, old, new):
    """The source with its one occurrence of `old` replaced. Any white space matches any other."""
    pattern = r"\s*".join(map(re.escape, old.split()))
    text, count = re.subn(pattern, lambda _: new, source.read_text())
    if count != 1:
        raise ValueError(f"{source.name} has `{old}` {count} times")
    return text


class Builder:
    def __init__(self, folder, scratch):
        self.folder = folder
        self.scratch = scratch
        units = json.loads((folder / "compile_commands.json").read_text())
        self.commands = {Path(unit["file"]).resolve(): unit["command"] for unit in units}

    def run(self, words):
        done = subprocess.run(words, cwd=self.folder, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise ValueError(f"{words[0]} failed: {done.stdout}{done.stderr}")
        return done.stdout

    def program(self, name, source, text):
        """The test program `name`, with this text in place of a source file."""
        copy, unit, program = (self.scratch / leaf for leaf in (source.name, "mutant.o", name))
        copy.write_text(text)
        words = shlex.split(self.commands[source])
        original = words[words.index("-o") + 1]
        words[words.index("-o") + 1] = str(unit)
        words[words.index("-c") + 1] = str(copy)
        self.run(words + ["-O0", "-w"])
        link = self.run(["ninja", "-t", "commands", "-s", f"bin/{name}"])
        if original not in link:
            raise ValueError(f"{name} does not link {source.name} itself")
        self.run(["sh", "-c", link.replace(original, str(unit)).replace(f"-o bin/{name}", f"-o {program}")])
        return program


def failures(program, tests):
    """The tests that fail, up to the first. Raises ValueError if the filter names none."""
    try:
        done = subprocess.run([program, f"--gtest_filter={tests}", "--gtest_fail_fast"], capture_output=True, text=True,
                              errors="replace", timeout=HANG_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return ["a hang"]
    if "[ RUN      ]" not in done.stdout:
        raise ValueError(f"no test is called {tests}")
    if done.returncode == 0:
        return []
    return re.findall(r"\[  FAILED  \] (\w+[./]\S+)", done.stdout)[:1] or ["a crash"]


def verdict(builder, rows, name):
    """Whether the row passes, and why."""
    row = rows[name]
    source = ROOT / row["file"]
    program = row.get("program", "core_tests")
    if failures(builder.folder / "bin" / program, row["tests"]):
        return False, "its tests fail without the mutation"
    failed = failures(builder.program(program, source, mutated(source, row["from"], row["to"])), row["tests"])
    if failed:
        return True, f"caught by {failed[0]}"
    if "covered by" not in row:
        return False, "SURVIVED"
    cover = row["covered by"]
    if cover not in rows or "covered by" in rows[cover] or not row.get("because"):
        return False, "it needs a reason, and a cover that tests catch"
    return True, f"covered by {cover}"


def main(folder, *prefixes):
    rows = configparser.ConfigParser(interpolation=None, delimiters=("=",))
    rows.read_string((ROOT / "tests/mutations.ini").read_text())
    names = [name for name in rows.sections() if not prefixes or name.startswith(prefixes)]
    programs = {rows[name].get("program", "core_tests") for name in names}
    if not names:
        sys.exit("No mutation has such a name.")
    subprocess.run(["cmake", "--build", folder, "--target", *programs], check=True)
    bad = 0
    with tempfile.TemporaryDirectory() as scratch:
        builder = Builder(Path(folder).resolve(), Path(scratch))
        for name in names:
            try:
                good, text = verdict(builder, rows, name)
            except ValueError as error:
                good, text = False, str(error)
            bad += not good
            print(f"{'ok  ' if good else 'FAIL'} {name}: {text}", flush=True)
    print(f"{len(names)} mutations, of which {bad} went unnoticed or could not be made.")
    return int(bad > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
