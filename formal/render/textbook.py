"""The notation of a textbook: R(t), λ, and ∏(1 − P(Aᵢ)) for a product over the members of a list.

It belongs to a whole statement, whose hypotheses and conclusion must agree on each letter. What a letter
stands for is said in `Textbook.legend`, and where two different terms would read alike, the exact form stays.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count

from formal import kernel as k
from formal.kernel import Sort, Symbol, Term
from formal.render.layout import (
    ATOM,
    BINDER,
    LIST,
    MAX_NODES,
    PREFIX,
    PRODUCT,
    RELATION,
    SUM,
    Box,
    Writer,
    indexed,
    is_the_space,
    layout,
    letters_for,
    row,
    template_of,
    within,
)

__all__ = ["Textbook", "lettered", "reworded"]

# The functions of a lifetime and a time that have a letter. The first three are the papers' names for one.
_LETTERS = {
    **dict.fromkeys(("Reliability", "survival_function", "Rel"), ("R", "reliability")),
    "CDF": ("F", "distribution function"),
    "hazard_function": ("h", "hazard rate"),
}
# Where a constant failure rate stands among the arguments, and what the library calls one.
_RATE_AT = {"exp_dist": -1, "erlang_dist": -1, "exp_rv": 0}
_RATE = re.compile(r"[cm](\d*)")
_BIG = SUM - 1  # how tightly ∑ and its kin bind

# Lists are told by their notation. A map gives its list's place, and what becomes of a member.
_MAP, _EVERY, _LENGTH = "[{0.body} | {0.bound} ∈ {1}]", "∀{0.bound} ∈ {1}. {0.body}", "|{0}|"
_FIXED_MAPS: dict[str, Callable[[Box], Box]] = {
    "[1 − q | q ∈ {0}]": lambda x: row(Box("number", "1"), " − ", within(x, SUM + 1), binding=SUM),
    "[P(A) | A ∈ {1}]": lambda x: row(Box("constant", "P"), Box("brackets", parts=(x,))),
    "[¬A | A ∈ {1}]": lambda x: row("¬", within(x, PREFIX + 1), binding=PREFIX),
}
_FOLD = re.compile(r"([∏∑⋃⋂])(?:\{\d\}|_\(\{(\d)\.bound\} ∈ \{\d\}\) \{\d\.body\})")

#: A function that is applied to each member: a term, or one of the fixed maps.
_Step = Term | Callable[[Box], Box]


def _template(term: Term) -> str:
    """The notation of a term whose last argument is a list, unless it hides a space other than p."""
    if not term.args or term.args[-1].sort.name != "List":
        return ""
    hidden = [arg for arg in term.args if arg.sort.name == "Space" and not is_the_space(arg)]
    return "" if hidden else template_of(term)


def _fused(items: Term, spell: Symbol | None) -> tuple[Term, list[_Step]]:
    """The list beneath all the maps, and their functions from the innermost on."""
    steps: list[_Step] = []
    while items.head is not spell and ((template := _template(items)) == _MAP or template in _FIXED_MAPS):
        steps.insert(0, _FIXED_MAPS.get(template, items.args[0]))
        items = items.args[-1]
    return items, steps


def _traversal(term: Term, spell: Symbol | None) -> tuple[str, Term, list[_Step]] | None:
    """The sign of a term that runs through a list ("[" for a map), the list, and the functions applied."""
    template = "" if term.head is spell else _template(term)
    if template == _MAP or template in _FIXED_MAPS:
        return "[", *_fused(term, spell)
    fold = _FOLD.fullmatch(template)
    if not fold and template != _EVERY:
        return None
    items, steps = _fused(term.args[-1], spell)
    own = [term.args[0]] if not fold else [term.args[int(fold[2])]] if fold[2] else []
    return template[0], items, [*steps, *own]


def _lifetime_of(term: Term) -> Term | None:
    """X, in a function of the lifetime X that has a letter."""
    if str(term.head) in _LETTERS and len(term.args) == 3 and is_the_space(term.args[0]):
        return _unwrapped(term.args[1])
    return None


def _unwrapped(term: Term) -> Term:
    """A real lifetime is written like the extended one that it equals. Its range is stated."""
    is_wrapped = str(term.head) == "extended" and len(term.args) == 1 and term.args[0].head == "var"
    return term.args[0] if is_wrapped else term


def _is_lifetime(sort: Sort) -> bool:
    return sort.name == "Fun" and sort.args[0].name == "Outcome" and not k.is_set(sort)


def _member_letters(items: Term, steps: Sequence[_Step] = ()) -> list[str]:
    plural = re.fullmatch(r"([A-Za-z])s", items.data) if items.head == "var" else None
    first = steps[0] if steps and isinstance(steps[0], Term) else k.Var("f", k.Set(items.sort.args[0]))
    return [
        *(plural.groups() if plural else ""),
        *"XYZ" * _is_lifetime(items.sort.args[0]),
        *letters_for(first),
        *"xyz",
    ]


def _unused(letters: Iterable[str], taken: set[str]) -> str:
    options = (letter + "′" * primes for primes in count() for letter in letters)
    return next(option for option in options if option not in taken)


def _rates(claims: Sequence[Term]) -> dict[str, str]:
    """The rates that are written λ, by their own names."""
    laws = [each for each in k.subterms(*claims) if str(each.head) in _RATE_AT and each.args]
    names = {rate.data for law in laws if (rate := law.args[_RATE_AT[str(law.head)]]).head == "var"}
    renamed = {name: f"λ{match[1]}" for name in names if (match := _RATE.fullmatch(name))}
    is_taken = any(each.data.startswith(("λ", "lam")) for each in k.free_variables(*claims))
    return {} if is_taken or len(set(renamed.values())) < len(names) else renamed


def lettered(name: str) -> tuple[str, list[str]]:
    """The letter of a function, or "", and all the functions that share it.

    >>> lettered("Rel")
    ('R', ['Reliability', 'survival_function', 'Rel'])
    """
    letter = _LETTERS.get(name, ("",))[0]
    return letter, [each for each, (its, _) in _LETTERS.items() if its == letter]


def reworded(words: str, claims: Sequence[Term]) -> str:
    """A description of the claims, with the letters that they are written in.

    >>> from theories.lifetimes.mttf import mttf_exponential
    >>> reworded("The mean is 1/m.", mttf_exponential.given)
    'The mean is 1/λ.'
    """
    renamed = _rates(claims)
    if any(str(each.head) == "survival_function" for each in k.subterms(*claims)):
        words = re.sub(r"\bS\(", "R(", words)
    return re.sub(r"(?<![\w`'’-])[cm]\d*(?![\w`-])", lambda match: renamed.get(match[0], match[0]), words)


class Textbook:
    """The notation of the statement that `claims` make up, with `spell` written by name.

    >>> from formal.render.text import line
    >>> from theories.fault_trees.gates import prob_or_gate_of_indep as gate
    >>> style = Textbook([*gate.given, gate.shows])
    >>> print(line(style.layout(gate.shows)), "where", *map(line, style.lists))
    P(OR_FT_gate(L)) = 1 − ∏_(i = 1)^n (1 − P(A_i)) where L = [A_1, …, A_n], n ≥ 0
    """

    def __init__(self, claims: Sequence[Term], spell: Symbol | None = None) -> None:
        self.claims, self.spell = claims, spell
        self.terms = dict.fromkeys(k.subterms(*claims))
        self._variables = list(k.free_variables(*claims))
        names = map(Writer(claims, spell, False, 0).name, (each.data for each in self._variables))
        self._taken = {short[0] if (short := indexed(name)) else name for name in names}
        self.renamed = _rates(claims)
        #: The letter of each function, and the lifetime that it is of, if there is only one.
        self.functions = self._functions()
        self._taken |= {letter for letter, _ in self.functions.values()}
        #: For a list, the letter of its members and that of its length.
        self.members = self._members()
        self.is_exact = False
        self._laid_out: dict[tuple[Term, int], Box] = {}
        if self._confuses():
            self.is_exact, self.renamed, self.functions, self.members = True, {}, {}, {}

    def _functions(self) -> dict[str, tuple[str, Term | None]]:
        lifetimes: dict[str, dict[Term, None]] = {}
        for term in self.terms:
            if (lifetime := _lifetime_of(term)) is not None:
                lifetimes.setdefault(str(term.head), {})[lifetime] = None
        letters = [_LETTERS[name][0] for name in lifetimes]
        found = {}
        for (name, (first, *others)), letter in zip(lifetimes.items(), letters, strict=True):
            if letters.count(letter) == 1 and letter not in self._taken and name != str(self.spell):
                rivals = [each for each in self._variables if _is_lifetime(each.sort) and each is not first]
                found[name] = letter, first if first.head == "var" and not (others or rivals) else None
        return found

    def _members(self) -> dict[Term, tuple[str, str]]:
        tails = {term.args[1]: None for term in self.terms if term.head is k.CONS}
        found: dict[Term, tuple[str, str]] = {}
        traversals = [each for term in self.terms if (each := _traversal(term, self.spell))]
        counted = {term.args[0] for term in self.terms if _template(term) == _LENGTH}
        listed = {items: steps for sign, items, steps in traversals if sign != "∀" or items in counted}
        for items in self._variables:
            if items not in listed or items in tails or items.sort.args[0].name == "List":
                continue
            letters = [each for each in _member_letters(items, listed[items]) if len(each) == 1]
            letter = next((each for each in letters if each not in self._taken), None)
            length = next((each for each in "nmrs" if each not in {*self._taken, letter}), None)
            if letter and length:
                found[items] = letter, length
                self._taken |= {letter, length}
        return found

    def _confuses(self) -> bool:
        """Whether the statement is about the very difference that this notation passes over."""
        sides = [each.args for each in self.terms if each.head is k.EQ and each.args[0] is not each.args[1]]
        sides += [each.args for each in self.terms if each.head is k.IMPLIES]
        sides += [(given, self.claims[-1]) for given in self.claims[:-1] if given.sort is k.BOOL]
        return self.has_changes and any(
            one.sort is other.sort
            and not (one.loose or other.loose)
            and _leaves(self.layout(one)) == _leaves(self.layout(other))
            for one, other in sides
        )

    @cached_property
    def has_changes(self) -> bool:
        """Whether it has anything to change but brackets."""
        changed = (_traversal(each, self.spell) or _unwrapped(each) is not each for each in self.terms)
        return bool(self.renamed or self.functions or any(changed))

    def is_needed(self) -> bool:
        """Whether the exact form is another."""
        return self.has_changes and not self.is_exact

    def layout(self, term: Term, room: int = 3 * MAX_NODES) -> Box:
        """One of the claims, or a step of their proof, which may have other variables."""
        if self.is_exact:
            return layout(term, self.spell, chained=True, room=room)
        if (term, room) not in self._laid_out:
            self._laid_out[term, room] = _TextbookWriter(self, term, room).write(term)
        return self._laid_out[term, room]

    @property
    def lists(self) -> Iterator[Box]:
        """For each list whose members are numbered, L = [A₁, …, Aₙ]."""
        for items, (letter, length) in self.members.items():
            ends = (Box("variable", f"{letter}_{end}") for end in ("1", length))
            yield row(layout(items), " = ", _listed(*ends), ", ", Box("variable", length), " ≥ ", _number(0))

    @property
    def legend(self) -> Iterator[tuple[str, str, Term | None, str]]:
        """Each function's letter, its meaning, the only lifetime if there is one, and its exact name."""
        for name, (letter, lifetime) in self.functions.items():
            yield letter, _LETTERS[name][1], lifetime, name


