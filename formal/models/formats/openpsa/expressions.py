"""The numerical expressions of Open-PSA, in terms of `Expr`. A random deviate is an uncertain parameter."""

from collections.abc import Callable

from ...deviates import FORMS, Deviate
from ...errors import ModelError, located
from ...expr import FUNCTIONS, ONE, PI, TIME, ZERO, Expr, apply, call, exp, expression, parameter
from ...nodes import Bound, Range
from ...numbers import exact
from . import periodic_test
from .document import Element
from .names import Definitions, Scope

_TESTS = ("test-initiating-event", "test-functional-event")
_ANY = None
_Meaning = tuple[str, Range]
_RATE: _Meaning = ("failure rate", "non-negative")
_REPAIR: _Meaning = ("repair rate", "non-negative")
_TIME: _Meaning = ("time", "non-negative")
_SCHEDULE: tuple[_Meaning, ...] = (
    ("time between tests", "positive"),
    ("time of the first test", "non-negative"),
)


def _glm(on_demand: Expr, rate: Expr, repair: Expr, time: Expr) -> Expr:
    total = rate + repair
    down = (rate - (rate - on_demand * total) * exp(-total * time)) / total
    return apply("ite", total, down, on_demand)


def _weibull(scale: Expr, shape: Expr, shift: Expr, time: Expr) -> Expr:
    return apply("ite", apply("leq", time, shift), ZERO, 1 - exp(-(((time - shift) / scale) ** shape)))


# For each tag and number of arguments: the value, and each argument's meaning and range.
_BUILT_IN: dict[tuple[str, int], tuple[Callable[..., Expr], tuple[_Meaning | None, ...]]] = {
    ("exponential", 2): (lambda rate, time: 1 - exp(-rate * time), (_RATE, _TIME)),
    ("GLM", 4): (_glm, (("probability of failure on demand", "unit"), _RATE, _REPAIR, _TIME)),
    ("Weibull", 4): (
        _weibull,
        (("scale", "positive"), ("shape", "positive"), ("time shift", "non-negative"), _TIME),
    ),
    ("periodic-test", 4): (periodic_test.instant_repair, (_RATE, *_SCHEDULE, _TIME)),
    ("periodic-test", 5): (periodic_test.instant_test, (_RATE, _REPAIR, *_SCHEDULE, _TIME)),
    ("periodic-test", 11): (
        periodic_test.complete,
        (
            *(_RATE, _RATE, _REPAIR, *_SCHEDULE),
            ("probability of failure at the start of a test", "unit"),
            ("duration of a test", "positive"),
            _ANY,
            ("probability of detection", "unit"),
            ("probability of a bad restart", "unit"),
            _TIME,
        ),
    ),
}
_LEAVES = ("float", "int", "bool", "parameter", "system-mission-time", "pi")
DEVIATES = {name if name == "histogram" else f"{name}-deviate": name for name in FORMS}
_TAGS = {*_LEAVES, *_TESTS, *FUNCTIONS, *(tag for tag, _ in _BUILT_IN), "switch", *DEVIATES}


class Expressions:
    """Reads the expressions of one container. Within an event tree, `test` answers the test elements."""

    def __init__(
        self,
        definitions: Definitions,
        bounds: list[Bound],
        scope: Scope = (),
        test: Callable[[Element], bool] | None = None,
    ) -> None:
        self.definitions, self.bounds, self.scope, self.test = definitions, bounds, scope, test

    def __call__(self, element: Element) -> Expr:
        element.require(_TAGS, "in an expression")
        with located(element.place):
            if element.tag in _LEAVES or element.tag in _TESTS:
                element.holding(0)
                return self._leaf(element)
            if element.tag == "switch":
                return self._switch(element)
            if element.tag in DEVIATES:
                return parameter(self.definitions.uncertain(element, self.deviate(element)))
            args = [self(child) for child in element.children]
            if element.tag in ("sub", "div") and len(args) > 2:
                args = [args[0], apply("add" if element.tag == "sub" else "mul", *args[1:])]
            if element.tag == "mod":
                self._note_remainder(element, args)
            return call(element.tag, args) if element.tag in FUNCTIONS else self._built_in(element, args)

    def bound(self, what: str, value: Expr, allowed: Range, element: Element) -> None:
        self.bounds.append(Bound(what, value, allowed, element.place))

    def _note_remainder(self, element: Element, args: list[Expr]) -> None:
        if not all(arg.value is not None and arg.value >= 0 and arg.value.denominator == 1 for arg in args):
            sentence = "<mod> is the remainder of real numbers, with the sign of the first; none is rounded"
            self.definitions.notes.add(element.place, sentence, f"line {element.place.line}")

    def _leaf(self, element: Element) -> Expr:
        if element.tag in ("float", "int"):
            value = exact(element["value"])
            if element.tag == "int" and value.denominator != 1:
                raise ModelError(f"{element['value']} is not a whole number")
            return expression(value)
        if element.tag == "parameter":
            return parameter(self.definitions.find(element, "parameter", self.scope))
        if element.tag == "system-mission-time":
            if element.attributes.get("unit", "hours") != "hours":
                raise ModelError(f"a mission time in {element['unit']} is not supported; it is in hours")
            return TIME
        if element.tag == "pi":
            return PI
        if element.tag == "bool":
            return ONE if element.truth() else ZERO
        if self.test is None:
            raise ModelError(f"<{element.tag}> is not supported outside the instructions of an event tree")
        return ONE if self.test(element) else ZERO

    def _built_in(self, element: Element, args: list[Expr]) -> Expr:
        element.holding(*(count for tag, count in _BUILT_IN if tag == element.tag))
        formula, meanings = _BUILT_IN[element.tag, len(args)]
        for arg, meaning in zip(args, meanings, strict=True):
            if meaning and arg != TIME:
                self.bound(meaning[0], arg, meaning[1], element)
        if len(args) == 11:
            self.bound(
                "time between tests less a test's duration", args[3] - args[6], "non-negative", element
            )
        return formula(*args)

    def _pairs(self, elements: list[Element], tag: str) -> list[tuple[Expr, Expr]]:
        for element in elements:
            element.require([tag], "here")
        return [(self(first), self(second)) for first, second in (element.holding(2) for element in elements)]

    def _switch(self, element: Element) -> Expr:
        if not element.children or element.children[-1].tag == "case":
            raise ModelError("<switch> must end in a default value")
        value = self(element.children[-1])
        for condition, result in reversed(self._pairs(element.children[:-1], "case")):
            value = apply("ite", condition, result, value)
        return value

    def deviate(self, element: Element) -> Deviate:
        """A histogram holds a lower edge, then bins, each an upper edge and a weight."""
        name = DEVIATES[element.tag]
        with located(element.place):
            if name != "histogram":
                return Deviate(name, tuple(map(self, element.holding(*sorted(map(len, FORMS[name]))))))
            if len(element.children) < 2:
                raise ModelError("<histogram> must hold a lower bound and then bins")
            uppers, weights = zip(*self._pairs(element.children[1:], "bin"), strict=True)
            return Deviate(name, (self(element.children[0]), *uppers, *weights))
