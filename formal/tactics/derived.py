"""Derived rules. Each proves a small schema once, and from then on costs no solver call."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, reduce

from formal import kernel as k
from formal.kernel import Sort, Symbol, Term, Theorem, Value
from formal.tactics import recalling
from formal.tactics.syntax import Vars

_a, _b, _c = Vars("a b c", k.ALPHA)
_P, _Q = Vars("P Q", k.BOOL)
_PROPERTY = k.Var("P", k.Set(k.ALPHA))
_AT_ONCE = 32
_WHOLES: dict[Term, Term] = {}


@cache
def evident(claim: Term) -> Theorem:
    """A claim that the solver proves unaided, proved once."""
    if claim in _WHOLES:
        return conjunct(evident(_WHOLES[claim]), _WHOLES[claim].args[0] is not claim)
    return recalling.schema(claim, _by_substitution)


def _by_substitution(claim: Term, conditions: Sequence[Term] = ()) -> Theorem:
    """Where a condition only names a real term, put that for the name. The solver would search instead."""
    if (
        claim.head is not k.IMPLIES
        or claim.args[0].head is not k.EQ
        or claim.args[0].args[0].sort is not k.REAL
    ):
        return reduce(
            k.modus_ponens, map(k.assume, conditions), recalling.by_solver(chain(*conditions, claim))
        )
    (equation, rest), (term, name) = claim.args, claim.args[0].args
    if name.head != "var" or not term.args or name in k.free_variables(term, *conditions):
        return k.discharge(equation, _by_substitution(rest, [*conditions, equation]))
    holds = k.Lambda(name, rest)
    named = leibniz(holds, k.assume(equation), _by_substitution(holds(term), conditions))
    return k.discharge(equation, named)


def together(*claims: Term) -> None:
    """Let `evident` prove these claims by one solver call, whose set-up costs more than they do."""
    waiting = [each for each in dict.fromkeys(claims) if each not in _WHOLES]
    while len(waiting) > 1:
        first, second, *waiting = waiting
        waiting.append(first & second)
        _WHOLES[first] = _WHOLES[second] = waiting[-1]


def evident_at_once(claims: Sequence[Term]) -> list[Theorem]:
    """Many facts about one model's numbers, by at most one call of the solver, whose start costs the most."""
    proved = {each: theorem for each in claims if (theorem := recalling.calculated(each))}
    if others := [each for each in claims if each not in proved]:
        rest = recalling.solve(reduce(lambda whole, claim: claim & whole, reversed(others), k.TRUE))
        for each in others:
            proved[each], rest = conjunct(rest, 0), conjunct(rest, 1)
    return [proved[each] for each in claims]


def chain(*formulas: Term) -> Term:
    """A ⟹ B ⟹ … ⟹ the last."""
    return reduce(lambda inner, outer: k.IMPLIES(outer, inner), reversed(formulas))


_REFLEXIVE, _SYMMETRIC = _a == _a, chain(_a == _b, _b == _a)
_TRANSITIVE, _TRANSPORT = chain(_a == _b, _b == _c, _a == _c), chain(_P == _Q, _P, _Q)
_LEIBNIZ = chain(_a == _b, _PROPERTY(_a), _PROPERTY(_b))


def assignment(values: Mapping[Term, Value]) -> tuple[dict[Term, Term], dict[Sort, Sort]]:
    """The values as terms, and the sort variables that follow from them."""
    sorts: dict[Sort, Sort] = {}
    for variable, value in values.items():
        if isinstance(value, Term) or (variable.sort.variables() and value != []):
            variable.sort.match(k.to_term(value).sort, sorts)
    terms = {each: k.to_term(value, each.sort.substitute(sorts), each.data) for each, value in values.items()}
    return terms, sorts


def instance(theorem: Theorem, values: Mapping[Term, Value]) -> Theorem:
    """The theorem at these values of its free variables."""
    return k.instantiate(theorem, *assignment(values))


