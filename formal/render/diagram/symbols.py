"""The standard fault tree symbols. Each figure is entered at the middle of its top and left at its bottom."""

from formal.models import Gate

from .captions import threshold
from .figure import DYNAMIC, EVENT, GATE, PAPER, Figure, Style, circle, rectangle

_MARK = Style(10, bold=True)
_AND = "a20 20 0 0 1 20 20v18h-40v-18a20 20 0 0 1 20 -20z"
_OR = "q20 10 20 38q-20 -12 -40 0q0 -28 20 -38z"
_INVERTER = "l16 28h-32z"
_ROUND = ("and", "nand", "parallel", "pand", "after")
_WORDS = {"iff": "⇔", "imply": "⇒", "after": "after"}


def gate_symbol(gate: Gate, spare_word: str = "") -> Figure:
    """The symbol of a gate. A block diagram's group is drawn as the gate of its failure."""
    if gate.kind == "spare":
        return _spare(spare_word)
    figure = Figure(40, 38, 20)
    top = 8 if gate.kind in ("not", "nand", "nor") else 0
    if top:
        figure.shape(20, 0, circle(4), PAPER)
    figure.height += top
    fill = DYNAMIC if gate.kind in ("pand", "por", "after") else GATE
    if gate.kind == "not":
        figure.shape(20, top, _INVERTER, fill, tip=gate.kind)
        figure.height = top + 28
    elif gate.kind in _ROUND:
        figure.shape(20, top, _AND, fill, tip=gate.kind)
    else:
        figure.line((20, top + 30), (20, top + 38))
        figure.shape(20, top, _OR, fill, tip=gate.kind)
    if gate.kind == "pand":
        figure.line((0, 31), (40, 31))
    elif gate.kind == "por":
        figure.shape(1.2, 29, "q18.8 -9 37.6 0")
    elif gate.kind == "xor":
        figure.shape(0, 43, "q20 -12 40 0")
        figure.line((20, 38), (20, 43))
        figure.height = 43
    mark = _WORDS.get(gate.kind, "")
    if gate.kind in ("atleast", "cardinality"):
        mark = threshold(gate)
    elif gate.kind == "kofn":
        mark = f"{len(gate.inputs) - gate.k + 1}/{len(gate.inputs)}"
    if _MARK.width(mark) > 33:  # too long for the symbol, so it stands beside it
        figure.write_centred(46, 20, [(mark, _MARK)], "start")
        figure.width = 46 + _MARK.width(mark)
    elif mark:
        figure.write_centred(20, 22, [(mark, _MARK)])
    return figure


def _spare(word: str) -> Figure:
    """A box whose lower right corner, where the spares enter, is set apart."""
    figure = Figure(52, 38, 26)
    figure.shape(0, 0, rectangle(52, 38), DYNAMIC, tip="spare")
    figure.shape(18, 24, rectangle(34, 14) + "m11.3 0v14m11.3 -14v14", PAPER)
    figure.write_centred(26, 12, [(word, _MARK)])
    return figure


def event_symbol(fill: str, tip: str, radius: float = 14) -> Figure:
    figure = Figure(2 * radius, 2 * radius, radius)
    figure.shape(radius, 0, circle(radius), fill, tip=tip)
    return figure


def house_symbol(tip: str) -> Figure:
    figure = Figure(28, 28, 14)
    figure.shape(14, 0, "l14 11v17h-28v-17z", EVENT, tip=tip)
    return figure


def transfer_symbol(number: int | None, tip: str = "") -> Figure:
    """A triangle with the number of the part that it stands for; dashed if that is not drawn."""
    half = max(18, _MARK.width(str(number or "")) + 2)
    figure = Figure(2 * half, 30, half)
    figure.shape(half, 0, f"l{half} 30h{-2 * half}z", EVENT if number else PAPER, dashed=not number, tip=tip)
    if number:
        figure.write_centred(half, 21, [(str(number), _MARK)])
    return figure
