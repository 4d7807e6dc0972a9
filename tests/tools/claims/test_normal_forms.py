"""Normal forms, against truth tables that share no code with them."""

import re
from itertools import combinations, product
from random import Random

import pytest

import formal
from formal.tools.claims.language.evaluation import Evaluation, Point
from formal.tools.claims.language.reader import read_texts
from formal.tools.claims.normal_forms import in_form

NAMES = "ABCD"
STATES = [frozenset(each) for size in range(5) for each in combinations(NAMES, size)]


def random_tree(random, depth, negations):
    if not depth:
        name, is_negated = random.choice(NAMES), negations and random.random() < 0.3
        return "~" * is_negated + name, {each for each in STATES if (name in each) != is_negated}
    (a, first), (b, second), (c, third) = (
        random_tree(random, random.randrange(depth), negations) for _ in "abc"
    )
    options = [
        (f"({a} & {b})", first & second),
        (f"({a} | {b} | {c})", first | second | third),
        (f"atleast(2, {a}, {b}, {c})", first & second | first & third | second & third),
    ]
    return random.choice(
        options + [(f"({a} ^ {b})", first ^ second), (f"({a} - {b})", first - second)] * negations
    )


def terms(text, form, outer="union"):
    node = in_form(*read_texts([f"{text} | NEVER"]), form, lambda: None)[0]
    parts = node.args if node.op == outer else [] if node.op == "impossible" else [node]
    literals = [each.args if each.op in ("inter", "union", "certain") else [each] for each in parts]
    return [{(x.args[0].value, False) if x.args else (x.value, True) for x in each} for each in literals]


def holding(literals):
    return {state for state in STATES if all((name in state) == sign for name, sign in literals)}


def test_cut_sets_and_path_sets_are_the_minimal_ones():
    random = Random(16)
    for _ in range(60):
        text, failed = random_tree(random, 3, negations=False)
        paths = {frozenset(NAMES) - each for each in STATES if each not in failed}
        for form, outer, family in (("cut-sets", "union", failed), ("path-sets", "inter", paths)):
            found = [frozenset(name for name, _ in each) for each in terms(text, form, outer)]
            assert sorted(map(sorted, found)) == sorted(
                sorted(a) for a in family if not any(b < a for b in family)
            )


def test_prime_implicants_and_disjoint_products():
    random = Random(17)
    cubes = [
        frozenset((name, sign) for name, sign in zip(NAMES, signs, strict=True) if sign is not None)
        for signs in product((None, True, False), repeat=4)
    ]
    for _ in range(60):
        text, failed = random_tree(random, 3, negations=True)
        implicants = [each for each in cubes if holding(each) <= failed]
        primes = {a for a in implicants if not any(b < a for b in implicants)}
        assert set(map(frozenset, terms(text, "cut-sets"))) == primes, text
        pieces = [holding(each) for each in terms(text, "disjoint-products")]
        assert set().union(*pieces) == failed and sum(map(len, pieces)) == len(failed), text


def random_time(random, depth):
    if not depth:
        return random.choice("ABC")
    gate = random.choice(["series", "parallel", "pand", "por", "after", "before", "simult", "incl_after"])
    return f"{gate}({random_time(random, random.randrange(depth))}, {random_time(random, depth - 1)})"


def test_cut_sequences_are_equal_to_the_input_and_canonical():
    random, forms = Random(18), {}
    points = [
        Point(dict(zip("ABC", each, strict=True))) for each in product((0, 1, 2, float("inf")), repeat=3)
    ]
    for _ in range(150):
        (node,) = read_texts([f"pand({random_time(random, 3)}, {random_time(random, 1)})"])
        form = in_form(node, "cut-sequences", lambda: None)[0]
        values, again = (tuple(Evaluation(point).time(each) for point in points) for each in (node, form))
        assert values == again and forms.setdefault(values, form) == form
    assert 20 < len(forms) < 130


@pytest.mark.parametrize(
    "text, form, result",
    [
        ("(A & B) | (~A & C) | (B & C)", None, "(A & B) | (~A & C)"),
        ("A * incl_after(B, A)", None, "A"),
        ("vote(2, A, B, C)", "cut-sets", "(A + B) * (A + C) * (B + C)"),
        ("pand(A, B) * pand(B, A)", "cut-sequences", "A + B"),
        ("A | B", "disjoint-products", "A | (~A & B)"),
    ],
)
def test_each_form_is_proved(text, form, result):
    found = formal.simplify(text, form=form)
    assert found.result == result and found.theorem is not None


def test_a_model_keeps_its_figures():
    data = "A lambda=1; B lambda=2; C lambda=3; D lambda=1; E lambda=1 dorm=0.5;"
    static = formal.loads(f"toplevel T; T and X Y; X or A B; Y 2of3 A C D; {data}")
    for form in ("cut-sets", "path-sets", "disjoint-products"):
        found = formal.simplify(static, form=form)
        assert formal.analyze(formal.loads(found.result), 1).results[0].failure == float(
            formal.analyze(static, 1).results[0].failure
        )
    ordered = formal.loads(f"toplevel T; T or P S; P pand X C; X or A B; S wsp D E; {data}")
    found = formal.simplify(ordered, form="cut-sequences")
    assert found.theorem and 'T = "or(S, and(C, por(A, C)), and(C, por(B, C)))"' in found.result


def test_what_has_no_such_form_is_refused():
    for text, form, cause in [
        ("pand(A, B)", "cut-sets", "cut-sequences"),
        ("A * B", "disjoint-products", "complements"),
        ("x + 1", "cut-sets", "only an event"),
        ("A | B", "sum", "the forms are"),
    ]:
        with pytest.raises(formal.ClaimError, match=cause):
            formal.simplify(text, form=form)
    wide = formal.simplify(" & ".join(f"(A{i} | B{i})" for i in range(12)), form="cut-sets")
    assert wide.status == "undecided" and re.search("limit of 2,000", wide.reason)
