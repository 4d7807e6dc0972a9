"""Terms as the Python that builds them again."""

from __future__ import annotations

import keyword
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count, product

from formal import kernel as k
from formal.frozen import frozen
from formal.kernel import Sort, Symbol, Term, Value
from formal.render.layout import letters_for

__all__ = ["Program", "Spelling", "program", "sort_python"]

_COMPARISON, _UNION, _INTERSECTION, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(8)
_OPERATORS = {
    k.EQ: ("==", _COMPARISON), k.LT: ("<", _COMPARISON), k.LE: ("<=", _COMPARISON),
    k.SUBSET: ("<=", _COMPARISON), k.UNION: ("|", _UNION), k.INTER: ("&", _INTERSECTION),
    k.ADD: ("+", _SUM), k.SUB: ("-", _SUM), k.DIFF: ("-", _SUM),
    k.MUL: ("*", _PRODUCT), k.DIV: ("/", _PRODUCT),
}  # fmt: skip
_BINDERS: dict[object, str] = {"lambda": "Lambda", k.FORALL: "ForAll", k.EXISTS: "Exists", k.CHOOSE: "Choose"}
_CONNECTIVES = {k.AND: "And", k.OR: "Or"}


@frozen
class Spelling:
    """The Python for a constant or a sort, and the imports that it needs, each a module and a name."""

    code: str
    imports: tuple[tuple[str, str], ...] = ()


@frozen
class Program:
    """After the lines of `imports` and `variables`, each of the `expressions` gives its term."""

    imports: tuple[str, ...]
    variables: tuple[str, ...]
    expressions: tuple[str, ...]


@frozen
class _Code:
    """Python text and its value: a term, or the number or list that stands for one."""

    text: str
    value: Value
    binding: int = _ATOM

    def within(self, least: int) -> str:
        return self.text if self.binding >= least else f"({self.text})"


class _Writer:
    def __init__(self, spellings: Mapping[object, Spelling], reserved: set[str]) -> None:
        self.spellings, self.reserved = spellings, reserved
        self.imports: set[tuple[str, str]] = set()
        self.words = {"Var", "Vars"}  # the global names that the text relies on
        self.variables: dict[Term, str] = {}
        self.in_scope: set[Term] = set()

    def word(self, code: str) -> str:
        self.words.update(re.findall(r"\w+", code))
        return code

    def spelt(self, thing: Symbol | Sort) -> str:
        spelling = _BUILT_IN.get(thing) or self.spellings.get(thing) or Spelling(thing.name)
        self.imports.update(spelling.imports)
        return self.word(spelling.code)

    def sort(self, sort: Sort) -> str:
        if sort.name.startswith("'"):
            return f'{self.word("SortVar")}("{sort.name[1:]}")'
        if sort in _BUILT_IN or sort in self.spellings or not sort.args:
            return self.spelt(sort)
        name, args = ("Set", sort.args[:1]) if k.is_set(sort) else (sort.name, sort.args)
        return f"{self.word(name)}({', '.join(map(self.sort, args))})"

    def variable(self, variable: Term) -> str:
        if variable not in self.variables:
            name = re.sub(r"[^A-Za-z0-9_α-ω]|^(?=\d)", "_", variable.data) or "x"
            while keyword.iskeyword(name) or name in self.reserved or name in self.variables.values():
                name += "_"
            self.variables[variable] = name
        return self.variables[variable]

    def declarations(self) -> tuple[str, ...]:
        lines, by_sort = [], dict[Sort, list[str]]()
        for variable, name in self.variables.items():
            if name == variable.data:
                by_sort.setdefault(variable.sort, []).append(name)
            else:
                lines.append(f"{name} = Var({variable.data!r}, {self.sort(variable.sort)})")
        for sort, names in by_sort.items():
            maker = "Vars" if names[1:] else "Var"
            lines.append(f'{", ".join(names)} = {maker}("{" ".join(names)}", {self.sort(sort)})')
        return tuple(lines)

    def forms(self, term: Term) -> list[_Code]:
        """The ways to write a term, the shortest first. The last is a term wherever it stands."""
        if term.head == "number":
            return self.number(term)
        if term.head == "var":
            return [_Code(self.variable(term), term)]
        if term.head in _BINDERS:
            return [self.binder(term)]
        if term is k.TRUE or term is k.FALSE:
            return [_Code(self.word(str(term.head).upper()), term)]
        if term.head is k.TO_REAL:
            inner = self.exact(term.args[0])
            return [inner, _Code(f"{self.word('to_real')}({inner.text})", term)]
        if term.head is k.EMPTY:
            return [_Code(f"{self.word('empty')}({self.sort(term.sort.args[0])})", term)]
        if term.head is k.NIL:
            return [_Code("[]", []), _Code(f"{self.word('nil')}({self.sort(term.sort.args[0])})", term)]
        items, rest = [], term
        while rest.head is k.CONS:
            item, rest = rest.args
            items.append(item)
        return self.listed(term, items) if rest.head is k.NIL else [self.application(term)]

    def exact(self, term: Term) -> _Code:
        return self.forms(term)[-1]

    def number(self, term: Term) -> list[_Code]:
        value: Fraction = term.data
        if value.denominator > 1:
            return [_Code(f'{self.word("real")}("{_decimal(value)}")', term)]
        maker = self.word("real" if term.sort is k.REAL else "to_term")
        return [
            _Code(str(value), int(value), _SIGN if value < 0 else _ATOM),
            _Code(f"{maker}({value})", term),
        ]

    def listed(self, term: Term, items: list[Term]) -> list[_Code]:
        forms = [self.forms(each) for each in items]
        short, full = (
            _Code(f"[{', '.join(each[at].text for each in forms)}]", [each[at].value for each in forms])
            for at in (0, -1)
        )
        return [short, full, _Code(f"{self.word('to_term')}({full.text})", term)]

    def binder(self, term: Term) -> _Code:
        outer, body, names = set(self.in_scope), term, list[str]()
        while body.head == term.head and not (names and term.head is k.CHOOSE):
            function = body if term.head == "lambda" else body.args[0]
            sorts = {each.data: each.sort for each in self.variables}
            sort = function.sort.args[0]
            options = (k.Var(f"{each}{n or ''}", sort) for n in count() for each in letters_for(function))
            variable = next(v for v in options if v not in self.in_scope and sorts.get(v.data, sort) is sort)
            self.in_scope.add(variable)
            names.append(self.variable(variable))
            body = function(variable)
        inside, self.in_scope = self.exact(body), outer
        bound = f"[{', '.join(names)}]" if names[1:] else names[0]
        return _Code(f"{self.word(_BINDERS[term.head])}({bound}, {inside.text})", term)

    def arguments(self, term: Term) -> list[_Code] | None:
        """The shortest forms from which the kernel builds this very term; None if it needs the sort."""
        head = term.head
        assert isinstance(head, Symbol)
        forms = [self.forms(each) for each in term.args]
        if head in (k.EQ, k.APPLY, k.NEG):  # Python would turn `0 == x` round, and cannot call a number
            forms[0] = forms[0][-1:]
        for chosen in product(*forms) if len(forms) < 7 else ([each[at] for each in forms] for at in (0, -1)):
            values = [each.value for each in chosen]
            if head not in _OPERATORS or any(isinstance(each, Term) for each in values):
                with suppress(k.KernelError):
                    if head(*values) is term:
                        return list(chosen)
        return None

    def application(self, term: Term) -> _Code:
        head = term.head
        assert isinstance(head, Symbol)
        if head is k.IMPLIES:
            given, conclusion = term.args
            parts = ", ".join(
                self.exact(each).text for each in (given.args if given.head is k.AND else [given])
            )
            parts = f"[{parts}]" if given.head is k.AND else parts
            return _Code(f"{self.word('Implies')}({parts}, {self.exact(conclusion).text})", term)
        if head is k.MUL and term.args[0] is term.args[1]:
            return _Code(f"{self.exact(term.args[0]).within(_ATOM)}**2", term, _POWER)
        unequal = head is k.NOT and term.args[0].head is k.EQ
        args = self.arguments(term.args[0] if unequal else term)
        if args is None:
            texts = [*(self.exact(each).text for each in term.args), f"sort={self.sort(term.sort)}"]
            return _Code(f"{self.spelt(head)}({', '.join(texts)})", term)
        if unequal or head in _OPERATORS:
            sign, binding = ("!=", _COMPARISON) if unequal else _OPERATORS[head]
            if head in (k.LT, k.LE) and isinstance(args[0].value, int):
                sign, args = sign.replace("<", ">"), args[::-1]
            left = args[0].within(binding + (binding == _COMPARISON))
            return _Code(f"{left} {sign} {args[1].within(binding + 1)}", term, binding)
        if head is k.NEG:
            return _Code(f"-{args[0].within(_POWER)}", term, _SIGN)
        if head is k.APPLY:
            return _Code(f"{args[0].within(_ATOM)}({args[1].text})", term)
        name = self.word(_CONNECTIVES[head]) if head in _CONNECTIVES else self.spelt(head)
        return _Code(f"{name}({', '.join(each.text for each in args)})", term)


