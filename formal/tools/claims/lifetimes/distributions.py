"""The distribution function of a lifetime from its law, and of a gate from its independent inputs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, reduce
from math import factorial

from formal import kernel as k
from formal.algebra.exp_polynomials import UnmergedAlgebra
from formal.algebra.horner import Horner
from formal.algebra.rational_functions import FactoredField, balanced_sum, product
from formal.tactics import Lambda, Lemma, Proof, Term, Theorem, derived, exp, real
from formal.tactics.resolution import forward
from formal.tactics.syntax import fresh
from formal.tools.analysis.dynamic.proving import MAX_PHASES, Prover
from formal.tools.claims.deciding.solving import Undecided
from theories.claims import lifetime_events as laws
from theories.dynamic_diagrams import distributions as rules
from theories.dynamic_diagrams.failure_times import lifetime
from theories.foundations.calculus import sums
from theories.foundations.letters import c, t
from theories.foundations.numbers import partial_sum, power
from theories.foundations.probability import p, prob_space
from theories.foundations.random_variables import CDF, exp_dist
from theories.independence.tactics import Independence
from theories.lifetimes.distributions import erlang_survival, weibull_dist

MAX_TERMS = 200
_STATIC = (rules.has_cdf_series, rules.has_cdf_parallel, rules.has_cdf_kth_failure)


@cache
def _erlang_written_out(phases: int) -> Theorem:
    age, proof = c * t, Proof(k.TRUE)
    weights = ((False, product([real(Fraction(1, factorial(i))), age**i])) for i in range(phases))
    formula = 1 - product([exp(-age), balanced_sum(weights)])
    general = 1 - erlang_survival(k.to_term(phases), c, t)
    return k.generalise(t, proof.identity(formula, general, partial_sum, power, sums.factorial))


def of_law(time: Term, law: Theorem | None) -> Theorem:
    """⊢ has_cdf(time, formula), for a name.

    >>> from theories.prelude import X
    >>> of_law(X, k.assume(exp_dist(p, X, c))).conclusion
    has_cdf(X, t ↦ 1 − e^(−c·t))
    """
    alive = k.assume(lifetime(p, time))
    if law is None:
        return forward(laws.has_cdf_own, alive)
    if law.conclusion.head in (exp_dist, weibull_dist):
        is_plain = law.conclusion.head is exp_dist
        return forward(rules.has_cdf_of_exp_dist if is_plain else laws.has_cdf_of_weibull_dist, alive, law)
    phases, rate = law.conclusion.args[2:]
    if phases.head != "number" or not 0 < phases.data <= MAX_PHASES:
        raise Undecided(
            f"of an Erlang lifetime with {phases} phases only the mean is known; give 1 to {MAX_PHASES}"
        )
    same = k.instantiate(_erlang_written_out(int(phases.data)), {c: rate})
    formula = Lambda(t, same.conclusion.args[0](t).args[0])
    return derived.apply(laws.has_cdf_of_erlang_dist(X=time, k=phases, c=rate, F=formula), alive, law, same)


def _require_exponential(*inputs: Theorem) -> None:
    for law in inputs:
        _, time, formula = law.conclusion.args
        heads = {str(each.head) for each in k.subterms(formula)}
        if heads & {"rpow", str(CDF)}:
            raise Undecided(
                "orders of failures and spares have closed forms only for exponential and Erlang lifetimes, "
                f"and {time} is not made of such"
            )


class Gates(Prover):
    """The steps of `formal analyze`, on theorems in place of a model's nodes.

    What they need of the rates is assumed, and listed in `conditions`. `line` gives the tactic for the
    independence of some failure times.
    """

    def __init__(self, parameters: Sequence[Term], line: Callable[..., Independence]) -> None:
        self.conditions, self._y, self._line_of = {}, fresh(k.REAL, "y"), line
        self._algebra = UnmergedAlgebra(FactoredField(*parameters), [t, self._y], MAX_TERMS)
        self._space, self._horner = k.assume(prob_space(p)), Horner()

    def gate(self, op: str, inputs: Sequence[Theorem], value: int | Term | None = None) -> Theorem:
        """`value` is the number of failures for a vote, and the dormancy of a spare."""
        self._line = self._line_of(*[each.conclusion.args[1] for each in inputs])
        if op in ("series", "parallel", "hsp"):
            lemma = rules.has_cdf_series if op == "series" else rules.has_cdf_parallel
            return reduce(lambda *two: self._joined(lemma, two), inputs[:: -1 if op == "hsp" else 1])
        if isinstance(value, int):
            return self._kth_failure(value, inputs)
        _require_exponential(*inputs)
        if value is not None:
            return self._standby(inputs[0], inputs[1], value)
        if op == "por" and inputs[2:]:
            return self.gate(op, [inputs[0], self.gate("series", inputs[1:])])
        if op == "por":
            return self._first_of(*inputs)
        return self._after(*inputs) if op == "after" else reduce(self._in_order, inputs)

    def _step(self, lemma: Lemma, values: dict[str, Term], premises: Sequence[Theorem]) -> Theorem:
        """A static gate keeps its formula as it comes, which may then hold any function of the time."""
        if lemma not in _STATIC:
            return super()._step(lemma, values, premises)
        instance = lemma(**values)
        formula = instance.conclusion.args[0].args[-1].args[0](t).args[1]
        instance = k.instantiate(instance, {rules.H: Lambda(t, formula)})
        return derived.apply(instance, *premises, k.generalise(t, derived.reflexive(formula)))
