"""`formal prove --file`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

import click

from formal.cli.claims import refusing_bad_input
from formal.cli.output import BAD_INPUT, FAILED, SUCCESS, UNDECIDED, print_json
from formal.models.errors import visible
from formal.tools.claims.sheets import Judged, judge_sheet, read_sheet


def check_sheet(file: str, assume: Sequence[str], as_json: bool, **options: Any) -> NoReturn:
    """Print a verdict for each line as it comes. The status is 0 only if each is the expected one."""
    with refusing_bad_input():
        lines = read_sheet(Path(file))
    rows = []
    for row in judge_sheet(lines, assume, **options):
        rows.append(row)
        if not as_json:
            click.echo("\n".join(map(visible, _lines(file, row))))
    counts = Counter(row.status for row in rows)
    surprises = [row.status for row in rows if row.status != row.line.expected]
    if as_json:
        print_json(
            {"results": [row.as_json() for row in rows], "counts": counts, "unexpected": len(surprises)}
        )
    else:
        summary = ", ".join(f"{count} {status}" for status, count in counts.items())
        click.echo(f"{len(rows)} checked: {summary}; {len(surprises) or 'none'} not as expected.")
    statuses = {"error": BAD_INPUT, "refuted": FAILED, "proved": FAILED, "undecided": UNDECIDED}
    raise SystemExit(next((status for name, status in statuses.items() if name in surprises), SUCCESS))


def _lines(file: str, row: Judged) -> list[str]:
    place = f"{file}:{row.line.number}:"
    if row.verdict is None:
        return f"{place} error: {row.error}".splitlines()
    *warnings, verdict = row.verdict.lines()[: len(row.verdict.warnings) + 1]
    details = row.verdict.lines()[len(warnings) + 1 :]
    if row.status == row.line.expected:
        verdict, details = verdict.replace("refuted:", "refuted, as expected:", 1), []
    elif row.status == "proved":
        details = ["  but it is marked as false"]
    return [*(f"{place} {each}" for each in (*warnings, verdict)), *details]
