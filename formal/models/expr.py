"""Exact real expressions over parameters and the mission time.

Rational arithmetic is done as an expression is built. So once the parameters and the time are
numbers, an expression is either a number or holds only the functions whose value is irrational.
"""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

from formal import foreign
from formal.frozen import frozen

from .errors import MAX_EXPRESSION_SIZE, MAX_NESTING, ModelError, suggestion
from .numbers import exact, number_text
from .syntax import Arithmetic

# The number of arguments; None stands for one or more.
OPERATORS: Mapping[str, int | None] = {
    **dict.fromkeys(("add", "mul", "min", "max")),
    **dict.fromkeys(("neg", "exp", "log", "floor", "sin", "cos", "asin", "acos", "atan"), 1),
    **dict.fromkeys(("sub", "div", "pow", "lt", "leq", "eq"), 2),
    "ite": 3,
}
_MAX_FOLDED_BITS = 20_000
_STATE = "\0"  # starts the name of the parameter that stands for failed(NAME); no file can define one


@frozen(slots=True, repr=False)
class Expr:
    """A real expression. `op` is `number`, `parameter`, `time`, `pi` or a key of `OPERATORS`.

    Comparisons give 1 or 0, and `ite` takes its second argument if the first is not 0.

    >>> q = 1 - apply("exp", -parameter("rate") * TIME)
    >>> print(q)
    1 - exp(-rate * t)
    >>> print(q.substitute({"rate": expression("1e-3")}, time=500))
    1 - exp(-0.5)
    >>> round(q.evaluate({"rate": expression("1e-3")}, time=500), 6)
    0.393469
    """

    op: str
    args: tuple[Expr, ...] = ()
    value: Fraction | None = None  # of a number, and None for all else
    name: str = ""  # of a parameter
    parameters: frozenset[str] = field(default=frozenset(), compare=False)
    uses_time: bool = field(default=False, compare=False)
    depth: int = field(default=1, compare=False)
    size: int = field(default=1, compare=False)

    def substitute(self, values: Mapping[str, Expr] | None = None, time: ExprLike | None = None) -> Expr:
        """The expression with these parameters, and the time if it is given, replaced."""
        if not self.parameters and not self.uses_time:
            return self
        known = values or {}
        at = None if time is None else expression(time)

        def replaced(term: Expr) -> Expr:
            if term.op == "time":
                return at or term
            if term.op == "parameter" and term.name in known:
                return known[term.name].substitute(time=at)
            if (at and term.uses_time) or any(name in known for name in term.parameters):
                return apply(term.op, *map(replaced, term.args))
            return term

        return replaced(self)

    def evaluate(self, values: Mapping[str, Expr] | None = None, time: ExprLike | None = None) -> float:
        """An approximate value, for validation and display. It proves nothing."""
        from .approximate import approximate  # brings in Arb, which reading a model does without

        return float(approximate(self.substitute(values, time)))

    def __add__(self, other: ExprLike) -> Expr:
        return apply("add", self, other)

    def __radd__(self, other: ExprLike) -> Expr:
        return apply("add", other, self)

    def __sub__(self, other: ExprLike) -> Expr:
        return apply("sub", self, other)

    def __rsub__(self, other: ExprLike) -> Expr:
        return apply("sub", other, self)

    def __mul__(self, other: ExprLike) -> Expr:
        return apply("mul", self, other)

    def __rmul__(self, other: ExprLike) -> Expr:
        return apply("mul", other, self)

    def __truediv__(self, other: ExprLike) -> Expr:
        return apply("div", self, other)

    def __rtruediv__(self, other: ExprLike) -> Expr:
        return apply("div", other, self)

    def __pow__(self, other: ExprLike) -> Expr:
        return apply("pow", self, other)

    def __neg__(self) -> Expr:
        return apply("neg", self)

    def __str__(self) -> str:
        return _written(self)[0]

    def __repr__(self) -> str:
        return f"expression({str(self)!r})"


ExprLike: TypeAlias = Expr | Fraction | Decimal | int | float | str

TIME = Expr("time", uses_time=True)
PI = Expr("pi")
ZERO = Expr("number", value=Fraction(0))
ONE = Expr("number", value=Fraction(1))


