"""Reading claims, and the errors that point at their column."""

import pytest

from formal.tools.claims.language.nodes import ClaimError
from formal.tools.claims.language.notation import printed, typed
from formal.tools.claims.language.reader import read_expression, read_question


@pytest.mark.parametrize(
    ("text", "restated"),
    [
        ("P(A | B) == P(A)", "P(A ∪ B) = P(A)"),
        ("A | B & ~C ^ D == A", "A ∪ ((B ∩ ¬C) ⊕ D) = A"),
        ("A & ~A == NEVER", "A ∩ ¬A = ∅"),
        ("A & B <= A - C", "A ∩ B ⊆ A ∖ C"),
        ("X + Y * Z <= NEVER", "X + Y·Z ≤ NEVER"),
        ("csp(Y, X) == after(X, Y * Z)", "CSP(Y, X) = X ▷ (Y·Z)"),
        ("-x**2 - (y - 1e-3) < a/(b*c)", "−x² − (y − 0.001) < a/(b·c)"),
        ("(-x)**2 == x**-2", "(−x)² = x⁻²"),
        ("0 < p <= 1", "0 < p ∧ p ≤ 1"),
        ("not x < 1 or x == 1 and y == 2", "¬(x < 1) ∨ (x = 1 ∧ y = 2)"),
        ("lambda*order == nothing", "lambda·order = nothing"),
    ],
)
def test_a_claim_is_restated_and_reads_back(text, restated):
    claim = read_question(text).claim
    assert printed(claim) == restated
    assert read_question(typed(claim)).claim == claim


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        ("X⊵Y = (X▷Y)·(XΔY)", "incl_after(X, Y) == after(X, Y) * simult(X, Y)"),
        ("WSP(Y, X, X) ≠ X ∆ Y", "wsp(Y, X, X) != simult(X, Y)"),
        ("P(A ∪ B) ≤ 1 − P(¬A ∩ ¬B)", "P(A | B) <= 1 - P(~A & ~B)"),
        ("\ufeff x²\u00a0×\t2 ≥\r\n 0\u200b ", "x**2 * 2 >= 0"),
    ],
)
def test_signs_pasted_from_a_paper_mean_the_same(pasted, plain):
    assert read_question(pasted) == read_question(plain)


def test_an_assumption_can_make_the_names_events():
    assert read_question("A <= B").claim.args[0].op == "time"
    assert read_question("A <= B", ["disjoint(A, C)"]).claim.args[0].op == "event"


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("P(A == 1", 2, "not closed"),
        ("X + Y) == X", 6, "closes nothing"),
        ("X + == Y", 5, "cannot stand here"),
        ("X ==", 5, "ends too early"),
        ("2x == x + x", 2, "operator is missing"),
        ("x == 0,5", 7, "0.5"),
        ("x $ y", 3, "no meaning"),
        ("X + 1 == X", 3, "cannot join a failure time and a number"),
        ("X - Y == NEVER", 3, "cannot join"),
        ("P(A + B) == 1", 5, "& and |"),
        ("P(a) == 1", 3, "capital"),
        ("P(A) == A", 6, "cannot compare a number with an event"),
        ("P(after(X, Y)) == 1", 9, "cannot be mixed"),
        ("P(A, B) == 1", 1, "takes 1 argument, not 2"),
        ("X == aftr(X, Y)", 6, "no function aftr"),
        ("R(t) == 1", 1, "needs a model"),
        ("X ▷ Y * Z == X", 3, "brackets"),
        ("X ▷ Y ▷ Z == X", 7, "brackets"),
        ("atleast(A, B) == A", 9, "whole number"),
        ("(P(A) > 0) & (P(B) > 0)", 12, "`and`"),
        ("X * Y", 6, "not a claim"),
        ("(x**20)**20 == 1", 8, "limit"),
        ("x == 1e999999999", 6, "limit"),
        ("__import__('os') == 1", 1, "no meaning"),
    ],
)
def test_an_error_points_at_its_column(text, column, cause):
    with pytest.raises(ClaimError) as caught:
        read_question(text)
    assert (caught.value.column, cause in caught.value.cause) == (column, True), caught.value
    assert str(caught.value).splitlines()[-1] == " " * (column + 1) + "^"


def test_an_error_in_an_assumption_shows_that_assumption():
    with pytest.raises(ClaimError) as caught:
        read_question("x == 1", ["x > 0", "y >> 1"])
    assert (caught.value.source, caught.value.column) == ("y >> 1", 4)


@pytest.mark.parametrize(
    "text",
    [
        "x + " * 3000 + "x == 1",
        "(" * 2000 + "x" + ")" * 2000 + " == 1",
        "~" * 5000 + "A == A",
        " + ".join(f"X{i}" for i in range(65)) + " == X0",
        f"P({' | '.join(f'A{i}' for i in range(17))}) <= 1",
        "x == " + "1" * 101,
    ],
    ids=["length", "brackets", "prefixes", "names", "events", "digits"],
)
def test_input_past_a_limit_is_refused(text):
    with pytest.raises(ClaimError, match="limit"):
        read_question(text)


def test_a_claim_is_no_expression():
    with pytest.raises(ClaimError, match="formal prove"):
        read_expression("X == Y")
