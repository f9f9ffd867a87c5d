#!/usr/bin/python3
"""Measures the union of the boxes in many files on a Dask cluster, and prints the result record.

Every worker must be able to run the command and to read each file under the same path.
"""

import argparse
import logging
import os
import shlex
import subprocess
import sys
from typing import Sequence

from distributed import Client, Future

# The scheduler and each worker always serve HTTP. `host` does not apply to that, and None means every interface.
LOCAL_CLUSTER = {
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "worker_dashboard_address": "127.0.0.1:0",
    "silence_logs": logging.ERROR,
}


class StepFailed(Exception):
    """Carries a step's exit status and its message."""


def run_step(command: Sequence[str], pieces: Sequence[bytes] = ()) -> bytes:
    """Runs one step of `boxvol shard`, with the pieces of the step before on its standard input."""
    step = subprocess.run(command, input=b"".join(pieces), capture_output=True)
    message = step.stderr.decode(errors="replace")
    if step.returncode != 0:
        raise StepFailed(step.returncode, message or f"boxvol ended with status {step.returncode}\n")
    sys.stderr.write(message)
    return step.stdout


def measure(client: Client, arguments: argparse.Namespace) -> bytes:
    boxvol = [*shlex.split(arguments.command), "shard"]
    reading = shlex.split(arguments.reading)
    run = [f"--run={arguments.run}", f"--of={len(arguments.files)}", *shlex.split(arguments.options)]
    shards = [[f"--shard={i + 1}", *reading, os.path.abspath(file)] for i, file in enumerate(arguments.files)]

    def submit(step: str, words: Sequence[str], pieces: Sequence[Future] = ()) -> Future:
        # Not pure: a file may have changed since another run gave the same command.
        command = [*boxvol, step, *words]
        return client.submit(run_step, command, list(pieces), retries=arguments.retries, pure=False)

    samples = [submit("sample", [*run, *shard]) for shard in shards]
    strikes = [submit("strike", ["--samples=-", *shard], samples) for shard in shards]
    result: bytes = submit("merge", [], strikes).result()
    return result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE", help="one shard each")
    parser.add_argument("--scheduler", help="such as tcp://127.0.0.1:8786; by default a local cluster is started")
    parser.add_argument("--run", required=True, help="the run's name, which is also its default seed")
    parser.add_argument("--command", default="boxvol", help="how workers start boxvol (default: %(default)s)")
    parser.add_argument("--options", default="", help="for the run, such as --options='--epsilon 0.005'")
    parser.add_argument("--reading", default="", help="for reading the files, such as --reading='--layout xywh'")
    parser.add_argument("--retries", type=int, default=2, help="for a step that fails (default: %(default)s)")
    arguments = parser.parse_args()
    try:
        with Client(arguments.scheduler) if arguments.scheduler else Client(**LOCAL_CLUSTER) as client:
            sys.stdout.buffer.write(measure(client, arguments))
    except StepFailed as failure:
        status, message = failure.args
        sys.stderr.write(message)
        return 2 if status == 2 else 1
    except OSError as error:
        print(f"boxvol: {error}; check --scheduler and --command", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
