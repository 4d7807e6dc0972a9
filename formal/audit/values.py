"""The values that terms take, the shapes of their sorts, and how both are written.

A formula is a bool, a list is a tuple, a function or set is a callable, and a set of outcomes is an
`Event`. Numbers are those of `reals`, or a `Quantity` while they depend on the outcome.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import islice
from types import FunctionType
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from formal.audit.outcomes import Event, Point
from formal.audit.reals import Unknown
from formal.audit.regions import Bound
from formal.kernel import Sort

if TYPE_CHECKING:
    from formal.audit.samples import Sampler


class Shape(NamedTuple):
    """A sort in which no variable is left."""

    name: str
    args: tuple[Shape, ...] = ()


BOOL, INT, REAL, OUTCOME = map(Shape, ("Bool", "Int", "Real", "Outcome"))
EVENT = Shape("Fun", (OUTCOME, BOOL))
Binding: TypeAlias = tuple[tuple[str, Shape], ...]
#: The sort that a name was last seen on, for the constructors of a datatype.
SORTS: dict[str, Sort] = {}


@cache
def shape_of(sort: Sort, binding: Binding = ()) -> Shape:
    """A sort variable that nothing binds stands for the integers."""
    if sort.name.startswith("'"):
        return dict(binding).get(sort.name, INT)
    SORTS[sort.name] = sort
    return Shape(sort.name, tuple(shape_of(each, binding) for each in sort.args))


def bindings(sort: Sort, shape: Shape) -> Iterator[tuple[str, Shape]]:
    """What each variable of the sort stands for in the shape."""
    if sort.name.startswith("'"):
        yield sort.name, shape
    for part, its_shape in zip(sort.args, shape.args, strict=False):
        yield from bindings(part, its_shape)


@dataclass(frozen=True, slots=True)
class Built:
    """A value of a datatype, by the name of its constructor."""

    constructor: str
    fields: tuple[Any, ...] = ()


@dataclass(eq=False)
class Named:
    """A function that can say what it is."""

    text: str
    function: Callable[[Any], Any]

    def __call__(self, point: Any) -> Any:
        return self.function(point)


def _is_plain(value: Any) -> bool:
    parts = value.fields if isinstance(value, Built) else value
    return all(map(_is_plain, parts)) if isinstance(parts, tuple) else isinstance(value, int | Fraction)


class Table:
    """A function whose values are drawn as they are asked for."""

    def __init__(self, draw: Callable[[], Any]) -> None:
        self._draw = draw
        self.entries: dict[Any, Any] = {}

    def __call__(self, point: Any) -> Any:
        if not _is_plain(point):
            raise Unknown("a sample function is applied to a value that it cannot recognise")
        if point not in self.entries:
            self.entries[point] = self._draw()
        return self.entries[point]


class Solver(NamedTuple):
    """How to find the argument at `position` of a relation, from the evaluator and the other arguments.

    `find` gives candidates, and whether they are all there are. They are checked, not believed.
    """

    position: int
    find: Callable[..., tuple[Sequence[Any], bool]]


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """What the audit has to be told of a library's constants, by their names.

    meanings       the value of each primitive constant, or a faithful evaluation of a defined one
    shortcuts      a quicker way to a defined constant's value; a literal evaluation does without
    solvers        witnesses for quantifiers, and values for the variables of a hypothesis
    wishes         how to change a sample so that a hypothesis holds, such as "X is exponential"
    recipes        for a theorem or axiom, by its name: values for some of its variables, by theirs
    makers         samples of a sort
    trivial        whether a value of a sort is too plain for an instance
    probabilities  the constants whose values an instance had better keep strictly between 0 and 1
    """

    meanings: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    shortcuts: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    solvers: Mapping[str, Sequence[Solver]] = field(default_factory=dict)
    wishes: Mapping[str, Callable[..., None]] = field(default_factory=dict)
    recipes: Mapping[str, Callable[[Sampler], Mapping[str, Any]]] = field(default_factory=dict)
    makers: Mapping[Shape, Callable[[Sampler], Any]] = field(default_factory=dict)
    trivial: Mapping[Shape, Callable[[Any], bool]] = field(default_factory=dict)
    probabilities: frozenset[str] = frozenset()


def coordinate_name(coordinate: int) -> str:
    """U1, U2, … are the uniform coordinates, and E1, E2, … the exponential ones."""
    return f"{'UE'[coordinate % 2]}{coordinate // 2 + 1}"


def _bound(bound: Bound) -> str:
    terms = [f"{weight}·{coordinate_name(each)}" for each, weight in bound.slope]
    form = " + ".join([*terms, *([show(bound.offset)] if bound.offset or not terms else [])])
    return f"{coordinate_name(bound.coordinate)} {('≥>', '≤<')[bound.below][bound.strict]} {form}"


def show(value: Any) -> str:
    """A value as a reader would write it.

    >>> show((Fraction(1, 2), Built("pair", (True, 3))))
    '[1/2, pair(true, 3)]'
    """
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Fraction) and value.denominator > 10**12:
        return f"{float(value):.15g}"
    if isinstance(value, tuple):
        return f"[{', '.join(map(show, value))}]"
    if isinstance(value, Built):
        return value.constructor + (f"({', '.join(map(show, value.fields))})" if value.fields else "")
    if isinstance(value, Named):
        return value.text
    if isinstance(value, Table):
        shown = [f"{show(point)} ↦ {show(each)}" for point, each in islice(value.entries.items(), 6)]
        return f"({', '.join([*shown, '…'])})"
    if isinstance(value, Point):
        return f"({', '.join([*(f'{coordinate_name(c)} = {x}' for c, x in value.coordinates.items()), '…'])})"
    if isinstance(value, Event):
        regions = [" ∧ ".join(map(_bound, bounds)) for bounds in value.regions()]
        return "∅" if not regions else "Ω" if regions == [""] else f"{{{' ∨ '.join(regions)}}}"
    return "a function" if isinstance(value, FunctionType) else str(value)
