"""The syntax of claims. What the operators mean depends on their operands, and is settled in `reader`."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import Any, TypeAlias

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken, __version__
from lark.grammar import Rule
from lark.lexer import TerminalDef

from formal.notes import noted
from formal.tools.claims.language import misspellings
from formal.tools.claims.language.nodes import ClaimError

MAX_LENGTH = 10_000
MAX_DEPTH = 60
Syntax: TypeAlias = Tree[Token]

_GRAMMAR = r"""
?conditional: either (GIVEN either)*
?either: both (OR both)*
?both: negated (AND negated)*
?negated: NOT negated -> prefix | comparison
?comparison: union (RELATION union)* | union TILDE atom -> distributed
?union: xor (BAR xor)*
?xor: inter (CARET inter)*
?inter: temporal (AMPERSAND temporal)*
?temporal: sum (TEMPORAL sum)*
?sum: product (SIGN product)*
?product: unary (TIMES unary)*
?unary: (SIGN | TILDE) unary -> prefix | power
?power: atom (POWER unary | RAISED)?
?atom: NUMBER -> number
     | (NAME | GIVEN) -> name
     | (NAME | AND | OR) "(" conditional ("," conditional)* ")" -> call
     | NAME "[" conditional "]" -> item
     | "(" conditional ")" -> group

