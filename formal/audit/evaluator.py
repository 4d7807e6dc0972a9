"""What a term means on a concrete instance.

The evaluator reads a term's head, arguments, data and sort, and the equations of the definitions. It
calls no rule of the kernel and none of its operations on terms. A formula is true, false, or raises
`Unknown`; `caveats` says what, short of exact and exhaustive evaluation, an answer rests on.
"""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple

from formal.audit import jumps, quantifiers, reals
from formal.audit.outcomes import LINE, NOTHING, Decay, Quantity, event
from formal.audit.reals import Near, Unknown
from formal.audit.samples import Sampler, fields_of
from formal.audit.values import EVENT, Binding, Built, Shape, Vocabulary, bindings, shape_of
from formal.kernel import Symbol, Term, constructors
from formal.tactics.statements import definition_of

#: The longest recursion on a natural number.
LONGEST = 2100
#: A theorem holds whatever an unspecified number such as x/0 is; an odd value shows up one that does not.
UNSPECIFIED = Fraction(-37, 11)

_ELEMENTARY = {"exp": reals.exp, "sin": reals.sin, "cos": reals.cos, "atan": reals.atan}
_ON_EVENTS = {"union": operator.or_, "intersection": operator.and_, "setminus": operator.sub}
_ON_MEMBERS = {"union": operator.or_, "intersection": operator.and_, "setminus": operator.gt}


class Scope(NamedTuple):
    """The values of the variables and of closed terms met so far; sorts; bound values, innermost first."""

    known: dict[Term, Any]
    binding: Binding = ()
    bound: tuple[Any, ...] = ()

    def under(self, value: Any) -> Scope:
        return Scope(self.known, self.binding, (value, *self.bound))


class _Clause(NamedTuple):
    position: int | None
    case: str
    variables: tuple[Term, ...]
    body: Term


@cache
def _clauses(symbol: Symbol) -> tuple[list[_Clause], bool]:
    """The equations of a constant, and whether its values are dear enough to keep."""
    definition = definition_of(symbol)
    if definition is None:
        raise Unknown(f"nothing gives {symbol.name} a meaning")
    clauses = []
    for theorem in definition.equations:
        claim = theorem.conclusion
        left, body = (claim.args[1] if str(claim.head) == "=>" else claim).args
        at = next((index for index, arg in enumerate(left.args) if arg.head != "var"), None)
        if at is None:
            clauses.append(_Clause(None, "", left.args, body))
        else:
            pattern = left.args[at]
            inside = pattern.args[:1] if str(pattern.head) == "+" else pattern.args
            clauses.append(
                _Clause(at, str(pattern.head), (*left.args[:at], *inside, *left.args[at + 1 :]), body)
            )
    if clauses[0].position is not None:
        return clauses, clauses[0].case in ("number", "+")
    return clauses, shape_of(symbol.result) == EVENT or definition.opaque


def _taken_apart(value: Any) -> tuple[str, tuple[Any, ...]]:
    if isinstance(value, Built):
        return value.constructor, value.fields
    if isinstance(value, tuple):
        return ("cons", (value[0], value[1:])) if value else ("nil", ())
    if isinstance(value, Quantity) or not 0 <= value <= LONGEST:
        raise Unknown("a recursion on a negative number, or on too large a one")
    return ("+", (value - 1,)) if value else ("number", ())


@cache
def _binding(term: Term, outer: Binding) -> Binding:
    """What the sort variables of a constant stand for at this use of it."""
    assert isinstance(term.head, Symbol)
    pairs = zip((*term.head.params, term.head.result), (*term.args, term), strict=True)
    return tuple(
        dict(each for sort, part in pairs for each in bindings(sort, shape_of(part.sort, outer))).items()
    )


def _rounded(value: Any) -> Any:
    return reals.near(value) if isinstance(value, Fraction) and value.denominator >> 4000 else value


