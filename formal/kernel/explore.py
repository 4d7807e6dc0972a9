"""The explore rule: enclosures for the chain of some guarded commands, in the terms of `chains.py`.

A row of integers, with −1 for a blank, stands for all the states that agree with it, and for their images
under the symmetries. The rule trusts three textbook facts about a finite chain: states that move alike
may be lumped; uniformisation at any large enough rate sums to e^(Qt); and Kolmogorov's equation, and those
of a hitting time and of a gain, have solutions, which lie between those of the corresponding inequalities.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from types import SimpleNamespace
from typing import Any

import numpy as np
from flint import arb, arb_mat

from formal.kernel import terms as t
from formal.kernel.chains import ASSIGN, CHAIN_EQUATIONS, ENTRY, GAIN, HITTING, ONE_ON, STATE, TRANSIENT
from formal.kernel.datatypes import PAIR
from formal.kernel.enclose import balls, between, precision
from formal.kernel.sorts import INT, REAL, require
from formal.kernel.terms import (
    EXISTS,
    And,
    Lambda,
    Term,
    Var,
    checked,
    free_variables,
    substitute,
    subterms,
    to_term,
)
from formal.kernel.theorem import Theorem, derive

_x, _ZEROS, _BLANK = Var("x", REAL), Lambda(Var("i", INT), 0), np.array([[-np.inf], [np.inf]], np.float32)
# A value is two rows, its least and its greatest in each state, with false below true. A sum that is too
# large to be exact becomes unknown.
_RANGE: dict[object, Any] = {
    t.AND: lambda *a: reduce(np.minimum, a), t.OR: lambda *a: reduce(np.maximum, a),
    t.NOT: lambda a: ~a[::-1], t.IMPLIES: lambda a, b: ~a[::-1] | b, t.LE: lambda a, b: a[::-1] <= b,
    t.LT: lambda a, b: a[::-1] < b, t.EQ: lambda a, b: (a[::-1] <= b) & (b[::-1] <= a),
    t.ADD: lambda *a: reduce(lambda x, y: np.where(abs(z := x + y) < 2**23, z, _BLANK), a),
    t.SUB: lambda a, b: _RANGE[t.ADD](a, -b[::-1]),
    t.ITE: lambda c, a, b: np.array([np.where(c, a[0], b[0]).min(0), np.where(c, a[1], b[1]).max(0)]),
}  # fmt: skip


def operands(term: Term) -> Sequence[Term]:
    """What `ranges` needs the values of, to evaluate a term.

    >>> len(operands(STATE(0) + STATE(1) + 1))
    3
    """
    args = term.args if term.head in _RANGE else ()
    # A sum's brackets are opened, so that a symmetry may reorder it.
    return [each for arg in args for each in (operands(arg) if arg.head is term.head is t.ADD else [arg])]


def _natural(term: Term, below: int = 2**15) -> int:
    require(term.head == "number" and term.sort is INT and 0 <= term.data < below, "expected a small natural")
    return int(term.data)


def ranges(parts: Sequence[Term], rows: Any) -> dict[Term, Any]:
    """The least and the greatest value in each row, of terms that each come after their operands.

    >>> ranges([STATE(0)], np.array([[1], [-1]]))[STATE(0)].tolist()
    [[1.0, -inf], [1.0, inf]]
    """
    columns, value = np.where((across := rows.T.copy()[:, None]) < 0, _BLANK, across), dict[Term, Any]()
    for part in parts:
        if part.head in _RANGE:
            value[part] = _RANGE[part.head](*[value[each] for each in operands(part)])
        elif part.head is t.APPLY and part.args[0] is STATE:
            value[part] = columns[_natural(part.args[1], len(columns))]
        else:
            fixed = part is t.TRUE if part is t.TRUE or part is t.FALSE else np.float32(_natural(part))
            value[part] = np.full((2, len(rows)), fixed)
    return value


def _moves(moves: Term, base: Term) -> list[tuple[Term, Term, dict[int, Term]]]:
    def opened(term: Term, head: object) -> tuple[Term, ...]:
        require(term.head is head and (head is not ASSIGN or term.args[0] is base), "this is no written move")
        return term.args

    def items(whole: Term) -> list[tuple[Term, ...]]:  # from the last to the first, so that the first wins
        rests = subterms(whole, children=lambda rest: () if rest.head is t.NIL else opened(rest, t.CONS)[1:])
        return [opened(rest.args[0], PAIR) for rest in rests if rest.args]

    found = [(guard, *opened(rest, PAIR)) for guard, rest in items(moves)[::-1]]
    return [(g, w, {_natural(i): e for i, e in items(opened(to, ASSIGN)[1])}) for g, w, to in found]


def _hull(values: Sequence[Any]) -> Any:
    require(all(each.is_finite() for each in values), "a value is not finite")
    return min(each.lower() for each in values).union(max(each.upper() for each in values))


def explore(commands: Term, starts: Term, states: Term, width: int, small: bool, namer: Any = None) -> Any:
    """The parts of the rule for one chain of `width` variables, and for the set `states` that is measured.

    `small` keeps a value in one byte. The parts are `symmetry`, `expand`, `transient`, `hitting_time`
    and `gain`. States are numbered as they are found, and an unexplored one may do anything. A `namer`
    proposes the numbers of some rows, in place of a dictionary. One that gives a state two only loses time.

    Weights may hold real variables, and then `at(values)` has the last three parts. The exploration serves
    for all values, as it takes every command whose rate is not written 0, and compares rates as terms.
    """
    free = free_variables(*map(checked, terms := (commands, starts, states)))
    moves, firsts, inside = _moves(commands(STATE), STATE), _moves(starts, _ZEROS), states(STATE)
    roots = [inside, *[each for guard, _, changes in moves for each in (guard, *changes.values())]]
    parts, deciding = (list(subterms(*each, children=operands)) for each in (roots, [inside]))
    kind, top, edges = "i1" if small else "i2", 127 if small else 32767, [np.zeros((3, 0), np.int32)]
    member, expanded, begun = graph = list[bool](), set[int](), list[int]()
    index, table, orders, forms = dict[bytes, int](), bytearray(), list[list[int]](), dict[object, int]()

    def shape(to: Sequence[int]) -> object:
        form: dict[Term, int] = {}
        for part in parts:
            args, read = [form[each] for each in operands(part)], part.head is t.APPLY
            key = (part.head, *(sorted(args) if part.head in (t.AND, t.OR, t.EQ, t.ADD) else args))
            leaf = (id(part.args[0]), to[_natural(part.args[1])]) if read else id(part)
            form[part] = forms.setdefault(key if args else leaf, len(forms))
        each = [(form[g], id(w), *sorted((to[i], form[e]) for i, e in u.items())) for g, w, u in moves]
        return form[inside], Counter(each)

    def symmetry(order: Sequence[int]) -> int:
        """Accept, and number, a permutation that maps the commands and the set to themselves."""
        order, same = [int(i) for i in order], list(range(width))
        require(sorted(order) == same and shape(order) == shape(same), "this is no symmetry of the chain")
        orders.append(order)
        return len(orders) - 1

    def listed(numbers: Any) -> Any:
        return np.frombuffer(table, kind).reshape(-1, width).take(numbers, 0)

    def numbered(rows: Any, propose: Any) -> Any:
        blank, turns = propose(rows.copy())
        rows[np.array(blank, bool)] = -1
        for number, chosen in ((number, np.flatnonzero(mask)) for number, mask in turns):
            rows[chosen] = rows[chosen][:, orders[number]]
        found = namer(rows.copy()) if namer else [index.setdefault(x.tobytes(), len(index)) for x in rows]
        highest = np.maximum.accumulate(np.append(len(member) - 1, found := np.array(found, np.int32)))
        least, most = ranges(deciding, new := rows[np.diff(highest) > 0])[inside]
        require((least == most).all(), "a blank variable decides whether a state is in the set")
        table[len(table) :], member[len(member) :] = new.tobytes(), least.tolist()
        require((found >= 0).all() and np.array_equal(listed(found), rows), "a row has another's number")
        return found

    def expand(numbers: Any, propose: Any) -> Any:
        """Explore these states, or find the starts. Returns the starts, the moves, and the new states.

        For some rows, `propose` gives a mask of the entries to leave blank, and then pairs of a symmetry's
        number and a mask of the rows to apply it to. A move is a column (source, command, target).
        """
        numbers, before, zero = np.array(numbers, np.int32), len(member), to_term(0)
        if not begun:
            first = [[_natural(each[2].get(i, zero), top) for i in range(width)] for each in firsts]
            begun[:] = numbered(np.array(first, kind), propose).tolist()
        value = ranges(parts, rows := listed(numbers))
        results, labels = [rows[:0]], [edges[0][:2]]
        for command, (guard, rate, changes) in enumerate(moves):
            at = np.flatnonzero(value[guard][1] & (rate is not to_term(0, REAL)))
            new, sure = rows[at], value[guard][0][at]
            for i, (least, most) in ((i, value[e].take(at, 1)) for i, e in changes.items() if len(at)):
                new[:, i] = np.where((least == most) & (least >= 0) & (least < top), least, -1)
            old = rows[at[~sure]]
            require(((new[~sure] == old) | (old < 0)).all(), "a blank variable decides a move that matters")
            results.append(new[sure])
            labels.append(np.array([numbers[at], np.full(len(at), command)], np.int32)[:, sure])
        found, fresh = np.vstack([np.hstack(labels), numbered(np.vstack(results), propose)]), numbers.tolist()
        require(len({i for i in fresh if i >= 0} - expanded) == len(fresh), "a state is explored only once")
        expanded.update(fresh)
        edges.append(found[:, found[0] != found[2]])
        return list(begun), edges[-1].copy(), listed(np.arange(before, len(member))), member[before:]

    def at(put: Mapping[Term, Term]) -> Any:
        return _solvers({x: checked(put[x], REAL) for x in free}, terms, (moves, firsts), edges, *graph)

    return SimpleNamespace(symmetry=symmetry, expand=expand, at=at, **({} if free else vars(at({}))))


def _solvers(put: Any, terms: Any, lists: Any, edges: Any, member: Any, expanded: Any, begun: Any) -> Any:
    """The theorems about a chain with these values `put` in, from as much of it as is explored by then."""
    # Variables stand for the three long terms until a theorem is made, so that no binder walks through them.
    commands, starts, states = full = {Var("part", each.sort): substitute(each, put) for each in terms}
    require(not free_variables(*put.values()) and all(x[0] is t.TRUE for x in lists[1]), "the chain is open")
    with precision(1200):
        rates, chances = (balls([each[1] for each in some], put) for some in lists)
    fit = all(w == 0 or (1e-99 < w < 1e99 and w.rad() < w * 1e-30) for w in rates + chances)
    require(fit, "weights are 0 or from 1e-99 to 1e99")

    def drift(h: Sequence[Any]) -> list[Any]:
        require(len(expanded) == len(member) == len(h) > 0, "explore every state, and give each a value")
        total, near = [arb(0)] * len(h), [+each for each in rates]
        for source, command, target in (edge for some in edges for edge in zip(*some.tolist(), strict=True)):
            total[source] += near[command] * (h[target] - h[source])
        return total

    def measured(entering: bool) -> tuple[Term, list[Any]]:
        f = [q * (not m) for m, q in zip(member, drift(member), strict=True)] if entering else list(member)
        return ENTRY(commands, states) if entering else ONE_ON(states), f

    def at_start(value: Callable[[int], Any]) -> Any:
        return sum(chance * value(i) for chance, i in zip(chances, begun, strict=True))

    def theorem(claim: Term, ball: Any = None) -> Theorem:
        claim = substitute(claim if ball is None else EXISTS(Lambda(_x, And(claim, between(_x, ball)))), full)
        return derive("explore", claim, adds=[("definition", each.name) for each in CHAIN_EQUATIONS])

    def by_squaring(known: Any, f: list[Any], times: list[Any], _: None) -> list[Any]:
        generator, column = arb_mat(len(f), len(f)), arb_mat([[arb(1) * each] for each in f])
        for source, command, target in known.T.tolist():
            generator[source, target] += rates[command]
            generator[source, source] -= rates[command]
        return [at_start(((generator * time).exp() * column).entries().__getitem__) for time in times]

    def by_steps(known: Any, f: Any, times: list[Any], enough: Any, own: Any = 0, raised: Any = None) -> Any:
        (source, target), speed = known[::2].astype(np.intp), np.array(rates, float)[known[1]]
        v, rate = np.array(f, float), float(own or 2.001 * np.bincount(source, speed, 1).max() + 1e-99)
        # In units of 2⁻⁵³, with d moves out of a state: a flow is off by 5, and their sum by d + 4, of their
        # sizes. Without an `own` rate no value is negative, and each keeps half its weight. So the sizes sum
        # to less than the new value, and errors are relative. Underflow adds `tiny` in all.
        error = (int(np.bincount(source, minlength=1).max()) + 8) * 2.0**-53
        chance, tiny = speed / rate, sum(chances) * arb(0, 1e-280 * bool(v.any()))
        sums = [(time * rate, (-time * rate).exp(), arb(1), arb(0)) for time in times]
        for k in range(1, 10**9):
            # From here on, the greatest value may stand for all; and for a lower bound, the least.
            later = _hull([sum(chances) * float(end) for end in (v.max(), v.max() if own else v.min())])
            if enough(k, ends := [(a, left * later) for _, _, left, a in sums]):
                break
            now, flow = at_start(v.item), chance * (v.take(target) - v.take(source))
            sums = [(z, poisson * z / k, left - poisson, a + poisson * now) for z, poisson, left, a in sums]
            # At any rate, values of at least v + Qv/rate give an upper bound. So an `own` rate rounds up.
            v = v + np.bincount(source, flow + error * abs(flow) if own else flow, len(v))
            v = np.maximum(v + abs(v) * 2.0**-51 + 1e-290, np.array(raised(k), float)) if own else v
        return [(a + rest) * arb(0, error * k).exp() + tiny for a, rest in ends]

    def by_parts(known: Any, f: list[Any], times: list[Any], sign: int, some: Any) -> list[Any]:
        ways = [(np.array(v, float), times, end, np.clip(r, 1e-99, 1e99), up) for v, end, r, up in some]
        require(all(sum(arb(w[0][i]) for w in ways) >= sign * x for i, x in enumerate(f)), "parts fall short")
        return [sign * sum(x, arb(0)).upper() for x in zip(*[by_steps(known, *w) for w in ways], strict=True)]

    def transient(times: Sequence[Term], entering: bool, bits: int, enough: Any = None, *split: Any) -> Any:
        """⊢ transient(…, lower, upper) at each time, for being in the set or for the rate of entering it.

        It squares a matrix of balls, or takes steps in doubles until `enough(steps, [(sum, rest), ...])`.
        Or `split` gives two lists of parts, whose values sum to at least −f and f. A part is (values, enough,
        rate, raised): it takes steps at its own rate, however slow, and step k is raised to `raised(k)`.
        """
        with precision(max(bits, 128)):
            times, known, (term, f) = [checked(x, REAL) for x in times], np.hstack(edges), measured(entering)
            require(begun and all(each >= 0 for each in balls(times)), "find the starts; no time is negative")
            # An unexplored state counts as 0, and then as 1.
            method, ends = by_steps if enough else by_squaring, range(1 + (len(expanded) < len(f)))
            cases = [[each if i in expanded else end for i, each in enumerate(f)] for end in ends]
            found = [by_parts(known, cases[-i], balls(times), 2 * i - 1, split[i]) for i in (0, 1) if split]
            found = found or [method(known, g, balls(times), enough) for g in cases]
            low, high = ([between(_x, ball).args[i].args[i] for ball in found[-i]] for i in (0, 1))
        return [theorem(TRANSIENT(commands, starts, term, *x)) for x in zip(times, low, high, strict=True)]

    def hitting_time(proposed: Sequence[Any], bits: int) -> Theorem:
        """⊢ ∃x. hitting_time(…, x) ∧ lower ≤ x ≤ upper, from a guess at each state's mean time to the set."""
        with precision(bits):
            h = [arb(0 if m else each).mid() for m, each in zip(member, proposed, strict=True)]
            each = list(zip(member, h, drift(h), strict=True))
            require(all(q == 0 if m else a > 0 > q for m, a, q in each), "the times fail their equations")
            speed = _hull([-q for m, _, q in each if not m] or [arb(1)])
            return theorem(HITTING(commands, starts, states, _x), at_start(h.__getitem__) / speed)

    def gain(entering: bool, proposed: Sequence[Sequence[Any]], bits: int) -> Theorem:
        """⊢ ∃x. gain(…, x) ∧ lower ≤ x ≤ upper, from guesses at h, and at g from below and from above."""
        with precision(bits):
            (h, low, high), (term, f) = [[arb(x).mid() for x in v] for v in proposed], measured(entering)
            require(all(a >= 0 >= b for a, b in zip(drift(low), drift(high), strict=True)), "a gain drifts")
            gap = _hull([f[i] + q - g[i] for i, q in enumerate(drift(h)) for g in (low, high)])
            ends = [at_start(g.__getitem__) + sum(chances) * gap for g in (low, high)]
            return theorem(GAIN(commands, starts, term, _x), _hull(ends))

    return SimpleNamespace(**{f.__name__: f for f in (transient, hitting_time, gain)})
