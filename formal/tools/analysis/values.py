"""What lets results behave as Python values: a figure as a number, and a result as a row of a table."""

from __future__ import annotations

import decimal
import math
import numbers
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from formal.models import exact
from formal.tactics.exchange.pickling import Portable

_COLUMNS = {"failure": "failure_probability", "steady_state": "steady_state_availability"}


def _arithmetic(operation: Callable[[Any, Any], Any], reflected: bool = False) -> Callable[..., float]:
    def method(self: Numeric, other: object) -> float:
        if not isinstance(other, numbers.Real | Decimal):
            return NotImplemented  # type: ignore[no-any-return]
        pair = self._point(), other._point() if isinstance(other, Numeric) else float(other)
        return operation(*pair[:: -1 if reflected else 1])  # type: ignore[no-any-return]

    return method


def _comparison(relation: Callable[[int, int], bool]) -> Callable[[Any, Any], bool]:
    def method(self: Numeric, other: Any) -> bool:
        if not isinstance(other, numbers.Real | Decimal):
            return NotImplemented  # type: ignore[no-any-return]
        if not isinstance(other, Numeric) and other != other:
            return False
        if (sign := self._sign(other)) is None:
            raise ValueError(f"the bounds of {self} are too wide to compare it with {other}")
        return relation(sign, 0)

    return method


class Numeric(Portable):
    """The number that a figure stands for.

    A comparison goes by the bounds, and a number that agrees with all the certified digits counts as equal.
    Arithmetic gives a float, which is no longer proved. Both refuse a figure that is only an interval.
    """

    if TYPE_CHECKING:
        value: Decimal | None
        lower: Fraction | None
        upper: Fraction | None

        @property
        def digits(self) -> int: ...
        @property
        def interval(self) -> tuple[Decimal, Decimal] | None: ...
        @property
        def is_nearly_zero(self) -> bool: ...
        def __float__(self) -> float: ...

    @property
    def _is_wide(self) -> bool:
        return self.interval is not None and not self.is_nearly_zero

    def _point(self) -> float:
        if self._is_wide:
            raise ValueError(f"{self} is only an interval: take its lower or upper bound")
        return float(self)

    def _ends(self) -> tuple[Any, Any]:
        middle = float(self)  # which refuses a formula
        if self.lower is None or self.upper is None:
            return (middle, middle) if math.isinf(middle) else (self.value, self.value)
        return self.lower, self.upper

    def _sign(self, other: Any) -> int | None:
        lower, upper = self._ends()
        if isinstance(other, Numeric):
            (least, most), is_wide = other._ends(), other._is_wide
        elif isinstance(other, float) and other == float(self) != 0 and not self._is_wide:
            return 0
        else:
            least = most = other if abs(other) == math.inf else exact(other)
            is_wide = False
        if upper < least or most < lower:
            return -1 if upper < least else 1
        return None if is_wide or self._is_wide else 0

    def __eq__(self, other: object) -> bool:
        if type(other) is type(self):
            return self._compared() == other._compared()
        if not isinstance(other, numbers.Real | Decimal):
            return NotImplemented
        return self.value is not None and other == other and self._sign(other) == 0

    def _compared(self) -> tuple[Any, ...]:
        return tuple(getattr(self, each.name) for each in fields(self) if each.compare)  # type: ignore[arg-type]

    def __hash__(self) -> int:
        return hash(self.value and float(self.value))

    __lt__, __le__, __gt__, __ge__ = map(_comparison, (operator.lt, operator.le, operator.gt, operator.ge))
    __add__, __radd__ = _arithmetic(operator.add), _arithmetic(operator.add, reflected=True)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, reflected=True)
    __mul__, __rmul__ = _arithmetic(operator.mul), _arithmetic(operator.mul, reflected=True)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv), _arithmetic(operator.truediv, reflected=True)
    __pow__, __rpow__ = _arithmetic(operator.pow), _arithmetic(operator.pow, reflected=True)

    def __neg__(self) -> float:
        return -self._point()

    def __pos__(self) -> float:
        return self._point()

    def __abs__(self) -> float:
        return abs(self._point())

    def __int__(self) -> int:
        return int(self._point())

    def __round__(self, digits: int | None = None) -> float:
        return round(self._point(), digits)

    def __format__(self, spec: str) -> str:
        if not spec or self.value is None or (spec[-1] not in "eEfFgGn%" and "." not in spec):
            return format(str(self), spec)
        if self._is_wide:
            return str(self)
        return format(float(self._certified()), spec)

    def _certified(self) -> Decimal:
        assert self.value is not None
        return decimal.Context(max(self.digits, 1)).plus(self.value)

    def _sympy_(self) -> Any:
        import sympy

        if self.value is None:
            return self.term._sympy_()  # type: ignore[attr-defined]
        if self.lower is not None and self.lower == self.upper:
            return sympy.Rational(self.lower.numerator, self.lower.denominator)
        if math.isinf(self._point()) or not self.value:
            return sympy.sympify(float(self), strict=True)
        return sympy.Float(str(self._certified()), self.digits)

    def to_dict(self) -> dict[str, Any]:
        """The value, its bounds rounded outward, and its assurance. A formula's value is its text."""
        return {
            "value": str(self) if self.value is None else math.nan if self._is_wide else float(self),
            "lower": _outward(self.lower, -math.inf),
            "upper": _outward(self.upper, math.inf),
            "assurance": self.assurance,  # type: ignore[attr-defined]
        }


