"""The count rule: the weighted count of a circuit of sets, by binary decision diagrams.

A circuit is built from input variables, a variable U for the universe and ∅, by ∪, ∩, ∖ and
`at_least`. Its count is defined by Shannon expansion. The rule trusts two textbook facts: the count
does not depend on the order of expansion, and a part that shares no input with the rest (a module)
may be replaced by one input whose weight is the part's count. An input of weight 0 or 1 counts as ∅ or U.

A truncated diagram has a third terminal, "unknown", as in Kleene's logic. It agrees with the circuit wherever
it is known, so with weights in [0, 1] it encloses the count if that terminal is worth all of [0, 1].

The examples take the kernel's public names, the real variables x and y, and the integer variable n.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce
from types import MappingProxyType
from typing import Any, NamedTuple

from formal.kernel import terms as t
from formal.kernel.definitions import declare, define
from formal.kernel.enclose import balls, between, precision
from formal.kernel.sorts import ALPHA, BOOL, INT, REAL, Fun, KernelError, List, Set, is_set, require
from formal.kernel.terms import And, Lambda, Term, Var, checked, substitute, subterms, to_term
from formal.kernel.theorem import Theorem, derive, genuine

_U, _A, _E, _E1, _E0 = (Var(name, Set(ALPHA)) for name in ("U", "A", "E", "E1", "E0"))
_x, _x1, _x0 = (Var(name, REAL) for name in ("x", "x1", "x0"))
_k, _L, _w = Var("k", INT), Var("L", List(_U.sort)), Var("w", Fun(_U.sort, REAL))
_NONE, _ZERO, _ONE = t.EMPTY(sort=_U.sort), to_term(0, REAL), to_term(1, REAL)
_MEMO_LIMIT = 2_000_000

AT_LEAST = declare("at_least_of", _U.sort, INT, _L.sort, _U.sort)
AT_LEAST_EQUATIONS = define(
    AT_LEAST(_U, _k, []) == t.ITE(_k <= 0, _U, _NONE),
    AT_LEAST(_U, _k, t.CONS(_A, _L)) == (_A & AT_LEAST(_U, _k - 1, _L)) | AT_LEAST(_U, _k, _L),
)
# counts(U, w, L, E, x): expanded on each set A of L in turn, with the weight w(A), E comes to x.
COUNTS = declare("counts", _U.sort, _w.sort, _L.sort, _U.sort, REAL, BOOL)
_split = And(_E == (_A & _E1) | (_E0 - _A), _x == _w(_A) * _x1 + (1 - _w(_A)) * _x0)
_split = And(_split, COUNTS(_U, _w, _L, _E1, _x1), COUNTS(_U, _w, _L, _E0, _x0))
_split = reduce(lambda body, each: t.EXISTS(Lambda(each, body)), (_x0, _x1, _E0, _E1), _split)
COUNTS_EQUATIONS = define(
    COUNTS(_U, _w, [], _E, _x) == (And(_E == _U, _x == 1) | And(_E == _NONE, _x == 0)),
    COUNTS(_U, _w, t.CONS(_A, _L), _E, _x) == t.IMPLIES(_A <= _U, _split),
)


class OverBudget(KernelError):
    """The steps ran out, with so many gates built. Another `build` goes on from there."""


class Count(NamedTuple):
    """The two halves of the rule, for one circuit.

    `build(steps)` returns the circuit's edge, each module's edge by its level, and the nodes. An edge
    is twice the index of a node (level, low, high), plus 1 if it negates; 0 is false and 1 is true.
    `build(steps, top)` builds only that part of the circuit. All parts share their nodes.
    """

    build: Callable[..., tuple[int, dict[int, int], list[tuple[int, int, int]]]]
    weigh: Callable[..., Theorem]


def _joined(gate: Term, parts: Sequence[Term], whole: set[Term]) -> set[Term]:
    """What the parts join by the gate's operator, with all brackets opened but those of `whole` terms."""
    found = subterms(*parts, children=lambda x: x.args if x.head is gate.head and x not in whole else ())
    return {x for x in found if x.head is not gate.head or x in whole}


