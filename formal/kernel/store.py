"""The recall rule: a theorem that this kernel proved before, in any process, and kept on disk.

An entry is a file, named by a digest of the kernel, its solvers, and the statement with the definitions
and datatypes beneath it. The file holds a checksum, and the theorem's basis with a digest of what each
part means. An axiom must mean the same in the process that reads it. A definition that lies beneath neither
the statement nor an axiom only served the proof, and adds no truth about the rest: it need not be loaded.

The examples take the kernel's public names, the real variables x and y, and the integer variable n.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

from formal.kernel.datatypes import UNFINISHED, constructors
from formal.kernel.definitions import EQUATIONS
from formal.kernel.sorts import BOOL, KernelError, Sort, require
from formal.kernel.terms import Symbol, Term, checked, subterms
from formal.kernel.theorem import Theorem, axioms, derive, genuine

# Whatever is wrong with an entry or its folder, the theorem can still be proved.
_PASSED_OVER = (OSError, ValueError, TypeError, LookupError, RecursionError, KernelError)


def _digest(*parts: object) -> str:
    return sha256(json.dumps(parts).encode()).hexdigest()


def _release(module: str, distribution: str) -> object:
    """What tells one installation of a package from another, found without the time to import it."""
    file = Path(getattr(find_spec(module), "origin", None) or __file__)
    return sorted(each.name for each in file.parents[1].glob(f"{distribution}-*")), file.stat().st_mtime_ns


# Read on import, since the files may be edited while a process runs. Without them there is no store.
KERNEL = ""
with suppress(OSError):
    _SOLVERS = [_release("z3", "z3_solver"), _release("sympy", "sympy"), _release("flint", "python_flint")]
    _SOURCES = [sha256(each.read_bytes()).hexdigest() for each in sorted(Path(__file__).parent.rglob("*.py"))]
    KERNEL = _digest(_SOURCES, _SOLVERS) if _SOURCES else ""


@cache
def _sort(sort: Sort, within: Sort | None = None) -> str:
    require(sort not in UNFINISHED, "a datatype has no meaning until it is finished")
    if sort.args or sort is within:  # only the kernel's own sorts have arguments
        return _digest(sort.name, [_sort(arg, within) for arg in sort.args])
    cases = [(each.make, *each.selectors) for each in constructors(sort)]
    return _digest(sort.name, [[(each.name, _sort(each.result, sort)) for each in case] for case in cases])


@cache
def _definition(name: str) -> str:
    """A constant that is declared and not yet defined raises, so that nothing about it is kept."""
    return _terms(EQUATIONS[name], defining=EQUATIONS[name])


def _terms(roots: Sequence[Term], defining: Sequence[Term] | None = None) -> str:
    """A digest of terms and of all that gives them meaning. Equations name what they are `defining`."""
    place: dict[Term, int] = {}
    rows: list[object] = []
    for part in subterms(*roots):
        head, data = part.head, part.data
        if isinstance(head, Symbol):
            is_earlier = head.kind == "definable" and EQUATIONS[head.name] is not defining
            signature = [_sort(each) for each in (*head.params, head.result)]
            data = [head.name, head.kind, signature, is_earlier and _definition(head.name)]
        elif head == "number":
            data = [hex(data.numerator), hex(data.denominator)]
        place[part] = len(rows)
        rows.append((type(head) is str and head, data, _sort(part.sort), [place[arg] for arg in part.args]))
    return _digest(rows, [place[root] for root in roots])


@cache
def _axiom(name: str) -> str:
    return _terms([axioms()[name].conclusion])


def _meaning(kind: str, name: str) -> str:
    """Empty for a rule, and for a definition that this process has not made. A missing axiom raises."""
    if kind == "axiom":
        return _axiom(name)
    return _definition(name) if kind == "definition" and name in EQUATIONS else ""


def _require_private(status: os.stat_result) -> None:
    is_own = hasattr(os, "geteuid") and status.st_uid == os.geteuid()
    require(KERNEL and is_own and not status.st_mode & 0o022, "others can write here")


def read_private(file: Path) -> bytes | None:
    """The content of a file, unless someone else could have written it or its folder."""
    with suppress(*_PASSED_OVER):
        _require_private(file.parent.stat())
        with open(file, "rb") as stream:
            _require_private(os.fstat(stream.fileno()))
            return stream.read()
    return None


def write_private(file: Path, content: bytes) -> None:
    """Write all of a file or none of it, so that commands can run side by side."""
    draft = file.with_name(f"{os.urandom(8).hex()}.draft")
    with suppress(*_PASSED_OVER):
        file.parent.mkdir(0o700, parents=True, exist_ok=True)
        _require_private(file.parent.stat())
        try:
            with open(draft, "xb", opener=lambda path, flags: os.open(path, flags, 0o600)) as stream:
                stream.write(content)
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)


def remember(theorem: Theorem, folder: Path, label: str = "") -> None:
    """Keep a theorem for `recall`, if the folder allows. A label tells proofs of one statement apart.

    >>> remember(assume(x > 0), Path("unused"))
    Traceback (most recent call last):
    formal.kernel.sorts.KernelError: only a theorem without hypotheses is kept
    """
    require(not genuine(theorem).hypotheses, "only a theorem without hypotheses is kept")
    with suppress(*_PASSED_OVER):
        key = _digest(KERNEL, label, _terms([theorem.conclusion]))
        basis = [(kind, name, _meaning(kind, name)) for kind, name in sorted(theorem.basis)]
        write_private(folder / f"{key}.theorem", json.dumps([_digest(key, basis), basis]).encode())


def recall(claim: Term, folder: Path, label: str = "") -> Theorem | None:
    """⊢ claim, if it was kept with the meaning that it has now. Its basis gains the rule "recall".

    >>> folder = getfixture("tmp_path") / "store"
    >>> remember(solve(x * x >= 0), folder)
    >>> recall(x * x >= 0, folder).rests_on("rule"), recall(x * x > 0, folder)
    (['recall', 'solver'], None)
    """
    checked(claim, BOOL)
    with suppress(*_PASSED_OVER):
        key = _digest(KERNEL, label, _terms([claim]))
        checksum, basis = json.loads(read_private(folder / f"{key}.theorem") or b"")
        require(checksum == _digest(key, basis), "the entry is damaged")
        if all(not then or _meaning(kind, name) in (then, "") for kind, name, then in basis):
            return derive("recall", claim, adds=[(kind, name) for kind, name, _ in basis])
    return None


def repeat(step: Theorem, premises: Iterable[Theorem]) -> Theorem:
    """A theorem's last step, from other proofs of its premises: of those that were recalled, say.

    >>> repeat(solve(x > 0, [assume(x > 1)]), [assume(x > 1)])
    x > 1 ⊢ x > 0
    """
    old, new = genuine(step).premises, [genuine(each) for each in premises]
    pairs = zip(old, new, strict=False)
    same = all(a.conclusion is b.conclusion and a.hypotheses == b.hypotheses for a, b in pairs)
    require(old and len(old) == len(new) and same, "expected other proofs of the step's premises")
    definitions = [each for each in step.basis if each[0] == "definition"]  # a count adds its own
    return derive(step.rule, step.conclusion, new, step.hypotheses, definitions)