numbers.Real.register(Numeric)


def _outward(bound: Fraction | None, towards: float) -> float | None:
    if bound is None:
        return None
    near = float(bound)
    return near if near == bound or (near < bound) == (towards < 0) else math.nextafter(near, towards)


class Tabular(Portable, Mapping[str, Any]):
    """A result that is one row of a table: it maps the keys of `to_dict()` to their values."""

    @cached_property
    def _row(self) -> dict[str, Any]:
        return self.to_dict()

    def __getitem__(self, column: str) -> Any:
        return self._row[column]

    def __iter__(self) -> Iterator[str]:
        return iter(self._row)

    def __len__(self) -> int:
        return len(self._row)

    def to_dict(self) -> dict[str, Any]:
        """Plain Python values, under the names of the JSON keys. What was not asked for is left out."""
        row: dict[str, Any] = {}
        is_repairable = getattr(self, "repairable", False)
        for each in fields(self):  # type: ignore[arg-type]
            value, column = getattr(self, each.name), _COLUMNS.get(each.name, each.name)
            column = "availability" if column == "reliability" and is_repairable else column
            if isinstance(value, Numeric):
                prefix = "" if each.name in ("failure", "probability") else f"{column}_"
                figure = value.to_dict()
                row |= {column: figure.pop("value")} | {prefix + key: cell for key, cell in figure.items()}
            elif each.name == "cut_sets" and value is not None:
                row |= {"minimal_cut_sets": value.count, "cut_sets": _plain(value.most_probable)}
                row |= {"cut_sets_left_out": list(value.left_out)} if value.left_out else {}
            elif each.name == "time" or not (value is None or isinstance(value, bool)):
                row[column] = _plain(value)
        return row


def _plain(value: Any) -> Any:
    if isinstance(value, Numeric):
        return value.to_dict()["value"]
    if isinstance(value, Fraction | Decimal):
        return float(value)
    if hasattr(value, "_asdict") or hasattr(value, "items"):
        pairs = value._asdict() if hasattr(value, "_asdict") else value
        return {key: _plain(each) for key, each in pairs.items()}
    if isinstance(value, tuple | list):
        return [_plain(each) for each in value]
    if is_dataclass(value) and not hasattr(value, "plain"):
        return {each.name: _plain(getattr(value, each.name)) for each in fields(value) if each.compare}
    return getattr(value, "plain", value)
