"""Normal forms of a Boolean function of failures: cut sets, path sets and disjoint products.

These only propose. `simplify` proves each result equal to its input.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from itertools import combinations, pairwise
from typing import TypeAlias

from formal.tools.claims.language.nodes import Node, joined

MAX_PRODUCTS = 2000
_PAST_THE_LIMIT = f"the form is past the limit of {MAX_PRODUCTS:,} products"

#: An operand that is not taken apart, by its number, and whether it has failed.
Literal: TypeAlias = tuple[int, bool]
Product: TypeAlias = frozenset[Literal]
_TRUE: list[Product] = [frozenset()]
_ANY, _ALL = ("union", "series"), ("inter", "parallel", "hsp")


class TooLong(Exception):
    """A normal form is past a limit, which the message names."""


class Forms:
    """The forms of one event or failure time. `atoms` are its names, and any order gates within it.

    >>> from formal.tools.claims.language.notation import typed
    >>> from formal.tools.claims.language.reader import read_texts
    >>> forms = Forms(*read_texts(["(A | B) & (A | C)"]), lambda: None)
    >>> typed(forms.as_sum(forms.primes())), typed(forms.as_sum(forms.disjoint_products()))
    ('A | (B & C)', 'A | (~A & B & C)')
    """

    def __init__(self, root: Node, check: Callable[[], object]) -> None:
        self._root, self._check, self._is_event = root, check, root.kind == "event"
        self.atoms = sorted(set(_atoms(root, set())), key=natural_order)
        self._numbers = {atom: place for place, atom in enumerate(self.atoms)}
        self._done: dict[tuple[Node, bool], list[Product]] = {}

    def primes(self, failed: bool = True) -> list[Product]:
        """The prime implicants of failure or of working: if it is coherent, the minimal cut or path sets."""
        return self._primes(self._root, failed)

    def irredundant(self, failed: bool = True) -> list[Product]:
        """The prime implicants, less those that the others cover, such as a consensus term."""
        kept = self.primes(failed)
        for product in kept[::-1] if _mixed(kept) else ():
            others = [each for each in kept if each != product]
            kept = others if not self._outside([product], others) else kept
        return kept

    def disjoint_products(self) -> list[Product]:
        """Products of which no two can hold together, so that their probabilities add up."""
        cover = self.irredundant()
        return _limited([part for i, each in enumerate(cover) for part in self._outside([each], cover[:i])])

    def _outside(self, products: list[Product], others: Iterable[Product]) -> list[Product]:
        """What is left of the products where none of the others holds, in pieces that exclude each other."""
        for other in others:
            self._check()
            pieces = []
            for product in products:
                if _clash(product, other):
                    pieces.append(product)
                    continue
                open_ = sorted(other - product)
                pieces += [
                    product.union(open_[:i], [(atom, not sign)]) for i, (atom, sign) in enumerate(open_)
                ]
            products = _limited(pieces)
        return products

    def _primes(self, node: Node, failed: bool) -> list[Product]:
        if (node, failed) not in self._done:
            self._done[node, failed] = self._expanded(node, failed)
        return self._done[node, failed]

    def _expanded(self, node: Node, failed: bool) -> list[Product]:
        if node in self._numbers:
            return [frozenset([(self._numbers[node], failed)])]
        if not node.args:
            return _TRUE if (node.op in ("certain", "always")) == failed else []
        if node.op in ("compl", "diff", "xor"):
            return (
                self._primes(node.args[0], not failed)
                if node.op == "compl"
                else self._primes(_spelt(node), failed)
            )
        parts = [self._primes(each, failed) for each in node.args]
        if node.op in (*_ANY, *_ALL):
            return self._any(parts) if (node.op in _ANY) == failed else reduce(self._both, parts)
        needed = node.value if failed else len(parts) - node.value + 1
        reached = [_TRUE, *[[]] * max(0, needed)]  # when none, one, two, … of the parts so far hold
        for part in parts:
            reached[1:] = [self._any([more, self._both(fewer, part)]) for fewer, more in pairwise(reached)]
        return reached[-1]

    def _both(self, first: list[Product], second: list[Product]) -> list[Product]:
        if len(first) * len(second) > 50 * MAX_PRODUCTS:
            raise TooLong(_PAST_THE_LIMIT)
        return self._minimal(a | b for a in first for b in second if not _clash(a, b))

    def _any(self, parts: list[list[Product]]) -> list[Product]:
        """Adding the consensus on each name in turn gives every prime implicant (Tison's method)."""
        products = self._minimal(each for part in parts for each in part)
        for atom in _mixed(products):
            sides = [
                [each - {(atom, sign)} for each in products if (atom, sign) in each] for sign in (True, False)
            ]
            products = self._minimal([*products, *self._both(*sides)])
        return products

    def _minimal(self, products: Iterable[Product]) -> list[Product]:
        kept: list[Product] = []
        for product in sorted(
            set(products), key=lambda each: (len(each), sorted((a, not s) for a, s in each))
        ):
            self._check()
            if not any(each <= product for each in kept):
                kept = _limited([*kept, product])
        return kept

    def as_sum(self, products: list[Product]) -> Node:
        """Any of the products."""
        return self._joined([self._joined(self._literals(each, True), False) for each in products], True)

    def as_product(self, path_sets: list[Product]) -> Node:
        """That each path set has lost a member."""
        return self._joined([self._joined(self._literals(each, False), True) for each in path_sets], False)

    def _literals(self, product: Product, positive: bool) -> list[Node]:
        return [
            self.atoms[i] if sign == positive else Node("compl", (self.atoms[i],))
            for i, sign in sorted(product)
        ]

    def _joined(self, parts: list[Node], is_any: bool) -> Node:
        if not parts:
            return Node((("certain", "impossible") if self._is_event else ("always", "never"))[is_any])
        return joined((_ANY if is_any else _ALL)[not self._is_event], parts)


def natural_order(node: Node) -> tuple[object, ...]:
    """A key that puts names before gates, and X2 before X10."""
    return (
        bool(node.args),
        node.op,
        len(str(node.value)),
        str(node.value),
        [natural_order(each) for each in node.args],
    )


def _atoms(node: Node, seen: set[Node]) -> Iterable[Node]:
    if node.op in (*_ANY, *_ALL, "compl", "diff", "xor", "atleast", "vote"):
        for each in node.args:
            if each not in seen:
                seen.add(each)
                yield from _atoms(each, seen)
    elif node.op not in ("certain", "impossible", "always", "never"):
        yield node


def _spelt(node: Node) -> Node:
    def only(a: Node, b: Node) -> Node:
        return Node("inter", (a, Node("compl", (b,))))

    return reduce(
        only if node.op == "diff" else lambda a, b: Node("union", (only(a, b), only(b, a))), node.args
    )


def _clash(first: Product, second: Product) -> bool:
    return any((atom, not sign) in second for atom, sign in first)


def _mixed(products: list[Product]) -> list[int]:
    literals = frozenset().union(*products)
    return sorted(atom for atom, sign in literals if sign and (atom, False) in literals)


def _limited(products: list[Product]) -> list[Product]:
    if len(products) > MAX_PRODUCTS:
        raise TooLong(_PAST_THE_LIMIT)
    return products


def are_disjoint(products: list[Product]) -> bool:
    """Whether each two of them differ in the sign of some name."""
    return all(_clash(*pair) for pair in combinations(products, 2))
