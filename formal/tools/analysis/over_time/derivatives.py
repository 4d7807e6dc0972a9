"""The derivative of a law's formula, which may hold Φ and the gamma distribution function."""

from __future__ import annotations

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import Lambda, Proof
from formal.tools.analysis.expressions import t
from theories.foundations.calculus.differentiation import Derivatives

_SPECIAL = ("normal_cdf", "gamma_cdf")


class _WithSpecialFunctions(Derivatives):
    def elementary(self, function: Term, point: Term) -> Theorem | None:
        body = function(t)
        if str(body.head) not in _SPECIAL:
            return super().elementary(function, point)
        from theories.analysis import special_slopes

        if str(body.head) == "normal_cdf":
            return self.apply(special_slopes.derivative_normal_cdf_by_exp, z=point)
        return self.apply(special_slopes.derivative_gamma_cdf_by_exp, r=body.args[0], t=point)


def derivative_at(formula: Term, time: Term) -> Theorem:
    """⊢ the derivative of a formula in t that has no cases.

    >>> derivative_at(k.EXP(t), t).conclusion.args[2]
    e^t·1
    """
    return _WithSpecialFunctions(Proof(k.TRUE), Lambda(t, formula), time).run()
