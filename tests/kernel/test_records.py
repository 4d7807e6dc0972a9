"""What the kernel's objects say of themselves: names, kinds, rules and limits."""

from uuid import uuid4

import pytest

from formal import kernel as k
from formal.kernel import INT, REAL, KernelError, Lambda, Var

x, n, P = Var("x", REAL), Var("n", INT), Var("P", k.BOOL)


def name():
    return f"probe_{uuid4().hex}"


def test_a_new_datatype_is_free_and_has_selectors_testers_and_recursion():
    sort = k.datatype(name(), lambda own: {name(): {}, name(): {name(): REAL, name(): own}})
    (end, is_end, _), (link, is_link, (first, rest)) = k.constructors(sort)
    chain = Var("chain", sort)
    linked = link(x, chain)
    claim = k.And(
        linked != end(),
        linked != chain,
        first(linked) == x,
        rest(linked) == chain,
        is_link(linked),
        ~is_end(linked),
    )
    assert k.solve(claim).conclusion is claim
    size = k.declare(name(), sort, INT)
    assert len(k.define(size(end()) == 0, size(linked) == size(chain) + 1)) == 2
    assert k.constructors(REAL) == ()


def test_each_rule_signs_its_theorem():
    items = Var("L", k.List(REAL))
    assert k.induct(Lambda(n, n >= 0)).rule == k.induct(Lambda(items, items == items)).rule == "induct"
    assert k.extensionality().rule == "extensionality"
    assert k.primitive(name(), REAL).kind == "primitive"


def test_sorts_show_their_structure():
    assert repr(k.Pair(k.List(INT), k.SortVar("c"))) == "Pair(List(Int), 'c)"
    assert k.PAIR(n, x).sort is k.Pair(INT, REAL)


def test_a_theorem_shows_its_hypotheses():
    assert repr(k.solve(P | ~P)) == f"⊢ {P | ~P}"
    both = k.solve(P, [k.assume(P), k.assume(x > 0)])
    assert repr(both) == f"{', '.join(sorted([repr(P), repr(x > 0)]))} ⊢ {P}"


@pytest.mark.parametrize("label", ["'fresh", "two words", 3])
def test_a_sort_s_name_is_an_identifier(label):
    with pytest.raises(KernelError, match="cannot name"):
        k.new_sort(label)


def test_the_limits_are_inclusive():
    assert (x**1000).args[0] is x**999
    assert k.enclose(k.to_term(1, REAL), 100_000).rule == "enclose"


def test_ring_looks_no_further_than_an_atom():
    assert k.ring(k.EXP(1 / x), k.EXP(1 / x)).conclusion.head is k.EQ
    with pytest.raises(KernelError):
        k.ring(x, Lambda(x, x + 1).args[0])


def test_each_lambda_and_each_sort_of_function_is_declared_once():
    f, g = Var("f", k.Fun(REAL, REAL)), Var("g", k.Fun(INT, REAL))
    text = k.Script([f == Lambda(x, x + 1), f == Lambda(x, x + 2), f(0) == g(0)]).text
    assert (text.count("(assert (forall"), text.count("(declare-fun apply")) == (1, 2)
    assert "(- 0" not in text


def test_a_lambda_within_a_lambda_keeps_the_two_arguments_apart():
    y = Var("y", REAL)
    f = Var("f", k.Fun(REAL, k.Fun(REAL, REAL)))
    assert k.solve(k.IMPLIES(f == Lambda(x, Lambda(y, x - y)), f(3, 1) == 2)).rule == "solver"


def test_the_solver_keeps_constants_and_their_instances_apart():
    with pytest.raises(k.Unproved):
        k.solve(k.EXP(x) == k.LN(x), effort=1000)
    size = k.primitive(name(), k.ALPHA, REAL)
    with pytest.raises(k.Unproved, match="does not follow"):
        k.solve(size(n) == size(k.TO_REAL(n)))
