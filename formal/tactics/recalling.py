"""The checked library: theorems are recalled where that is allowed, and else proved and kept."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from hashlib import sha256
from pathlib import Path
from weakref import WeakKeyDictionary

from formal import kernel as k
from formal.cache import cache_folder, fresh, may_recall
from formal.kernel import Term, Theorem

#: How to prove each recalled theorem, should someone come to want it from scratch.
_PROOFS: WeakKeyDictionary[Theorem, Callable[[], Theorem]] = WeakKeyDictionary()
_ANEW: WeakKeyDictionary[Theorem, Theorem] = WeakKeyDictionary()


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
    k.remember(theorem, cache_folder(), label)
    return theorem


def schema(claim: Term, effort: int = 1) -> Theorem:
    """⊢ claim by the solver alone, or from the disk. It is for claims that other commands will need too.

    >>> schema(k.IMPLIES(k.FALSE, k.TRUE))
    ⊢ false ⟹ true
    """
    return recalled(claim, lambda: k.solve(claim, (), effort)) or keep(k.solve(claim, (), effort))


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
def _source_digest(file: str) -> str | None:
    try:
        return sha256(Path(file).read_bytes()).hexdigest()
    except (OSError, ValueError):
        return None


def proof_label(name: str, script: object) -> str | None:
    """What tells a proof from its edited successor, which must be run to be known to work.

    A proof that stands in no file, as in a notebook, has no label and is always run.
    """
    code = getattr(script, "__code__", None)
    digest = code and _source_digest(code.co_filename)
    return f"{name} {code.co_firstlineno} {digest}" if code and digest else None
