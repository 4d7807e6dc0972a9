"""What is known at one place of a proof, and the small steps that follow from it by arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, Protocol

import z3

from formal import kernel as k
from formal.render.text import text
from formal.tactics import Term, Theorem, Vars, derived
from formal.tactics.arithmetic import conclude, is_linear, with_atoms_hidden
from formal.tactics.syntax import replace, with_arguments
from formal.tools.claims.analytic import samples
from formal.tools.claims.analytic.algebra import as_integer, as_real, having, parts
from formal.tools.claims.deciding.solving import Budget, Undecided, check
from theories.claims.ranges import range_prod, range_sum
from theories.foundations.exponential import exp_pos

_SECONDS_FOR_A_STEP = 0.6
_QUICK_RLIMIT = 40_000
_ORDERS = (k.LE, k.LT, k.EQ)
_a, _b = Vars("a b", k.REAL)


class Stuck(Exception):
    """This way does not lead to a proof; the message says what is missing."""


def schema(rule: Term, values: dict[Term, Term], *premises: Theorem) -> Theorem:
    """The conclusion of an evident rule at these values."""
    return derived.apply(k.instantiate(derived.evident(rule), values), *premises)


def _in_both_sorts(fact: Theorem) -> list[Theorem]:
    """A comparison of integers, as one of integers and as one of reals, with n < m as n + 1 ≤ m."""
    claim = fact.conclusion
    if claim.head not in _ORDERS or claim.args[0].sort not in (k.INT, k.REAL):
        return [fact]
    sides = [each if each.sort is k.INT else as_integer(each) for each in claim.args]
    if sides[0] is None or sides[1] is None or not k.free_variables(claim):
        return [fact]
    whole = sides[0] + 1 <= sides[1] if claim.head is k.LT else with_arguments(claim, [sides[0], sides[1]])
    forms = [
        each for each in (whole, with_arguments(whole, list(map(as_real, whole.args)))) if each is not claim
    ]
    return [fact, *derived.split(conclude(k.And(*forms), [fact], effort=1))]


def _is_linear(*claims: Term) -> bool:
    return is_linear(*with_atoms_hidden(claims, opaque=False)[0])


class _Normalised(Protocol):
    def __call__(
        self, context: Context, term: Term, *, logarithms: bool = False, closing: bool = False
    ) -> tuple[list[Theorem], Theorem]: ...


@dataclass(frozen=True)
class Methods:
    """The steps of a proof that have goals of their own to prove, and so are built on the prover."""

    #: Facts about the atoms of a goal and of what is known.
    signs: Callable[[Context, Term, Sequence[Term]], list[Theorem]]
    #: The facts in normal form, and ⊢ term = its normal form.
    normalised: _Normalised
    #: What is tried in turn, with a depth, on a goal that arithmetic leaves open; by its name in a message.
    beyond_arithmetic: Mapping[str, Callable[[Context, Term, int], Theorem]]


class Context:
    """`facts` have no quantifier, and `general` are for all indices. A child knows more than its parent."""

    def __init__(
        self, known: Iterable[Theorem], budget: Budget, methods: Methods, parent: Context | None = None
    ) -> None:
        self.budget, self.methods, self.parent = budget, methods, parent
        self.level: int = parent.level + 1 if parent else 0
        self.facts: dict[Term, Theorem] = {}
        self.general: dict[Term, Theorem] = {}
        #: Whatever has been worked out here, by a key of its maker's choice.
        self.memory: dict[Any, Any] = {}
        self._proved: dict[Term, Theorem | None] = {}
        self._restatements: set[Term] = set()
        for fact in known:
            self.know(fact)

    def know(self, fact: Theorem) -> None:
        for part in derived.split(fact):
            claim = part.conclusion
            if claim.head is k.FORALL:
                self.general[claim] = part
            elif claim not in self.facts and claim is not k.TRUE:
                old = self.parent is not None and claim in self.parent.facts
                self.facts |= {each.conclusion: each for each in ([part] if old else _in_both_sorts(part))}
                self._proved = {old: theorem for old, theorem in self._proved.items() if theorem}

    def learn(self, fact: Theorem) -> None:
        """Know another form of a fact, for side conditions alone."""
        if fact.conclusion not in self.facts:
            old = set(self.facts)
            self.know(fact)
            self._restatements |= set(self.facts) - old

    @property
    def given(self) -> list[Theorem]:
        """The facts, without those that only restate others."""
        return [each for claim, each in self.facts.items() if claim not in self._restatements]

    @property
    def known(self) -> list[Theorem]:
        return [*self.given, *self.general.values()]

    def child(self, known: Iterable[Theorem]) -> Context:
        """A new one within this one, with these facts."""
        return Context(known, self.budget, self.methods, self)

    def restated(self, facts: Sequence[Theorem], deeper: bool = False) -> Context:
        """A child that knows these facts, which follow here, in place of the plain ones.

        If `deeper`, they are all that it knows, general ones included."""
        claims = [each.conclusion for each in facts if each.conclusion.head is not k.FORALL]
        if not deeper and not self._restatements and set(claims) == set(self.facts):
            return self
        if (key := ("restated", *map(id, claims))) not in self.memory or deeper:
            child = self.child(facts if deeper else [*facts, *self.general.values()])
            self.memory[key] = child, claims
        found: Context = self.memory[key][0]
        return found

    def variable(self, sort: k.Sort) -> Term:
        """One that is new here. It is named by the depth, so that equal bodies are written alike."""
        return k.Var(f"′{self.level:03}", sort)

    def assuming(self, *conditions: Term, over_range: bool = False) -> Context:
        """A child. `over_range` leaves out the facts about sums, which say nothing of a single term."""
        key = (*map(id, conditions), over_range, len(self.given))
        if key not in self.memory:
            kept = [
                f for f in self.known if not (over_range and having([f.conclusion], range_sum, range_prod))
            ]
            self.memory[key] = self.child([*kept, *map(k.assume, conditions)]), conditions
        child: Context = self.memory[key][0]
        return child

    def in_range(self, first: Term, last: Term) -> tuple[Term, Context]:
        index = self.variable(k.INT)
        return index, self.assuming(k.And(first <= index, index <= last), over_range=True)

    def recalled(self, key: Any) -> Any:
        """What this context or one around it has in its memory."""
        return self.memory[key] if key in self.memory else self.parent and self.parent.recalled(key)

    def remember(self, theorem: Theorem) -> Theorem:
        self._proved[theorem.conclusion] = theorem
        return theorem

    def proved(self, claim: Term) -> Theorem | None:
        found = self.facts.get(claim) or self.general.get(claim) or self._proved.get(claim)
        return found or (self.parent.proved(claim) if self.parent else None)

    @cached_property
    def _samples(self) -> list[samples.Sample]:
        claims = list(self.facts)
        start = self.parent._samples if self.parent else [{}]
        new = [each for each in claims if not (self.parent and each in self.parent.facts)]
        return samples.extended(start, new, list(k.free_variables(k.TRUE, *claims)))

    def samples_for(self, term: Term) -> list[samples.Sample]:
        """Points that seem to meet the facts, with values for the term's variables."""
        variables = list(k.free_variables(term))
        if all(each in sample for sample in self._samples[:1] for each in variables):
            return self._samples
        return samples.extended(self._samples, [], variables)

    def is_plausible(self, claim: Term) -> bool:
        return all(samples.truth_at(claim, each) is not False for each in self.samples_for(claim))

    def instances(self, *terms: Term) -> list[Theorem]:
        """The general facts at each index that occurs in the terms."""
        indices = [each.args[1] for each in having(list(terms), k.APPLY) if each.args[1].sort is k.INT]
        found = list(self.general.values()) if indices else []
        for _ in range(2):
            opened = [
                (each, i)
                for each in found
                if each.conclusion.head is k.FORALL
                for i in dict.fromkeys(indices)
            ]
            found = [each for each in found if each.conclusion.head is not k.FORALL]
            found += [part for fact, index in opened for part in self._instance(fact, index)]
        return [each for each in found if each.conclusion.head is not k.FORALL]

    def _instance(self, fact: Theorem, index: Term) -> list[Theorem]:
        theorem = derived.at(fact, index)
        if theorem.conclusion.head is k.IMPLIES:
            inside = self.holds(theorem.conclusion.args[0])
            return derived.split(k.modus_ponens(theorem, inside)) if inside else []
        return derived.split(theorem)

    def holds(self, claim: Term, *more: Theorem) -> Theorem | None:
        """A side condition, by arithmetic and the signs of its atoms."""
        if found := self.proved(claim):
            return found
        if claim in self._proved and not more:
            return None
        if claim.head is k.AND:
            each = [self.holds(part, *more) for part in claim.args]
            return derived.conjoin(*filter(None, each)) if all(each) else None
        found = self._by_form(claim, more)
        if not found and self.is_plausible(claim):
            facts = [*self.facts.values(), *more]
            if claim.head in _ORDERS and claim.args[0].sort is k.INT:
                facts = [each for each in facts if _is_linear(each.conclusion)]
                found = self.solve(claim, facts, relaxed=False)
            else:
                facts += self.instances(claim, *self.facts)
                signs = self.methods.signs(self, claim, [each.conclusion for each in facts])
                found = self.solve(claim, facts + signs)
        self._proved[claim] = found
        return found

    def _by_form(self, claim: Term, more: Sequence[Theorem]) -> Theorem | None:
        if all(each.head == "number" or each.head in (*_ORDERS, k.NOT) for each in parts(claim)):
            return derived.evident(claim) if samples.truth_at(claim, {}) else None
        term = claim.args[0].args[0] if claim.head is k.NOT and claim.args[0].head is k.EQ else None
        if term is None or term.sort is not k.REAL or claim is not (term != 0):
            is_exp = claim.head is k.LT and claim.args[1].head is k.EXP and claim is (claim.args[1] > 0)
            return exp_pos(x=claim.args[1].args[0]) if is_exp else None
        if positive := self.proved(term > 0) or (self.holds(term > 0) if term.head is k.EXP else None):
            return schema(k.IMPLIES(_a > 0, _a != 0), {_a: term}, positive)
        if term.head in (k.MUL, k.DIV) and all(both := [self.holds(each != 0, *more) for each in term.args]):
            rule = k.IMPLIES(k.And(_a != 0, _b != 0), with_arguments(term, [_a, _b]) != 0)
            return schema(rule, {_a: term.args[0], _b: term.args[1]}, *filter(None, both))
        return None

    def require(self, claim: Term, *more: Theorem) -> Theorem:
        if (found := self.holds(claim, *more)) is None:
            raise Stuck(f"it needs {text(claim)}")
        return found

    def granted(self, rule: Theorem) -> Theorem | None:
        """The conclusion of a lemma whose hypotheses are side conditions that hold."""
        given = self.holds(rule.conclusion.args[0])
        return given and k.modus_ponens(rule, given)

    def ring(self, left: Term, right: Term, *more: Theorem) -> Theorem:
        """⊢ left = right, which hold as rational functions."""
        if left is right:
            return derived.reflexive(left)
        theorem = k.ring(left, right)
        if theorem.conclusion.head is k.IMPLIES:
            owed = theorem.conclusion.args[0]
            each = [self.require(part, *more) for part in (owed.args if owed.head is k.AND else [owed])]
            return derived.apply(theorem, *each)
        return theorem

    def solve(self, goal: Term, facts: Sequence[Theorem], relaxed: bool = True) -> Theorem | None:
        """By the solver, with all that is not arithmetic hidden; it gets a moment, and no more."""
        self.budget.left()
        facts = [*facts, *(k.ring(each, as_real(each.args[0])) for each in _conversions(goal, facts))]
        facts = list({each.conclusion: each for each in facts}.values())
        if not relaxed or _is_linear(goal):
            linear = [each for each in facts if _is_linear(each.conclusion)]
            with suppress(k.Unproved):
                return conclude(goal, linear, effort=1)
            if len(linear) == len(facts):
                return None
        # The solver decides polynomials over the reals, and gives up on them once integers are among them.
        whole = derived.chain(*[each.conclusion for each in facts], goal)
        of_integers = [
            each
            for each in parts(whole)
            if each.head is k.TO_REAL or (each.head in _ORDERS and each.args[0].sort is k.INT)
        ]
        claims, atoms = with_atoms_hidden([whole], opaque=False)
        names = {each: k.Var(f"integer′{i}", each.sort) for i, each in enumerate(of_integers)}
        hidden = {replace(each, atoms): name for each, name in names.items()}
        general = replace(claims[0], hidden)
        *given, claim = _unchained(general, len(facts))
        with suppress(Undecided, k.Unproved):
            core = _core(given, claim, Budget(min(_SECONDS_FOR_A_STEP, self.budget.left())))
            if core is not None:
                theorem = k.solve(derived.chain(*[given[i] for i in core], claim))
                theorem = k.instantiate(theorem, {name: each for each, name in (atoms | names).items()})
                return reduce(k.modus_ponens, [facts[i] for i in core], theorem)
        self.budget.left()
        return None


def _unchained(formula: Term, count: int) -> list[Term]:
    found = []
    for _ in range(count):
        first, formula = formula.args
        found.append(first)
    return [*found, formula]


def _core(given: Sequence[Term], claim: Term, budget: Budget) -> list[int] | None:
    """The places of facts that give the claim, by an untrusted search; None if it finds none."""
    context = z3.Context()
    denied, *formulas = z3.parse_smt2_string(k.Script([~claim, *given]).text, ctx=context)
    solver = z3.SimpleSolver(ctx=context)
    solver.set(rlimit=_QUICK_RLIMIT)
    solver.add(denied)
    if (answer := check(solver, budget, *formulas)) == z3.unsat:
        core = {each.get_id() for each in solver.unsat_core()}
        return [i for i, each in enumerate(formulas) if each.get_id() in core]
    if answer == z3.sat:
        return None
    solver = z3.Solver(ctx=context)
    solver.add(denied, *formulas)
    return list(range(len(given))) if check(solver, budget) == z3.unsat else None


def _conversions(goal: Term, facts: Sequence[Theorem]) -> list[Term]:
    found = having([goal, *(each.conclusion for each in facts)], k.TO_REAL)
    return [each for each in found if as_real(each.args[0]) is not each]
