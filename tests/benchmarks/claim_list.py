"""The claims of the benchmark, by kind: each with its assumptions. None has more than 8 names."""

from itertools import combinations, pairwise
from math import comb

NAMES, RATES, PAIRS = "ABCDEFGH", "abcdefg", ("AB", "CD", "EF", "GH")
ALL = ", ".join(NAMES)
INDEPENDENT, UNION = f"indep({ALL})", f"P({' | '.join(NAMES)})"


def joined(sign, template, items=NAMES):
    return sign.join(template.format(*item) for item in items)


def each(template, items=NAMES):
    return [template.format(*item) for item in items]


def alternating(order, term):
    """Inclusion-exclusion, up to so many events at a time."""
    chosen = [some for size in range(1, order + 1) for some in combinations(NAMES, size)]
    return "0" + "".join(f"{'-+'[len(some) % 2]}{term(some)}" for some in chosen)


def meet(some):
    return f"P({'&'.join(some)})"


def product(some):
    return joined("*", "P({})", some)


def partial_fractions(rates):
    return " + ".join("*".join(f"{y}/({y} - {x})" for y in rates if y != x) for x in rates) + " == 1"


SUM, NONE = joined(" + ", "P({})"), joined("*", "(1 - P({}))")
WEIERSTRASS = joined("*", "(1 - {})", NAMES.lower()) + " >= 1 - " + " - ".join(NAMES.lower())
CLAIMS = {
    "failure times and events": {
        "after over a series of 7": ["after(A, B*C*D*E*F*G*H) == " + joined("*", "after(A, {})", NAMES[1:])],
        "cut sets = path sets, 4 of 8": [
            " + ".join(map("*".join, combinations(NAMES, 4)))
            + " == "
            + "*".join(f"({'+'.join(some)})" for some in combinations(NAMES, 5))
        ],
        "4 hot spares, with its ties": [
            joined("*", "wsp({0}, {1}, {1})", PAIRS) + " == " + joined("*", "({} + {})", PAIRS)
        ],
        "ties between two groups": ["after(A*B*C*D, E+F+G+H) == incl_after(A*B*C*D, E+F+G+H)"],
        "an order of 8": [joined("*", "after({1}, {0})", pairwise(NAMES)) + " == B", " < ".join(NAMES)],
        "4 of 8 events": [f"atleast(4, {ALL}) == " + "|".join(map("&".join, combinations(NAMES, 4)))],
        "4 of 8 is not 5 of 8": [f"atleast(4, {ALL}) == atleast(5, {ALL})"],
    },
    "real numbers": {
        "a quotient that needs x != 1": ["(x**2 - 1)/(x - 1) == x + 1"],
        "partial fractions of 4 rates": [partial_fractions("abcd")],
        "a series of 7 exponentials": [f"exp(-({'+'.join(RATES)})*t) == " + joined("*", "exp(-{}*t)", RATES)],
        "7 in parallel outlast one": [
            "1 - " + joined("*", "(1 - exp(-{}*t))", RATES) + " >= exp(-a*t)",
            *each("{} > 0", RATES + "t"),
        ],
        "Weierstrass's inequality": [WEIERSTRASS, *each("0 <= {} <= 1", NAMES.lower())],
        "the same without its bounds": [WEIERSTRASS],
    },
    "dependent events": {
        "union of 2, refuted": ["P(A | B) == P(A) + P(B) - P(A)*P(B)"],
        "union of 8, refuted": [f"{UNION} == 1 - {NONE}"],
        "union of 8, disjoint": [f"{UNION} == {SUM}", f"disjoint({ALL})"],
        "Bonferroni bound, 8 events": [f"{UNION} >= {alternating(2, meet)}"],
        "inclusion-exclusion, 8 events": [f"{UNION} == {alternating(8, meet)}"],
        "the same less its last term": [f"{UNION} == {alternating(7, meet)}"],
        "a bound on 4 of 8": [f"P(atleast(4, {ALL})) <= 0.02", *each("P({}) <= 0.01")],
        "Bayes's rule for 7 causes": [
            "P(A&B)/P(A) == P(A&B)/(" + joined(" + ", "P(A&{0})/P({0})*P({0})", NAMES[1:]) + ")",
            f"disjoint({', '.join(NAMES[1:])})",
            f"{' | '.join(NAMES[1:])} == ALWAYS",
            *each("P({}) > 0"),
        ],
    },
    "independent events": {
        "union of 2": ["P(A | B) == P(A) + P(B) - P(A)*P(B)", "indep(A, B)"],
        "union of 8": [f"{UNION} == 1 - {NONE}", INDEPENDENT],
        "4 of 7 alike": [
            "P(atleast(4, A, B, C, D, E, F, G)) == "
            + " + ".join(f"{comb(7, i)}*q**{i}*(1 - q)**{7 - i}" for i in range(4, 8)),
            "indep(A, B, C, D, E, F, G)",
            *each("P({}) == q", NAMES[:7]),
        ],
        "a wrong figure for 8": [f"{UNION} <= 0.07", INDEPENDENT, *each("P({}) == 0.01")],
        "a conditional probability": ["P((A | B) & C)/P(C) == P(A | B)", "indep(A, B, C)", "P(C) > 0"],
        "the minimal cut set bound": [
            f"P({joined(' | ', '{}&{}', pairwise(NAMES))}) <= 1 - "
            + joined("*", "(1 - P({})*P({}))", pairwise(NAMES)),
            INDEPENDENT,
        ],
        "a strict non-linear bound": [f"{UNION} < {SUM}", INDEPENDENT, *each("P({}) > 0")],
        "7 of the 8 independent": [f"{meet(NAMES)} <= {product(NAMES[:7])}", "indep(A, B, C, D, E, F, G)"],
        "independence of 4 groups": ["indep(A | B, C & D, E ^ F, G | H)", INDEPENDENT],
        "independence of 8 complements": [f"indep({joined(', ', '~{}', NAMES[::-1])})", INDEPENDENT],
        "pairwise is not mutual": ["indep(A, B, C)", "indep(A, B)", "indep(A, C)", "indep(B, C)"],
        "inclusion-exclusion in products": [f"{UNION} == {alternating(8, product)}", INDEPENDENT],
    },
    "the slowest that are known": {
        "independent though overlapping": ["indep(A ^ B, B, C, D, E, F, G, H)", INDEPENDENT, "P(A) == 0.5"],
        "independent because null": [INDEPENDENT, "indep(A, B, C, D, E, F, G)", "P(H) == 0"],
        "255 terms, refuted, with advice": [f"{alternating(8, meet)} <= 0.75", *each("P({}) <= 0.1")],
        "36 assumptions, refuted, with advice": [
            f"{UNION} >= 0.53",
            *each("P({}) == 0.1"),
            *each("P({}&{}) <= 0.01", combinations(NAMES, 2)),
        ],
    },
}
