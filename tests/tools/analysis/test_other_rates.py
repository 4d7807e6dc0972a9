"""Once its lemmas are proved, a small model with other rates calls neither the solver nor sympy."""

from fractions import Fraction

import pytest

from formal import analyze, kernel
from formal.models import and_, atleast, build, component, gate, or_, spare

# Each with its MTTF, by first-step analysis.
MODELS = {
    "a static tree": (
        lambda a, b, c: or_(and_(a, b), c),
        lambda x, y, z: 1 / (x + z) + 1 / (y + z) - 1 / (x + y + z),
    ),
    "a vote": (
        lambda a, b, c: atleast(2, a, b, c),
        lambda x, y, z: (1 + x / (y + z) + y / (x + z) + z / (x + y)) / (x + y + z),
    ),
    "a spare": (lambda a, b, c: or_(spare(a, b), c), lambda x, y, z: (1 + x / (y + z)) / (x + z)),
    "two spares": (spare, lambda x, y, z: 1 / x + 1 / y + 1 / z),
    "a priority gate": (
        lambda a, b, c: or_(gate("pand", a, b), c),
        lambda x, y, z: (1 + x / (y + z) + y / z) / (x + y + z),
    ),
}


@pytest.mark.parametrize("name", MODELS)
def test_other_rates_need_no_solver(name, monkeypatch):
    gates, mean = MODELS[name]

    def check(*numbers):
        rates = [Fraction(each, 100_003) for each in numbers]
        parts = [component(label, rate=rate, dormancy=0) for label, rate in zip("ABC", rates, strict=True)]
        (result,) = analyze(build(gates(*parts)), 1000, mttf=True).results
        assert result.mttf.theorem and result.failure.theorem
        assert result.mttf.lower == result.mttf.upper == mean(*rates)

    check(11, 23, 59)
    for rule in ("solve", "ring"):
        monkeypatch.setattr(kernel, rule, lambda *claim, **_: pytest.fail(f"{claim} went to an oracle"))
    check(13, 29, 71)
