"""The two sheets of textbook claims. Their truth values are model-labelled."""

from pathlib import Path
from typing import NamedTuple

OF_LIFETIMES = ("exponential(", "weibull(", "erlang(")


class Row(NamedTuple):
    topic: str
    status: str
    claim: str
    assumptions: list[str]


def sheet(name):
    """The rows of exam.tsv or textbook.tsv."""
    lines = Path(__file__).with_name(f"{name}.tsv").read_text(encoding="utf-8").splitlines()[1:]
    return [
        Row(topic, "proved" if truth == "true" else "refuted", claim, given.split(" ; ") if given else [])
        for topic, truth, claim, given in (line.split("\t") for line in lines)
    ]


def is_of_lifetimes(row):
    return any(law in each for each in row.assumptions for law in OF_LIFETIMES)
