"""Everything for writing a theory. None of it is trusted: it proposes, and the kernel checks."""

from formal import kernel as _kernel
from formal.kernel import (
    BOOL,
    FALSE,
    INT,
    REAL,
    TRUE,
    And,
    Fun,
    KernelError,
    List,
    Pair,
    Set,
    Sort,
    SortVar,
    Symbol,
    Term,
    Theorem,
    Value,
    Var,
    substitute,
    to_term,
)
from formal.tactics import signatures as _signatures  # noqa: F401 (it words the kernel's refusal of a call)
from formal.tactics.allocator import keep_freed_memory
from formal.tactics.derived import at, conjunct
from formal.tactics.exercise import Exercise
from formal.tactics.failure import ProofError
from formal.tactics.naming import datatype, declare
from formal.tactics.numerics import approximately
from formal.tactics.proof import Proof
from formal.tactics.rewriting import reverse
from formal.tactics.section import Section
from formal.tactics.statements import Erratum, Fact, Lemma
from formal.tactics.syntax import Choose, Exists, ForAll, Implies, Lambda, Or, Vars, empty, member, nil, real
from formal.tactics.theory import Theory, imported_theories

Not, If, cons, pair = _kernel.NOT, _kernel.ITE, _kernel.CONS, _kernel.PAIR
exp, ln, floor, to_real = _kernel.EXP, _kernel.LN, _kernel.FLOOR, _kernel.TO_REAL
HD, TL = _kernel.constructors(List(REAL))[1].selectors
FST, SND = _kernel.constructors(Pair(REAL, REAL))[0].selectors

keep_freed_memory()


def _as_sympy(term: Term) -> object:
    from formal.tactics.exchange.as_sympy import to_sympy  # sympy is loaded by now, since it is asking

    return to_sympy(term)


Term._sympy_ = _as_sympy  # type: ignore[attr-defined]

__all__ = [
    "BOOL", "FALSE", "FST", "HD", "INT", "REAL", "SND", "TL", "TRUE", "And", "Choose", "Erratum", "Exercise",
    "Exists", "Fact", "ForAll", "Fun", "If", "Implies", "KernelError", "Lambda", "Lemma", "List", "Not", "Or",
    "Pair", "Proof", "ProofError", "Section", "Set", "Sort", "SortVar", "Symbol", "Term", "Theorem", "Theory",
    "Value", "Var", "Vars", "approximately", "at", "conjunct", "cons", "datatype", "declare", "empty", "exp",
    "floor", "imported_theories", "ln", "member", "nil", "pair", "real", "reverse", "substitute", "to_real",
    "to_term",
]  # fmt: skip
