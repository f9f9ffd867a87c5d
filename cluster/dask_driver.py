#!/usr/bin/python3
"""Measures the union of the boxes in many files on a Dask cluster, and prints the result record.

With --group-by it prints one for each group, in the order that one machine would.

Every worker must be able to run the command and to read each file under the same path.
"""

import argparse
import heapq
import json
import logging
import math
import operator
import os
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Iterator, Optional, Sequence

from distributed import Client, Future, KilledWorker, LocalCluster

# The scheduler and each worker always serve HTTP. `host` does not apply to that, and None means
# every interface.
LOCAL_CLUSTER = {
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "worker_dashboard_address": "127.0.0.1:0",
    # Workers share our standard error, and one that stops may log a missed heartbeat as an error.
    "silence_logs": logging.CRITICAL,
}
# In seconds: soon enough for a progress line, and no load to speak of.
POLL_INTERVAL = 0.1
# Of --options, these go to the step that measures groups. Each has a value.
MEASURING_FLAGS = {"--epsilon", "--delta", "--seed", "--method", "--max-memory", "--threads"}
# A shard file ends with its SHA-256 in hexadecimal, and a line break.
DIGEST_LINE_BYTES = 65
# By default a shard has about this many bytes of files, which repay starting its steps.
SHARD_BYTES = 128 << 20
# Small inputs still keep some workers busy. The traffic grows with the square of the shards.
MIN_SHARDS = 8
MAX_SHARDS = 256
# Of the paths in one command. Systems allow 1 to 2 MiB, which the environment shares.
MAX_COMMAND_BYTES = 256 << 10
# What each word of a command takes besides its text: its end, and a pointer to it.
WORD_BYTES = 9
# boxvol's messages for faults of the machine, which another try may not have.
PASSING_FAULT = re.compile(r"^boxvol: (failed: |cannot write|.*: cannot read: )", re.MULTILINE)


class StepFailed(Exception):
    """Carries a step's exit status and its message."""


@dataclass
class Report:
    """How a step ended, and what it said."""

    status: int
    message: str


@dataclass
class Outcome:
    report: Report
    output: bytes

    def __sizeof__(self) -> int:
        """Dask places tasks, and spills their results to disk, by this."""
        return object.__sizeof__(self) + len(self.output) + len(self.report.message)


def files_in(operand: str) -> Iterator[str]:
    """A file, the paths on standard input for "-", or all that lies in a folder, by name.

    In a folder, names that begin with "." or "_" are passed over, as Spark and DuckDB do. A
    Delta table stays one operand, because only its log tells which files count.
    """
    if operand == "-":
        yield from (os.fsdecode(line) for line in sys.stdin.buffer.read().splitlines() if line)
    elif os.path.isdir(operand) and not os.path.isdir(os.path.join(operand, "_delta_log")):
        for name in sorted(os.listdir(operand)):
            if not name.startswith((".", "_")):
                yield from files_in(os.path.join(operand, name))
    else:
        yield operand


def size_of(path: str) -> int:
    """A file that only the workers can see counts as a small one."""
    try:
        return max(1, os.path.getsize(path))
    except OSError:
        return 1


def packed(paths: Sequence[str], shards: Optional[int]) -> list[list[str]]:
    """Cuts the files into runs of like size. Their order stays, and so does that of the groups.

    Only the files and their sizes decide, and no worker, so a rerun gives the same bytes.
    """
    sizes = [size_of(path) for path in paths]
    bytes_left = sum(sizes)
    default = min(MAX_SHARDS, max(MIN_SHARDS, math.ceil(bytes_left / SHARD_BYTES)))
    shards_left = min(shards or default, len(paths))
    runs: list[list[str]] = []
    start = 0
    while start < len(paths):
        share = bytes_left / shards_left
        last_start = len(paths) - shards_left
        end, size, length = start, 0, 0
        while end <= last_start:
            length += len(os.fsencode(paths[end])) + WORD_BYTES
            if end > start and (size + sizes[end] / 2 > share or length > MAX_COMMAND_BYTES):
                break
            size += sizes[end]
            end += 1
        runs.append(list(paths[start:end]))
        start = end
        bytes_left -= size
        # If commands would grow too long, there are more shards than were asked for.
        shards_left = max(1, shards_left - 1)
    return runs


