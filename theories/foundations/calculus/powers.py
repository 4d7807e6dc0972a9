"""Powers with a real exponent, square roots, and the derivatives of powers.

Main definitions: `rpow`, `sqrt`. Main results: `rpow_add`, `derivative_power`, `derivative_rpow`.
"""

from theories.prelude import *
from theories.foundations.axioms import exp_ln
from theories.foundations.calculus import derivatives
from theories.foundations.calculus.definitions import F, continuous_at, eventually, f, has_derivative
from theories.foundations.calculus.definitions import tends_to
from theories.foundations.calculus.derivatives import continuous_of_derivative, derivative_comp
from theories.foundations.calculus.derivatives import derivative_congr_on, derivative_const, derivative_exp
from theories.foundations.calculus.derivatives import derivative_id, derivative_ln, derivative_mul
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import conclude_eventually, show_limit, tends_to_comp
from theories.foundations.calculus.limits import tends_to_const, tends_to_le, within
from theories.foundations.calculus.steps import pointwise, show_body

theory = Theory("Real powers", uses=[derivatives.theory])


rpow = theory.definition(
    "rpow",
    [x, y],
    If(x == 0, If(y == 0, real(1), 0), exp(y * ln(x))),
    "A power with a real exponent. 0⁰ is 1, any other power of 0 is 0, and a negative base is unspecified.",
    opaque=True,
    notation="{0}^{1}",
)
sqrt = theory.definition(
    "sqrt", [x], rpow(x, real("1/2")), "The square root.", opaque=True, notation="√({0})"
)

positive_base = theory.section(x > 0)


@positive_base.theorem(shows=rpow(x, y) == exp(y * ln(x)))
def rpow_of_pos(proof: Proof) -> None:
    """The power of a positive base."""
    proof.by(rpow)


@theory.theorem(given=[y != 0], shows=rpow(0, y) == 0)
def zero_rpow(proof: Proof) -> None:
    """A power of 0 is 0, unless the exponent is."""
    proof.by(rpow)


@theory.theorem(shows=rpow(x, 0) == 1)
def rpow_zero(proof: Proof) -> None:
    """The exponent 0 gives 1."""
    proof.by(rpow, exp_zero)


nonneg_base = theory.section(x >= 0)


@nonneg_base.theorem(shows=rpow(x, 1) == x)
def rpow_one(proof: Proof) -> None:
    """The exponent 1 changes nothing."""
    proof.by(rpow, exp_ln)


@positive_base.theorem(shows=rpow(x, y) > 0)
def rpow_pos(proof: Proof) -> None:
    """A power of a positive base is positive."""
    proof.by(rpow, exp_pos)


@nonneg_base.theorem(shows=rpow(x, y) >= 0)
def rpow_nonneg(proof: Proof) -> None:
    """A power is not negative."""
    proof.by(rpow, exp_pos)


@positive_base.theorem(shows=rpow(x, y + z) == rpow(x, y) * rpow(x, z))
def rpow_add(proof: Proof) -> None:
    """Exponents add."""
    proof.by(rpow, exp_of_sum(x=y * ln(x), y=z * ln(x), z=(y + z) * ln(x)))


@nonneg_base.theorem(given=[x < y, z > 0], shows=rpow(x, z) < rpow(y, z))
def rpow_lt_of_lt(proof: Proof) -> None:
    """With a positive exponent, a larger base gives a larger power."""
    proof.by(rpow, ln_lt_of_lt, exp_lt_of_lt(x=z * ln(x), y=z * ln(y)), exp_pos)


@nonneg_base.theorem(shows=And(sqrt(x) >= 0, sqrt(x) * sqrt(x) == x))
def sqrt_mul_self(proof: Proof) -> None:
    """The square root is the root that is not negative."""
    half = real("1/2")
    proof.by(sqrt, rpow_nonneg(y=half), rpow_add(y=half, z=half), rpow_one, zero_rpow(y=half))


@nonneg_base.theorem(given=[y == x * x], shows=sqrt(y) == x)
def sqrt_of_square(proof: Proof) -> None:
    """A number that is not negative is the root of its square."""
    proof.by(sqrt_mul_self)


