"""The examples of the manual, and the pictures that its tutorials draw."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TUTORIALS = sorted(str(page.relative_to(ROOT)) for page in ROOT.glob("docs/tutorials/*.md"))


def run_page(page, folder):
    programs = [str(Path(os.environ["CLEDIT"]).parent), str(Path(sys.executable).parent), os.environ["PATH"]]
    return subprocess.run([sys.executable, ROOT / "scripts" / "run_tutorial.py", page], cwd=folder, text=True,
                          capture_output=True, env=os.environ | {"PATH": os.pathsep.join(programs)})


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", *TUTORIALS])
def test_the_examples_hold(page, tmp_path):
    for name in ("benchmarks", "scripts"):
        (tmp_path / name).symlink_to(ROOT / name)
    done = run_page(ROOT / page, tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert page not in TUTORIALS or "<svg" in (tmp_path / f"{Path(page).stem}.svg").read_text()


@pytest.mark.parametrize("text", ["No example.", ">>> 1 + 1\n3\n", "$ echo a\nb\n", "$ false\n"])
def test_a_wrong_example_fails(text, tmp_path):
    (tmp_path / "page.md").write_text(text)
    assert run_page("page.md", tmp_path).returncode == 1
