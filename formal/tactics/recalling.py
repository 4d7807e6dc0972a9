"""The checked library: theorems are recalled where that is allowed, and else proved and kept."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, reduce
from hashlib import sha256
from itertools import count
from pathlib import Path
from weakref import WeakKeyDictionary

from formal import kernel as k
from formal.cache import cache_folder, fresh, make_room, may_recall, may_share_solver
from formal.kernel import Term, Theorem

#: How to prove each recalled theorem, should someone come to want it from scratch.
_PROOFS: WeakKeyDictionary[Theorem, Callable[[], Theorem]] = WeakKeyDictionary()
_ANEW: WeakKeyDictionary[Theorem, Theorem] = WeakKeyDictionary()
#: How to derive each of the few theorems that `derivation` recalled, should its steps be explained.
_DERIVATIONS: dict[Theorem, Callable[[], Theorem]] = {}
#: A small model takes fewer steps, and a large one hardly notices the time to import z3 and sympy.
_MOST_STEPS, _MOST_DERIVATIONS = 300, 40
_steps, _derivations, _lemmas_under_way, _seconds_on_lemmas = count(), count(), 0, 0.0
_OPERATIONS = (k.ADD, k.SUB, k.MUL, k.NEG, k.DIV, k.TO_REAL)


def is_recalled(theorem: Theorem) -> bool:
    """Whether the theorem, or any beneath it, came from the disk.

    >>> is_recalled(k.solve(k.TRUE))
    False
    """
    return ("rule", "recall") in theorem.basis


def recalled(claim: Term, prove: Callable[[], Theorem], label: str = "") -> Theorem | None:
    """⊢ claim from the disk, if it is there and may be recalled. `prove` is for `anew`."""
    theorem = k.recall(claim, cache_folder(), label) if may_recall() else None
    if theorem is not None:
        _PROOFS[theorem] = prove
    return theorem


def keep(theorem: Theorem, label: str = "") -> Theorem:
    make_room(folder := cache_folder())
    k.remember(theorem, folder, label)
    return theorem


def calculated(claim: Term) -> Theorem | None:
    """⊢ claim, if exact arithmetic on its numbers shows it. That needs neither the disk nor the solver.

    >>> calculated(k.to_term(1) < 2), calculated(k.to_term(2) < 1)
    (⊢ 1 < 2, None)
    """
    try:
        return k.calculate(claim)
    except k.KernelError:
        return None


def by_solver(claim: Term) -> Theorem:
    return k.solve(claim, reuse=may_share_solver())


def schema(claim: Term, prove: Callable[[Term], Theorem] = by_solver) -> Theorem:
    """⊢ claim by the solver alone, or from the disk. It is for claims that other commands will need too.

    >>> schema(k.IMPLIES(k.FALSE, k.TRUE))
    ⊢ false ⟹ true
    """
    return calculated(claim) or recalled(claim, lambda: prove(claim)) or keep(prove(claim))


@contextmanager
def proving_lemma() -> Iterator[None]:
    """A lemma is kept whole, so the steps of its proof need not be."""
    global _lemmas_under_way, _seconds_on_lemmas
    _lemmas_under_way, started = _lemmas_under_way + 1, time.process_time()
    try:
        yield
    finally:
        _lemmas_under_way -= 1
        if not _lemmas_under_way:
            _seconds_on_lemmas += time.process_time() - started


def own_seconds() -> float:
    """Processor time, less that spent on lemmas. A limit on it is the same whatever the disk holds."""
    return time.process_time() - _seconds_on_lemmas


def _is_worth_keeping() -> bool:
    return not _lemmas_under_way and next(_steps) < _MOST_STEPS


def solve(claim: Term) -> Theorem:
    """As `schema`, for a fact about one model's numbers. A process keeps only its first few of those.

    >>> solve(k.to_term(1) < 2)
    ⊢ 1 < 2
    """
    return calculated(claim) or (schema if _is_worth_keeping() else k.solve)(claim)


def derivation(claim: Term, premises: Sequence[Theorem], prove: Callable[[], Theorem]) -> Theorem:
    """The claim by `prove`, or from the disk, where it is kept as an implication from the premises.

    It is for a long derivation about a small model. A process keeps only its first few of those.

    >>> x = k.Var("x", k.REAL)
    >>> derivation(x > 0, [k.assume(x > 1)], lambda: k.solve(x > 0, [k.assume(x > 1)]))
    x > 1 ⊢ x > 0
    """
    if _lemmas_under_way or next(_derivations) >= _MOST_DERIVATIONS:
        return prove()
    given = [each.conclusion for each in reversed(premises)]

    def discharged(theorem: Theorem) -> Theorem:
        return reduce(lambda inner, each: k.discharge(each, inner), given, theorem)

    implication = reduce(lambda inner, each: k.IMPLIES(each, inner), given, claim)
    if kept := recalled(implication, lambda: discharged(prove()), "derivation"):
        theorem = reduce(k.modus_ponens, premises, kept)
        _DERIVATIONS[theorem] = cache(prove)
        return theorem
    theorem = prove()
    if theorem.hypotheses == set(given):  # so that a recall never adds a hypothesis
        keep(discharged(theorem), "derivation")
    return theorem


def derived_again() -> dict[Theorem, Theorem]:
    """For each derivation that was recalled, its theorem step by step."""
    return {kept: prove() for kept, prove in list(_DERIVATIONS.items())}


def ring(left: Term, right: Term, quickly: Callable[[Term, Term], Theorem | None] | None = None) -> Theorem:
    """The ring rule, or its theorem from the disk, which saves importing sympy. So may `quickly`.

    >>> x = k.Var("x", k.REAL)
    >>> ring(x * x / x, x)
    ⊢ x ≠ 0 ⟹ x²/x = x
    """

    def prove() -> Theorem:
        return (quickly(left, right) if quickly else None) or k.ring(left, right)

    if not _is_worth_keeping() or left.sort is not right.sort:
        return prove()
    # What the rule will most likely say. If it says something else, that is not kept.
    parts = k.subterms(left, right, children=lambda each: each.args if each.head in _OPERATIONS else ())
    below = dict.fromkeys(each.args[1] for each in parts if each.head is k.DIV)
    owed = [each != 0 for each in below if not all(map(_is_arithmetic, k.subterms(each)))]
    claim = k.IMPLIES(k.And(*owed), left == right) if owed else left == right
    if theorem := recalled(claim, prove, "ring"):
        return theorem
    theorem = prove()
    return keep(theorem, "ring") if theorem.conclusion is claim else theorem


def _is_arithmetic(term: Term) -> bool:
    return term.head == "number" or term.head in _OPERATIONS


def anew(theorem: Theorem) -> Theorem:
    """The same theorem with nothing recalled beneath it: each such part is proved now, and put in its place.

    Tactics hold on to theorems, so even a proof that recalls nothing itself may rest on an earlier recall.

    >>> anew(k.solve(k.TRUE))
    ⊢ true
    """
    pending = [k.genuine(theorem)]
    while pending:
        step = pending.pop()
        if not is_recalled(step) or step in _ANEW:
            continue
        if step.rule == "recall":
            if step not in _PROOFS:
                raise k.KernelError(f"{step} was recalled, and its proof is not at hand")
            with fresh():
                _ANEW[step] = anew(_PROOFS[step]())
        elif waiting := [each for each in step.premises if is_recalled(each) and each not in _ANEW]:
            pending += [step, *waiting]
        else:
            _ANEW[step] = k.repeat(step, [_ANEW.get(each, each) for each in step.premises])
    return _ANEW.get(theorem, theorem)


def prove_all_recalled() -> None:
    """Prove whatever this process has recalled, for work whose theorems cannot each be put through `anew`."""
    for theorem in list(_PROOFS):
        anew(theorem)


@cache
def _source_digest(file: str, _modified: int) -> str:
    return sha256(Path(file).read_bytes()).hexdigest()


def proof_label(name: str, script: Callable[..., object], digests: dict[str, str]) -> str | None:
    """What tells a proof from its edited successor, which must be run to be known to work.

    A proof that stands in no file, as in a notebook, has no label and is always run. `digests` holds those of
    the files that the caller knows to be loaded only once, and gains this one's.
    """
    with suppress(AttributeError, OSError, ValueError):
        file, line = script.__code__.co_filename, script.__code__.co_firstlineno
        if file not in digests:
            digests[file] = _source_digest(file, os.stat(file).st_mtime_ns)
        return f"{name} {line} {digests[file]}"
    return None