def at(theorem: Theorem, *values: Value) -> Theorem:
    """From ⊢ ∀x y. P(x, y) to ⊢ P(values).

    >>> (x,) = Vars("x", k.REAL)
    >>> at(k.generalise(x, k.solve(x < x + 1)), 2)
    ⊢ 2 + 1 > 2
    """
    for value in values:
        if theorem.conclusion.head is not k.FORALL:
            raise k.KernelError(f"there is no variable left to give a value in {theorem.conclusion}")
        theorem = k.specialise(theorem, k.to_term(value, theorem.conclusion.args[0].sort.args[0]))
    return theorem


def apply(theorem: Theorem, *premises: Theorem) -> Theorem:
    """From ⊢ A ∧ B ⟹ C, or ⊢ A ⟹ B ⟹ C, and ⊢ A and ⊢ B to ⊢ C."""
    wanted = theorem.conclusion.args[:1]
    if premises and wanted and wanted[0] is not premises[0].conclusion:
        return k.modus_ponens(theorem, conjoin(*premises))
    return reduce(k.modus_ponens, premises, theorem)


def reflexive(term: Term) -> Theorem:
    """⊢ a = a."""
    return instance(evident(_REFLEXIVE), {_a: term})


def symmetric(equation: Theorem) -> Theorem:
    """From ⊢ a = b to ⊢ b = a."""
    a, b = equation.conclusion.args
    return k.modus_ponens(instance(evident(_SYMMETRIC), {_a: a, _b: b}), equation)


def transitive(first: Theorem, *rest: Theorem) -> Theorem:
    """From ⊢ a = b, ⊢ b = c and so on to ⊢ a = the last."""
    for second in rest:
        (a, b), c = first.conclusion.args, second.conclusion.args[1]
        first = apply(instance(evident(_TRANSITIVE), {_a: a, _b: b, _c: c}), first, second)
    return first


def leibniz(holds: Term, equation: Theorem, theorem: Theorem) -> Theorem:
    """From ⊢ a = b and ⊢ holds(a) to ⊢ holds(b)."""
    a, b = equation.conclusion.args
    rule = instance(evident(_LEIBNIZ), {_a: a, _b: b, _PROPERTY: holds})
    return k.modus_ponens(k.modus_ponens(rule, equation), theorem)


def transport(equivalence: Theorem, theorem: Theorem) -> Theorem:
    """From ⊢ P = Q and ⊢ P to ⊢ Q."""
    P, Q = equivalence.conclusion.args
    return k.modus_ponens(
        k.modus_ponens(k.instantiate(evident(_TRANSPORT), {_P: P, _Q: Q}), equivalence), theorem
    )


@cache
def _formulas(size: int) -> tuple[Term, ...]:
    return tuple(k.Var(f"P{i}", k.BOOL) for i in range(size))


@cache
def _introduction(size: int) -> Term:
    return chain(*_formulas(size), k.And(*_formulas(size)))


def _eliminations(size: int) -> list[Term]:
    whole = k.And(*_formulas(size))
    return [k.IMPLIES(whole, part) for part in _formulas(size)]


@cache
def _elimination_schemas(size: int) -> list[Term]:
    schemas = _eliminations(size)
    if size > 2:  # those for a pair are what takes the others apart
        for start in range(0, size, _AT_ONCE):
            together(*schemas[start : start + _AT_ONCE])
    return schemas


def _case_split(size: int) -> Term:
    names = _formulas(size)
    return chain(k.OR(*names), *[k.IMPLIES(name, _Q) for name in names], _Q)


_BOTH_WAYS = k.IMPLIES(k.IMPLIES(_P, _Q) & k.IMPLIES(_Q, _P), _P == _Q)
_NOT_NOT = k.IMPLIES(k.IMPLIES(~_P, k.FALSE), _P)
together(
    *(k.TRUE, _REFLEXIVE, _SYMMETRIC, _TRANSITIVE, _TRANSPORT, _BOTH_WAYS, _NOT_NOT, _case_split(2)),
    *(_LEIBNIZ, _P | ~_P),
    *map(_introduction, range(2, 7)),
    *(schema for size in range(3, 7) for schema in _eliminations(size)),
)


def both_ways(first: Term, second: Term) -> Theorem:
    """⊢ (P ⟹ Q) ∧ (Q ⟹ P) ⟹ (P ⟺ Q)."""
    return k.instantiate(evident(_BOTH_WAYS), {_P: first, _Q: second})


