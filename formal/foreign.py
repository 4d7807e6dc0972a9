"""sympy and z3 expressions, read node by node into a neutral tree.

Models, terms and claims are each built from that tree. Nothing here evaluates or parses text, and what has
no faithful meaning over the reals is refused by name.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import field, replace
from fractions import Fraction
from typing import Any

from formal.frozen import frozen

MOST_NODES = 100_000
MOST_DEPTH = 200
ALREADY_EVALUATED = (
    "this is only True or False, as it was settled before it got here, and so nothing is left to check. "
    "In sympy, == compares the form of two expressions: write Eq(a, b), and pass evaluate=False to a "
    "relation that sympy settles by itself"
)

#: The z3 declarations that `to_z3` made for real functions. Any other uninterpreted one means nothing.
Z3_FUNCTIONS: dict[Any, str] = {}


class Unfaithful(ValueError):
    """An expression holds something that has no exact counterpart here."""


@frozen
class Tree:
    """`op` is an operator's name, `number` with a `value`, or `name` with a `name` and its `sort`.

    The sorts are `real`, `integer` and `truth`. A name's `source` is the user's own symbol.
    """

    op: str
    args: tuple[Tree, ...] = ()
    value: Fraction = Fraction(0)
    name: str = ""
    sort: str = ""
    source: Any = field(default=None, compare=False)

    def walk(self) -> Iterator[Tree]:
        """This node, and all beneath it."""
        yield self
        for arg in self.args:
            yield from arg.walk()


def number(value: Fraction | int) -> Tree:
    return Tree("number", value=Fraction(value))


def library_of(value: object) -> str | None:
    """`sympy` or `z3` for one of their objects. Neither library is imported to find out.

    >>> import sympy
    >>> library_of(sympy.Symbol("x")), library_of("x")
    ('sympy', None)
    """
    roots = {str(cls.__module__).partition(".")[0] for cls in type(value).__mro__}
    return next((each for each in ("sympy", "z3") if each in roots), None)


def read(value: Any) -> Tree:
    """The tree of a sympy or z3 expression.

    >>> import sympy
    >>> [each.op for each in read(sympy.exp(sympy.Symbol("x")) > 0.1).walk()]
    ['<', 'number', 'exp', 'name']
    """
    return _Sympy().tree(value) if library_of(value) == "sympy" else _Z3().tree(value)


def names_in(*trees: Tree) -> list[Tree]:
    """Each symbol once. Two that differ but look alike are refused, as no statement could tell them apart."""
    found: dict[str, Tree] = {}
    for node in (node for tree in trees for node in tree.walk() if node.op == "name"):
        first = found.setdefault(node.name, node)
        alike = library_of(first.source) == library_of(node.source) == "sympy"
        if (alike and first.source != node.source) or (not alike and first.sort != node.sort):
            raise Unfaithful(f"two different symbols are both named {node.name}; rename one of them")
    return list(found.values())


_SIGNS = {
    "positive": ("<", True), "negative": ("<", False), "nonnegative": ("<=", True),
    "nonpositive": ("<=", False), "zero": ("==", False), "nonzero": ("!=", False),
}  # fmt: skip


def assumptions_on(*trees: Tree) -> list[Tree]:
    """What the symbols' own assumptions say, such as x > 0 for `positive=True`.

    >>> import sympy
    >>> [each.op for each in assumptions_on(read(sympy.Symbol("x", nonnegative=True)))]
    ['<=']
    """
    found = []
    for node in names_in(*trees):
        if library_of(node.source) == "sympy" and (sign := _sign_of(node.source)):
            relation, from_zero = _SIGNS[sign]
            found.append(Tree(relation, (number(0), node) if from_zero else (node, number(0))))
    return found


def _sign_of(symbol: Any) -> str | None:
    """Dropping any other assumption could end in a counterexample that the symbol rules out."""
    import sympy

    stated = symbol.assumptions0
    try:
        as_real = sympy.Symbol("x", **{**stated, "real": True}).assumptions0 if stated.get("real", 1) else {}
    except ValueError:
        as_real = {}
    sign = next((each for each in _SIGNS if as_real.get(each)), None)
    sign = "zero" if as_real.get("zero") else sign
    kept = {
        "real": True,
        **({sign: True} if sign else {}),
        **({"integer": True} if symbol.is_integer else {}),
    }
    implied = sympy.Symbol("x", **kept).assumptions0
    if lost := [f"{key}={fact}" for key, fact in sorted(stated.items()) if implied.get(key) != fact]:
        given = [f"{key}={fact}" for key, fact in getattr(symbol, "_assumptions_orig", {}).items()]
        culprit = next((each for each in given if each in lost), lost[0])
        raise Unfaithful(
            f"the assumption {culprit} on {symbol.name} has no counterpart; signs and integer=True do"
        )
    return sign


class _Reader:
    def __init__(self) -> None:
        self._nodes = self._depth = 0

    def tree(self, value: Any) -> Tree:
        self._nodes, self._depth = self._nodes + 1, self._depth + 1
        if self._nodes > MOST_NODES or self._depth > MOST_DEPTH:
            raise Unfaithful(
                f"the expression is past the limit of {MOST_NODES:,} nodes or {MOST_DEPTH} levels"
            )
        tree = self._node(value)
        self._depth -= 1
        return tree

    def _node(self, value: Any) -> Tree:
        raise NotImplementedError

    def _applied(self, op: str, *args: Any) -> Tree:
        parts = tuple(map(self.tree, args))
        if op in (">", ">="):
            return Tree(op.replace(">", "<"), parts[::-1])
        return Tree(op, parts)


_SYMPY_OPERATORS = {
    "exp": "exp", "log": "ln", "sin": "sin", "cos": "cos", "atan": "atan", "Abs": "abs",
    "Min": "min", "Max": "max", "floor": "floor", "gamma": "gamma", "binomial": "binomial",
    "factorial": "factorial",
    "Equality": "==", "Unequality": "!=", "StrictLessThan": "<", "LessThan": "<=",
    "StrictGreaterThan": ">", "GreaterThan": ">=", "Pi": "pi", "Infinity": "inf",
    "BooleanTrue": "true", "BooleanFalse": "false",
}  # fmt: skip
_SYMPY_CONNECTIVES = {"And": "and", "Or": "or", "Not": "not", "Implies": "implies", "Xor": "xor"}


class _Sympy(_Reader):
    def __init__(self) -> None:
        super().__init__()
        self._truths: set[Any] = set()

    def _node(self, value: Any) -> Tree:
        import sympy

        if not isinstance(value, sympy.Basic):
            raise Unfaithful(f"a sympy {type(value).__name__} is not an expression")
        # A user's Function("exp") is not sympy's, so the class must be sympy's own.
        kind = type(value).__name__ if (type(value).__module__ or "").startswith("sympy.") else ""
        if isinstance(value, sympy.Symbol):
            sort = "truth" if value in self._truths else "integer" if value.is_integer else "real"
            return Tree("name", name=value.name, sort=sort, source=value)
        if isinstance(value, sympy.Rational):
            return number(Fraction(int(value.p), int(value.q)))
        if isinstance(value, sympy.Float):
            return number(_decimal_of(value))
        if kind in (*_SYMPY_CONNECTIVES, "Equivalent", "ITE"):
            self._truths.update(each for each in value.args if isinstance(each, sympy.Symbol))
        if kind in _SYMPY_CONNECTIVES:
            return self._applied(_SYMPY_CONNECTIVES[kind], *value.args)
        if kind in _SYMPY_OPERATORS and (kind != "log" or len(value.args) == 1):
            return self._applied(_SYMPY_OPERATORS[kind], *value.args)
        if isinstance(value, sympy.core.function.AppliedUndef):
            return replace(self._applied("call", *value.args), name=type(value).__name__)
        if special := self._special(kind, value):
            return special
        name = type(value).__name__ if value.args else str(value)
        raise Unfaithful(f"sympy's {name} has no counterpart here")

    def _special(self, kind: str, value: Any) -> Tree | None:
        import sympy

        match kind, [each.args if isinstance(each, sympy.Tuple) else each for each in value.args]:
            case "Exp1", _:
                return Tree("exp", (number(1),))
            case "NegativeInfinity", _:
                return Tree("neg", (Tree("inf"),))
            case "Add", terms:
                return self._sum(terms)
            case "Mul", factors:
                return self._product(factors)
            case "Pow", (base, power):
                return self._product([value]) if _is_reciprocal(value) else self._applied("pow", base, power)
            case "Equivalent", (first, *rest):
                pairs = tuple(self._applied("iff", first, each) for each in rest)
                return pairs[0] if len(pairs) == 1 else Tree("and", pairs)
            case "ITE", parts:
                return self._applied("ite", *parts)
            case "Piecewise", (*cases, (otherwise, last)):
                if not last.is_Atom or last.is_Symbol or not last:
                    raise Unfaithful("a Piecewise needs True as its last condition, or it may have no value")
                tree = self.tree(otherwise)
                for result, test in reversed(cases):
                    self._truths.update([test] if test.is_Symbol else [])
                    tree = Tree("ite", (self.tree(test), self.tree(result), tree))
                return tree
            case "Sum" | "Product" | "Integral", (body, limits) if len(limits) == 3:
                return self._applied({"Product": "prod"}.get(kind, kind.lower()), body, *limits)
            case "Derivative", (body, (variable, order)) if order.is_Integer and 0 < order < 10:
                tree = self.tree(body)
                for _ in range(int(order)):
                    tree = Tree("diff", (tree, self.tree(variable)))
                return tree
            case "Limit", (body, variable, point, side) if point.is_infinite or str(side) == "+-":
                return self._applied("limit", body, variable, point)
        return None

    def _sum(self, terms: Any) -> Tree:
        """sympy writes a − b as a + (−1)·b, which a restated claim should not."""
        parts: dict[bool, list[Tree]] = {False: [], True: []}
        for term in terms:
            first, *rest = term.args if term.is_Mul else [term]
            is_subtracted = bool((first.is_Rational or first.is_Float) and first < 0)
            factors = [-first, *rest][first == -1 and bool(rest) :]
            parts[is_subtracted].append(self._product(factors) if is_subtracted else self.tree(term))
        added, subtracted = parts[False] or [Tree("neg", (parts[True].pop(0),))], parts[True]
        total = Tree("add", tuple(added)) if added[1:] else added[0]
        return Tree("sub", (total, *subtracted)) if subtracted else total

    def _product(self, factors: Any) -> Tree:
        """sympy writes a/b as a·b⁻¹. Each denominator stays one, so that it owes its proof of not being 0."""
        is_negated = factors[0] == -1 and len(factors) > 1
        above = [self.tree(each) for each in factors[is_negated:] if not _is_reciprocal(each)]
        tree = Tree("mul", tuple(above)) if len(above) > 1 else above[0] if above else number(1)
        for each in filter(_is_reciprocal, factors):
            below = self.tree(each.base) if each.exp == -1 else self._applied("pow", each.base, -each.exp)
            tree = Tree("div", (tree, below))
        return Tree("neg", (tree,)) if is_negated else tree


def _is_reciprocal(factor: Any) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp < 0)


def _decimal_of(value: Any) -> Fraction:
    """The decimal that was typed: the shortest one for a Python float, and else the digits that it shows."""
    if abs(value.num.exp) > 4000:
        raise Unfaithful("a Float's exponent is past the limit of about ±1,000")
    is_double = value._prec == 53 and 1e-300 < abs(value) < 1e300
    return Fraction(repr(float(value)) if is_double else str(value))


_Z3_OPERATORS = {
    "TRUE": "true", "FALSE": "false", "ADD": "add", "SUB": "sub", "MUL": "mul", "UMINUS": "neg", "DIV": "div",
    "LT": "<", "LE": "<=", "GT": ">", "GE": ">=", "AND": "and", "OR": "or", "NOT": "not", "XOR": "xor",
    "IMPLIES": "implies", "ITE": "ite", "TO_INT": "floor", "EQ": "==", "ABS": "abs",
}  # fmt: skip


class _Z3(_Reader):
    def _node(self, value: Any) -> Tree:
        import z3

        if not z3.is_expr(value):
            raise Unfaithful(f"a z3 {type(value).__name__} is not an expression")
        if not z3.is_app(value):
            raise Unfaithful("z3's quantifiers have no counterpart; a free name already stands for any value")
        if z3.is_int_value(value) or z3.is_rational_value(value):
            return number(Fraction(value.as_string()))
        declaration, args = value.decl(), value.children()
        if not (z3.is_arith(value) or z3.is_bool(value)):
            raise Unfaithful(f"z3's sort {value.sort()} has no counterpart; Real, Int and Bool do")
        if declaration.kind() == z3.Z3_OP_UNINTERPRETED and not args:
            sort = "truth" if z3.is_bool(value) else "integer" if z3.is_int(value) else "real"
            return Tree("name", name=declaration.name(), sort=sort, source=value)
        if declaration.kind() == z3.Z3_OP_TO_REAL:
            return self.tree(args[0])
        if z3.is_distinct(value) and len(args) == 2:
            return self._applied("xor" if z3.is_bool(args[0]) else "!=", *args)
        if z3.is_eq(value) and z3.is_bool(args[0]):
            return self._applied("iff", *args)
        if declaration.kind() == z3.Z3_OP_POWER:
            power = self.tree(args[1])
            if power.op != "number" or power.value.denominator > 1 or power.value < 1:
                raise Unfaithful("z3's ** leaves 0**0 and roots open, so its exponent must be 1, 2, 3, …")
            return Tree("pow", (self.tree(args[0]), power))
        ops = (op for name, op in _Z3_OPERATORS.items() if getattr(z3, f"Z3_OP_{name}") == declaration.kind())
        if op := next(ops, None) or Z3_FUNCTIONS.get((value.ctx, declaration.get_id())):
            return self._applied(op, *args)
        raise Unfaithful(f"z3's {declaration.name()} has no counterpart here")
