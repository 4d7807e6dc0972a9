"""A second process that proves lemmas into the checked library before a command gets to them.

No theorem crosses between the two: the command recalls the worker's lemmas from the disk, as it would an
earlier command's. So the worker may die at any time, and a lemma that it misses is simply proved when needed.
"""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, NoReturn

from formal.cache import cache_folder, may_recall
from formal.kernel.store import read_private, write_private

__all__ = ["proving_ahead", "side_by_side", "turn_to_prove"]

#: For a lemma's name: those to prove meanwhile, in order, each as "module.name".
Plans = Mapping[str, Sequence[str]]


class _Pair:
    """The command and its worker. A lock on a byte of one nameless file stands for a lemma under way."""

    def __init__(self, plans: Plans) -> None:
        self.plans, self.command = plans, os.getpid()
        self.worker: int | None = None  # 0 in the worker itself
        self.locks: int | None = None

    def _is_working(self) -> bool:
        """Once a process has ended, its number may be another's."""
        with suppress(ChildProcessError):
            if self.worker and not os.waitpid(self.worker, os.WNOHANG)[0]:
                return True
        self.worker = None
        return False

    def start(self, lemmas: Sequence[str]) -> None:
        with suppress(OSError):  # such as no memory or no process to be had
            if not self._is_working() and _has_second_core() and _store_works():
                import_module("z3")  # once for both
                self.locks = os.memfd_create("lemmas") if self.locks is None else self.locks
                self.worker = os.fork() or self._work(lemmas)

    def _work(self, lemmas: Sequence[str]) -> NoReturn:
        try:
            nowhere = os.open(os.devnull, os.O_RDWR)
            for stream in range(3):  # so that a reader of the command's output never waits for the worker
                os.dup2(nowhere, stream)
            self.worker = 0
            for module, _, name in (each.rpartition(".") for each in lemmas):
                getattr(import_module(module), name).theorem  # noqa: B018 (asking for it proves it)
        finally:
            os._exit(0)  # whatever went wrong, the command meets it too if it matters

    def stop(self) -> None:
        if self._is_working() and self.worker:
            import signal

            with suppress(OSError):
                os.kill(self.worker, signal.SIGKILL)
                os.waitpid(self.worker, 0)
        if self.locks is not None:
            os.close(self.locks)


_pair: _Pair | None = None


def _has_second_core() -> bool:
    return sys.platform == "linux" and hasattr(os, "memfd_create") and len(os.sched_getaffinity(0)) > 1


def _store_works() -> bool:
    """Whether what one process writes can be read by the other. If not, waiting for it would be a loss."""
    probe = cache_folder() / f"{os.urandom(8).hex()}.draft"
    write_private(probe, b"probe")
    try:
        return read_private(probe) == b"probe"
    finally:
        probe.unlink(missing_ok=True)


@contextmanager
def proving_ahead(plans: Plans) -> Iterator[None]:
    """A block in which a worker starts on a plan when its lemma is not found on the disk. It ends with it.

    It is for a command: a program that imports `formal` may not be safe to fork.

    >>> with proving_ahead({"prob_union": ["theories.foundations.probability.prob_mono"]}):
    ...     pass
    """
    global _pair
    outer, _pair = _pair, (pair := _Pair(plans))
    try:
        yield
    finally:
        _pair = outer
        pair.stop()


def side_by_side(first: Callable[[], Any], second: Callable[[], Any]) -> tuple[Any, Any]:
    """What the two return. Within `proving_ahead`, a worker does the second and sends the result as JSON.

    >>> side_by_side(lambda: 1, lambda: 2)
    (1, 2)
    """
    if not _pair or not _has_second_core():
        return first(), second()
    (reading, writing), worker = os.pipe(), None
    with open(reading, "rb") as pipe:
        with suppress(OSError):
            worker = os.fork()
        if worker == 0:
            try:
                pipe.close()  # so that writing fails if the command has gone
                with open(writing, "wb") as back:
                    back.write(json.dumps(second()).encode())
            finally:
                os._exit(0)
        os.close(writing)
        done, sent = first(), pipe.read()
    with suppress(ChildProcessError):
        if worker:
            os.waitpid(worker, 0)
    with suppress(ValueError):
        return done, json.loads(sent)
    return done, second()


@contextmanager
def turn_to_prove(name: str, label: str) -> Iterator[bool]:
    """A block for proving a lemma that was not on the disk. If it gives True, look there again first.

    A process waits while the other proves the same lemma. Lemmas form no cycle, so neither waits for ever.

    >>> with turn_to_prove("prob_union", "its label") as waited:
    ...     waited
    False
    """
    pair = _pair if may_recall() else None
    if pair and pair.worker == 0 and os.getppid() != pair.command:
        os._exit(0)  # the command was killed
    if pair and name in pair.plans and os.getpid() == pair.command:
        pair.start(pair.plans[name])
    if not pair or pair.locks is None:
        yield False
        return
    import fcntl

    byte, waited = hash(label) % 2**62, False
    try:
        fcntl.lockf(pair.locks, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, byte)
    except OSError:
        with suppress(OSError):  # without the lock, the lemma is at worst proved twice
            fcntl.lockf(pair.locks, fcntl.LOCK_EX, 1, byte)
        waited = True
    try:
        yield waited
    finally:
        with suppress(OSError):
            fcntl.lockf(pair.locks, fcntl.LOCK_UN, 1, byte)
