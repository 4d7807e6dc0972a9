"""Terms as mathematical notation, in a form that text, LaTeX and MathML are all written from."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import count, groupby

from formal import kernel as k
from formal.kernel import Sort, Symbol, Term
from formal.render.greek import COMMANDS, in_greek

__all__ = [
    "ATOM",
    "IN_A_LINE",
    "LIST",
    "POWER",
    "PREFIX",
    "PRODUCT",
    "RELATION",
    "SUM",
    "Box",
    "indexed",
    "layout",
    "letters_for",
    "ranges",
    "set_notation",
    "suggest_name",
]


@dataclass(unsafe_hash=True)  # boxes are shared and never changed, but a frozen one is slow to make
class Box:
    """A leaf ("variable", "constant", "number", "operator") has text; the other kinds have parts.

    Those are "row", "brackets" (a row in round brackets), "limits" (a sign, what is below it and
    perhaps what is above), "fraction", "power" and "subscript". These four hold their parts without the
    brackets that a line of text needs; `binding` says how tightly a box holds together.
    """

    kind: str
    text: str = ""
    parts: tuple[Box, ...] = ()
    binding: int = 100

    @cached_property
    def size(self) -> int:
        """Its width in characters, when it is typeset."""
        sizes = [part.size for part in self.parts] or [len(self.text)]
        return max(sizes) if self.kind in ("fraction", "limits") else sum(sizes)


BINDER, IMPLICATION, DISJUNCTION, CONJUNCTION, RELATION, LIST, SUM, PRODUCT, PREFIX, POWER, ATOM = (
    0,
    10,
    20,
    30,
    40,
    45,
    50,
    60,
    70,
    80,
    100,
)
MAX_NODES, MAX_DEPTH = 1500, 120
#: The text of brackets that a stacked fraction does without.
IN_A_LINE = "in a line"

# How to write a symbol: a template, its binding, and the least binding of an argument without brackets.
_NOTATION: dict[Symbol, tuple[str, int, int]] = {}
_NAMES: dict[Term, str] = {}
_INFIX = {
    k.IMPLIES: (" ⟹ ", IMPLICATION), k.OR: (" ∨ ", DISJUNCTION), k.AND: (" ∧ ", CONJUNCTION),
    k.EQ: (" = ", RELATION), k.LT: (" < ", RELATION), k.LE: (" ≤ ", RELATION), k.SUBSET: (" ⊆ ", RELATION),
    k.ADD: (" + ", SUM), k.SUB: (" − ", SUM), k.MUL: ("·", PRODUCT),
    k.UNION: (" ∪ ", SUM), k.DIFF: (" ∖ ", SUM), k.INTER: (" ∩ ", PRODUCT),
}  # fmt: skip
_BINDERS = {"lambda", k.FORALL, k.EXISTS, k.CHOOSE}
_SPECIAL = {k.TO_REAL, k.APPLY, k.NOT, k.DIV, k.CONS, *_INFIX}
_SHORT_NAME = f"([A-Za-z{''.join(COMMANDS)}])(?:([0-9]+)|_([A-Za-z0-9]+))?(′*)"
_PIECE = re.compile(r"((?:\{\d\}|\w)\^\{\d\}|\{\d[.a-z]*\}|[A-Za-z][A-Za-z_]*)")
# Whatever a template asks for, these signs would seem to act on only the end of a looser argument.
_TIGHT_BEFORE = {**dict.fromkeys("⁺⁻²!", ATOM), "/": PRODUCT}
_NUMBERS = {"Real": "ℝ", "Int": "ℤ", "ExtReal": "[−∞, ∞]"}
_LETTERS = {"Real": "xyzuvw", "Int": "ijknm", "Outcome": "ω", "List": "LMS", "Fun": "fgh"}


def set_notation(symbol: Symbol, template: str, binding: int = ATOM, inside: int | None = None) -> None:
    """Write `symbol` by a template such as "P({1})" or "{0} ▷ {1}"; "{0}^{1}" is a power.

    "{0.bound}" and "{0.body}" show a function as a variable and its value there, and a template may
    begin with limits: "∫_({1})^{2} {0.body} d{0.bound}". An argument that the template leaves out
    must be the space `p`, or the plain form is written.
    """
    default = BINDER if binding == ATOM else binding + 1
    _NOTATION[symbol] = (template, binding, default if inside is None else inside)


def template_of(term: Term) -> str:
    """The template that the term's symbol is written by, or ""."""
    return _NOTATION[term.head][0] if isinstance(term.head, Symbol) and term.head in _NOTATION else ""


def suggest_name(function: Term, variable: Term) -> None:
    """Terms do not keep the names of bound variables, so remember the author's."""
    _NAMES.setdefault(function, variable.data)


