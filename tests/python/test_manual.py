"""The examples of the manual, and the pictures that its tutorials draw."""

import doctest
import inspect
import os
import subprocess
import sys
from pathlib import Path

import pytest

import cledit

ROOT = Path(__file__).resolve().parents[2]
PAGES = ["README.md", *(f"docs/{name}.md" for name in ("kernel", "output", "python", "recipes"))]
TUTORIALS = sorted(str(page.relative_to(ROOT)) for page in ROOT.glob("docs/tutorials/*.md"))


def run_page(page, folder):
    programs = [str(Path(os.environ["CLEDIT"]).parent), str(Path(sys.executable).parent), os.environ["PATH"]]
    return subprocess.run([sys.executable, ROOT / "scripts" / "run_tutorial.py", page], cwd=folder, text=True,
                          capture_output=True, env=os.environ | {"PATH": os.pathsep.join(programs)})


@pytest.mark.parametrize("page", [*PAGES, *TUTORIALS])
def test_the_examples_hold(page, tmp_path):
    for name in ("benchmarks", "docs", "scripts"):
        (tmp_path / name).symlink_to(ROOT / name)
    done = run_page(ROOT / page, tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert page not in TUTORIALS or "<svg" in (tmp_path / f"{Path(page).stem}.svg").read_text()


@pytest.mark.parametrize("text", ["No example.", ">>> 1 + 1\n3\n", "$ echo a\nb\n", "$ false\n"])
def test_a_wrong_example_fails(text, tmp_path):
    (tmp_path / "page.md").write_text(text)
    assert run_page("page.md", tmp_path).returncode == 1


@pytest.mark.parametrize("documented", [cledit.solve, cledit.ClusterEditing])
def test_a_docstring_has_an_example_and_each_default(documented):
    text = inspect.getdoc(documented)
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "docstring", None, 0))
    assert outcome.attempted > 0 and outcome.failed == 0
    for name, parameter in inspect.signature(documented).parameters.items():
        stated = "" if parameter.default in (None, parameter.empty) else repr(parameter.default).replace("'", '"')
        assert any(name in line and stated in line for line in text.splitlines()), name