def _decimal(value: Fraction) -> str:
    """As a decimal if that is exact, or else as a quotient."""
    places = next((n for n in range(1, 40) if 10**n % value.denominator == 0), None)
    if places is None:
        return str(value)
    whole, part = divmod(int(abs(value) * 10**places), 10**places)
    return f"{'-' * (value < 0)}{whole}.{part:0{places}}"


_BUILT_IN: dict[object, Spelling] = {
    k.BOOL: Spelling("BOOL"), k.INT: Spelling("INT"), k.REAL: Spelling("REAL"),
    k.NOT: Spelling("Not"), k.ITE: Spelling("If"), k.FLOOR: Spelling("floor"),
}  # fmt: skip


def sort_python(sort: Sort, spellings: Mapping[object, Spelling] | None = None) -> str:
    """A sort as it is typed.

    >>> sort_python(k.Fun(k.INT, k.Set(k.REAL)))
    'Fun(INT, Set(REAL))'
    """
    return _Writer(spellings or {}, set()).sort(sort)


def program(terms: Sequence[Term], spellings: Mapping[object, Spelling] | None = None) -> Program:
    """Python for the terms, given the names of `formal.tactics`. An unspelt constant goes by its name.

    >>> x, n = k.Var("x", k.REAL), k.Var("n", k.INT)
    >>> written = program([k.ForAll([n], k.EXP(x) / 2 > n)])
    >>> written.variables, written.expressions
    (('x = Var("x", REAL)', 'i = Var("i", INT)'), ('ForAll(i, i < exp(x) / 2)',))
    """
    reserved: set[str] = set()
    while True:  # once more, if a variable would hide a name that the text turns out to need
        writer = _Writer(spellings or {}, reserved)
        for variable in k.free_variables(*terms):
            writer.in_scope.add(variable)
            writer.variable(variable)
        expressions = tuple(writer.exact(each).text for each in terms)
        variables = writer.declarations()
        if writer.words.isdisjoint(writer.variables.values()):
            break
        reserved |= writer.words
    modules: dict[str, list[str]] = {}
    for module, name in sorted(writer.imports):
        modules.setdefault(module, []).append(name)
    imports = tuple(f"from {module} import {', '.join(names)}" for module, names in modules.items())
    return Program(imports, variables, expressions)
