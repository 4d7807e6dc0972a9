"""Dynamic fault trees in the JSON form that Storm reads and writes."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..errors import MAX_NESTING, ModelError, Place, excerpt, located
from ..nodes import Parameter
from ..validate import repeated
from .declarations import Declaration, declare
from .source import NOT_UNICODE, UNDECODED, Draft, Source

_STRUCTURE = re.compile(r'"(?:[^"\\\n]|\\.)*+"|[][{}\n]')
# Each distribution's keys, with the attributes that they are in Galileo.
_DISTRIBUTIONS: Mapping[str, Mapping[str, str]] = {
    **dict.fromkeys(("exponential", "exp"), {"rate": "lambda"}),  # noqa: RUF024
    "erlang": {"rate": "lambda", "phases": "phases"},
    "probability": {"prob": "prob"},
    "const": {"failed": "prob"},
    "weibull": {"shape": "shape", "rate": "rate"},
    "lognormal": {"mean": "mean", "stddev": "stddev"},
}
_PRESENTATION = ("label", "parent", "relevant")


class _Object:
    """A JSON object that knows its line, and which of its keys have been read."""

    def __init__(self, pairs: list[tuple[str, Any]], place: Place) -> None:
        if (twice := repeated(key for key, _ in pairs)) is not None:
            raise ModelError(f"the key {excerpt(twice)} is given twice", place)
        self.entries, self.place = dict(pairs), place
        self.unread = dict.fromkeys(self.entries)

    def get(self, key: str, kind: type, wanted: str, default: Any = None) -> Any:
        """The value of a key, which is required unless there is a default."""
        self.unread.pop(key, None)
        value = self.entries.get(key)
        if value is None and default is None:
            raise ModelError(f'"{key}" is missing', self.place)
        if value is not None and not isinstance(value, kind):
            raise ModelError(f'"{key}" must be {wanted}', self.place)
        return default if value is None else value

    def text(self, key: str, default: str | None = None) -> str:
        return str(self.get(key, str, "a number or text", default)).strip()

    def truth(self, key: str, default: bool | None = None) -> bool:
        return bool(self.get(key, bool, "true or false", default))

    def items(self, key: str, kind: type, wanted: str, default: list[Any] | None = None) -> list[Any]:
        items: list[Any] = self.get(key, list, f"a list of {wanted}", default)
        if not all(isinstance(item, kind) for item in items):
            raise ModelError(f'"{key}" must be a list of {wanted}', self.place)
        return items


def read(sources: Sequence[Source], draft: Draft) -> None:
    """Add each file's tree to the draft."""
    for source in sources:
        root = _parse(source)
        nodes = [node.get("data", _Object, "an object") for node in root.items("nodes", _Object, "objects")]
        names: dict[str, str] = {}
        for node in nodes:
            if node.text("id") in names:
                raise ModelError(f"the id {excerpt(node.text('id'))} is given twice", node.place)
            names[node.text("id")] = node.text("name")
        # A compound node is a box that the editor draws around others.
        nodes = [node for node in nodes if node.text("type") != "compound"]
        with located(root.place):
            draft.tops.append((_named(root.text("toplevel"), names), root.place))
        symbols = [Parameter(name, place=root.place) for name in _symbols(root)]
        declare([_declaration(node, names) for node in nodes], symbols, draft)
        _note_unread([root, *nodes], draft)


