"""The rates of a case study, read from its model file so that they are typed only once."""

from fractions import Fraction
from functools import cache

from case_studies import models
from formal.models import Exponential, Repairable
from formal.tactics import Term, real


@cache
def failure_rates(study: str) -> dict[str, Term]:
    """The constant failure rate of each component that has one.

    >>> failure_rates("solar_array")["x3"]
    0.000003
    """
    model = models.load(study)
    laws = {name: component.law for name, component in model.components.items()}
    rates = {
        name: model.resolve(law.rate).value
        for name, law in laws.items()
        if isinstance(law, Exponential | Repairable)
    }
    return {name: real(rate) for name, rate in rates.items() if isinstance(rate, Fraction)}
