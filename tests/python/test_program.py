"""What only another process can see of the program."""

import os
import socket
import subprocess
from pathlib import Path

import cledit


def test_an_error_is_one_write():
    reader, writer = socket.socketpair(type=socket.SOCK_SEQPACKET)
    with reader, writer:
        subprocess.run([os.environ["CLEDIT"], "--seed", "x"], stderr=writer)
        first = reader.recv(1000)
    assert first.startswith(b"cledit: --seed takes") and first.endswith(b"--help)\n")


def test_all_state_one_version():
    said = subprocess.run([os.environ["CLEDIT"], "--version"], capture_output=True, text=True).stdout
    assert said == f"cledit {cledit.__version__}\n"
    assert f"\nversion: {cledit.__version__}\n" in (Path(__file__).parents[2] / "CITATION.cff").read_text()
