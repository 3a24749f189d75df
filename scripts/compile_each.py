#!/usr/bin/env python3
"""Compiles what a CMake build folder would compile, with another compiler, and fails on any complaint.

With --alone it only checks the syntax, and also checks each header that no source file includes first. That finds a
missing #include, if the build folder has CLEDIT_UNITY off. Otherwise it makes the objects that the build would.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Unit:
    source: Path
    flags: list[str]
    folder: Path
    output: str


def units_of(build: Path) -> list[Unit]:
    """The project's own files, without those of nanobind."""
    units = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        *flags, _, output, _, source = shlex.split(entry["command"])[1:]  # It ends in "-o OUTPUT -c SOURCE".
        if "nanobind-static" not in output:
            units.append(Unit(Path(source).resolve(), flags, Path(entry["directory"]), output))
    return units


def header_units(units: list[Unit], stubs: Path) -> list[Unit]:
    """A source file of one line for each header, with the flags of the nearest real source file."""
    first_includes = {found[1] for unit in units if (found := re.search(r"#include .(.*).", unit.source.read_text()))}
    folders = {unit.source.relative_to(ROOT).parts[0] for unit in units}
    stubs.mkdir(exist_ok=True)
    headers = []
    for header in sorted(path for folder in folders for path in (ROOT / folder).rglob("*.hpp")):
        name = str(header.relative_to(ROOT))
        if name not in first_includes:
            stub = stubs / (name.replace("/", "-") + ".cpp")
            stub.write_text(f'#include "{name}"\n')
            nearest = max(units, key=lambda unit: (len(os.path.commonpath([unit.source, header])), len(unit.flags)))
            headers.append(replace(nearest, source=stub, output=f"{stub}.o"))
    return headers


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--compiler", type=shlex.split, default=[], help="a command, with any flags of its own")
    parser.add_argument("--alone", action="store_true")
    parser.add_argument("--without", nargs="+", default=[], metavar="FOLDER", help="leave these top folders out")
    parser.add_argument("--list", action="store_true", help="only print the names of the files")
    arguments = parser.parse_args()
    units = [unit for unit in units_of(arguments.build)
             if not any(unit.source.is_relative_to(ROOT / folder) for folder in arguments.without)]
    if arguments.list:
        print(*(unit.source for unit in units), sep="\n")
        return 0
    if arguments.alone:
        units += header_units(units, arguments.build.resolve() / "headers")

    def fails(unit: Unit) -> bool:
        # The list of included files lets ccache do without preprocessing.
        goal = ["-fsyntax-only", "-MD", "-MF", f"{unit.output}.d"] if arguments.alone else ["-c", "-o", unit.output]
        (unit.folder / unit.output).parent.mkdir(parents=True, exist_ok=True)
        done = subprocess.run([*arguments.compiler, *unit.flags, *goal, unit.source], cwd=unit.folder, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        print(done.stdout, end="", flush=True)
        return done.returncode != 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = sum(pool.map(fails, units))
    print(f"{len(units) - failures} of {len(units)} files compile")
    return 1 if failures or not units else 0


if __name__ == "__main__":
    sys.exit(main())
