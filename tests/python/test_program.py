"""What only another process can see of the program."""

import os
import socket
import subprocess


def test_an_error_is_one_write():
    reader, writer = socket.socketpair(type=socket.SOCK_SEQPACKET)
    with reader, writer:
        subprocess.run([os.environ["CLEDIT"], "--seed", "x"], stderr=writer)
        first = reader.recv(1000)
    assert first.startswith(b"cledit: --seed takes") and first.endswith(b"--help)\n")
