"""The leaves of log-normal, gamma, shifted Weibull and proof-tested components."""

from __future__ import annotations

from fractions import Fraction

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.models import Component, Expr, ModelError
from formal.models.certain import simplest
from formal.models.expr import ONE, TIME, ZERO, apply, expression
from formal.models.nodes import Gamma, LogNormal, ProofTested, ShiftedWeibull
from formal.tactics import Lemma, Vars, derived, exp, real
from formal.tactics.numerically import numerically
from formal.tools.analysis.expressions import real_term, t
from formal.tools.analysis.leaf import Leaf, assumed, settled
from theories.foundations.random_variables import X

_BITS = 192
_a, _b, _c, _x, _y = Vars("a b c x y", k.REAL)
_SAME_AGE = k.IMPLIES(_x == _y, 1 - exp(-(_c * _x)) == 1 - exp(-(_c * _y)))
_AFTER_SHIFT = k.IMPLIES(_a < _b, k.ITE(_a < _b, _x, _y) == _x)
_BEFORE_SHIFT = k.IMPLIES(_b <= _a, k.ITE(_a < _b, _x, _y) == _y)


def _fact(lemma: Lemma, **values: Term | int) -> Theorem:
    """The lemma at these values, with its conditions on numbers proved and the others assumed."""
    fact = assumed(lemma(**values))
    comparisons = [each for each in fact.hypotheses if each.head in (k.LE, k.LT)]
    return settled(fact, *comparisons)


def _signs(*positive: Expr) -> tuple[Term, ...]:
    return tuple(real_term(value) > 0 for value in positive if value.parameters)


def _enclosable(fact: Theorem, component: Component) -> Theorem:
    from theories.foundations.calculus.special_values import enclosable

    if k.free_variables(value := fact.conclusion.args[1]):
        return fact
    try:
        return derived.transitive(fact, enclosable(value, _BITS))
    except k.KernelError as error:
        raise ModelError(f"{component.name} cannot be evaluated: {error}", component.place) from None


def _lognormal(component: Component, law: LogNormal) -> Leaf:
    from theories.lifetimes import gamma_lognormal as laws

    mu = law.median.args[0] if law.median.op == "exp" else apply("log", law.median)
    values = {"X": k.Var(component.name, X.sort), "mu": real_term(mu), "sigma": real_term(law.sigma)}

    def at(time: Fraction) -> Theorem:
        lemma = laws.prob_fail_of_lognormal_dist if time else laws.prob_fail_of_lognormal_dist_at_zero
        return _enclosable(_fact(lemma, **values, t=real(time)), component)

    fact, conditions = (
        _fact(laws.prob_fail_of_lognormal_dist_anytime, **values),
        _signs(law.median, law.sigma),
    )
    return Leaf(component.name, fact, "prob_fail_of_lognormal_dist", ONE, conditions=conditions, special=at)


def _gamma(component: Component, law: Gamma) -> Leaf:
    from theories.lifetimes.gamma_lognormal import prob_fail_of_gamma_dist as lemma

    life = k.Var(component.name, X.sort)
    fact = _fact(lemma, X=life, shape=real_term(law.gamma_shape), c=real_term(law.rate))

    def at(time: Fraction) -> Theorem:
        return _enclosable(k.instantiate(fact, {t: real(time)}), component)

    conditions, in_the_end = _signs(law.gamma_shape, law.rate), ZERO if law.rate == ZERO else ONE
    return Leaf(component.name, fact, lemma.name, in_the_end, conditions=conditions, special=at)


def _shifted(name: str, law: ShiftedWeibull) -> Leaf:
    from theories.lifetimes.maintained import prob_fail_of_shifted_weibull_dist as lemma

    values = {"shape": real_term(law.shape), "scale": real_term(law.scale), "shift": real_term(law.shift)}
    fact = _fact(lemma, X=k.Var(name, X.sort), **values)

    def at(time: Fraction) -> Theorem:
        found = settled(k.instantiate(fact, {t: real(time)}), real(time) >= 0)
        if law.shift.parameters:
            return found
        cases = found.conclusion.args[1]
        if simplest(apply("lt", law.shift, time)) == ONE:
            side, rule = numerically(cases.args[0]), _AFTER_SHIFT
        else:
            side, rule = numerically(real(time) <= values["shift"]), _BEFORE_SHIFT
        put = dict(zip((_a, _b, _x, _y), (*cases.args[0].args, *cases.args[1:]), strict=True))
        return derived.transitive(found, k.modus_ponens(k.instantiate(derived.evident(rule), put), side))

    return Leaf(name, fact, lemma.name, ONE, conditions=_signs(law.shape, law.scale), special=at)


def between_tests(name: str, law: ProofTested, tests: int, time: Term = t) -> Theorem:
    """The probability of being down, at a time when there have been so many tests."""
    from theories.lifetimes.maintained import TESTED, prob_hidden_failure_between_tests

    values = {
        "c": real_term(law.rate),
        "interval": real_term(law.test_interval),
        "n": k.to_term(tests),
        "t": time,
    }
    return _fact(prob_hidden_failure_between_tests, lives=k.Var(name, TESTED), **values)


def _tested(name: str, law: ProofTested) -> Leaf:
    from theories.lifetimes.maintained import TESTED, prob_hidden_failure

    rate, interval = real_term(law.rate), real_term(law.test_interval)
    fact = _fact(prob_hidden_failure, lives=k.Var(name, TESTED), c=rate, interval=interval)

    def at(time: Fraction) -> Theorem:
        if law.test_interval.parameters:
            return k.instantiate(fact, {t: real(time)})
        tests = simplest(apply("floor", expression(time) / law.test_interval)).value
        found = between_tests(name, law, int(tests or 0), real(time))
        if law.test_interval.value is None:
            return found
        elapsed = found.conclusion.args[1].args[1].args[0].args[0].args[1]
        same = k.calculate(elapsed == real(time % law.test_interval.value))
        rule = k.instantiate(derived.evident(_SAME_AGE), {_c: rate, _x: elapsed, _y: same.conclusion.args[1]})
        return derived.transitive(found, k.modus_ponens(rule, same))

    formula = 1 - apply(
        "exp", -law.rate * (TIME - law.test_interval * apply("floor", TIME / law.test_interval))
    )
    doubt, conditions = f"{name} is mended at each test", _signs(law.rate, law.test_interval)
    by = prob_hidden_failure.name
    return Leaf(name, fact, by, None, True, conditions, special=at, formula=formula, doubt=doubt)


def further_leaf(component: Component) -> Leaf:
    """A component with one of these laws, whose parameters' values have been put in.

    >>> further_leaf(Component("seal", Gamma(expression("2.5"), expression(3)))).fact.conclusion.args[1]
    gamma_cdf(2.5, 3·t)
    """
    match law := component.law:
        case LogNormal():
            return _lognormal(component, law)
        case Gamma():
            return _gamma(component, law)
        case ShiftedWeibull():
            return _shifted(component.name, law)
    assert isinstance(law, ProofTested)
    return _tested(component.name, law)
