"""Runs a command between non-blocking ends that are slow, and copies its input and output.

usage: slow_ends.py pipe|socket|terminal COMMAND...
"""

import os
import pty
import socket
import subprocess
import sys
import threading
import time
import tty

# Long enough for the command to find its input empty, and then its output full.
DELAY_SECONDS = 0.5


def output_ends(kind):
    if kind == "pipe":
        return os.pipe()
    if kind == "socket":
        return [end.detach() for end in socket.socketpair()]
    ours, theirs = pty.openpty()
    tty.setraw(theirs)
    return ours, theirs


def feed(descriptor):
    data = sys.stdin.buffer.read()
    with open(descriptor, "wb") as pipe:
        for half in (data[: len(data) // 2], data[len(data) // 2 :]):
            time.sleep(DELAY_SECONDS / 2)
            pipe.write(half)
            pipe.flush()


their_input, our_input = os.pipe()
our_output, their_output = output_ends(sys.argv[1])
os.set_blocking(their_input, False)
os.set_blocking(their_output, False)
child = subprocess.Popen(sys.argv[2:], stdin=their_input, stdout=their_output)
os.close(their_output)
threading.Thread(target=feed, args=[our_input]).start()
time.sleep(2 * DELAY_SECONDS)
try:
    # An odd size, so that the pipe frees only parts of the command's writes.
    while chunk := os.read(our_output, 3001):
        sys.stdout.buffer.write(chunk)
        time.sleep(0.001)
except OSError:
    pass  # That is how a terminal ends.
sys.exit(child.wait())
