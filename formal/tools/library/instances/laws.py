"""Standard uniform, gamma and log-normal variables as values of the evaluator.

The gamma functions are mpmath's here. Their definitions would give 15 digits, by quadrature, and an event
needs 50.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import mpmath

from formal.audit.evaluator import Evaluator
from formal.audit.numerics import NUMERICAL
from formal.audit.outcomes import Decay, Quantile, Quantity, sign_of
from formal.audit.reals import Near, Real, Unknown, ln, middle, near, width
from formal.audit.samples import Sampler
from formal.audit.values import Built, coordinate_name, show
from formal.tools.library.instances.spaces import wish

_DIGITS = 70


def _by_mpmath(function: Callable[..., Any], *arguments: Any) -> Real:
    """The value at the arguments' midpoints, widened by an estimate of its error."""
    if any(isinstance(each, Quantity) for each in arguments):
        raise Unknown("a special function of a random quantity")
    with mpmath.workdps(_DIGITS):
        value = function(*(mpmath.mpf(each.numerator) / each.denominator for each in map(middle, arguments)))
        error = 1e3 * max(10.0**-_DIGITS, *map(width, arguments)) * float(abs(value))
        return near(Near((value._mpf_, value._mpf_)), error)


def _shape(shape: Any) -> Any:
    if sign_of(shape) <= 0 or sign_of(shape - 150) > 0:
        raise Unknown("a gamma function of a shape that is not positive, or is too large")
    return shape


def _gamma_cdf(shape: Any, time: Any) -> Real:
    if sign_of(time) <= 0:
        return Fraction(0)
    return _by_mpmath(lambda r, t: mpmath.gammainc(r, 0, t, regularized=True), _shape(shape), time)


def _numerical(compute: Callable[..., Real]) -> Callable[..., Real]:
    def value(evaluator: Evaluator, *arguments: Any) -> Real:
        evaluator.caveats.add(NUMERICAL)
        return compute(*arguments)

    return value


def _wish_uniform(sampler: Sampler, _: Built, variable: Callable[[Any], Any]) -> None:
    """U = 1 − e^(−E) for an exponential coordinate E, so that ln(1 − U) is linear in the outcome."""
    index = sampler.coordinate(exponential=True)
    wish(variable, f"1 − e^(−{coordinate_name(index)})", lambda w: 1 - Decay(w[index]))


def _wish_quantile(
    sampler: Sampler, variable: Callable[[Any], Any], law: str, cdf: Callable[[Any], Real]
) -> None:
    index = sampler.coordinate()
    wish(variable, f"the {law} quantile of {coordinate_name(index)}", lambda w: Quantile(w[index], cdf))


def _wish_gamma(sampler: Sampler, _: Built, variable: Callable[[Any], Any], shape: Any, rate: Any) -> None:
    if sign_of(shape) > 0 and sign_of(rate) > 0:
        law = f"gamma({show(shape)}, {show(rate)})"
        _wish_quantile(sampler, variable, law, lambda time: _gamma_cdf(shape, rate * time))


def _wish_lognormal(sampler: Sampler, _: Built, variable: Callable[[Any], Any], mu: Any, sigma: Any) -> None:
    def cdf(time: Any) -> Real:
        return _by_mpmath(mpmath.ncdf, (ln(time) - mu) / sigma) if sign_of(time) > 0 else 0

    if sign_of(sigma) > 0:
        _wish_quantile(sampler, variable, f"log-normal({show(mu)}, {show(sigma)})", cdf)


SHORTCUTS = {
    "gamma_fn": _numerical(lambda shape: _by_mpmath(mpmath.gamma, _shape(shape))),
    "gamma_cdf": _numerical(_gamma_cdf),
}
WISHES: dict[str, Callable[..., None]] = {
    "std_uniform": _wish_uniform,
    "gamma_dist": _wish_gamma,
    "lognormal_dist": _wish_lognormal,
}
