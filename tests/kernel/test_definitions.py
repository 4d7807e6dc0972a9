"""Definitions, datatypes and induction cannot bring in a contradiction."""

from uuid import uuid4

import pytest

from formal import kernel as k
from formal.kernel import BOOL, CONS, INT, REAL, Fun, KernelError, Lambda, List, Var

x, y, n, m = Var("x", REAL), Var("y", REAL), Var("n", INT), Var("m", INT)
L, M = Var("L", List(REAL)), Var("M", List(REAL))


def name():
    return f"probe_{uuid4().hex}"


def new(*signature):
    return k.declare(name(), *signature)


@pytest.mark.parametrize(
    ("signature", "equations", "cause"),
    [
        ((REAL, REAL), lambda f: [f(x) == f(x) + 1], "does not decrease"),
        ((REAL, REAL), lambda f: [f(x) == y], "stray variable"),
        ((REAL, REAL), lambda f: [f(x) < 1], "equation"),
        ((REAL, REAL), lambda f: [x == f(x)], "not a new constant"),
        ((REAL, REAL), lambda f: [f(x) == 0, f(y) == 1], "overlap"),
        ((REAL, REAL), lambda f: [f(x + 1) == f(x) + 1], "not a pattern"),
        ((REAL, REAL), lambda f: [f(k.EXP(x)) == x], "not a pattern"),
        ((REAL, REAL, REAL), lambda f: [f(x, x) == x], "repeated"),
        ((INT, INT), lambda f: [f(n + 1) == f(n + 1) + 1], "does not decrease"),
        ((INT, INT), lambda f: [f(n + 2) == f(n)], "not a pattern"),
        ((INT, INT), lambda f: [f(n - 1) == f(n)], "not a pattern"),
        ((INT, INT), lambda f: [f(1) == 0], "not a pattern"),
        ((INT, INT), lambda f: [f(0) == 0, f(n) == 1], "one argument"),
        ((INT, INT), lambda f: [f(0) == 0, f(0) == 1], "overlap"),
        ((INT, INT), lambda f: [f(n + 1) == 0, f(m + 1) == 1], "overlap"),
        ((INT, INT), lambda f: [f(n * 0 + 1) == n], "only one argument"),
        ((INT, INT, INT), lambda f: [f(n + 1, m) == f(m, n) + 1], "does not decrease"),
        ((INT, INT, INT), lambda f: [f(0, m) == 0, f(n, 0) == 1], "one argument"),
        ((INT, INT, INT), lambda f: [f(0, 0) == 0], "only one argument"),
        ((L.sort, REAL), lambda f: [f(CONS(x, L)) == f(CONS(x, L)) + 1], "does not decrease"),
        ((L.sort, REAL), lambda f: [f(CONS(x, CONS(y, L))) == 1], "only one argument"),
        ((L.sort, BOOL), lambda f: [f(CONS(x, L)) == k.ForAll([L], ~f(L))], "does not decrease"),
        ((k.ALPHA, REAL), lambda f: [f(x) == x], "not as declared"),
        (
            (BOOL,),
            lambda f: [
                f() == k.ForAll([Var(v, k.ALPHA) for v in "ab"], Var("a", k.ALPHA) == Var("b", k.ALPHA))
            ],
            "sort variable",
        ),
    ],
)
def test_a_bad_definition_is_refused(signature, equations, cause):
    with pytest.raises(KernelError, match=cause):
        k.define(*equations(new(*signature)))


def test_a_loop_through_two_definitions_is_refused():
    f, g = new(REAL), new(REAL)
    with pytest.raises(KernelError, match="not defined yet"):
        k.define(f() == g() + 1)
    with pytest.raises(KernelError, match="does not decrease"):
        k.define(f() == g() + 1, g() == f())


def test_nothing_is_defined_twice():
    f = new(REAL)
    k.define(f() == 1)
    for left in (f(), k.EXP(x), k.primitive(name(), REAL)(), x + y):
        with pytest.raises(KernelError, match="not a new constant"):
            k.define(left == 2)
    with pytest.raises(KernelError, match="taken"):
        k.declare(f.name, REAL)


def test_a_variable_named_like_a_constant_inherits_nothing():
    f = new(REAL)
    (defined,) = k.define(f() == 1)
    with pytest.raises(k.Unproved):
        k.solve(Var(f.name, REAL) == 1, [defined])


def test_recursion_on_the_naturals_says_nothing_below_zero():
    f, g = new(INT, INT), new(INT, INT)
    base, step = k.define(f(0) == 0, f(n + 1) == f(n) + 2)
    assert base.conclusion is (f(0) == 0)
    assert step.conclusion is k.IMPLIES(n >= 0, f(n + 1) == f(n) + 2)
    assert k.define(g(n) == f(n))[0].rests_on("definition") == [g.name]


@pytest.mark.parametrize(
    ("shape", "cause"),
    [
        (lambda t: {name(): {name(): t}}, "empty"),
        (lambda t: {}, "empty"),
        (lambda t: {name(): {}, name(): {name(): k.Set(t)}}, "within lists"),
        (lambda t: {name(): {}, name(): {name(): List(Fun(t, BOOL))}}, "within lists"),
        (lambda t: {name(): {name(): k.Pair(t, t)}}, "within lists"),
        (lambda t: {name(): {name(): k.ALPHA}}, "sort variables"),
        (
            lambda t: {name(): {name(): k.datatype(name(), lambda _: {name(): {name(): k.Set(t)}})}},
            "within lists",
        ),
    ],
)
def test_a_datatype_without_a_model_is_refused(shape, cause):
    with pytest.raises(KernelError, match=cause):
        k.datatype(name(), shape)


def test_induction_on_the_naturals():
    claim = Var("claim", k.Set(INT))
    step = k.ForAll([n], k.IMPLIES((n >= 0) & claim(n), claim(n + 1)))
    assert k.induct(claim).conclusion is k.IMPLIES(
        claim(0) & step, k.ForAll([n], k.IMPLIES(n >= 0, claim(n)))
    )


@pytest.mark.parametrize("free", ["x0", "x1", "xx0", "xx1", "x", ""])
def test_induction_captures_no_free_variable(free):
    other = Var(free, INT)
    assert other in k.free_variables(k.induct(Lambda(n, n <= other)).conclusion.args[0].args[1])
    items = Var(free, L.sort)
    assert items in k.free_variables(k.induct(Lambda(L, L != items)).conclusion.args[0].args[1])


def test_induction_through_lists_of_a_datatype():
    tree = k.datatype(name(), lambda t: {name(): {name(): REAL}, name(): {name(): List(t)}})
    leaf, node = (each.make for each in k.constructors(tree))
    t, ts = Var("t", tree), Var("ts", List(tree))
    one, many = Var("one", k.Set(tree)), Var("many", k.Set(ts.sort))
    cases = k.And(
        k.ForAll([x], k.IMPLIES(k.TRUE, one(leaf(x)))),
        k.ForAll([ts], k.IMPLIES(many(ts), one(node(ts)))),
        k.IMPLIES(k.TRUE, many([])),
        k.ForAll([t, ts], k.IMPLIES(one(t) & many(ts), many(CONS(t, ts)))),
    )
    assert k.induct(one, many).conclusion is k.IMPLIES(cases, k.FORALL(one) & k.FORALL(many))


@pytest.mark.parametrize(
    "predicates", [[], [Lambda(x, x > 0)], [Lambda(n, n)], [Lambda(n, n > 0), Lambda(L, L == L)]]
)
def test_there_is_no_induction_on_other_sorts(predicates):
    with pytest.raises(KernelError):
        k.induct(*predicates)