def run_step(command: Sequence[str], earlier: Sequence[Outcome]) -> Outcome:
    """Runs one step of `boxvol shard`, with the output of the step before on its standard input.

    Dask tries a task again if it raises. So a refusal, which would only come again, is returned.
    """
    for outcome in earlier:
        if outcome.report.status != 0:
            return outcome
    given = b"".join(outcome.output for outcome in earlier)
    try:
        step = subprocess.run(command, input=given, capture_output=True)
    except OSError as error:
        return Outcome(Report(2, f"boxvol: a worker cannot start --command: {error}\n"), b"")
    message = step.stderr.decode(errors="replace")
    is_refusal = step.returncode in (1, 2) and "boxvol: " in message
    if step.returncode == 0 or (is_refusal and not PASSING_FAULT.search(message)):
        return Outcome(Report(step.returncode, message), step.stdout)
    raise StepFailed(1, message or f"boxvol: a step ended with status {step.returncode}\n")


def run_split(command: Sequence[str], parts: int) -> list[Outcome]:
    """Runs `boxvol shard split`, and sorts the shard files that it writes by their part."""
    outcome = run_step(command, [])
    files: list[list[bytes]] = [[] for _ in range(parts)]
    output = outcome.output if outcome.report.status == 0 else b""
    start = 0
    while start < len(output):
        data = output.index(b"\n", start) + 1
        header = json.loads(output[start:data])
        end = data + header["bytes"] + DIGEST_LINE_BYTES
        files[header["part"] - 1].append(output[start:end])
        start = end
    return [Outcome(outcome.report, b"".join(own)) for own in files]


def in_order(outputs: Sequence[bytes]) -> bytes:
    """The results of `boxvol shard groups`, sorted by the two numbers that stand before each."""

    def entries(output: bytes) -> Iterator[tuple[int, int, bytes]]:
        for line in output.splitlines(keepends=True):
            shard, number, result = line.split(b"\t", 2)
            yield int(shard), int(number), result

    return b"".join(result for _, _, result in heapq.merge(*map(entries, outputs)))


def report_of(outcome: Outcome) -> Report:
    """A task of its own, so that samples never travel to the driver."""
    return outcome.report


class Messages:
    """Standard error: each note once, and on a terminal a progress line."""

    def __init__(self) -> None:
        self.said: set[str] = set()
        self.has_progress = False

    def say(self, message: str) -> None:
        for line in message.splitlines():
            if line not in self.said:
                self.clear()
                print(line, file=sys.stderr, flush=True)
            self.said.add(line)

    def progress(self, done: int, total: int) -> None:
        if sys.stderr.isatty():
            print(f"\rboxvol: {done} of {total} steps", end="", file=sys.stderr, flush=True)
            self.has_progress = True

    def clear(self) -> None:
        if self.has_progress:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
        self.has_progress = False


@contextmanager
def connect(scheduler: Optional[str]) -> Iterator[Client]:
    """The client leaves before a local cluster closes.

    A client that owned the cluster would close it first, and Dask would run steps again to replace
    the results of each worker that stops.
    """
    with ExitStack() as stack:
        cluster = scheduler or stack.enter_context(LocalCluster(**LOCAL_CLUSTER))
        yield stack.enter_context(Client(cluster))


def submit_steps(client: Client, arguments: argparse.Namespace) -> list[Future]:
    """The merge comes last."""
    boxvol = [*shlex.split(arguments.command), "shard"]
    reading = shlex.split(arguments.reading)
    options = shlex.split(arguments.options)
    run = [f"--run={arguments.run}", f"--of={len(arguments.packed)}", *options]
    shards = [[f"--shard={i + 1}", *reading, *paths] for i, paths in enumerate(arguments.packed)]

    def submit(step: str, words: Sequence[str], earlier: Sequence[Future] = ()) -> Future:
        command = [*boxvol, step, *words]
        # Not pure: a file may have changed since another run gave the same command.
        return client.submit(run_step, command, list(earlier), retries=arguments.retries, pure=False)

    samples = [submit("sample", [*run, *shard]) for shard in shards]
    strikes = [submit("strike", ["--samples=-", *shard], samples) for shard in shards]
    return [*samples, *strikes, submit("merge", [], strikes)]