def _parse(source: Source) -> _Object:
    source.limit_definitions('"data"')
    text = source.text()
    if UNDECODED in text:
        raise ModelError(NOT_UNICODE, Place(source.name, text.count("\n", 0, text.index(UNDECODED)) + 1))
    places = iter(list(_object_places(text, source.name)))
    try:
        root = json.loads(
            text,
            object_pairs_hook=lambda pairs: _Object(pairs, next(places)),
            **dict.fromkeys(("parse_float", "parse_int", "parse_constant"), str),  # type: ignore[arg-type]
        )
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON: {_syntax_fault(error)}"
        raise ModelError(cause, Place(source.name, error.lineno)) from None
    if not isinstance(root, _Object) or "nodes" not in root.entries:
        cause = 'this is not a fault tree in Storm\'s JSON form, which has "toplevel" and "nodes"'
        raise ModelError(cause, Place(source.name, 1))
    return root


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].partition("\n")[0]
    if after.startswith(("//", "/*", "#")):
        return "it allows no comments"
    if before.endswith(",") and after.startswith(("]", "}")):
        return f"it allows no comma before {after[0]}"
    return (
        f"{error.msg[0].lower()}{error.msg[1:]} ({f'found {excerpt(after)}' if after else 'the text ends'})"
    )


def _object_places(text: str, file: str) -> Iterator[Place]:
    """Where each object opens, in the order in which they close, which is how `json` hands them over."""
    line = 1
    opened: list[Place] = []
    for match in _STRUCTURE.finditer(text):
        if match[0] == "\n":
            line += 1
        elif match[0] in "[{":
            opened.append(Place(file, line))
            if len(opened) > MAX_NESTING:
                raise ModelError(f"the nesting is past the limit of {MAX_NESTING} levels", opened[-1])
        elif match[0] in "]}" and opened:
            place = opened.pop()
            if match[0] == "}":
                yield place


def _symbols(root: _Object) -> list[str]:
    """Older files have an object here, whose keys are the names."""
    if isinstance(root.entries.get("parameters"), _Object):
        return list(root.get("parameters", _Object, "an object").entries)
    return root.items("parameters", str, "names", [])


def _named(identifier: str, names: Mapping[str, str]) -> str:
    if identifier.strip() not in names:
        raise ModelError(f"no node has the id {excerpt(identifier)}")
    return names[identifier.strip()]


def _declaration(node: _Object, names: Mapping[str, str]) -> Declaration:
    name, kind = node.text("name"), node.text("type").lower()
    with located(node.place, name):
        inputs = tuple(_named(child, names) for child in node.items("children", str, "ids", []))
        if kind in ("be", "be_exp"):
            if inputs:
                raise ModelError("a basic event has no children")
            return Declaration(name, node.place, attributes=_attributes(node))
        if not kind:
            raise ModelError('"type" is empty')
        if kind == "pdep":
            return Declaration(name, node.place, kind, inputs, {"prob": node.text("probability")})
        if kind == "vot":
            if not re.fullmatch("[0-9]{1,9}", node.text("voting")):
                raise ModelError('"voting" must be a whole number')
            kind += node.text("voting")
        elif kind in ("pand", "por") and not node.truth("inclusive", True):
            kind += "-excl"
    return Declaration(name, node.place, kind, inputs)


def _attributes(node: _Object) -> dict[str, str]:
    distribution = node.text("distribution", "exponential").lower()
    if distribution not in _DISTRIBUTIONS:
        known = ", ".join(_DISTRIBUTIONS)
        raise ModelError(f"unknown distribution {excerpt(distribution)}; the distributions are {known}")
    if node.truth("transient", False):
        raise ModelError("transient failures are not supported")
    attributes = {key: text for key in ("dorm", "repair") if (text := node.text(key, ""))}
    if distribution == "const":
        return attributes | {"prob": str(int(node.truth("failed")))}
    if all(node.entries.get(key) in (None, "") for keys in _DISTRIBUTIONS.values() for key in keys):
        return attributes
    return attributes | {attribute: node.text(key) for key, attribute in _DISTRIBUTIONS[distribution].items()}


def _note_unread(objects: Sequence[_Object], draft: Draft) -> None:
    places: dict[str, Place] = {}
    for each in objects:
        for key in each.unread:
            if key not in _PRESENTATION and each.entries[key] not in (None, ""):
                places.setdefault(key, each.place)
    for key, place in places.items():
        draft.note(place, [excerpt(key)], "this key has no meaning here, and is ignored as it is by Storm")
