"""Work shared out among forked processes. Only plain reports come back: a theorem never crosses."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

Report = TypeVar("Report")


def default_jobs() -> int:
    """Each process proves the foundations for itself, so more than a few gain nothing."""
    return min(4, len(os.sched_getaffinity(0))) if sys.platform == "linux" else 1


def in_parallel(
    work: Callable[[int], Report], batches: Sequence[Sequence[int]], jobs: int
) -> Iterator[tuple[int, Report]]:
    """Each index with `work(index)`, as they finish. A batch is done by one process, in order."""
    left = dict.fromkeys(index for batch in batches for index in batch)
    if min(jobs, len(batches)) > 1 and "fork" in multiprocessing.get_all_start_methods():
        for index, report in _forked(work, batches, min(jobs, len(batches))):
            del left[index]
            yield index, report
    # All of it when there is one process; otherwise whatever a process that died left undone.
    for index in left:
        yield index, work(index)


def _forked(
    work: Callable[[int], Report], batches: Sequence[Sequence[int]], jobs: int
) -> Iterator[tuple[int, Report]]:
    context = multiprocessing.get_context("fork")
    taken = context.Value("i", 0)

    def serve(pipe: Connection) -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})  # the parent answers Ctrl-C
        while True:
            with taken.get_lock():
                mine, taken.value = taken.value, taken.value + 1
            if mine >= len(batches):
                return
            for index in batches[mine]:
                pipe.send((index, work(index)))

    processes, pipes = [], list[Any]()
    try:
        for _ in range(jobs):
            receiver, sender = context.Pipe(duplex=False)
            processes.append(context.Process(target=serve, args=(sender,), daemon=True))
            processes[-1].start()
            sender.close()
            pipes.append(receiver)
        while pipes:
            for pipe in list[Any](wait(pipes)):
                try:
                    yield pipe.recv()
                except EOFError:
                    pipes.remove(pipe)
    finally:
        for process in processes:
            process.kill()
            process.join()