class Evaluator:
    """A `literal` evaluator takes no shortcut past a definition. A step unfolds one, or applies a lambda.

    >>> from formal.tactics import REAL, ForAll, Var, exp
    >>> x, evaluator = Var("x", REAL), Evaluator(Vocabulary())
    >>> evaluator.value(x * x < x, {x: Fraction(1, 2)}), evaluator.caveats
    (True, set())
    >>> evaluator.value(ForAll(x, exp(x) > 0)), evaluator.caveats
    (True, {'a quantifier was only sampled'})
    """

    def __init__(
        self, vocabulary: Vocabulary, seed: int = 0, *, literal: bool = False, most_steps: int = 500_000
    ) -> None:
        self.vocabulary, self.seed = vocabulary, seed
        self.shortcuts = {**vocabulary.meanings, **({} if literal else vocabulary.shortcuts)}
        self.sampler = Sampler(vocabulary, seed)
        self.caveats: set[str] = set()
        #: The widest relative gap across which two numbers were taken as equal.
        self.tolerance = 0.0
        #: Values of the instance, which a sampled quantifier tries too.
        self.at_hand: dict[Shape, list[Any]] = {}
        self._kept: dict[tuple[Any, ...], Any] = {}
        self.steps, self._most_steps = 0, most_steps
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 10 * LONGEST))

    def value(self, term: Term, values: Mapping[Term, Any] | None = None) -> Any:
        """The value of a term, given those of its variables."""
        try:
            return self.evaluate(term, Scope(dict(values or {})))
        except RecursionError:
            raise Unknown("a term is nested too deeply") from None

    def evaluate(self, term: Term, scope: Scope) -> Any:
        head = term.head
        if head == "bound":
            return scope.bound[term.data]
        if term in scope.known:
            return scope.known[term]
        if not isinstance(head, str):
            found = self._applied(head, term, scope)
        elif head == "number":
            return int(term.data) if term.sort.name == "Int" else term.data
        elif head == "lambda":
            found = self.function(term, scope)
            found = event(found) if shape_of(term.sort, scope.binding) == EVENT else found
        else:
            raise Unknown(f"{term.data} has no value")
        if not term.loose:
            scope.known[term] = found
        return found

    def function(self, term: Term, scope: Scope) -> Callable[[Any], Any]:
        if term.head != "lambda":
            return self.evaluate(term, scope)  # type: ignore[no-any-return]

        def at(point: Any) -> Any:
            self._step()
            return self.evaluate(term.args[0], scope.under(point))

        return at

    def _step(self) -> None:
        self.steps += 1
        if self.steps > self._most_steps:
            raise Unknown("the evaluation takes too many steps")

    def _applied(self, symbol: Symbol, term: Term, scope: Scope) -> Any:
        name, args = symbol.name, term.args
        if symbol.kind == "builtin" or name == "choose":
            if name in ("and", "or"):
                return self.settled(name == "or", (partial(self.evaluate, each, scope) for each in args))
            if name == "=>":
                cases = [lambda: not self.evaluate(args[0], scope), lambda: self.evaluate(args[1], scope)]
                return self.settled(True, cases)
            if name == "ite":
                return self.evaluate(args[1] if self.evaluate(args[0], scope) else args[2], scope)
            if name in ("forall", "exists", "choose"):
                return quantifiers.bound_value(self, name, args[0], scope)
        values = [self.evaluate(each, scope) for each in args]
        if symbol.kind == "definable":
            if name in self.shortcuts:
                return self.keeping((name, *values), lambda: self.shortcuts[name](self, *values))
            return self.unfold(symbol, values, _binding(term, scope.binding))
        if symbol.kind == "builtin":
            return self._built_in(name, values, (args[0] if args else term), scope)
        if symbol.kind == "primitive":
            return self._primitive(name, values)
        if symbol.kind == "constructor":
            return (
                ()
                if name == "nil"
                else (values[0], *values[1])
                if name == "cons"
                else Built(name, tuple(values))
            )
        case, fields = _taken_apart(values[0])
        made = next(each for each in constructors(args[0].sort) if each.make.name == case)
        if symbol.kind == "tester":
            return symbol is made.test
        if symbol not in made.selectors:
            raise Unknown(f"{name} of {case} is unspecified")
        return fields[made.selectors.index(symbol)]

    def settled(self, decisive: bool, cases: Iterable[Callable[[], object]]) -> bool:
        """`decisive` if any case is; failing that, unknown if any case is."""
        unknown = None
        for case in cases:
            try:
                if case() is decisive:
                    return decisive
            except Unknown as error:
                unknown = unknown or error
        if unknown:
            raise unknown
        return not decisive

    def keeping(self, key: tuple[Any, ...], compute: Callable[[], Any]) -> Any:
        if key not in self._kept:
            self._kept[key] = compute()
        return self._kept[key]

    def unfold(self, symbol: Symbol, values: Sequence[Any], binding: Binding = ()) -> Any:
        """A defined constant's value, by its equations."""
        self._step()
        clauses, dear = _clauses(symbol)
        if dear and (key := (symbol, binding, *values)) in self._kept:
            return self._kept[key]
        case, at = "", clauses[0].position
        if at is not None:
            if symbol.result.name == "Real" and isinstance(values[at], int) and values[at] < 0:
                return self._unspecified()
            case, fields = _taken_apart(values[at])
            values = [*values[:at], *fields, *values[at + 1 :]]
        for clause in clauses:
            if clause.case == case:
                found = self.evaluate(
                    clause.body, Scope(dict(zip(clause.variables, values, strict=True)), binding)
                )
                if dear:
                    self._kept[key] = found
                return found
        raise Unknown(f"no equation of {symbol.name} applies")

    def _primitive(self, name: str, values: list[Any]) -> Any:
        if name in _ELEMENTARY:
            return _ELEMENTARY[name](*values)
        if name == "ln":
            if isinstance(values[0], Decay):
                return values[0].logarithm()
            return reals.ln(*values) if self.less(0, values[0]) else self._unspecified()
        if name not in self.vocabulary.meanings:
            raise Unknown(f"nothing gives {name} a meaning")
        return self.keeping((name, *values), lambda: self.vocabulary.meanings[name](self, *values))

    def _unspecified(self) -> Fraction:
        self.caveats.add(f"an unspecified number, such as x/0, was read as {UNSPECIFIED}")
        return UNSPECIFIED

    def _built_in(self, name: str, values: list[Any], first: Term, scope: Scope) -> Any:
        node: list[Any] = [name, *values]
        match node:
            case "apply", function, point:
                if isinstance(point, Quantity) and (LINE,) in point.polynomial:
                    raise Unknown("a function is applied to a variable whose guard is being read")
                return function(point)
            case "=", left, right:
                return self.equal(shape_of(first.sort, scope.binding), left, right)
            case "not", truth:
                return not truth
            case "<", left, right:
                return self.less(left, right)
            case "<=", left, right:
                return not self.less(right, left)
            case "+", left, right:
                return _rounded(left + right)
            case "-", left, right:
                return _rounded(left - right)
            case "-", only:
                return -only
            case "*", left, right:
                return _rounded(left * right)
            case "/", left, right:
                return self._unspecified() if right == 0 else _rounded(left * Fraction(1) / right)
            case "to_real", whole:
                return whole * Fraction(1)
            case "to_int", number:
                return self._floor(number)
            case ("true" | "false",):
                return name == "true"
        return self._on_sets(name, values, shape_of(first.sort, scope.binding))

    def _on_sets(self, name: str, sets: list[Any], shape: Shape) -> Any:
        if name == "empty":
            return NOTHING if shape == EVENT else lambda _: False
        if name not in (*_ON_EVENTS, "subset"):
            raise Unknown(f"the evaluator does not know {name}")
        left, right = sets
        if shape == EVENT:
            return (left - right).is_empty if name == "subset" else _ON_EVENTS[name](left, right)
        if name == "subset":
            return quantifiers.for_all(self, shape.args[0], lambda point: left(point) <= right(point))
        return lambda point: _ON_MEMBERS[name](left(point), right(point))

    def _floor(self, number: Any) -> int:
        if not isinstance(number, Near):
            whole: int = math.floor(number)
            return whole
        nearest = round(reals.middle(number))
        return nearest - self.less(number, nearest)

    def _sign(self, left: Any, right: Any) -> int:
        sign, tolerance = reals.compare(left, right)
        self.tolerance = max(self.tolerance, tolerance)
        return sign

    def less(self, left: Any, right: Any) -> bool:
        if isinstance(left, Quantity) or isinstance(right, Quantity):
            return bool(left < right)
        jumps.report(left, right)
        return self._sign(left, right) < 0

    def equal(self, shape: Shape, left: Any, right: Any) -> bool:
        if left is right:
            return True
        if shape.name in ("Int", "Real"):
            if isinstance(left, Quantity) or isinstance(right, Quantity):
                return bool(left <= right and left >= right)
            return self._sign(left, right) == 0
        if shape == EVENT:
            return bool((left - right).is_empty and (right - left).is_empty)
        if shape.name == "Fun":
            domain, result = shape.args
            return quantifiers.for_all(
                self, domain, lambda point: self.equal(result, left(point), right(point))
            )
        if isinstance(left, tuple):
            alike, parts = len(left) == len(right), zip(shape.args * len(left), left, right, strict=False)
        elif isinstance(left, Built):
            alike = left.constructor == right.constructor
            parts = zip(fields_of(shape)[left.constructor], left.fields, right.fields, strict=False)
        else:
            return bool(left == right)
        return alike and self.settled(False, (partial(self.equal, *each) for each in parts))
