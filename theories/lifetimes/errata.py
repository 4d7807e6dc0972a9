"""Where the lifetime paper's text and the checked theorems differ."""

from formal.tactics import Erratum

SURVIVAL_AT_ZERO = Erratum(
    "E15",
    printed="Every random variable has S(0) = 1.",
    fault="A part that is dead from the start, X = 0, has S(0) = 0. So even X ≥ 0 is not enough.",
    correction="S(0) = 1 exactly if P(X ≤ 0) = 0, as it is for each lifetime that the paper goes on to use.",
    origin="the paper",
)
HAZARD_AT_ZERO = Erratum(
    "E16",
    printed="An exponential lifetime has the hazard rate m at every t ≥ 0, as a two-sided limit.",
    fault="At t = 0 the quotient tends to m from the right but is 0 on the left, so it has no limit.",
    correction="The hazard rate is m for t > 0, which is what the paper's Theorem 7 assumes. "
    "The limit from the right is m at t = 0 too.",
    origin="the paper",
)
STAIRCASE_TAIL = Erratum(
    "E17",
    printed="The staircase sum ends in n·P(X ≥ n), and has a real limit for every X ≥ 0.",
    fault="Squaring the paper's staircase would give n²·P(X ≥ n). That slip is harmless. "
    "But the limit need not be real: if P(X ≥ x) = 1/x from x = 1 on, the sums grow without bound.",
    correction="With either last term the sums rise to E[X²] in [0, ∞]. The limit is real if E[X²] < ∞.",
    origin="the paper",
)
MISPLACED_EXPONENT = Erratum(
    "E18",
    printed="One step in the proof of Theorem 2 gives 1/m as the limit of e^(−mn)/(2ⁿ(1 − e^(−m/2ⁿ))).",
    fault="That limit is 0.",
    correction="With e^(−m/2ⁿ) as the numerator the limit is 1/m. The theorem is not affected.",
    origin="the paper, or the extraction of its text",
)
TEMPERATURE_UNBOUNDED = Erratum(
    "E19",
    printed="The capacitor's theorems put no bound on the temperature Top.",
    fault="Below −273 °C the base rate has a power of a negative number, which need not be real: G = 1/2 and "
    "Top = −274 ask for √−1. This is a matter of definedness alone. In HOL, as here, such a power "
    "has some unspecified real value, and the theorems stand.",
    correction="The theorems are proved as printed, with no bound on Top. The rate is built as printed too; "
    "it has not been compared with the handbook that the paper cites.",
    origin="the paper's Definition 4, with no effect on its theorems",
    is_remark=True,
)