def _arguments(universe: Term, gate: Term) -> Sequence[Term]:
    if gate.head is not AT_LEAST:
        require(gate.head in (t.UNION, t.INTER, t.DIFF, t.EMPTY, "var"), "this is not a circuit")
        return gate.args
    (within, k, rest), items = gate.args, []
    while rest.head is t.CONS:
        items.append(rest.args[0])
        rest = rest.args[1]
    require(within is universe and rest.head is t.NIL, "at_least takes the universe and a written list")
    require(k.head == "number" and 1 <= k.data <= len(items), "at_least takes a number from 1 to n")
    return items


def folded(circuit: Term, universe: Term, fixed: Mapping[Term, bool]) -> dict[Term, Term]:
    """What each part comes to, once the `fixed` inputs are U or ∅ and the gates have absorbed all constants.

    >>> U, A, B, C = (Var(name, Set(REAL)) for name in "UABC")
    >>> folded((A & B) | C, U, {A: True})[(A & B) | C]
    B ∪ C
    """
    none = t.EMPTY(sort=universe.sort)
    new = {each: (none, universe)[value] for each, value in fixed.items()}
    for gate in subterms(circuit, children=partial(_arguments, universe)):
        parts = [new[each] for each in _arguments(universe, gate)]
        rest = [each for each in parts if each is not universe and each is not none]
        k = int(gate.args[1].data) if gate.head is AT_LEAST else 2 if gate.head is t.INTER else 1
        k -= sum([each is universe for each in parts])  # so many of the rest are still needed
        if gate.head is t.DIFF:
            gone = parts[0] is none or parts[1] is universe
            new[gate] = none if gone else parts[0] if parts[1] is none else t.DIFF(*parts)
        elif gate.head is AT_LEAST and 0 < k <= len(rest) > 1:
            new[gate] = AT_LEAST(universe, k, rest)
        elif parts:
            new[gate] = universe if k <= 0 else none if k > len(rest) else reduce(gate.head, rest)  # type: ignore[arg-type]
        new.setdefault(gate, gate)
    return new


