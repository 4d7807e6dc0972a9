"""How to state and prove the two theorems about a system of repairable units.

The first gives its probability at a time t, by a formula in the units' instantaneous availabilities.
The second, which is the paper's, gives the limit over t = 0, 1, 2, …: the same formula, in their
steady states.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypedDict

from formal.kernel import subterms
from formal.tactics import ForAll, Implies, Lambda, Lemma, Proof, Term, Theorem, at, conjunct, to_real
from formal.tactics.syntax import fresh
from theories.availability.cycles import n, t
from theories.availability.exponential import avail_exp_at, avail_exp_at_of_inst_avail_exp, inst_avail
from theories.availability.exponential import inst_avail_exp, inst_unavail, positive_rates, steady_state_avail
from theories.availability.exponential import steady_state_unavail
from theories.availability.units import UNIT, U, at_whole_time, converges_of_samples, every_of_every_flat
from theories.availability.units import exp_unit, exp_units, exp_units_at, exp_units_at_whole_time
from theories.availability.units import holds_of_every, tends_to_prod_over, transient_dies_out
from theories.foundations.calculus.definitions import at_infinity, tends_to
from theories.foundations.calculus.tactics import take_limit
from theories.foundations.independence import mutual_indep
from theories.foundations.lists import mem, prod_over
from theories.foundations.numbers import converges
from theories.foundations.probability import p, prob, prob_space

__all__ = ["Formula", "Share", "Statement", "System"]

#: A unit's availability or unavailability, from its pair of rates.
Share = Callable[[Term], Term]
#: A system's probability, from the availability and the unavailability of a unit.
Formula = Callable[[Share, Share], Term]


class Statement(TypedDict):
    """The arguments of `Theory.theorem`."""

    given: list[Term]
    shows: Term


@dataclass(frozen=True)
class System:
    """An `event` at time t, which has the probability of the `formula` if its `inputs` are independent.

    Its parts are `units`, a term for a list of them, or else `components`, each named with its rates.

    >>> from theories.availability.cycles import X, up
    >>> from theories.availability.exponential import m
    >>> System(up, lambda a, u: a(m), components=[(X, m)]).at_time["shows"]
    P(Up(X, t)) = inst_avail(m, t)
    """

    event: Term
    formula: Formula
    inputs: Term | None = None
    units: Term | None = None
    components: Sequence[tuple[Term, Term]] = ()

    @property
    def value_at_time(self) -> Term:
        return self.formula(lambda m: inst_avail(m, t), lambda m: inst_unavail(m, t))

    @property
    def steady_state(self) -> Term:
        return self.formula(steady_state_avail, steady_state_unavail)

    @property
    def _basics(self) -> list[Term]:
        return [prob_space(p), *dict.fromkeys(positive_rates(m) for _, m in self.components)]

    @property
    def at_time(self) -> Statement:
        """The probability at one real time, from assumptions about that time alone."""
        given = [*self._basics, *(avail_exp_at(p, X, m, t) for X, m in self.components)]
        given += [] if self.units is None else [exp_units_at(self.units)]
        given += [] if self.inputs is None else [mutual_indep(p, self.inputs)]
        return {"given": given, "shows": prob(p, self.event) == self.value_at_time}

    @property
    def hypotheses(self) -> list[Term]:
        """The paper's: positive rates that each part obeys, and independence, at t = 0, 1, 2, …"""
        given = [*self._basics, *(inst_avail_exp(p, X, m) for X, m in self.components)]
        given += [] if self.units is None else [exp_units(self.units)]
        if self.inputs is not None:
            given.append(ForAll(n, Implies(n >= 0, mutual_indep(p, at_whole_time(self.inputs)))))
        return given

    def converges_to(self, value: Term) -> Term:
        """The claim that the probability at t = 0, 1, 2, … has this limit."""
        return converges(Lambda(n, prob(p, at_whole_time(self.event))), value)

    @property
    def in_the_limit(self) -> Statement:
        """The paper's kind of theorem."""
        return {"given": self.hypotheses, "shows": self.converges_to(self.steady_state)}

    def sample(self, proof: Proof, instance: Theorem, time: Term) -> Theorem:
        """Know the conclusion of an instance of `at_time` at a whole time, from the paper's hypotheses."""
        if self.inputs is not None:
            always = proof.derive(self.hypotheses[-1])
            proof.use(at(always, time))
        for X, m in self.components:
            proof.use(avail_exp_at_of_inst_avail_exp(X=X, m=m, n=time))
        if self.units is not None:
            proof.use(exp_units_at_whole_time(Us=self.units, n=time))
        return proof.use(instance)

    def take_to_limit(self, proof: Proof, at_time: Lemma) -> None:
        """Prove `in_the_limit`, from the lemma that states `at_time`."""
        _settle(proof, self.value_at_time, self.steady_state)
        agrees = at_whole_time(self.at_time["shows"])
        with proof.claim(agrees, fixing=[n], given=[n >= 0]) as each_time:
            self.sample(each_time, at_time(t=to_real(n)), n)
        samples, limit = proof.goal.args
        proof.use(converges_of_samples(f=Lambda(t, self.value_at_time), s=samples, l=limit))


def _factors(term: Term) -> list[Term]:
    """The parts of a formula that are more than arithmetic."""
    heads = (inst_avail, inst_unavail, steady_state_avail, steady_state_unavail, prod_over)
    parts = subterms(term, children=lambda part: () if part.head in heads else part.args)
    return [part for part in parts if part.head in heads]


def _settle(proof: Proof, value: Term, limit: Term) -> None:
    """Know that a formula at time t tends to the same formula in the steady states."""
    for factor, steady in zip(_factors(value), _factors(limit), strict=True):
        if factor.head is prod_over:
            _settle_product(proof, factor, steady)
        else:
            both = proof.use(transient_dies_out(m=factor.args[0]))
            proof.know(conjunct(both, 0 if factor.head is inst_avail else 1))
    if value not in set(_factors(value)):
        take_limit(proof, Lambda(t, value), at_infinity, equals=limit)


def _settle_product(proof: Proof, product: Term, steady: Term) -> None:
    (term, items), steady_term = product.args, steady.args[0]
    item, obeys = fresh(items.sort.args[0], "U"), Lambda(U, exp_unit(p, U))
    claim = tends_to(Lambda(t, term(item)), at_infinity, steady_term(item))
    with proof.claim(claim, fixing=[item], given=[mem(item, items)]) as each:
        if item.sort is UNIT:
            each.use(holds_of_every(P=obeys, x=item, xs=items))
        else:
            each.use(every_of_every_flat(P=obeys, xs=item, xss=items))
        _settle(each, term(item), steady_term(item))
    proof.use(tends_to_prod_over(G=Lambda([item, t], term(item)), g=steady_term, xs=items))
