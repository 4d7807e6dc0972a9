"""Galileo dynamic fault trees (.dft), in the dialect that Storm reads."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

from ..builder import law_of
from ..dependencies import Dependency
from ..errors import ModelError, Place, excerpt, located, suggestion
from ..expr import ONE, ZERO, Expr, quoted
from ..nodes import Component, Gate, Kind, Parameter, Weibull
from ..syntax import parse_expression
from .source import NOT_UNICODE, UNDECODED, Draft, Source

_TOKEN = re.compile(
    r"""(?P<skip>\s+|//.*|/\*[\s\S]*?\*/)|(?P<broken>/\*|"[^"\n]*$)|;|"[^"\n]*"
    |\w+[ \t]*=[ \t]*(?:"[^"\n]*"|(?:[^\s;"/]|/(?![/*]))*)|(?:[^\s;"/]|/(?![/*]))+""",
    re.VERBOSE | re.MULTILINE,
)
_KINDS = {
    **{kind: kind for kind in ("and", "or", "fdep")},
    **dict.fromkeys(("wsp", "csp", "hsp", "spare"), "spare"),
    **{kind + suffix: kind for kind in ("pand", "por") for suffix in ("", "-incl", "<=", "-excl", "<")},
}
_VOTING = re.compile(r"vot([0-9]{1,9})|([0-9]{1,9})of([0-9]{1,9})")
_UNSUPPORTED = {
    "seq": "SEQ (a sequence enforcer)",
    "mutex": "MUTEX (mutual exclusion)",
    "pdep": "PDEP (a probabilistic dependency)",
}
_FIELDS = {"lambda": "rate", "prob": "probability", "phases": "phases", "shape": "shape", "rate": "scale"}
# Attributes that are supported only at the value that gives them no effect.
_WITHOUT_EFFECT = {"repl": ONE, "repair": ZERO, "res": ZERO, "cov": ONE, "interval": ZERO}


def read(sources: Sequence[Source], draft: Draft) -> None:
    """Add the statements of these files, which together name one top event, to the draft."""
    statements = [statement for source in sources for statement in _statements(source)]
    symbols = {_name(words[1]) for words, _ in statements if words[0].lower() == "param" and words[1:]}
    gates: list[Gate] = []
    components: dict[str, Component] = {}
    dependencies: set[str] = set()
    tops = []
    defined: dict[str, Place] = {}
    for (first, *rest), place in statements:
        with located(place):
            if (
                first.lower() in ("toplevel", "param")
                and len(rest) == 1
                and "=" not in rest[0].partition('"')[0]
            ):
                if first.lower() == "param":
                    draft.parameters.append(Parameter(_name(rest[0]), place=place))
                else:
                    tops.append((_name(rest[0]), place))
                continue
            name = _name(first)
            if name in defined:
                raise ModelError(f"{name} is defined twice (first at {defined[name]})")
            defined[name] = place
            if not rest:
                raise ModelError(f"{name} has neither a gate type nor a distribution")
            kind = rest[0].lower()
            if unsupported := _UNSUPPORTED.get(kind.partition("=")[0].strip()):
                raise ModelError(f"{unsupported} is not supported: {name}")
            if re.match(r"\w+\s*=", kind):
                with located(place, name):
                    components[name] = _component(name, rest, symbols, place)
            elif kind == "fdep":
                if len(rest) < 3:
                    raise ModelError(f"the FDEP {name} needs a trigger and a dependent event")
                dependencies.add(name)
                draft.dependencies.append(Dependency(_name(rest[1]), tuple(map(_name, rest[2:])), place))
            else:
                gates.append(_gate(name, kind, tuple(map(_name, rest[1:])), place))
                if kind.endswith(("-excl", "<")):
                    draft.untied.append(name)
    if len(tops) != 1:
        place = tops[1][1] if tops else Place(sources[0].name, 1)
        raise ModelError(f"toplevel must be given exactly once, not {len(tops)} times", place)
    # As a gate's input, a dependency only says where to draw it.
    gates = [replace(gate, inputs=tuple(n for n in gate.inputs if n not in dependencies)) for gate in gates]
    _check_spares(gates, components)
    draft.tops += tops
    draft.nodes += [*gates, *components.values()]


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
    return words[-1] in _KINDS or bool(_VOTING.fullmatch(words[-1]) or re.match(r"\w+\s*=", words[-1]))


def _name(word: str) -> str:
    return word.strip('"').strip()


def _gate(name: str, kind: str, inputs: tuple[str, ...], place: Place) -> Gate:
    if voting := _VOTING.fullmatch(kind):
        if voting[3] and int(voting[3]) != len(inputs):
            raise ModelError(f"the {kind} gate {name} has {len(inputs)} inputs")
        return Gate(name, "atleast", inputs, int(voting[1] or voting[2]), place=place)
    if kind not in _KINDS:
        raise ModelError(f"{name} has the unknown gate type {excerpt(kind)}{suggestion(kind, _KINDS)}")
    if kind in ("and", "or"):
        inputs = tuple(dict.fromkeys(inputs))
    return Gate(name, cast(Kind, _KINDS[kind]), inputs, place=place)


def _component(name: str, words: list[str], symbols: set[str], place: Place) -> Component:
    values: dict[str, Expr] = {}
    for word in words:
        key, equals, text = (part.strip(' \t"') for part in word.partition("="))
        key = key.lower()
        if not equals:
            raise ModelError(f"expected key=value but found {excerpt(word)}")
        if key in ("mean", "stddev"):
            raise ModelError("the log-normal distribution is not supported")
        if key not in (known := [*_FIELDS, "dorm", *_WITHOUT_EFFECT]):
            raise ModelError(f"unknown attribute {key}{suggestion(key, known)}")
        if key in values:
            raise ModelError(f"{key} is given twice")
        # Here `t` and `pi` are names like any other.
        values[key] = parse_expression(re.sub(r"\b(t|pi)\b", lambda match: quoted(match[0]), text))
        for symbol in sorted(values[key].parameters - symbols):
            raise ModelError(f"{symbol} is used but not defined; declare it with 'param {symbol};'")
        if values[key] != _WITHOUT_EFFECT.get(key, values[key]):
            raise ModelError(f"the attribute {key} is not supported, except as {key}={_WITHOUT_EFFECT[key]}")
    given = sorted(values.keys() & _FIELDS.keys())
    if given not in (["lambda"], ["prob"], ["lambda", "phases"], ["rate", "shape"]):
        raise ModelError(
            "give exactly one distribution: lambda, prob, lambda with phases, or shape with rate"
        )
    return Component(
        name, law_of({_FIELDS[key]: values[key] for key in given}), values.get("dorm", ONE), place=place
    )


def _check_spares(gates: list[Gate], components: dict[str, Component]) -> None:
    """Here a spare gate claims its first input like the others, so that too must be unshared."""
    uses = Counter(name for gate in gates for name in set(gate.inputs))
    gate_names = {gate.name for gate in gates}
    for gate in gates:
        for position, name in enumerate(gate.inputs if gate.kind == "spare" else ()):
            if name in gate_names:
                cause = f"the spare gate {gate.name} has the gate {name} as an input"
                raise ModelError(f"spare modules are not supported: {cause}", gate.place)
            if uses[name] > 1:
                other = next(other for other in gates if other is not gate and name in other.inputs)
                cause = f"{name} is an input of the spare gate {gate.name} and of {other.name}"
                raise ModelError(f"shared spares are not supported: {cause}", gate.place)
            unit = components.get(name)
            if position and unit and isinstance(unit.law, Weibull) and unit.dormancy not in (ZERO, ONE):
                raise ModelError(
                    f"a warm spare with a Weibull lifetime ({name}) is not supported", unit.place
                )