def count(
    circuit: Term,
    universe: Term,
    inputs: Sequence[Term],
    order: Sequence[Term],
    regrouped: Mapping[Term, Sequence[Term]],
    fixed: Mapping[Term, bool] | None = None,
    give_up: Callable[[int, int, Callable[[int], Any], dict[int, int]], Sequence[int]] | None = None,
) -> Count:
    """Prepare to count a circuit.

    `order` lists the inputs and the modules, from the top level down. `regrouped` gives a ∪ or ∩ any
    number of other operands, which must differ from its own only in order, brackets and repeats.
    Both speak of the circuit as `folded` with the `fixed` inputs, whose weights must then be 0 or 1.
    `give_up` truncates: before two edges are joined, it sees them, the nodes and the modules, and names the
    pairs of edges f < g, each as g² + f, whose conjunction is to be left unknown.

    >>> U, A, B = (Var(name, Set(REAL)) for name in "UAB")
    >>> edge, modules, nodes = count(A & B, U, [A, B], [A, B], {}).build(100)
    >>> nodes[edge // 2][:2]  # the top node tests A, and is false without it
    (0, 0)
    """
    sort, variables = checked(circuit).sort, (universe, *(inputs := tuple(inputs)))
    require(is_set(sort) and all(checked(v, sort).head == "var" for v in variables), "expected set variables")
    require(len(set(variables)) == len(variables), "an input is listed twice")
    level = {checked(part): at for at, part in enumerate(order)}
    new = folded(circuit, universe, flags := dict(fixed or {}))
    require(universe not in level and universe not in flags, "the universe has no level, and is not fixed")
    require({x for x in new if x.head == "var" or x in flags} <= set(variables), "an input is missing")

    operands = {checked(gate, sort): [checked(each) for each in parts] for gate, parts in regrouped.items()}
    for gate, parts in operands.items():
        require(gate.head in (t.UNION, t.INTER), "only ∪ and ∩ can be regrouped")
        joined = _joined(gate, gate.args, set(parts))  # leaving the parts whole is quick, and mostly enough
        same = joined == _joined(gate, parts, joined)
        same = same or _joined(gate, [gate], set()) == _joined(gate, parts, set())
        require(same, "regrouping changes what a gate joins")

    def below(gate: Term) -> Sequence[Term]:
        return operands.get(gate) or _arguments(universe, gate)

    owner: dict[Term, int] = {}
    for module, body in enumerate([[new[circuit]], *map(below, level)]):
        for part in subterms(*body, children=lambda part: () if part in level else below(part)):
            require(part not in level or owner.setdefault(part, module) == module, "a module shares an input")
    reached = set(subterms(new[circuit], children=below))  # any other part may reach into a module
    require(all(x in level or x is universe for x in reached if x.head == "var"), "an input is missing")

    # The edges 2 and 3 of a truncated diagram are unknown, so there an edge and its negation do not cancel.
    nodes, cancels = [(len(level), 0, 0)] * (1 if (exact := give_up is None) else 2), 2 if exact else 1
    unique: dict[tuple[int, int, int], int] = {}
    memo: dict[int, int] = {}
    edge, modules, steps_left = {universe: 1}, dict[int, int](), 0

    def node(at: int, low: int, high: int) -> int:
        sign = low & 1
        key = (at, low ^ 1, high ^ 1) if sign else (at, low, high)
        if (found := unique.get(key)) is None:
            nodes.append(key)
            found = unique[key] = 2 * len(nodes) - 2
        return found + 1 if sign else found

    def both(f: int, g: int) -> int:
        nonlocal steps_left
        if f > g:
            f, g = g, f
        if f < 2 or f ^ g < cancels:
            return g if f == 1 or f == g else 0
        key = g * g + f  # one number for each pair, since f < g
        found = memo.get(key)
        if found is None:
            if (steps_left := steps_left - 1) < 0:
                raise OverBudget(len(edge))
            (at, f0, f1), (other, g0, g1) = nodes[f >> 1], nodes[g >> 1]
            if other < at:
                at, f0, f1 = other, f, f
            elif f & 1:
                f0, f1 = f0 ^ 1, f1 ^ 1
            if at < other:
                g0 = g1 = g
            elif g & 1:
                g0, g1 = g0 ^ 1, g1 ^ 1
            low, high = f0 and g0 and both(f0, g0), f1 and g1 and both(f1, g1)
            found = memo[key] = low if low == high else node(at, low, high)
        return found

    def meet(f: int, g: int) -> int:
        if give_up is not None:
            memo.clear()
            unknown = [3 * 3 + 2, *give_up(f, g, nodes.__getitem__, dict(modules))]
            memo.update(dict.fromkeys(unknown, 2 + (f & g & 1)))  # either will do; this keeps them alike
        return both(f, g)

    def combined(gate: Term, edges: list[int]) -> int:
        if gate.head is t.DIFF:
            return meet(edges[0], edges[1] ^ 1)
        edges.sort(key=lambda f: -nodes[f >> 1][0])
        if gate.head is not AT_LEAST:  # ∅ is the union of nothing
            sign = int(gate.head is not t.INTER)
            return reduce(meet, [f ^ sign for f in edges], 1) ^ sign
        least = [1] + [0] * int(gate.args[1].data)
        for f in edges:
            least[1:] = [meet(meet(f, least[k - 1]) ^ 1, least[k] ^ 1) ^ 1 for k in range(1, len(least))]
        return least[-1]

    def build(steps: int, top: Term = circuit) -> tuple[int, dict[int, int], list[tuple[int, int, int]]]:
        nonlocal steps_left
        steps_left = steps
        require((root := new.get(top, top)) in reached, "the folded and regrouped circuit has no such part")
        for part in subterms(root, children=lambda part: () if part in edge else below(part)):
            if part in edge or part.head == "var":
                edge[part] = edge[part] if part in edge else node(level[part], 0, 1)
                continue  # the memo holds the work on a gate that was cut short
            if (f := combined(part, [edge[each] for each in below(part)])) > 1 and part in level:
                modules[level[part]], f = f, node(level[part], 0, 1)
            edge[part] = f
            if len(memo) > _MEMO_LIMIT:
                memo.clear()
        return edge[root], dict(modules), list(nodes)

    def total(root: int, weights: dict[int, tuple[Any, Any]], known: dict[int, Any], mix: Any) -> Any:
        def value(f: int) -> Any:
            if f not in known:
                at, low, high = nodes[f >> 1]
                if at not in weights:
                    weights[at] = value(modules[at]), value(modules[at] ^ 1)
                known[f] = mix(weights[at], value(high ^ f & 1), value(low ^ f & 1))
            return known[f]

        return value(root)

    def weigh(
        sets: Sequence[Term], weight: Term, facts: Sequence[Theorem], bits: int | None, negated: bool = False,
        pinned: Mapping[Term, bool] = MappingProxyType({}), part: tuple[Term, Sequence[Term]] | None = None,
        near: Sequence[Term] = (),
    ) -> Theorem:  # fmt: skip
        """From ⊢ weight(A) = q for each input to ⊢ counts(U, weight, inputs, circuit, a term in the q).

        `sets` take the places of the universe and the inputs; `negated` counts U ∖ circuit. With `bits`,
        the conclusion is ∃x. counts(…, x) ∧ lower ≤ x ≤ upper. A `pinned` input is U or ∅ in the circuit.
        A `part` is a top that was built and its own inputs. They stand for the circuit and its inputs.
        `near` is a weight q and numbers c₀, c₁, …. The bounds are then on x − (c₀ + q·(c₁ + …)): that is
        worked out as a polynomial in q, and only then is q's ball put in, so q may have a wide one.
        """
        (whole, *events), facts, near, weight = sets, list(facts), [*near], checked(weight, Fun(sort, REAL))
        top, own = (circuit, inputs) if part is None else (checked(part[0]), tuple(part[1]))
        require(new.get(top) in edge, "build, then weigh each input")
        require(len(events) == len(facts) == len(own) == len({*own} & {*inputs}), "weigh each input, once")
        require(part is None or {*t.free_variables(top)} <= {universe, *own}, "an input is missing")
        pairs, put, constants = {}, {universe: whole}, ((_ZERO, t.EMPTY(sort=sort)), (_ONE, whole))
        for var, each, fact in zip(own, events, facts, strict=True):
            claim = genuine(fact).conclusion
            require(claim.head is t.EQ and claim.args[0] is weight(each), "expected the weight of an input")
            q, put[var] = constants[pinned[var]] if var in pinned else (claim.args[1], each)
            require(var not in flags or q is (_ZERO, _ONE)[flags[var]], "a flag weighs 0 or 1")
            pairs[level.get(var, -1)] = q, q.args[1] if q.head is t.SUB and q.args[0] is _ONE else _ONE - q
        event = substitute(universe - top if negated else top, put)
        root, values = edge[new[top]] ^ bool(negated), {_U: whole, _w: weight, _E: event}
        values[_L], claim = to_term(events, List(sort)), COUNTS(_U, _w, _L, _E, _x)
        if bits is None and exact:
            values[_x] = total(root, pairs, {0: _ZERO, 1: _ONE}, _mixed_terms)
        else:
            from flint import arb_poly

            with precision(bits or 0):
                zero, one, *ends = balls([_ZERO, _ONE, *[end for pair in pairs.values() for end in pair]])
                free = {i: (s := arb_poly([0, 1]), 1 - s) for i in pairs if near and pairs[i][0] is near[0]}
                pairs = dict(zip(pairs, zip(ends[::2], ends[1::2], strict=True), strict=True)) | free
                require(exact or all(end >= 0 for end in ends), "truncation needs weights from 0 to 1")
                known = {0: zero, 1: one} | dict.fromkeys(() if exact else (2, 3), zero.union(one))
                ball = total(root, pairs, known, lambda q, high, low: q[0] * high + q[1] * low)
                ball = (ball - arb_poly(balls(near[1:])))(*balls(near[:1])) if near else ball
                values[_x1] = reduce(lambda above, c: t.ADD(c, t.MUL(near[0], above)), near[:0:-1], _ZERO)
                claim = t.EXISTS(Lambda(_x, And(claim, between(_x - _x1 if near else _x, ball))))
        claim = substitute(claim, values, {ALPHA: sort.args[0]})
        return derive("count", claim, facts, adds=[("definition", each.name) for each in (COUNTS, AT_LEAST)])

    return Count(build, weigh)


def _mixed_terms(q: tuple[Term, Term], high: Term, low: Term) -> Term:
    parts = [a if b is _ONE else a * b for a, b in ((q[0], high), (q[1], low)) if b is not _ZERO]
    return reduce(t.ADD, parts or [_ZERO])