def submit_group_steps(client: Client, arguments: argparse.Namespace) -> list[Future]:
    """One step for each shard, and then one for each part of the groups.

    Each part of a shard is a task of its own, so Dask moves it only to the worker that measures it.
    """
    boxvol = [*shlex.split(arguments.command), "shard"]
    parts = len(arguments.packed)
    own, shared = split_options(shlex.split(arguments.options))
    grouping = [f"--group-by={fields}" for fields in arguments.group_by]
    reading = [f"--of={parts}", *grouping, *shared, *shlex.split(arguments.reading)]
    settings = {"retries": arguments.retries, "pure": False}

    dealt = []
    for i, paths in enumerate(arguments.packed):
        command = [*boxvol, "split", f"--shard={i + 1}", *reading, *paths]
        split = client.submit(run_split, command, parts, **settings)
        dealt.append([client.submit(operator.getitem, split, part) for part in range(parts)])

    has_seed = any(word.partition("=")[0] == "--seed" for word in own)
    measuring = [*boxvol, "groups", *own, *([] if has_seed else [f"--seed={arguments.run}"])]
    measured = [
        client.submit(run_step, [*measuring, f"--shard={part + 1}"], list(boxes), **settings)
        for part, boxes in enumerate(zip(*dealt))
    ]
    return [*(boxes[0] for boxes in dealt), *measured]


def split_options(words: Sequence[str]) -> tuple[list[str], list[str]]:
    """Those for measuring groups, and the others, which bear on what the boxes are."""
    own: list[str] = []
    others: list[str] = []
    remaining = iter(words)
    for word in remaining:
        flag, has_value, _ = word.partition("=")
        if flag not in MEASURING_FLAGS:
            others.append(word)
        else:
            own += [word] if has_value else [word, next(remaining, "")]
    return own, others


def measure(client: Client, arguments: argparse.Namespace, messages: Messages) -> bytes:
    steps = (submit_group_steps if arguments.group_by else submit_steps)(client, arguments)
    waiting = [client.submit(report_of, step) for step in steps]
    while waiting:
        messages.progress(len(steps) - len(waiting), len(steps))
        time.sleep(POLL_INTERVAL)
        if client.status != "running":
            raise CancelledError()
        for future in [future for future in waiting if future.done()]:
            waiting.remove(future)
            report = future.result()
            if report.status != 0:
                raise StepFailed(report.status, report.message)
            messages.say(report.message)
    if arguments.group_by:
        return in_order([step.result().output for step in steps[len(arguments.packed) :]])
    return steps[-1].result().output


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="or a folder, or - for paths on standard input")
    add("--shards", type=int, metavar="N", help="to pack the files into; by default by their sizes")
    add("--scheduler", help="such as tcp://127.0.0.1:8786; by default a local cluster is started")
    add("--run", required=True, help="the run's name, which is also its default seed")
    add("--command", default="boxvol", help="how workers start boxvol (default: %(default)s)")
    add("--options", default="", help="for the run, such as --options='--epsilon 0.005'")
    add("--reading", default="", help="for reading the files, such as --reading='--layout xywh'")
    add("--group-by", action="append", metavar="A,B", help="a result for each value of the fields")
    add("--retries", type=int, default=2, help="for a step that crashes (default: %(default)s)")
    arguments = parser.parse_args()
    if arguments.shards is not None and arguments.shards < 1:
        parser.error("--shards must be 1 or more")
    try:
        paths = [os.path.abspath(path) for word in arguments.files for path in files_in(word)]
    except OSError as error:
        parser.error(f"cannot list {error.filename!r}: {error.strerror}")
    if not paths:
        parser.error("there is no file to read")
    arguments.packed = packed(paths, arguments.shards)
    return arguments


def main() -> int:
    arguments = parse_arguments()
    messages = Messages()
    # Dask would log a traceback for each fault that is reported below.
    logging.disable(logging.CRITICAL)
    status = 1
    try:
        with connect(arguments.scheduler) as client:
            result = measure(client, arguments, messages)
        messages.clear()
        sys.stdout.buffer.write(result)
        return 0
    except StepFailed as failure:
        status, message = failure.args
    except KilledWorker:
        message = "boxvol: one step ended several workers; check their memory and --max-memory"
    except (OSError, CancelledError, TimeoutError):
        message = "boxvol: the scheduler is lost or cannot be reached; check it and run again"
    except ValueError as error:
        status, message = 2, f"boxvol: {error}; check --scheduler and the quotes in the options"
    except KeyboardInterrupt:
        status, message = 130, ""
    messages.clear()
    messages.say(message)
    return status


if __name__ == "__main__":
    sys.exit(main())
