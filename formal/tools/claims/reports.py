"""The wording and the data that `prove`, `equiv` and `simplify` share, for theorems and for timeouts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from formal.kernel import Theorem
from formal.render.text import text
from formal.tactics.exchange.pickling import Portable
from formal.tactics.recalling import is_recalled

_LONGEST_LINE = 400
_MOST_HYPOTHESES = 12
_MOST_NAMES = 20


class Reported(Portable):
    """A verdict, which can be had as plain data, and can be pickled without its theorem."""

    def as_json(self) -> dict[str, Any]:
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        """What `--json` writes."""
        return self.as_json()


def _shortened(line: str) -> str:
    return line if len(line) <= _LONGEST_LINE else line[:_LONGEST_LINE] + " …"


def listed(names: Sequence[str]) -> str:
    """The names, or the first few and the number of the others."""
    more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(names[:_MOST_NAMES]) + more


def theorem_lines(theorem: Theorem | None) -> list[str]:
    """The kernel's theorem and its hypotheses, cut short if they are long."""
    if theorem is None:
        return []
    given = sorted(map(text, theorem.hypotheses))
    more = f"; and {len(given) - _MOST_HYPOTHESES} more" if len(given) > _MOST_HYPOTHESES else ""
    assuming = [f"  assuming: {'; '.join(map(_shortened, given[:_MOST_HYPOTHESES]))}{more}"] if given else []
    return [f"  theorem: {_shortened(text(theorem.conclusion))}", *assuming]


def theorem_json(theorem: Theorem | None) -> dict[str, Any]:
    return {
        "theorem": text(theorem.conclusion) if theorem else None,
        "hypotheses": sorted(map(text, theorem.hypotheses)) if theorem else [],
        "axioms": theorem.rests_on("axiom") if theorem else [],
        "recalled": theorem is not None and is_recalled(theorem),
    }


def advice_of(exhausted: Exception) -> str:
    """What ran out, without the options that only `formal analyze` has."""
    what = str(exhausted).split(". ")[0]
    return f"{what}; --timeout allows more" if "time budget" in what else what
