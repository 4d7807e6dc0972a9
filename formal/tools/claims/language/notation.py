"""Writing a claim: as it is typed, and in mathematical notation."""

from __future__ import annotations

from decimal import Context, Decimal
from fractions import Fraction

from formal.tools.claims.language.binding import variable_of
from formal.tools.claims.language.nodes import DISTRIBUTIONS, EVENT, RELATIONS, Node, Question, conditional

# How each operator is typed, how it is printed, and how tightly it binds.
_INFIX = {
    "or": (" or ", " ∨ ", 1), "and": (" and ", " ∧ ", 2),
    "==": (" == ", " = ", 4), "!=": (" != ", " ≠ ", 4), "<": (" < ", " < ", 4), "<=": (" <= ", " ≤ ", 4),
    ">": (" > ", " > ", 4), ">=": (" >= ", " ≥ ", 4),
    "union": (" | ", " ∪ ", 5), "xor": (" ^ ", " ⊕ ", 5), "inter": (" & ", " ∩ ", 5),
    "diff": (" - ", " ∖ ", 5), "parallel": (" + ", " + ", 6), "series": (" * ", "·", 7),
}  # fmt: skip
_TEMPORAL = {"after": " ▷ ", "simult": " Δ ", "incl_after": " ⊵ "}
_SUBSETS = str.maketrans("<≤>≥", "⊂⊆⊃⊇")
_CONSTANTS = {
    "always": ("ALWAYS", "ALWAYS"), "never": ("NEVER", "NEVER"),
    "certain": ("ALWAYS", "Ω"), "impossible": ("NEVER", "∅"),
}  # fmt: skip
_SIGNS = {"+": (" + ", " + "), "-": (" - ", " − "), "*": ("*", "·"), "/": ("/", "/")}
_CALLED = {
    "prob": "P", "chance": "P", "indep_times": "indep", "derivative": "diff", "sequence_limit": "limit",
    "infinite_sum": "sum", "every": "all",
}  # fmt: skip
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUM, _PRODUCT, _PREFIX, _POWER, _ATOM = 6, 7, 8, 9, 10


def exactly(value: Fraction) -> str:
    """A short decimal where there is one, and a fraction otherwise.

    >>> [exactly(Fraction(n, d)) for n, d in [(1, 4), (1, 3), (3, 10**7), (1200, 1), (1, 1024)]]
    ['0.25', '1/3', '3e-7', '1200', '1/1024']
    """
    quotient = f"{Decimal(value.numerator)}/{Decimal(value.denominator)}"
    digits = Context(prec=3 * len(quotient))
    decimal = digits.normalize(digits.divide(value.numerator, value.denominator))
    if Fraction(decimal) != value:
        return quotient
    text = format(decimal, "f" if -5 < decimal.adjusted() < 12 else "e").replace("e+", "e")
    return text if len(text) <= len(quotient) + 2 else quotient


def _write(node: Node, style: int, least: int = 0) -> str:
    text, binding = _unbracketed(node, style)
    return text if binding >= least else f"({text})"


def _unbracketed(node: Node, style: int) -> tuple[str, int]:
    op, args = node.op, node.args
    if op in ("time", "event", "real", "whole", "index", "bound") or (op == "measure" and not args):
        return node.value, _ATOM
    if op in _CONSTANTS:
        return _CONSTANTS[op][style], _ATOM
    if op == "number":
        text = exactly(node.value).replace("-", "−" if style and node.value < 0 else "-", 1)
        return text, _SUM if node.value < 0 else _PRODUCT if "/" in text else _ATOM
    if op == "instant":
        return _unbracketed(args[0], style)
    if special := _of_analysis(node, style):
        return special
    if op in _INFIX and not node.value:
        sign, binding = str(_INFIX[op][style]), _INFIX[op][2]
        sign = sign.translate(_SUBSETS) if style and op in RELATIONS and args[0].kind == EVENT else sign
        return sign.join(_write(arg, style, binding + 1 + (op == "or")) for arg in args), binding
    if op in _TEMPORAL and style:
        return _TEMPORAL[op].join(_write(arg, style, _ATOM) for arg in args), 5
    if op == "product" and args[0].op in ("prob", "chance"):
        sides = args[0].args[0].args
        if len(sides) == 2 and node == conditional(*sides):
            return f"P({' given '.join(_write(side, style) for side in sides)})", _ATOM
    if op in ("sum", "product"):
        binding = _SUM if op == "sum" else _PRODUCT
        rest = zip(node.value[1:], args[1:], strict=True)
        tail = "".join(_SIGNS[sign][style] + _write(arg, style, binding + 1) for sign, arg in rest)
        return _write(args[0], style, _SUM if args[0].op == "neg" else binding) + tail, binding
    if op == "neg":
        return "-−"[style] + _write(args[0], style, _PRODUCT), _SUM
    if op == "compl":
        return "~¬"[style] + _write(args[0], style, _PREFIX), _PREFIX
    if op == "not":
        return ("not ", "¬")[style] + _write(args[0], style, _ATOM), 3
    if op == "power":
        raised = str(node.value).translate(_RAISED) if style else f"**{node.value}"
        return _write(args[0], style, _ATOM) + raised, _POWER
    if op in ("rpow", "npow"):
        return ("**", "^")[style].join(_write(arg, style, _ATOM) for arg in args), _POWER
    name = node.value if op in ("measure", "series", "parallel") else _CALLED.get(op, op)
    inside = [str(node.value)] * (op in ("atleast", "vote")) + [_write(arg, style) for arg in args]
    return f"{name.upper() if style and op in ('wsp', 'csp', 'hsp') else name}({', '.join(inside)})", _ATOM


def _of_analysis(node: Node, style: int) -> tuple[str, int] | None:
    op, variable = node.op, variable_of(node)
    if op == "infinity":
        return ("inf", "∞")[style], _ATOM
    if not variable and op not in ("item", "event_item", "integer", *DISTRIBUTIONS):
        return None
    first, *rest = (_write(arg, style) for arg in node.args)
    if op in ("item", "event_item"):
        return f"{node.value}[{first}]", _ATOM
    if op == "integer":
        return (f"{first} ∈ ℤ", 4) if style else (f"integer({first})", _ATOM)
    if op in DISTRIBUTIONS:
        return f"{first} ~ {op}({', '.join(rest)})", 4
    if op == "every" and not rest:
        return (f"(∀{node.value}. {first})", _ATOM) if style else _unbracketed(node.args[0], style)
    rest = (
        []
        if op == "derivative"
        else rest + [("inf", "∞")[style]] * (op in ("sequence_limit", "infinite_sum"))
    )
    return f"{_CALLED.get(op, op.removeprefix('big_'))}({', '.join([first, node.value, *rest])})", _ATOM


def typed(node: Node) -> str:
    """The text that reads back as this node."""
    return _write(node, 0)


def printed(node: Node) -> str:
    """Mathematical notation, in which no sign has two meanings.

    >>> from formal.tools.claims.language.reader import read_question
    >>> printed(read_question("P(A | B & ~C) <= 1 - x**2").claim)
    'P(A ∪ (B ∩ ¬C)) ≤ 1 − x²'
    """
    return _write(node, 1)


def restated(question: Question) -> str:
    """The claim after its assumptions, in mathematical notation."""
    given = " ∧ ".join(_write(each, 1, 2) for each in question.assumptions)
    return f"{given} ⟹ {printed(question.claim)}" if given else printed(question.claim)