@theory.theorem(
    given=[n >= 0], shows=has_derivative(Lambda(x, power(x, n + 1)), a, (to_real(n) + 1) * power(a, n))
)
def derivative_power_succ(proof: Proof) -> None:
    """The derivative of a natural power, by induction on the product rule."""
    for case, exponent in zip(proof.induct(n), (to_term(0), n + 1), strict=True):
        lower = Lambda(x, power(x, exponent))
        slope = (to_real(n) + 1) * power(a, n) if exponent.args else real(0)
        if not exponent.args:
            case.have(lower == Lambda(x, real(1)))
            case.know(derivative_const(c=1))
        case.know(derivative_id())
        case.use(derivative_mul, g=lower, m=slope)
        case.have(case.goal.args[0] == Lambda(x, x * lower(x)))
        case.have(case.goal.args[2] == 1 * lower(a) + a * slope)


@theory.theorem(given=[n >= 1], shows=has_derivative(Lambda(x, power(x, n)), a, n * power(a, n - 1)))
def derivative_power(proof: Proof) -> None:
    """The derivative of a natural power, in its usual form."""
    proof.have(Lambda(x, power(x, n - 1 + 1)) == Lambda(x, power(x, n)))
    proof.use(derivative_power_succ(n=n - 1))


@theory.theorem(given=[n >= 0], shows=continuous_at(Lambda(x, power(x, n)), a))
def continuous_power(proof: Proof) -> None:
    """A natural power is continuous."""
    for case, product in zip(proof.induct(n), (real(1), x * power(x, n)), strict=True):
        show_body(case)
        if product.args:
            case.have(continuous_at(Lambda(x, power(x, n)), a))
        by_limit_algebra(case, Lambda(x, product))


@theory.theorem(given=[a > 0], shows=has_derivative(Lambda(x, rpow(x, y)), a, y * rpow(a, y - 1)))
def derivative_rpow(proof: Proof) -> None:
    """The derivative of a real power, at a positive base."""
    exponent, slope = Lambda(x, y * ln(x)), 0 * ln(a) + y * (1 / a)
    proof.know(derivative_const(c=y))
    proof.use(derivative_ln)
    proof.use(derivative_mul, f=Lambda(x, y))
    proof.know(derivative_exp(a=exponent(a)))
    chain = proof.use(derivative_comp(f=exponent, g=Lambda(x, exp(x)), l=slope, m=exp(exponent(a))))
    explicit, _, value = chain.conclusion.args
    proof.use(derivative_congr_on(f=explicit, g=Lambda(x, rpow(x, y)), l=value, b=0, c=a + 1), rpow_of_pos)
    lowered = rpow_of_pos(x=a), rpow_add(x=a, y=y - 1, z=1), rpow_one(x=a)
    proof.know(pointwise(proof, value == y * rpow(a, y - 1), *lowered))


_vanishes = tends_to(f, F, 0)
_nonneg = eventually(F, Lambda(x, f(x) >= 0))


@theory.theorem(given=[_vanishes, _nonneg, y > 0], shows=tends_to(Lambda(x, rpow(f(x), y)), F, 0))
def rpow_tends_to_zero(proof: Proof) -> None:
    """A positive power of what vanishes from above vanishes."""
    show_limit(proof, eps)
    proof.let(a, exp(ln(eps) / y))
    proof.know(pointwise(proof, a > 0, exp_pos))
    proof.know(pointwise(proof, rpow(a, y) == eps, rpow_of_pos(x=a), ln_exp(x=ln(eps) / y), exp_ln(x=eps)))
    ordered = rpow_lt_of_lt(x=f(x), y=a, z=y), rpow_nonneg(x=f(x))
    conclude_eventually(proof, _nonneg, within(proof, _vanishes, a), *ordered)


@theory.theorem(
    given=[tends_to(f, F, a), _nonneg, y > 0], shows=tends_to(Lambda(x, rpow(f(x), y)), F, rpow(a, y))
)
def tends_to_rpow(proof: Proof) -> None:
    """A limit passes through a positive power, even where the base vanishes."""
    proof.know(tends_to_const(c=0))
    proof.use(tends_to_le)
    vanishing, positive = proof.cases(a == 0, a > 0)
    vanishing.by(rpow_tends_to_zero(), zero_rpow)
    positive.use(continuous_of_derivative(f=Lambda(x, rpow(x, y)), l=y * rpow(a, y - 1)), derivative_rpow())
    positive.use(tends_to_comp)
