"""The five papers, and the ids of their results in the papers' own order."""

from dataclasses import dataclass

__all__ = ["PAPERS", "Paper", "paper_of"]


@dataclass(frozen=True)
class Paper:
    """`prefix` begins the id of each of its results, as in `fta.thm1`."""

    prefix: str
    subject: str
    citation: str
    labels: str

    @property
    def ids(self) -> list[str]:
        return [f"{self.prefix}.{label}" for label in self.labels.split()]


PAPERS = (
    Paper(
        "fta",
        "Fault trees",
        'W. Ahmed and O. Hasan, "Towards Formal Fault Tree Analysis using Theorem Proving", 2015',
        "thm1 lemma1 thm2 table2.nor table2.nand table2.xor table2.not thm3 lemma2.induction lemma2.mcs "
        "thm4 eq5",
    ),
    Paper(
        "avail",
        "Availability",
        'W. Ahmed and O. Hasan, "Formal Availability Analysis using Theorem Proving", 2016',
        "thm1 eq1 thm2 thm3 thm4 thm5 eq6 eq7 thm6 table2.or table2.nor table2.nand table2.xor table2.not "
        "thm7 thm8 thm8.value thm9",
    ),
    Paper(
        "drbd",
        "Dynamic reliability block diagrams",
        'Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic Reliability '
        'Block Diagrams", Concordia University, 2019',
        "table6.1 table6.2 table6.3 table6.4 table6.5 table6.6 table6.7 table6.8 table6.9 table6.10 "
        "table6.11 table6.12 table6.13 table6.14 table6.15 table6.16 table6.17 table6.18 table6.19 eq5 eq6"
        " eq8 eq10 eq11 thm3.1 thm3.2 thm3.3 thm3.4 thm3.5 thm3.6 thm3.7 thm3.8 thm3.9 thm3.10 thm3.11 "
        "thm3.12 thm3.13 thm3.14 thm3.15 thm3.16 dbw thm4.1 thm4.2",
    ),
    Paper(
        "ccd",
        "Cause-consequence diagrams",
        'M. Abdelghany and S. Tahar, "Formalization of RBD-based Cause Consequence Analysis in HOL", 2021',
        "thm1 thm2 thm3 thm4 thm5 thm6 thm10 thm11 thm12 thm13 thm14 thm15 thm16 thm17 thm18 thm19 thm20 "
        "thm21 thm22 thm23 thm24 thm25 eq3 eq4 eq5 eq6 wind.reduction thm26 table6.0 table6.12_5 table6.25"
        " table6.75 table6.87_5 table6.100",
    ),
    Paper(
        "life",
        "Lifetime distributions",
        'N. Abbasi, O. Hasan and S. Tahar, "Formal Lifetime Reliability Analysis Using Continuous Random '
        'Variables", 2010',
        "thm1 eq2 eq3 eq4 eq5 eq6 sum_i2 sum_i2.exp thm2.split thm2.limits thm2 thm3 thm4 prop1 prop2 "
        "prop3 thm5 thm6 thm7 thm8 thm9 thm10",
    ),
)


def paper_of(result_id: str) -> Paper | None:
    """The paper that a result belongs to.

    >>> paper_of("fta.thm1").subject
    'Fault trees'
    """
    return next((paper for paper in PAPERS if result_id in paper.ids), None)
