"""The numbers of a case study's model file, as terms, so that they are written down only once."""

from formal.models import Exponential, Expr, Model, Repairable
from formal.tactics import Term, pair, real

__all__ = ["failure_rate", "mission_time", "rate_pair"]


def _number(model: Model, expr: Expr) -> Term:
    value = model.resolve(expr).value
    if value is None:
        raise ValueError(f"{expr} is not a rational number")
    return real(value)


def failure_rate(model: Model, name: str) -> Term:
    """The rate of an exponential component.

    >>> from case_studies.models import load
    >>> failure_rate(load("smart_grid"), "A1")
    0.13
    """
    law = model.components[name].law
    if not isinstance(law, Exponential):
        raise ValueError(f"{name} has no constant failure rate")
    return _number(model, law.rate)


def rate_pair(model: Model, name: str) -> Term:
    """The failure and repair rates of a repairable component.

    >>> from case_studies.models import load
    >>> rate_pair(load("solar_array_availability"), "CK")
    (0.2, 0.5)
    """
    law = model.components[name].law
    if not isinstance(law, Repairable):
        raise ValueError(f"{name} is not repairable")
    return pair(_number(model, law.rate), _number(model, law.repair))


def mission_time(model: Model) -> Term:
    """The time that the file asks about.

    >>> from case_studies.models import load
    >>> mission_time(load("wind_turbine"))
    1
    """
    if model.time is None:
        raise ValueError(f"{model.name} has no mission time")
    return real(model.time)