def expression(value: ExprLike) -> Expr:
    """An expression from a number, text, or a sympy or z3 expression, where `t` is the mission time.

    >>> expression("2 * (1/4 + 0.5)").value
    Fraction(3, 2)
    >>> sorted(expression("exp(-a * t) / b").parameters)
    ['a', 'b']
    """
    if isinstance(value, Expr):
        return value
    if isinstance(value, str):
        return _ARITHMETIC.parse(value)
    if not isinstance(value, Fraction | int | float) and (
        foreign.library_of(value) or hasattr(value, "_sympy_")
    ):
        return _from_outside(value)
    return Expr("number", value=exact(value))


def _from_outside(value: Any) -> Expr:
    """A sympy or z3 expression, or a term. A symbol is the parameter of its name, and t is the time."""

    def converted(tree: foreign.Tree) -> Expr:
        if tree.op == "number":
            return Expr("number", value=tree.value)
        if tree.op == "name":
            return TIME if tree.name == "t" else parameter(tree.name)
        name = _OUTSIDE_NAMES.get(tree.op, tree.op)
        if name not in (*FUNCTIONS, "pi"):
            raise ModelError(f"{tree.name or tree.op} has no counterpart in a model's values")
        args = [converted(each) for each in tree.args]
        return reduce(operator.sub, args) if name == "sub" else call(name, args) if args else PI

    try:
        tree = foreign.read(value if foreign.library_of(value) else value._sympy_())
        foreign.assumptions_on(tree)
    except foreign.Unfaithful as error:
        raise ModelError(str(error)) from None
    return converted(tree)


_OUTSIDE_NAMES = {"ln": "log", "<": "lt", "<=": "leq", "==": "eq", "!=": "df"}


def parameter(name: str) -> Expr:
    """A reference to the parameter of this name.

    >>> print(2 * parameter("rate"))
    2 * rate
    """
    return Expr("parameter", name=name, parameters=frozenset([name]))


def failed(name: str) -> Expr:
    """For use in a rate: 1 while the component or gate of this name is down, and else 0.

    >>> print(0.001 + 0.002 * failed("fan2"))
    0.001 + 0.002 * failed(fan2)
    """
    return parameter(_STATE + name)


def watched(value: Expr) -> list[str]:
    """The names that stand within failed(...)."""
    return sorted(name[1:] for name in value.parameters if name.startswith(_STATE))


def named_parameters(value: Expr) -> list[str]:
    """The parameters that a model has to define."""
    return sorted(name for name in value.parameters if not name.startswith(_STATE))


def apply(op: str, *arguments: ExprLike) -> Expr:
    """An operator of `OPERATORS` on its arguments, worked out if the result is rational.

    >>> print(apply("max", 1, "3/2"), apply("exp", 1))
    1.5 exp(1)
    """
    args = tuple(map(expression, arguments))
    if not args or OPERATORS[op] not in (None, len(args)):
        raise ModelError(f"{op} takes {OPERATORS[op] or 'one or more'} argument(s), not {len(args)}")
    values = [arg.value for arg in args if arg.value is not None]
    if len(values) == len(args) and (value := _rational(op, values)) is not None:
        return Expr("number", value=value)
    if op == "ite" and args[0].value is not None:
        return args[1] if args[0].value else args[2]
    if op in ("add", "mul"):
        neutral = ZERO if op == "add" else ONE
        args = tuple(arg for arg in args if arg != neutral) or (neutral,)
        if op == "mul" and ZERO in args and not any(arg.args for arg in args):
            return ZERO
    if (OPERATORS[op] is None and len(args) == 1) or (op, args[1:]) in _NEUTRAL_ON_THE_RIGHT:
        return args[0]
    depth, size = 1 + max(arg.depth for arg in args), 1 + sum(arg.size for arg in args)
    if depth > MAX_NESTING:
        raise ModelError(f"the expression is nested past the limit of {MAX_NESTING} levels")
    if size > MAX_EXPRESSION_SIZE:
        raise ModelError(f"the expression is past the limit of {MAX_EXPRESSION_SIZE:,} terms")
    names = frozenset[str]().union(*(arg.parameters for arg in args))
    return Expr(op, args, None, "", names, any(arg.uses_time for arg in args), depth, size)


_NEUTRAL_ON_THE_RIGHT = (("sub", (ZERO,)), ("div", (ONE,)), ("pow", (ONE,)))
_RATIONAL: Mapping[str, Callable[..., Fraction | int]] = {
    "add": lambda *terms: sum(terms),
    "mul": lambda *factors: reduce(operator.mul, factors),
    "min": lambda *terms: min(terms),
    "max": lambda *terms: max(terms),
    "neg": operator.neg,
    "sub": operator.sub,
    "div": operator.truediv,
    "floor": math.floor,
    "lt": operator.lt,
    "leq": operator.le,
    "eq": operator.eq,
}
_RATIONAL_POINTS = {"exp": (0, 1), "log": (1, 0), "sin": (0, 0), "cos": (0, 1)}


