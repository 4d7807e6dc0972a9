"""The functions that a user may write, each in terms of the few operators of `Expr`."""

from collections.abc import Callable, Mapping, Sequence

from .errors import ModelError, suggestion
from .expr import ONE, OPERATORS, ZERO, Expr, apply


def exp(x: Expr) -> Expr:
    return apply("exp", x)


def _negated(x: Expr) -> Expr:
    return apply("eq", x, ZERO)


def _ceil(x: Expr) -> Expr:
    return -apply("floor", -x)


def _remainder(a: Expr, b: Expr) -> Expr:
    """It takes the sign of a, as in C."""
    return a - b * apply("ite", apply("lt", a / b, ZERO), _ceil(a / b), apply("floor", a / b))


_DERIVED: Mapping[str, tuple[int | None, Callable[..., Expr]]] = {
    "abs": (1, lambda x: apply("max", x, -x)),
    "sqrt": (1, lambda x: x ** (ONE / 2)),
    "log10": (1, lambda x: apply("log", x) / apply("log", 10)),
    "ceil": (1, _ceil),
    "mod": (2, _remainder),
    "mean": (None, lambda *terms: apply("add", *terms) / len(terms)),
    "tan": (1, lambda x: apply("sin", x) / apply("cos", x)),
    "sinh": (1, lambda x: (exp(x) - exp(-x)) / 2),
    "cosh": (1, lambda x: (exp(x) + exp(-x)) / 2),
    "tanh": (1, lambda x: (exp(x) - exp(-x)) / (exp(x) + exp(-x))),
    "gt": (2, lambda a, b: apply("lt", b, a)),
    "geq": (2, lambda a, b: apply("leq", b, a)),
    "df": (2, lambda a, b: _negated(apply("eq", a, b))),
    "not": (1, _negated),
    "and": (None, lambda *terms: _negated(apply("max", *map(_negated, terms)))),
    "or": (None, lambda *terms: _negated(apply("min", *map(_negated, terms)))),
}
FUNCTIONS = frozenset([*OPERATORS, *_DERIVED])


def call(name: str, args: Sequence[Expr]) -> Expr:
    """The function of this name on its arguments."""
    if name in OPERATORS:
        return apply(name, *args)
    if name not in _DERIVED:
        raise ModelError(f"unknown function {name}{suggestion(name, sorted(FUNCTIONS))}")
    arity, build = _DERIVED[name]
    if not args or arity not in (None, len(args)):
        raise ModelError(f"{name} takes {arity or 'one or more'} argument(s), not {len(args)}")
    return build(*args)
