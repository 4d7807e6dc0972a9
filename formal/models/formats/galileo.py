"""Galileo dynamic fault trees (.dft), in the dialect that Storm reads."""

import re
from collections.abc import Iterator, Sequence

from ..errors import ModelError, Place, excerpt, located
from ..nodes import Parameter
from .declarations import Declaration, declare, is_gate_type
from .source import NOT_UNICODE, UNDECODED, Draft, Source

_TOKEN = re.compile(
    r"""(?P<skip>\s+|//.*|/\*[\s\S]*?\*/)|(?P<broken>/\*|"[^"\n]*$)|;|"[^"\n]*"
    |\w+[ \t]*=[ \t]*(?:"[^"\n]*"|(?:[^\s;"/]|/(?![/*]))*)|(?:[^\s;"/]|/(?![/*]))+""",
    re.VERBOSE | re.MULTILINE,
)
_ATTRIBUTE = re.compile(r"(?!pdep\b|rdep\b)\w+\s*=", re.IGNORECASE)


def read(sources: Sequence[Source], draft: Draft) -> None:
    """Add the statements of these files, which together name one top event, to the draft."""
    declarations, symbols, tops = [], [], []
    for (first, *rest), place in [statement for source in sources for statement in _statements(source)]:
        keyword = first.lower() if len(rest) == 1 and "=" not in rest[0].partition('"')[0] else ""
        if keyword == "param":
            symbols.append(Parameter(_name(rest[0]), place=place))
        elif keyword == "toplevel":
            tops.append((_name(rest[0]), place))
        else:
            with located(place, _name(first)):
                declarations.append(_declaration(_name(first), rest, place))
    declare(declarations, symbols, draft)
    if len(tops) != 1:
        place = tops[1][1] if tops else Place(sources[0].name, 1)
        raise ModelError(f"toplevel must be given exactly once, not {len(tops)} times", place)
    draft.tops += tops


def _declaration(name: str, words: Sequence[str], place: Place) -> Declaration:
    if words and (pdep := re.fullmatch(r"(?i)pdep\s*=(.*)", words[0])):
        return Declaration(
            name, place, "pdep", tuple(map(_name, words[1:])), {"prob": _name(pdep[1].strip())}
        )
    if words and not _ATTRIBUTE.match(words[0]):
        return Declaration(name, place, words[0].lower(), tuple(map(_name, words[1:])))
    attributes: dict[str, str] = {}
    for word in words:
        key, equals, text = (part.strip(' \t"') for part in word.partition("="))
        if not equals:
            raise ModelError(f"expected key=value but found {excerpt(word)}")
        if key.lower() in attributes:
            raise ModelError(f"{key.lower()} is given twice")
        attributes[key.lower()] = text
    return Declaration(name, place, attributes=attributes)


def _statements(source: Source) -> Iterator[tuple[list[str], Place]]:
    source.limit_definitions(";")
    words: list[str] = []
    lines: list[int] = []
    line = 1
    for match in _TOKEN.finditer(re.sub("[“”„]", '"', source.text())):
        token = match[0]
        if match["skip"]:
            line += token.count("\n")
        elif match["broken"]:
            what = "comment" if token == "/*" else "quoted name"
            raise ModelError(f"this {what} is never closed", Place(source.name, line))
        elif UNDECODED in token:
            raise ModelError(NOT_UNICODE, Place(source.name, line))
        elif token != ";":
            words.append(token)
            lines.append(line)
            if _starts_anew(words, lines):
                raise ModelError("the statement does not end in ';'", Place(source.name, lines[-3]))
        elif words:
            yield words, Place(source.name, lines[0])
            words, lines = [], []
    if words:
        raise ModelError("the statement does not end in ';'", Place(source.name, lines[-1]))


def _starts_anew(words: list[str], lines: list[int]) -> bool:
    """Whether the last two words open a line with a name and then a gate type or an attribute."""
    if len(words) < 4 or not lines[-3] < lines[-2] == lines[-1] or "=" in words[-2]:
        return False
    return is_gate_type(words[-1]) or bool(re.match(r"\w+\s*=", words[-1]))


def _name(word: str) -> str:
    return word.strip('"').strip()