def letters_for(function: Term) -> list[str]:
    """Names for a function's argument, the author's first.

    >>> letters_for(k.Var("f", k.Fun(k.INT, k.REAL)))[:2]
    ['i', 'j']
    """
    sort = function.sort.args[0]
    usual = "ABC" if k.is_set(sort) else _LETTERS.get(sort.name, "x")
    return [*filter(None, [_NAMES.get(function)]), *usual]


def indexed(name: str) -> tuple[str, str, str] | None:
    """The letter, subscript and primes of a name that is written so.

    >>> indexed("λ12"), indexed("m_CK′"), indexed("pump")
    (('λ', '12', ''), ('m', 'CK', '′'), None)
    """
    short = re.fullmatch(_SHORT_NAME, name)
    return (short[1], short[2] or short[3] or "", short[4]) if short else None


@lru_cache(maxsize=1024)
def _operator(sign: str) -> Box:
    return Box("operator", sign)


def row(*parts: Box | str, binding: int = ATOM) -> Box:
    return Box("row", "", tuple([_operator(p) if isinstance(p, str) else p for p in parts]), binding)


def within(box: Box, least: int) -> Box:
    return box if box.binding >= least else Box("brackets", parts=(box,))


def _joined(boxes: list[Box], separator: str, binding: int = BINDER) -> Box:
    parts = [_operator(separator)] * (2 * len(boxes) - 1)
    parts[::2] = boxes
    return Box("row", "", tuple(parts), binding)


@lru_cache(maxsize=1024)
def in_letters(name: str) -> str:
    return re.sub("^[a-z]+", lambda match: in_greek(match[0]), name)


