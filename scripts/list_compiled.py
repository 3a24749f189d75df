#!/usr/bin/env python3
"""Lists the project's files that a build folder compiles, or with --commands, a command that checks the syntax of each.

    list_compiled.py BUILD [--commands]
"""

import json
import sys
from pathlib import Path

for entry in json.loads((Path(sys.argv[1]) / "compile_commands.json").read_text()):
    if "nanobind-static" not in entry["command"]:
        print(entry["command"] + " -fsyntax-only" if "--commands" in sys.argv else entry["file"])
