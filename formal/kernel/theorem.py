"""Theorems, and the rules that only rearrange them.

The examples take the kernel's public names, the real variables x and y, and the integer variable n.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from weakref import WeakSet

from formal.kernel.sorts import ALPHA, BETA, BOOL, Fun, KernelError, Sealed, Sort, require, seal
from formal.kernel.terms import (
    CHOOSE,
    EXISTS,
    FORALL,
    IMPLIES,
    ForAll,
    Term,
    Var,
    checked,
    free_variables,
    substituted,
)


class Theorem(Sealed):
    """`conclusion` holds wherever all the `hypotheses` do.

    `rule` and `premises` record the last step. `basis` holds a pair (kind, name) for every
    "axiom", "definition" and "rule" beneath the theorem.
    """

    __slots__ = ("basis", "conclusion", "hypotheses", "premises", "rule")
    hypotheses: frozenset[Term]
    conclusion: Term
    rule: str
    premises: tuple[Theorem, ...]
    basis: frozenset[tuple[str, str]]

    def __repr__(self) -> str:
        return f"{', '.join(sorted(map(repr, self.hypotheses)))} ⊢ {self.conclusion}".lstrip()

    def rests_on(self, kind: str) -> list[str]:
        return sorted(name for its_kind, name in self.basis if its_kind == kind)


_DERIVED: WeakSet[Theorem] = WeakSet()
_AXIOMS: dict[str, Theorem] = {}


def genuine(theorem: Theorem) -> Theorem:
    """The gate through which every theorem enters a rule.

    >>> genuine(assume(x > 0))
    x > 0 ⊢ x > 0
    """
    if type(theorem) is not Theorem or theorem not in _DERIVED:
        raise KernelError(f"expected a theorem, not a {type(theorem).__name__}")
    return theorem


def derive(
    rule: str,
    conclusion: Term,
    premises: Iterable[Theorem] = (),
    hypotheses: Iterable[Term] | None = None,
    adds: Iterable[tuple[str, str]] = (),
) -> Theorem:
    """The one place where theorems are made. Hypotheses default to those of the premises."""
    premises = tuple(premises)
    basis = frozenset({("rule", rule), *adds})
    for premise in premises:
        basis = premise.basis if basis <= premise.basis else basis | premise.basis
    if hypotheses is None:
        hypotheses = frozenset().union(*[premise.hypotheses for premise in premises])
    fields = {"hypotheses": frozenset(hypotheses), "rule": rule, "premises": premises, "basis": basis}
    theorem: Theorem = seal(Theorem, conclusion=checked(conclusion, BOOL), **fields)
    _DERIVED.add(theorem)
    return theorem


def _parts(theorem: Theorem, head: object) -> tuple[Term, ...]:
    require(genuine(theorem).conclusion.head is head, f"expected a theorem of the form ({head} ...)")
    return theorem.conclusion.args


def axiom(name: str, claim: Term) -> Theorem:
    """⊢ claim, unproved. Every theorem derived from it lists the name.

    >>> axiom("some_square", x * x >= 0).rests_on("axiom")
    ['some_square']
    """
    require(type(name) is str and name not in _AXIOMS, f"the axiom {name} exists already")
    _AXIOMS[name] = derive("axiom", claim, adds=[("axiom", name)])
    return _AXIOMS[name]


def axioms() -> dict[str, Theorem]:
    """Every axiom that this process has stated.

    >>> all(each.rule == "axiom" for each in axioms().values())
    True
    """
    return dict(_AXIOMS)


def assume(claim: Term) -> Theorem:
    """A ⊢ A.

    >>> assume(x > 0)
    x > 0 ⊢ x > 0
    """
    return derive("assume", claim, hypotheses=[claim])


def discharge(hypothesis: Term, theorem: Theorem) -> Theorem:
    """From Γ, A ⊢ B to Γ ⊢ A ⟹ B.

    >>> discharge(x > 0, assume(x > 0))
    ⊢ x > 0 ⟹ x > 0
    """
    claim = IMPLIES(checked(hypothesis), genuine(theorem).conclusion)
    return derive("discharge", claim, [theorem], theorem.hypotheses - {hypothesis})


def modus_ponens(implication: Theorem, premise: Theorem) -> Theorem:
    """From ⊢ A ⟹ B and ⊢ A to ⊢ B.

    >>> modus_ponens(solve(IMPLIES(x > 1, x > 0)), assume(x > 1))
    x > 1 ⊢ x > 0
    """
    antecedent, consequent = _parts(implication, IMPLIES)
    require(genuine(premise).conclusion is antecedent, "the premise is not the one that is asked for")
    return derive("modus_ponens", consequent, [implication, premise])


def instantiate(
    theorem: Theorem, values: Mapping[Term, Term], sorts: Mapping[Sort, Sort] | None = None
) -> Theorem:
    """Replace free variables and sort variables, in the hypotheses too.

    >>> instantiate(assume(x > 0), {x: y + 1})
    y + 1 > 0 ⊢ y + 1 > 0
    """
    claim, *hypotheses = substituted([genuine(theorem).conclusion, *theorem.hypotheses], values, sorts or {})
    return derive("instantiate", claim, [theorem], hypotheses)


def specialise(theorem: Theorem, value: Term) -> Theorem:
    """From ⊢ ∀x. P(x) to ⊢ P(value).

    >>> specialise(assume(ForAll([x], x * x >= 0)), y)
    ∀x. x² ≥ 0 ⊢ y² ≥ 0
    """
    return derive("instantiate", _parts(theorem, FORALL)[0](checked(value)), [theorem])


def generalise(variable: Term, theorem: Theorem) -> Theorem:
    """From Γ ⊢ P(x) to Γ ⊢ ∀x. P(x), if x is not free in Γ.

    >>> generalise(x, solve(x * x >= 0))
    ⊢ ∀x. x² ≥ 0
    """
    free = free_variables(*genuine(theorem).hypotheses)
    require(checked(variable) not in free, "a variable that is free in a hypothesis cannot be generalised")
    return derive("generalise", ForAll([variable], theorem.conclusion), [theorem])


def obtain(theorem: Theorem) -> Theorem:
    """From ⊢ ∃x. P(x) to ⊢ P(choose(P)). The witness contains P, so it varies with all that P does.

    >>> obtain(assume(EXISTS(Lambda(x, x > y)))).conclusion.args[1].head
    choose
    """
    (predicate,) = _parts(theorem, EXISTS)
    return derive("obtain", predicate(CHOOSE(predicate)), [theorem])


def extensionality() -> Theorem:
    """⊢ ∀f g. (∀x. f(x) = g(x)) ⟹ f = g, for functions and so for sets.

    >>> extensionality()
    ⊢ ∀f, g. (∀x. f(x) = g(x)) ⟹ f = g
    """
    f, g, x = Var("f", Fun(ALPHA, BETA)), Var("g", Fun(ALPHA, BETA)), Var("x", ALPHA)
    return derive("extensionality", ForAll([f, g], IMPLIES(ForAll([x], f(x) == g(x)), f == g)))