@lru_cache(maxsize=1024)
def _number(value: Fraction) -> Box:
    if value < 0:
        return row("−", _number(-value), binding=SUM)
    if max(value.numerator, value.denominator).bit_length() > 4000:
        return Box("operator", "⟨a long number⟩")
    places = next((n for n in range(400) if 10**n % value.denominator == 0), None)
    digits = str(value.numerator * 10 ** (places or 0) // value.denominator).rjust((places or 0) + 1, "0")
    if places is None or (places > 3 and value.denominator % 5):
        parts = (Box("number", str(value.numerator)), Box("number", str(value.denominator)))
        return Box("fraction", parts=parts, binding=PRODUCT)
    return Box("number", f"{digits[:-places]}.{digits[-places:]}" if places else digits)


@lru_cache(maxsize=1024)
def _range(sort: Sort) -> str:
    """What must be said of a variable of this sort.

    If nothing is said, a number is real, and a random variable may be infinite.
    """
    if sort.name == "Fun":
        argument, value = sort.args
        if argument.name == "Outcome":
            return f": Ω → {_NUMBERS[value.name]}" if value in (k.REAL, k.INT) else ""
        if argument is k.INT and value.name in _NUMBERS:
            return f": ℤ → {_NUMBERS[value.name]}"
    return f" ∈ {_NUMBERS[sort.name]}" if sort.name in _NUMBERS and sort is not k.REAL else ""


def _declared(variables: list[tuple[Box, Sort]], separator: str = "; ") -> Box:
    """Neighbours of one range share it, and the separator keeps them from the others."""
    groups = [
        row(_joined([box for box, _ in group], ", "), *filter(None, [words]))
        for words, group in groupby(variables, key=lambda each: _range(each[1]))
    ]
    return groups[0] if len(groups) == 1 else _joined(groups, separator)


class Writer:
    """Writes the exact form. `taken` are the names that a bound variable may not have."""

    def __init__(self, terms: Sequence[Term], spell: Symbol | None, chained: bool, room: int) -> None:
        self.spell, self.chained = spell, chained
        self.variables = k.free_variables(*terms)
        self.written = {variable.data for variable in self.variables}
        self.taken = set(map(self.name, self.written))
        self.room = room

    def name(self, written: str) -> str:
        """`lam` is λ, unless another variable is."""
        greek = in_letters(written)
        return written if greek in self.written else greek

    def ranges(self) -> Box | None:
        marked = [each for each in self.variables if _range(each.sort)]
        marked.sort(key=lambda each: (_range(each.sort), len(each.data), each.data))
        named = [(Box("variable", self.name(each.data)), each.sort) for each in marked]
        return _declared(named, ", ") if named else None

    def bind(self, function: Term) -> tuple[Box, Term]:
        sort = function.sort.args[0]
        letters = letters_for(function)
        options = (self.name(letter) + "′" * primes for primes in count() for letter in letters)
        name = next(option for option in options if option not in self.taken)
        self.taken.add(name)
        return Box("variable", name), function(k.Var(name, sort))

    def write(self, term: Term, depth: int = 0) -> Box:
        self.room -= 1
        if self.room < 0 or depth > MAX_DEPTH:
            return Box("operator", "…")
        head = term.head
        if head in ("var", "bound"):
            return Box("variable", self.name(str(term.data)))
        if head == "number":
            return _number(term.data)
        if head in _BINDERS and not term.loose:
            return self.binder(term, depth + 1)
        return (head in _SPECIAL and self.special(term, depth + 1)) or self.application(term, depth + 1)

    def binder(self, term: Term, depth: int) -> Box:
        before = set(self.taken)
        function = term if term.head == "lambda" else term.args[0]
        variable, body = self.bind(function)
        variables = [(variable, function.sort.args[0])]
        while body.head is term.head and term.head in (k.FORALL, k.EXISTS):
            function = body.args[0]
            variable, body = self.bind(function)
            variables.append((variable, function.sort.args[0]))
        inside, self.taken = self.write(body, depth), before
        if term.head != "lambda":
            sign = {k.FORALL: "∀", k.EXISTS: "∃"}.get(term.head, "some ")  # type: ignore[arg-type]
            return row(sign, _declared(variables), ". ", inside, binding=BINDER)
        if k.is_set(term.sort):
            return row("{", _declared(variables), " | ", inside, "}")
        return row(_declared(variables), " ↦ ", inside, binding=BINDER)

    def special(self, term: Term, depth: int) -> Box | None:
        head, args = term.head, term.args
        if head is k.TO_REAL:
            return self.write(args[0], depth)
        if head is k.APPLY:
            function, argument = (self.write(arg, depth) for arg in args)
            if term.sort is k.BOOL and not (args[0].head == "var" and args[1].sort is k.INT):
                return row(within(argument, LIST), " ∈ ", within(function, LIST), binding=RELATION)
            return row(within(function, ATOM), Box("brackets", parts=(argument,)))
        if head is k.NOT and args[0].head is k.EQ:
            return _joined([within(self.write(arg, depth), LIST) for arg in args[0].args], " ≠ ", RELATION)
        if self.chained and head is k.AND and _is_chain(args):
            boxes = [within(self.write(each, depth), LIST) for each in (*args[0].args, args[1].args[1])]
            first, second = (" < " if each.head is k.LT else " ≤ " for each in args)
            return row(boxes[0], first, boxes[1], second, boxes[2], binding=RELATION)
        if head is k.DIV:
            return Box("fraction", parts=tuple(self.write(arg, depth) for arg in args), binding=PRODUCT)
        if head is k.CONS:
            items = []
            while term.head is k.CONS and self.room >= 0:
                items.append(self.write(term.args[0], depth))
                term = term.args[1]
            if term.head is k.NIL:
                return row("[", _joined(items, ", "), "]")
            return _joined([within(box, SUM) for box in (*items, self.write(term, depth))], " :: ", LIST)
        if head is k.MUL:
            base, exponent = term, 1
            while base.head is k.MUL and base.args[1] is args[1]:
                base, exponent = base.args[0], exponent + 1
            if base is args[1]:
                parts = (within(self.write(base, depth), ATOM), Box("number", str(exponent)))
                return Box("power", parts=parts, binding=POWER)
        return self.infix(term, depth) if isinstance(head, Symbol) and head in _INFIX else None

    def infix(self, term: Term, depth: int) -> Box:
        assert isinstance(term.head, Symbol)
        (sign, binding), args = _INFIX[term.head], term.args
        if term.head in (k.LT, k.LE) and args[0].head == "number" and args[1].head != "number":
            sign, args = " > " if term.head is k.LT else " ≥ ", args[::-1]
        if term.head is k.EQ and args[0].sort is k.BOOL:
            sign, binding = " ⟺ ", IMPLICATION - 1
        least = [binding + 1] * len(args)
        if term.head in (k.UNION, k.DIFF, k.OR):
            # Mixed set operators and connectives get brackets, whatever the convention.
            least = [binding if i == 0 and a.head is term.head else binding + 11 for i, a in enumerate(args)]
            least = [min(each, RELATION) for each in least] if term.head is k.OR else least
        elif binding in (SUM, PRODUCT):
            least[0] = binding + (args[0].head is k.DIV)
        elif binding == IMPLICATION - 1:
            least = [DISJUNCTION] * 2
        boxes = [within(self.write(arg, depth), need) for arg, need in zip(args, least, strict=True)]
        if term.head is k.MUL:
            boxes = [
                replace(box, text=IN_A_LINE) if box.kind == "brackets" and arg.head is k.DIV else box
                for box, arg in zip(boxes, args, strict=True)
            ]
        return _joined(boxes, sign, binding)

    def application(self, term: Term, depth: int) -> Box:
        notation = _NOTATION.get(term.head) if isinstance(term.head, Symbol) else None
        shown = [i for i, arg in enumerate(term.args) if not is_the_space(arg)]
        if (
            notation
            and term.head is not self.spell
            and not term.loose
            and all(f"{{{i}" in notation[0] for i in shown)
        ):
            return self.by_template(term, depth, *notation)
        name = Box("constant", str(term.head))
        shown = shown or list(range(len(term.args)))
        arguments = _joined([self.write(term.args[i], depth) for i in shown], ", ")
        return row(name, Box("brackets", parts=(arguments,))) if shown else name

    def by_template(self, term: Term, depth: int, template: str, binding: int, inside: int) -> Box:
        before, slots = set(self.taken), {}
        for i, arg in enumerate(term.args):
            if f"{{{i}.body}}" in template:
                slots[f"{{{i}.bound}}"], body = self.bind(arg)
                slots[f"{{{i}.body}}"] = self.write(body, depth)
            elif f"{{{i}}}" in template:
                slots[f"{{{i}}}"] = self.write(arg, depth)
        self.taken = before
        return _filled(_form(template, binding, inside), slots)


@lru_cache(maxsize=1024)
def _form(template: str, binding: int, inside: int) -> Box:
    """A template laid out. A slot in it binds as tightly as what fills it must."""

    def pieces(part: str, least: int) -> list[Box]:
        found = [*filter(None, _PIECE.split(part))]
        return [
            placed(piece, max(least, _TIGHT_BEFORE.get(following[:1], BINDER)))
            for piece, following in zip(found, [*found[1:], ""], strict=True)
        ]

    def placed(piece: str, least: int) -> Box:
        if power := re.fullmatch(r"(\{\d\}|\w)\^(\{\d\})", piece):
            return Box("power", parts=(placed(power[1], ATOM), placed(power[2], BINDER)), binding=POWER)
        if re.fullmatch(r"(?![PEde])[A-Za-z]", piece):  # as in "[1 − q | q ∈ {0}]"
            return Box("variable", piece)
        if re.fullmatch(r"\{\d[.a-z]*\}", piece):
            return Box("slot", piece, binding=least)
        return Box("constant" if piece.isascii() and piece.isidentifier() else "operator", piece)

    if template == "{0}" or ("^" in template and _PIECE.fullmatch(template)):
        return placed(template, BINDER)
    if limits := re.fullmatch(r"(\w+|\W)_\((.*?)\)(?:\^(\{\d\}|∞))?( .*)", template):
        parts = [row(*pieces(part, BINDER)) for part in limits.groups()[:3] if part]
        return row(Box("limits", parts=tuple(parts)), *pieces(limits[4], inside), binding=binding)
    return row(*pieces(template, inside), binding=binding)


def _filled(form: Box, slots: dict[str, Box]) -> Box:
    if form.kind == "slot":
        return within(slots[form.text], form.binding) if form.text in slots else _operator(form.text)
    parts = [_filled(part, slots) if part.parts or part.kind == "slot" else part for part in form.parts]
    return Box(form.kind, form.text, tuple(parts), form.binding)


def _is_chain(parts: tuple[Term, ...]) -> bool:
    is_pair = len(parts) == 2 and all(each.head in (k.LT, k.LE) for each in parts)
    return is_pair and parts[0].args[1] is parts[1].args[0]


def is_the_space(term: Term) -> bool:
    return term.head == "var" and term.data == "p" and term.sort.name == "Space"


def layout(term: Term, spell: Symbol | None = None, *, chained: bool = False, room: int = MAX_NODES) -> Box:
    """The notation for a term, with `spell` written by name. Past `room` nodes it is cut short by "…".

    If `chained`, a ≤ x ∧ x ≤ b is written a ≤ x ≤ b.
    """
    return Writer([term], spell, chained, room).write(term)


def ranges(*terms: Term) -> Box | None:
    """The ranges of the free variables, as far as the notation does not show them.

    An integer is written like the real that it equals, and a real like the extended real. So a
    statement is only complete with this.

    >>> ranges(k.Var("x", k.REAL) > 0) is None
    True
    """
    return Writer(terms, None, False, MAX_NODES).ranges()


set_notation(k.NOT, "¬{0}", PREFIX, PREFIX)
set_notation(k.NEG, "−{0}", SUM, PRODUCT)
set_notation(k.ITE, "if {0} then {1} else {2}", BINDER)
set_notation(k.EXP, "e^{0}")
set_notation(k.FLOOR, "⌊{0}⌋")
set_notation(k.EMPTY, "∅")
set_notation(k.NIL, "[]")
set_notation(k.PAIR, "({0}, {1})")
