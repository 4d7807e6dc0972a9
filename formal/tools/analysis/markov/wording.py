"""The hypothesis of a Markov part in words. The rows of a sweep differ only in its numbers."""

from __future__ import annotations

from collections.abc import Iterator

from formal import kernel as k
from formal.kernel import Term
from formal.kernel.chains import STATE
from formal.render.text import text
from formal.tactics.syntax import replace, with_arguments

_MOST_KEPT, _GAP = 64, "\0"
#: By all of a hypothesis but its weights: its text in pieces, of which every other is a weight's number.
_TEMPLATES: dict[tuple[object, ...], list[str]] = {}


def _moves(listed: Term) -> Iterator[tuple[Term, Term, Term]]:
    while listed.head is k.CONS:
        (guard, rest), listed = listed.args[0].args, listed.args[1]
        yield guard, rest.args[0], rest.args[1]


def process_text(hypothesis: Term) -> str:
    """The `text` of a chain's hypothesis. The long list of commands is laid out once for all its weights.

    >>> from formal.tools.analysis.chains import Chain, Command, variable
    >>> unit = Chain([Command(variable(0) == 0, 3, {0: 1})], variable(0) == 1)
    >>> process_text(unit.hypothesis) == text(unit.hypothesis)
    True
    """
    *others, commands, starts = hypothesis.args
    moves = [*_moves(commands.args[0]), *_moves(starts)] if commands.head == "lambda" else []
    if not moves or any(weight.head != "number" for _, weight, _ in moves):
        return text(hypothesis)
    numbers = {each: at for at, each in enumerate(dict.fromkeys(weight for _, weight, _ in moves))}
    key = (*others, *((guard, numbers[weight], target) for guard, weight, target in moves))
    if key not in _TEMPLATES:
        if len(_TEMPLATES) == _MOST_KEPT:
            _TEMPLATES.clear()
        gaps = {each: k.Var(f"{_GAP}{at}{_GAP}", k.REAL) for each, at in numbers.items()}
        opened = [k.Lambda(STATE, replace(commands(STATE), gaps)), replace(starts, gaps)]
        _TEMPLATES[key] = text(with_arguments(hypothesis, [*others, *opened])).split(_GAP)
    pieces, words = list(_TEMPLATES[key]), list(map(text, numbers))
    pieces[1::2] = (words[int(at)] for at in pieces[1::2])
    return "".join(pieces)
