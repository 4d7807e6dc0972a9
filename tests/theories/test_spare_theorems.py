"""The spare theorems say what a real spare does, and the hypotheses that they carry are needed."""

import math
import random

import pytest

from formal import kernel as k
from formal.tactics import Lambda, ProofError, exp, real
from formal.tactics.numerics import bounds
from theories.dynamic_diagrams import convolution, exponential_spares, slopes, warm_spares

RUNS = 40_000


def after(x, y):
    return x if x > y else math.inf


def warm(draw, rates):
    main, dormant, active = (draw(rates[name]) for name in ("lam", "delta", "alpha"))
    in_use = math.inf if dormant < main else main + active
    return min(after(in_use, main), after(main, dormant))


def cold(draw, rates):
    return draw(rates["lam"]) + draw(rates["alpha"])


def hot(draw, rates):
    return max(draw(rates["lam"]), draw(rates["alpha"]))


def ordered(draw, rates):
    return after(draw(rates["lam"]), draw(rates["nu"]))


@pytest.mark.parametrize(
    ("lemma", "lifetime", "rates"),
    [
        (warm_spares.rel_warm_spare_of_exp_dist, warm, {"lam": 2, "delta": 3, "alpha": 1}),
        (warm_spares.rel_warm_spare_of_equal_rates, warm, {"lam": 2, "delta": 1, "alpha": 3}),
        (exponential_spares.rel_cold_spare_of_exp_dist, cold, {"lam": 2, "alpha": 1}),
        (exponential_spares.rel_cold_spare_of_equal_rates, cold, {"lam": 2, "alpha": 2}),
        (exponential_spares.rel_hot_spare_of_exp_dist, hot, {"lam": 2, "alpha": 1}),
        (exponential_spares.rel_after_of_exp_dist, ordered, {"lam": 2, "nu": 1}),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_closed_forms_match_a_simulation(lemma, lifetime, rates):
    values = {k.Var(name, k.REAL): real(rate) for name, rate in (rates | {"t": "3/4"}).items()}
    formula = float(bounds(k.enclose(k.substitute(lemma.shows.args[1], values)))[0])
    draw = random.Random(1).expovariate
    survivors = sum(lifetime(draw, rates) > 0.75 for _ in range(RUNS))
    assert survivors / RUNS == pytest.approx(formula, abs=2 / RUNS**0.5)


def test_the_two_rate_formula_cannot_be_used_at_equal_rates():
    instance = convolution.cdf_exponential_standby(lam=1, alpha=1, d=0, s=1)
    rates, *others = instance.conclusion.args[0].args
    with pytest.raises(ProofError, match="false"):
        convolution.theory.start(instance.conclusion.args[1], others).derive(rates, alone=True)


def test_only_formulas_with_a_bounded_slope_get_one():
    y = slopes.y
    assert slopes.slope_of(Lambda(y, y * exp(y))).rests_on("axiom") == ["exp_add", "one_add_le_exp"]
    with pytest.raises(k.KernelError, match="no rule for the slope"):
        slopes.slope_of(Lambda(y, 1 / y))