def _number(value: int) -> Box:
    return Box("number", str(value))


def _listed(first: Box, last: Box) -> Box:
    return row("[", first, ", ", "…", ", ", last, "]")


def _leaves(box: Box) -> str:
    return box.text + "".join(map(_leaves, box.parts))


class _TextbookWriter(Writer):
    def __init__(self, style: Textbook, term: Term, room: int) -> None:
        self.style, self.standing_for = style, dict[Term, Box]()
        # A step of a proof may use the statement's variables anew, so it has no numbered members.
        self.members = style.members if term in style.terms else {}
        self.renamed: dict[str, str] = {}
        super().__init__([term], style.spell, True, room)
        self.functions = {name: it for name, it in style.functions.items() if it[0] not in self.taken}
        if not self.taken & set(style.renamed.values()):
            self.renamed = style.renamed
        self.taken |= {*self.renamed, *self.renamed.values(), *(it[0] for it in self.functions.values())}
        self.taken |= {name for pair in self.members.values() for name in (*pair, f"{pair[0]}1")}

    def write(self, term: Term, depth: int = 0) -> Box:
        if term in self.standing_for:
            return self.standing_for[term]
        if term.head == "var" and term.data in self.renamed:
            return Box("variable", self.renamed[term.data])
        return super().write(_unwrapped(term), depth)

    def infix(self, term: Term, depth: int) -> Box:
        """A sum or product that ends a line needs no brackets, as in 1 − ∏…"""
        box = super().infix(term, depth)
        *start, last = box.parts
        if term.head in (k.ADD, k.SUB) and last.kind == "brackets":
            inner = last.parts[0]
            if inner.binding == _BIG and inner.parts[0].kind == "limits":
                return row(*start, inner, binding=_BIG)
        return box

    def application(self, term: Term, depth: int) -> Box:
        if term.loose:
            return super().application(term, depth)
        if str(term.head) in self.functions and (lifetime := _lifetime_of(term)) is not None:
            letter, only = self.functions[str(term.head)]
            name = Box("variable", letter)
            if lifetime is not only:
                name = Box("subscript", parts=(name, self.write(lifetime, depth)))
            return row(name, Box("brackets", parts=(self.write(term.args[2], depth),)))
        if _template(term) == _LENGTH and term.args[0] in self.members:
            return Box("variable", self.members[term.args[0]][1])
        if found := _traversal(term, self.spell):
            before = set(self.taken)
            box = (self.numbered if found[1] in self.members else self.over_members)(*found, depth)
            self.taken = before
            return box
        return super().application(term, depth)

    def image(self, member: Box, steps: Sequence[_Step], depth: int) -> Box:
        for step in steps:
            if isinstance(step, Term):
                hole = k.Var(f"member {len(self.standing_for)}", step.sort.args[0])
                self.standing_for[hole] = member
                member = self.write(step(hole), depth)
            else:
                member = step(member)
        return member

    def fresh(self, letters: Iterable[str]) -> Box:
        name = _unused([self.name(each) for each in letters], self.taken)
        self.taken.add(name)
        return Box("variable", name)

    def numbered(self, sign: str, items: Term, steps: Sequence[_Step], depth: int) -> Box:
        letter, length = self.members[items]

        def at(index: Box) -> Box:
            return self.image(Box("subscript", parts=(Box("variable", letter), index)), steps, depth)

        last = Box("variable", length)
        if sign == "[":
            return _listed(at(_number(1)), at(last))
        index = self.fresh("ijl")
        if sign == "∀":
            span = (index, " = ", _number(1), ", ", "…", ", ", last)
            return row(within(at(index), RELATION), " for ", *span, binding=BINDER)
        return _big(sign, [row(index, " = ", _number(1)), last], at(index))

    def over_members(self, sign: str, items: Term, steps: Sequence[_Step], depth: int) -> Box:
        source = self.write(items, depth)
        if not steps:
            return row(sign, within(source, PREFIX + 1), binding=PREFIX)
        member = self.fresh(_member_letters(items, steps))
        among, body = row(member, " ∈ ", within(source, LIST)), self.image(member, steps, depth)
        if sign == "[":
            return row("[", body, " | ", among, "]", binding=ATOM)
        return row("∀", among, ". ", body, binding=BINDER) if sign == "∀" else _big(sign, [among], body)


def _big(sign: str, ends: Sequence[Box], body: Box) -> Box:
    least = PRODUCT if sign in "∏∑" else PREFIX
    return row(Box("limits", parts=(row(sign), *ends)), " ", within(body, least), binding=_BIG)
