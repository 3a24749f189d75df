#!/usr/bin/env python3
"""Runs the examples of a page of the manual in the current folder, and fails if one prints something else.

Lines that start with ">>>" are Python, and those of a console block that start with "$" are for the shell. In what they
print, "..." stands for anything.
"""

import doctest
import re
import subprocess
import sys
from pathlib import Path

FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def shell(command: str) -> None:
    done = subprocess.run(command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    print(done.stdout, end=f"exit status {done.returncode}\n" if done.returncode else "")


def as_doctest(page: str) -> str:
    page = re.sub(r"^\$ ((?:.*\\\n)*.*)", lambda command: f">>> shell({command[1]!r})", page, flags=re.MULTILINE)
    return re.sub(r"^```.*", "", page, flags=re.MULTILINE)


def main(page: str) -> int:
    examples = doctest.DocTestParser().get_doctest(as_doctest(Path(page).read_text()), {"shell": shell}, page, page, 0)
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(examples)
    print(f"{page}: {outcome.attempted - outcome.failed} of {outcome.attempted} examples hold")
    return 1 if outcome.failed or not outcome.attempted else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
