"""Everything that the library assumes: three facts about exp and ln, and that the reals are complete.

Each axiom is a textbook fact, with its source. Six basic theorems of analysis follow them. Those are
stated here, where every theory can reach them, and proved in chapters of their own.

References: W. Rudin, "Principles of Mathematical Analysis", third edition, 1976;
P. Billingsley, "Probability and Measure", third edition, 1995.
"""

from formal.tactics import *
from theories.foundations.letters import *
from theories.foundations.calculus import definitions
from theories.foundations.calculus.definitions import G, antiderivative, continuous_on, f, integrable
from theories.foundations.calculus.definitions import sequence_limit
from theories.foundations.extended_reals import Normal, ext_le
from theories.foundations.integrands import S, T, Y, Ys, Z, extended, indicator, is_integrand, pos_fn_integral
from theories.foundations.integrands import rises_to
from theories.foundations.numbers import converges, s
from theories.foundations.probability import A, is_event, omega, p, prob, prob_space

theory = Theory("Axioms", uses=[definitions.theory])


exp_add = theory.axiom(
    "exp_add", shows=exp(x + y) == exp(x) * exp(y), source="The addition formula (Rudin, Theorem 8.6)."
)
one_add_le_exp = theory.axiom(
    "one_add_le_exp",
    shows=1 + x <= exp(x),
    source="The exponential lies above its tangent at 0 (from Rudin, Theorem 8.6).",
)
exp_ln = theory.axiom(
    "exp_ln",
    given=[x > 0],
    shows=exp(ln(x)) == x,
    source="The logarithm inverts the exponential (Rudin, chapter 8).",
    triggers=[ln(x)],
)
monotone_bounded_converges = theory.axiom(
    "monotone_bounded_converges",
    given=[ForAll(n, Implies(n >= 0, And(s(n) <= s(n + 1), s(n) <= b)))],
    shows=converges(s, sequence_limit(s)),
    source="The reals are complete: a bounded increasing sequence converges (Rudin, Theorem 3.14).",
)

# Two consequences of completeness. Their proofs rest on this module, and so are imported only when wanted.


@theory.theorem(
    given=[a < b, antiderivative(G, f, a, b)],
    shows=Exists(x, And(a < x, x < b, G(b) - G(a) == f(x) * (b - a))),
)
def mean_value(proof: Proof) -> None:
    """The mean value theorem (Rudin, Theorem 5.10)."""
    from theories.foundations.calculus.mean_values import exists_mean_slope

    proof.use(exists_mean_slope())


@theory.theorem(given=[a <= b, continuous_on(f, a, b)], shows=integrable(f, a, b))
def integrable_of_continuous(proof: Proof) -> None:
    """The fundamental theorem: a continuous function has an antiderivative (Rudin, Theorem 6.20)."""
    from theories.foundations.calculus.antiderivatives import integrable_by_lower_integral

    proof.use(integrable_by_lower_integral())


# The Lebesgue integral over a probability space, whose proofs are imported in the same way.


@theory.theorem(
    given=[prob_space(p), is_event(A)],
    shows=pos_fn_integral(p, extended(Lambda(omega, indicator(A, omega)))) == Normal(prob(p, A)),
)
def lebesgue_indicator(proof: Proof) -> None:
    """The integral of an indicator is the measure of its set (Billingsley, Theorem 15.1)."""
    from theories.foundations.lebesgue import integral_of_indicator

    proof.use(integral_of_indicator())


@theory.theorem(
    given=[
        prob_space(p),
        is_integrand(p, extended(Y)),
        is_integrand(p, extended(Z)),
        pos_fn_integral(p, extended(Y)) == Normal(x),
        pos_fn_integral(p, extended(Z)) == Normal(y),
        a >= 0,
        b >= 0,
    ],
    shows=pos_fn_integral(p, extended(Lambda(omega, a * Y(omega) + b * Z(omega)))) == Normal(a * x + b * y),
)
def lebesgue_linear(proof: Proof) -> None:
    """The integral is linear on non-negative functions (Billingsley, Theorem 15.1)."""
    from theories.foundations.lebesgue import integral_of_combination

    proof.use(integral_of_combination())


@theory.theorem(
    given=[
        prob_space(p),
        is_integrand(p, S),
        is_integrand(p, T),
        is_event(A),
        prob(p, A) == 1,
        ForAll(omega, Implies(member(omega, A), ext_le(S(omega), T(omega)))),
    ],
    shows=ext_le(pos_fn_integral(p, S), pos_fn_integral(p, T)),
)
def lebesgue_monotone(proof: Proof) -> None:
    """The integral keeps an order that holds almost everywhere (Billingsley, Theorem 15.2)."""
    from theories.foundations.lebesgue import integral_le_of_almost_le

    proof.use(integral_le_of_almost_le())


@theory.theorem(
    given=[
        prob_space(p),
        is_integrand(p, T),
        ForAll(n, Implies(n >= 0, is_integrand(p, extended(Ys(n))))),
        ForAll(n, Implies(n >= 0, pos_fn_integral(p, extended(Ys(n))) == Normal(s(n)))),
        ForAll(omega, rises_to(Lambda(n, Ys(n, omega)), T(omega))),
    ],
    shows=rises_to(s, pos_fn_integral(p, T)),
)
def lebesgue_monotone_convergence(proof: Proof) -> None:
    """The monotone convergence theorem (Billingsley, Theorem 16.2)."""
    from theories.foundations.lebesgue import integrals_rise

    proof.use(integrals_rise())
