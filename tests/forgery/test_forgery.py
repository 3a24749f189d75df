"""The two checkers against a forger, and the reference checker as a program."""

import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
import reference_checker
from forger import forge

ROOT = Path(__file__).resolve().parents[2]
FALSE = ROOT / "tests" / "forgery" / "false"
STEPS = ("twins neighbourhood heavy dominant isolate renumber packing fix fix-pairs region prices branch part block "
         "few apart cap separate limited-packing limited-prices core-packing oversize odd room").split()
# With these, a checker that cuts heavy non-edges short, or gives a vertex without edges a bulk, accepts a false bound.
KNOWN_SEEDS = [38, 1408, 13939]


def test_no_forgery_passes():
    counts = Counter()
    for seed in [*range(500), *KNOWN_SEEDS]:
        forge(seed, counts)
    assert min(counts[word] for word in [*STEPS, "accepted", "rejected"]) >= 10, counts


def run_reference(*arguments):
    return subprocess.run([sys.executable, reference_checker.__file__, *arguments], cwd=ROOT / "tests" / "stored",
                          capture_output=True, text=True)


@pytest.mark.parametrize("name, options, bound", [
    ("1/unweighted", [], 21), ("1/weighted", [], 31), ("2/signed", [], 35), ("2/counted", ["--clusters", "2"], 29)])
def test_the_reference_confirms_stored_certificates(name, options, bound):
    assert run_reference(name + ".txt", name + ".certificate", *options).stdout == f"proven bound: {bound}\n"


@pytest.mark.parametrize("graph, name, options, cause", [
    ("heavy.txt", "heavy", [], "worth more than its"),
    ("lone.gr", "lone", ["--objective", "modularity", "--max-clusters", "2"], "the proof reaches 0"),
    ("pair.txt", "group", ["--vertices", FALSE / "no-source.csv", "--one-per", "src"], "of no group")])
def test_both_reject_the_false_certificates(graph, name, options, cause):
    graph, certificate = FALSE / graph, FALSE / f"{name}-false.cert"
    own = subprocess.run([os.environ["CLEDIT"], "verify", graph, "--certificate", certificate, *options],
                         capture_output=True, text=True)
    for run in (own, run_reference(graph, certificate, *options)):
        assert (run.returncode, cause in run.stdout + run.stderr) == (1, True)


def test_the_reference_refuses_what_it_cannot_judge():
    for graph, cause in (("2/hubs.txt", "too many to enumerate"), ("1/weighted.kernel", "weighted.kernel:1:")):
        run = run_reference(graph, "2/hubs.certificate")
        assert (run.returncode, cause in run.stderr) == (2, True)
