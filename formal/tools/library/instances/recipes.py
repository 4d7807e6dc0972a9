"""Values for the statements whose hypotheses a blind search would hardly meet, by the variables' names."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, partial
from operator import itemgetter
from typing import Any

from formal.audit import jumps
from formal.audit.evaluator import Evaluator
from formal.audit.outcomes import EVERYTHING, Outcome, Quantile, event, sign_of
from formal.audit.reals import exp
from formal.audit.samples import Sampler
from formal.audit.values import EVENT, Built, Named, Vocabulary, coordinate_name, show
from formal.tools.library.instances.spaces import (
    NEVER,
    PRODUCT,
    TIME,
    Component,
    Variable,
    discrete,
    lebesgue_integral,
    wish_availability,
)

Values = Mapping[str, Any]

#: The theorems that state a result as its paper prints it, with hypotheses that no real system meets.
AS_PRINTED = {
    "avail.thm8": "solar_abd_as_printed",
    "ccd.thm3": "prob_node_as_printed",
    "ccd.thm4": "prob_branch_as_printed",
    "ccd.thm25": "prob_conseq_box_as_printed",
}
#: Why a theorem has no instance that can be evaluated.
WITHOUT_INSTANCE: dict[str, str] = {}


def _ordered_almost_surely(sampler: Sampler) -> Values:
    """Mostly, S ≤ T on A. A may leave out a null set, where S is ∞, or a set that is not null."""
    gap = Fraction(sampler.random.choice([0, 0, 0, 1]), 4)
    left_out = event(lambda w: w[2] >= Fraction(1, 2) and w[2] <= Fraction(1, 2) + gap)
    first, second = sampler.draw(TIME), sampler.draw(TIME)

    def earlier(outcome: Outcome) -> Built:
        return NEVER if left_out(outcome) else min(first(outcome), second(outcome), key=_rank)

    lower = Variable(f"min({show(first)}, T), but ∞ on {show(left_out)}", earlier)
    return {
        "p": PRODUCT,
        "S": sampler.random.choice([lower] * 4 + [first]),
        "T": second,
        "A": EVERYTHING - left_out,
    }


def _rank(value: Built) -> tuple[int, Any]:
    return ["NegInf", "Normal", "PosInf"].index(value.constructor), value.fields[0] if value.fields else 0


def _rising_quantities(sampler: Sampler) -> Values:
    """min(T, n) or T·n/(n + 1), which rise to T; or a narrowing spike of mean 1, which does not."""
    top, kind = sampler.draw(TIME), sampler.random.choice(["capped", "capped", "scaled", "sliding"])

    def term(index: int, outcome: Outcome) -> Any:
        value = top(outcome)
        if kind == "sliding":
            return Fraction(index + 1) if outcome[2] < Fraction(1, abs(index) + 1) else Fraction(0)
        if not value.fields:
            return Fraction(index)
        return (
            min(value.fields[0], Fraction(index))
            if kind == "capped"
            else value.fields[0] * Fraction(index, abs(index) + 1)
        )

    @cache
    def mean(index: int) -> Any:
        found = lebesgue_integral(
            Evaluator(Vocabulary()), PRODUCT, lambda w: Built("Normal", (term(index, w),))
        )
        return found.fields[0]

    quantities = Named(f"T, {kind} by n", lambda index: lambda outcome: term(index, outcome))
    return {"p": PRODUCT, "T": top, "Ys": quantities, "s": Named("their means", mean)}


def _yes_and_no_paths(sampler: Sampler) -> Values:
    first, second = sampler.draw(EVENT), sampler.draw(EVENT)
    return {"LL": ((first, EVERYTHING - second), (EVERYTHING - first, second))}


def _dyadic_values(sampler: Sampler) -> Values:
    """The staircase sums have n·2ⁿ terms; on such values they reach their limit while they are short."""
    return {
        "X": discrete(
            sampler.coordinate(), [Fraction(3, 8), Fraction(5, 2)], sampler.chance(), extended=False
        )
    }


def _heavy_tail(_: Sampler) -> Values:
    def cdf(time: Any) -> Any:
        return 1 - 1 / max(time, Fraction(1))

    return {"X": Named("1/(1 − U1)", lambda outcome: Quantile(outcome[0], cdf))}


def _capacitor(_: Sampler) -> Values:
    """Sample stresses would give a rate of e to some thousands."""
    stresses = {"A": "0.004", "B": "2", "V": "0.5", "Ns": "0.4", "H": "3", "Top": "40", "NT": "358", "G": "9"}
    return {name: Fraction(value) for name, value in stresses.items()}


def _two_states(sampler: Sampler) -> Values:
    rates, component = Built("pair", (sampler.chance(), sampler.chance())), Component(sampler)
    wish_availability(sampler, PRODUCT, component, rates)
    return {"m": rates, "X": component}


def _exponential(coordinate: int, rate: Fraction) -> tuple[Variable, Named]:
    """A lifetime, and its density after 0."""
    lifetime = Variable(f"{coordinate_name(coordinate)}/({rate})", lambda w: w[coordinate] / rate)
    return lifetime, Named(f"x ↦ {rate}·e^(−{rate}·x)", lambda x: rate * exp(-rate * x))


def _spare(sampler: Sampler, warm: bool = True) -> Values:
    """A main part Y, and a spare that lasts Xd while it waits and A once it is in use; all exponential."""
    rate, dormant, active = (sampler.chance() for _ in range(3))
    (main, density), (waiting, _), (in_use, its_density) = map(
        _exponential, (1, 3, 5), (rate, dormant, active)
    )

    def failure(outcome: Outcome) -> Any:
        start = main.function(outcome)
        return NEVER if warm and waiting.function(outcome) < start else start + in_use.function(outcome)

    def lasts_until(start: Any) -> Any:
        return exp(-dormant * start) if warm else 1

    def cdf(time: Any, start: Any) -> Any:
        return lasts_until(start) * (1 - exp(-active * (time - start))) if sign_of(time - start) > 0 else 0

    def pdf(time: Any, start: Any) -> Any:
        return lasts_until(start) * its_density(time - start)

    on_the_clock = Variable(f"Y + {in_use.text}" + ", or ∞ if Xd < Y" * warm, failure)
    return {
        "Y": main, "f": density, "Xd": waiting, "A": in_use, "f_A": its_density,
        "Xa": on_the_clock, "X": on_the_clock,
        "C": Named("its distribution given Y", lambda time: partial(cdf, time)),
        "g": Named("its density given Y", lambda time: partial(pdf, time)),
    }  # fmt: skip


def _two_lifetimes(sampler: Sampler) -> Values:
    (first, density), (second, _) = (_exponential(each, sampler.chance()) for each in (1, 3))
    return {"X": first, "f": density, "Y": second}


def _is_below(left: Any, right: Any) -> bool:
    jumps.report(left, right)
    return sign_of(right - left) > 0


def _uniform_density(time: Any) -> Fraction:
    return Fraction(_is_below(0, time) & _is_below(time, 1))


def _uniform_spare(sampler: Sampler, warm: bool = True) -> Values:
    """As `_spare`, but all three lives are uniform on [0, 1], so that each density jumps before time t."""
    main, waiting, in_use = (Variable(coordinate_name(each), itemgetter(each)) for each in (0, 2, 4))

    def failure(outcome: Outcome) -> Any:
        return NEVER if warm and outcome[2] < outcome[0] else outcome[0] + outcome[4]

    def conditional(time: Any, start: Any) -> Any:
        return (1 - start if warm else 1) * _uniform_density(time - start)

    on_the_clock = Variable(f"Y + {in_use.text}" + ", or ∞ if Xd < Y" * warm, failure)
    density = Named("1 on (0, 1), and else 0", _uniform_density)
    return {
        "Y": main, "f": density, "Xd": waiting, "A": in_use, "f_A": density,
        "Xa": on_the_clock, "X": on_the_clock, "t": 1 + sampler.chance(),
        "g": Named("its density given Y", lambda x: partial(conditional, x)),
        "f_XY": Named("f(y)·g(x, y)", lambda x: lambda y: _uniform_density(y) * conditional(x, y)),
    }  # fmt: skip


def _two_uniform_lifetimes(sampler: Sampler) -> Values:
    values = _uniform_spare(sampler)
    return {"X": values["A"], "Y": values["Y"], "f": values["f"], "t": values["t"]}


def _late_part_of_uniform(sampler: Sampler) -> Values:
    late = Named("x if x > 1/2, and else 0", lambda x: x if _is_below(Fraction(1, 2), x) else Fraction(0))
    return {**_two_uniform_lifetimes(sampler), "h": late, "l": Fraction(3, 8)}


RECIPES: dict[str, Callable[[Sampler], Values]] = {
    "lebesgue_monotone": _ordered_almost_surely,
    "lebesgue_monotone_convergence": _rising_quantities,
    "prob_conseq_box_of_disjoint": _yes_and_no_paths,
    "rel_after_of_density": _two_lifetimes,
    "rel_inclusive_after_of_density": _two_lifetimes,
    "has_expec_iff_integral_of_pdf": _late_part_of_uniform,
    "rel_after_of_pdf": _two_uniform_lifetimes,
    "rel_inclusive_after_of_pdf": _two_uniform_lifetimes,
    "rel_warm_spare_of_joint_pdf": _uniform_spare,
    "rel_real_spare_of_pdf": _uniform_spare,
    "rel_cold_spare_of_joint_pdf": partial(_uniform_spare, warm=False),
    "rel_standby_of_pdf": partial(_uniform_spare, warm=False),
    "rel_warm_spare_of_density": _spare,
    "rel_real_spare_of_density": _spare,
    "rel_cold_spare_of_density": partial(_spare, warm=False),
    "availability_of_two_state": _two_states,
    "second_moment_staircase": _dyadic_values,
    "second_moment_staircase_squared": _dyadic_values,
    "staircase_sums_converge": _dyadic_values,
    "staircase_sums_diverge_for_heavy_tail": _heavy_tail,
    **{
        f"capacitor_{each}{case}": _capacitor
        for each in ("survival", "hazard", "mttf", "second_moment", "variance")
        for case in ("", "_at_any_temperature", "_exp_rv")
    },
}