GIVEN.2: /given\b/
OR.2: /or\b|∨/
AND.2: /and\b|∧/
NOT.2: /not\b/
RELATION: /==|!=|<=|>=|[=<>≠≤≥⊆⊇⊂⊃]/
BAR: /[|∪]/
CARET: /[\^⊕]/
AMPERSAND: /[&∩]/
TEMPORAL: /[▷⊳▹Δ∆△⊵]/
SIGN: /[-+−–∖]/
POWER.2: "**" | "↑"
TIMES: /[*\/·⋅×∙]/
TILDE: /[~¬]/
RAISED: /⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?/
NAME: /[A-Za-zα-ωµ][A-Za-z0-9_α-ωµ]*|[Ω∅∞]|`[^`]+`/
%ignore /[\s\u200b\ufeff]+/
"""
#: Signs as they are pasted from a paper, and as the rest of the reader knows them.
_PLAIN = {
    "=": "==", "≠": "!=", "≤": "<=", "≥": ">=", "⊆": "<=", "⊇": ">=", "⊂": "<", "⊃": ">",
    "∨": "or", "∧": "and", "∪": "|", "⊕": "^", "∩": "&", "⊳": "▷", "▹": "▷", "∆": "Δ", "△": "Δ",
    "−": "-", "–": "-", "∖": "-", "·": "*", "⋅": "*", "×": "*", "∙": "*", "¬": "~",
}  # fmt: skip
_NUMBER_BEFORE = re.compile(r"(?<![\w.])([\d.]+|[a-zα-ωµ]\w*)\s*$")
_NUMBER_AFTER = re.compile(r"[\s(−-]*([\d.]|[a-zα-ωµ]\w*\b(?!\s*\()|(exp|ln|sqrt|P)\s*\()")
# Where these occur, not(...) is the gate, and does not deny the whole comparison that it begins.
_GATES_IN_LOWER_CASE = re.compile(r"(^|[(,=<>&|~])\s*(and|or|xor)\s*\(|[=<>&|,~]\s*not\s*\(")


def plain(token: Any) -> str:
    return _PLAIN.get(str(token), str(token))


def column(part: Syntax | Token) -> int:
    """Where a part begins, counted from 1 in the whole text."""
    return 1 + ((part.start_pos or 0) if isinstance(part, Token) else part.meta.start_pos)


@cache
def _parser() -> Lark:
    """Building the tables takes longer than most claims do. Lark's own cache of them is a pickle."""
    options = {"start": "conditional", "parser": "lalr", "lexer": "basic", "propagate_positions": True}

    def tables() -> dict[str, Any]:
        data, memo = Lark(_GRAMMAR, **options).memo_serialize([TerminalDef, Rule])
        return {"data": data, "memo": memo}

    return Lark.load(_numbered(noted("claim parser", tables, f"{__version__} {options} {_GRAMMAR}")))


def _numbered(value: Any) -> Any:
    """JSON has made strings of the numbers of states and rules."""
    if not isinstance(value, dict):
        return value
    return {int(key) if key.isdigit() else key: _numbered(each) for key, each in value.items()}


def _respelt(source: str, only_numbers: bool) -> str:
    """The text with each sign that has two precedences settled. It keeps its length, and so its columns."""

    def caret(found: re.Match[str]) -> str:
        before, after = source[: found.start()], source[found.end() :]
        of_names = re.search(r"[A-Z]\w*\s*$", before[-200:]) and re.match(r"\s*[A-Z]", after)
        is_power = (
            (only_numbers and not of_names)
            or _NUMBER_BEFORE.search(before[-200:])
            or _NUMBER_AFTER.match(after)
        )
        return "↑" if found[0] == "^" and is_power else found[0]

    text = re.sub(r"`[^`]*`|\^", caret, source)
    return re.sub(r"\bnot(?=\s*\()", "NOT", text) if _GATES_IN_LOWER_CASE.search(text) else text


@lru_cache(maxsize=64)  # each other reading of a claim starts from the same text
def parse(source: str, only_numbers: bool = False) -> Syntax:
    """The syntax tree, or an error that points at its column. `^` is a power if a number is beside it."""
    if len(source) > MAX_LENGTH:
        raise ClaimError(f"the text has {len(source):,} characters; the limit is {MAX_LENGTH:,}")
    if not source.strip():
        raise ClaimError("the text is empty")
    try:
        tree = _parser().parse(_respelt(source, only_numbers))
    except UnexpectedCharacters as error:
        hint = {"!": "; write != or ~", "%": "; write a percentage as a fraction"}.get(error.char, "")
        hint = misspellings.for_word("not") if error.char in "'′" else hint
        hint = "; brackets are round, or square for an index" if error.char in "{}" else hint
        raise ClaimError(
            f"{error.char!r} has no meaning here{hint}", source, (error.pos_in_stream or 0) + 1
        ) from None
    except UnexpectedToken as error:
        raise _misplaced(source, error.token) from None
    level = [tree]
    for _ in range(MAX_DEPTH):
        level = [child for each in level for child in each.children if isinstance(child, Tree)]
    if level:
        raise ClaimError(f"this is nested past the limit of {MAX_DEPTH} levels", source, column(level[0]))
    return tree


def _misplaced(source: str, token: Token) -> ClaimError:
    before = source if token.type == "$END" else source[: token.start_pos]
    opened = []
    for place, character in enumerate(before, 1):
        if character == "(":
            opened.append(place)
        elif character == ")":
            opened.pop()
    last = before.rstrip()[-1:]
    complete = last.isalnum() or last in (")", "]", ".", "∅", "∞")
    if token.type == "$END":
        if opened and complete:
            return ClaimError("this bracket is not closed", source, opened[-1])
        return ClaimError("the text ends too early", source, len(source.rstrip()) + 1)
    if token == ")" and not opened:
        cause = "this bracket closes nothing"
    elif token == "," and complete:
        cause = (
            "a comma only separates a function's arguments; join claims by `and`, and write 0.5 with a point"
        )
    elif complete and token.type in ("NAME", "NUMBER", "LPAR"):
        hint = misspellings.for_neighbours(before, source[token.start_pos :])
        cause = f"an operator is missing before {token}{hint}"
    elif token in ("[", "]"):
        cause = "square brackets only hold the index of a family, as in lam[i]; all others are round"
    else:
        cause = f"{token} cannot stand here" + ("" if complete else "; a name, number or bracket is missing")
    return ClaimError(cause, source, column(token))