def _rational(op: str, values: list[Fraction]) -> Fraction | None:
    """The exact result. What is undefined is left standing: it may be in a branch that is never taken."""
    bits = sum(value.numerator.bit_length() + value.denominator.bit_length() for value in values)
    if bits > _MAX_FOLDED_BITS or (op == "div" and not values[1]):
        return None
    if op == "pow":
        base, power = values
        whole = power.denominator == 1 and abs(power) * bits <= _MAX_FOLDED_BITS
        return base ** int(power) if whole and (base or power >= 0) else None
    if op in _RATIONAL_POINTS:
        point, result = _RATIONAL_POINTS[op]
        return Fraction(result) if values[0] == point else None
    return Fraction(_RATIONAL[op](*values)) if op in _RATIONAL else None


def exp(x: Expr) -> Expr:
    return apply("exp", x)


def _negated(x: Expr) -> Expr:
    return apply("eq", x, ZERO)


def _ceil(x: Expr) -> Expr:
    return -apply("floor", -x)


def _remainder(a: Expr, b: Expr) -> Expr:
    """It takes the sign of a, as in C."""
    return a - b * apply("ite", apply("lt", a / b, ZERO), _ceil(a / b), apply("floor", a / b))


# The further functions that a user may write, each in terms of the operators.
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
    if name == "failed":
        if len(args) != 1 or args[0].op not in ("parameter", "time", "pi") or watched(args[0]):
            raise ModelError("failed takes one name, in backticks if it holds a sign: failed(`pump-1`)")
        return failed(args[0].name or str(args[0]))
    if name.lower() in ("uniform", "normal", "lognormal", "beta", "histogram"):
        way = f'a parameter, as in q = {{ distribution = "{name.lower()}", ... }}'
        raise ModelError(f"unknown function {name}; an uncertain value is {way}")
    if name not in _DERIVED:
        raise ModelError(f"unknown function {name}{suggestion(name, sorted({*FUNCTIONS, 'failed'}))}")
    arity, build = _DERIVED[name]
    if not args or arity not in (None, len(args)):
        raise ModelError(f"{name} takes {arity or 'one or more'} argument(s), not {len(args)}")
    return build(*args)


def _named(name: str, is_quoted: bool) -> Expr:
    return parameter(name) if is_quoted else {"t": TIME, "pi": PI}.get(name) or parameter(name)


_ARITHMETIC = Arithmetic[Expr](expression, _named, call)
_SUM, _PRODUCT, _SIGNED, _POWER, _ATOM = range(5)
_INFIX = {"add": ("+", _SUM), "sub": ("-", _SUM), "mul": ("*", _PRODUCT), "div": ("/", _PRODUCT)}


def quoted(name: str) -> str:
    """A name in backticks, as formulas and expressions take any name."""
    return "`" + name.replace("`", "``") + "`"


def _written(term: Expr) -> tuple[str, int]:
    """The text, and how tightly it binds."""

    def operand(arg: Expr, least: int) -> str:
        text, binding = _written(arg)
        return text if binding >= least else f"({text})"

    if term.value is not None:
        text = number_text(term.value)
        return text, _PRODUCT if "/" in text else _SIGNED if term.value < 0 else _ATOM
    if term.name.startswith(_STATE):
        return f"failed({parameter(term.name[1:])})", _ATOM
    if term.op == "parameter":
        plain = re.fullmatch(r"[^\W\d]\w*", term.name) and term.name not in ("t", "pi")
        return term.name if plain else quoted(term.name), _ATOM
    if not term.args:
        return "t" if term.op == "time" else term.op, _ATOM
    first, *rest = term.args
    if term.op in _INFIX:
        sign, binding = _INFIX[term.op]
        return f" {sign} ".join([operand(first, binding), *(operand(a, binding + 1) for a in rest)]), binding
    if term.op == "neg":
        return "-" + operand(first, _POWER), _SIGNED
    if term.op == "pow":
        return f"{operand(first, _ATOM)}^{operand(rest[0], _ATOM)}", _POWER
    return f"{term.op}({', '.join(map(str, term.args))})", _ATOM
