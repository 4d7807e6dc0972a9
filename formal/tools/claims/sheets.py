"""A file of claims, one to a line, so that a paper's formulas can be kept under continuous integration."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from formal.models import ModelError
from formal.models.formats.source import Source
from formal.tools.claims.language.nodes import ClaimError
from formal.tools.claims.prove import prove
from formal.tools.claims.verdicts import Verdict

MAX_CLAIMS = 10_000
_EXPECTED = {"": "proved", "true": "proved", "proved": "proved", "false": "refuted", "refuted": "refuted"}


@dataclass(frozen=True)
class Line:
    """A claim as it stands in its file, and the verdict that it should get."""

    number: int
    claim: str
    assumptions: tuple[str, ...]
    expected: str


@dataclass(frozen=True)
class Judged:
    """A line with its verdict, or with the reason why it cannot be read."""

    line: Line
    verdict: Verdict | None = None
    error: str = ""

    @property
    def status(self) -> str:
        return "error" if self.verdict is None else self.verdict.status

    def as_json(self) -> dict[str, Any]:
        found = {"status": "error", "error": self.error} if self.verdict is None else self.verdict.as_json()
        return {"line": self.line.number, "text": self.line.claim, "expected": self.line.expected, **found}


def read_sheet(path: Path) -> list[Line]:
    """Each line is `claim ; assumption ; …`, with `false:` before a claim that should be refuted.

    A table with tabs is read too, by its headings `claim`, `assumptions` and `truth`.
    """
    texts = re.split(r"\r\n|\r|\n", Source.read(path).text())
    rows = [
        (number, text)
        for number, text in enumerate(texts, 1)
        if text.strip(" \t\xa0;").strip()[:1] not in "#"
    ]
    headings = [each.strip().lower() for each in rows[0][1].split("\t")] if rows else []
    if "claim" in headings:
        lines = [_of_table(path, number, headings, text) for number, text in rows[1:]]
    else:
        lines = [_of_text(number, text) for number, text in rows]
    if not 0 < len(lines) <= MAX_CLAIMS:
        raise ClaimError(f"{path}: it has {len(lines):,} claims, and should have from 1 to {MAX_CLAIMS:,}")
    return lines


def _parts(text: str) -> list[str]:
    """What the semicolons separate, up to a comment. A name in backticks may hold either sign."""
    before_comment = re.match(r"(?:`[^`]*`|[^#])*", text)
    assert before_comment is not None
    return [part.strip() for part in re.findall(r"(?:`[^`]*`|[^;])+", before_comment[0]) if part.strip()]


def _of_text(number: int, text: str) -> Line:
    marked = re.match(r"(?i)\s*(true|false|proved|refuted)\s*:", text)
    claim, *assumptions = _parts(text[marked.end() :] if marked else text) or [""]
    return Line(number, claim, tuple(assumptions), _EXPECTED[marked[1].lower() if marked else ""])


def _of_table(path: Path, number: int, headings: Sequence[str], text: str) -> Line:
    cells = [each.strip().removeprefix('"').removesuffix('"') for each in text.split("\t")]
    row = dict(zip(headings, cells, strict=False))
    if any(cells[len(headings) :]):
        raise ClaimError(f"{path}:{number}: this row has more cells than there are headings")
    if (truth := row.get("truth", "").lower()) not in _EXPECTED:
        raise ClaimError(f"{path}:{number}: the truth of a claim is true or false, and not {truth!r}")
    assumed = [part for key, cell in row.items() if key.startswith("assum") for part in _parts(cell)]
    return Line(number, row.get("claim", ""), tuple(assumed), _EXPECTED[truth])


def judge_sheet(lines: Sequence[Line], assume: Sequence[str] = (), **options: Any) -> Iterator[Judged]:
    """A verdict for each line, with these further assumptions. One that cannot be read stops no other.

    >>> lines = [Line(1, "x*x >= 0", (), "proved"), Line(2, "x >", (), "proved")]
    >>> [each.status for each in judge_sheet(lines)]
    ['proved', 'error']
    """
    for line in lines:
        try:
            yield Judged(line, prove(line.claim, [*line.assumptions, *assume], **options))
        except (ClaimError, ModelError) as error:
            yield Judged(line, error=str(error))