def by_contradiction(absurd: Theorem) -> Theorem:
    """From ⊢ ¬P ⟹ false to ⊢ P."""
    return k.modus_ponens(k.instantiate(evident(_NOT_NOT), {_P: absurd.conclusion.args[0].args[0]}), absurd)


def excluded_middle(claim: Term) -> Theorem:
    """⊢ P ∨ ¬P."""
    return k.instantiate(evident(_P | ~_P), {_P: claim})


def conjoin(*parts: Theorem) -> Theorem:
    """From ⊢ A and ⊢ B to ⊢ A ∧ B."""
    if len(parts) == 1:
        return parts[0]
    names = _formulas(len(parts))
    values = {name: part.conclusion for name, part in zip(names, parts, strict=True)}
    return reduce(k.modus_ponens, parts, k.instantiate(evident(_introduction(len(parts))), values))


def conjunct(theorem: Theorem, index: int) -> Theorem:
    """One part of a proved conjunction."""
    parts = theorem.conclusion.args
    names = _formulas(len(parts))
    schema = evident(_elimination_schemas(len(parts))[index])
    return k.modus_ponens(k.instantiate(schema, dict(zip(names, parts, strict=True))), theorem)


def split(theorem: Theorem) -> list[Theorem]:
    """All the parts of a proved conjunction, however it is nested."""
    if theorem.conclusion.head is not k.AND:
        return [theorem]
    return [part for i in range(len(theorem.conclusion.args)) for part in split(conjunct(theorem, i))]


@cache
def _congruence_schema(symbol: Symbol, sorts: tuple[Sort, ...]) -> tuple[Theorem, list[Term]]:
    old, new = ([k.Var(f"{side}{i}", sort) for i, sort in enumerate(sorts[:-1])] for side in "ab")
    equal = [a == b for a, b in zip(old, new, strict=True)]
    start = symbol(*old, sort=sorts[-1])
    theorem = reflexive(start)
    for i, each in enumerate(equal):  # one argument after another is replaced by its equal
        so_far = k.Lambda(new[i], start == symbol(*new[: i + 1], *old[i + 1 :], sort=sorts[-1]))
        theorem = leibniz(so_far, k.assume(each), theorem)
    for each in reversed(equal):
        theorem = k.discharge(each, theorem)
    return theorem, [side for each in equal for side in each.args]


def congruence(term: Term, equations: Sequence[Theorem]) -> Theorem:
    """From ⊢ aᵢ = bᵢ, one for each argument of f(a…), to ⊢ f(a…) = f(b…)."""
    assert isinstance(term.head, Symbol)
    schema, names = _congruence_schema(term.head, tuple(part.sort for part in (*term.args, term)))
    sides = [side for each in equations for side in each.conclusion.args]
    return reduce(k.modus_ponens, equations, k.instantiate(schema, dict(zip(names, sides, strict=True))))


def extensionality(f: Term, g: Term) -> Theorem:
    """⊢ (∀x. f(x) = g(x)) ⟹ f = g."""
    sorts = dict(zip((k.ALPHA, k.BETA), f.sort.args, strict=True))
    return at(k.instantiate(k.extensionality(), {}, sorts), f, g)


def cut(fact: Theorem, theorem: Theorem) -> Theorem:
    """Replace a hypothesis of `theorem` by its proof."""
    return k.modus_ponens(k.discharge(fact.conclusion, theorem), fact)


def witnessed(predicate: Term, point: Term) -> Theorem:
    """⊢ P(point) ⟹ ∃x. P(x)."""
    rule = evident(k.IMPLIES(_PROPERTY(_a), k.EXISTS(_PROPERTY)))
    return instance(rule, {_PROPERTY: predicate, _a: point})


def by_cases(exhaustive: Theorem, cases: Sequence[Theorem]) -> Theorem:
    """From ⊢ A ∨ B, ⊢ A ⟹ C and ⊢ B ⟹ C to ⊢ C."""
    names = _formulas(len(cases))
    schema = evident(_case_split(len(cases)))
    values = {**dict(zip(names, exhaustive.conclusion.args, strict=True)), _Q: cases[0].conclusion.args[1]}
    return reduce(k.modus_ponens, [exhaustive, *cases], k.instantiate(schema, values))
