"""XML as plain elements that know their file and line. No entity is expanded, and nothing is fetched."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from lxml import etree

from ...errors import MAX_FILE_BYTES, MAX_NESTING, ModelError, Place, excerpt, suggestion
from ..source import Source
from .notes import Notes

MAX_INCLUDES = 1000
_EXACT_LINES = 65_535  # past this, libxml2 only estimates an element's line
_MARKUP = re.compile(rb"<!--.*?-->|<!\[CDATA\[.*?]]>|<\?.*?\?>|<(?![/!])", re.DOTALL)
_XINCLUDE = ("{http://www.w3.org/2001/XInclude}include", "{http://www.w3.org/2003/XInclude}include")
_POINTER = re.compile(r"""xpointer\(((?:/(?:[\w-]+|\*)(?:\[@name=(?:'[^']*'|"[^"]*")\])?)+)\)""")
_XFTA_TAGS = {"open-psa": "opsa-mef", "mission-time": "system-mission-time"}
_UNSUPPORTED = {
    "define-substitution": "substitutions",
    "define-alignment": "alignments and phases",
    "define-extern-library": "external libraries",
    "define-extern-function": "external functions",
    "extern-function": "external functions",
    "define-mission": "alignments and phases",
    **dict.fromkeys(("set-gate", "set-basic-event", "set-parameter"), "instructions that redefine the model"),
}
_ATTRIBUTES = {
    **dict.fromkeys(
        ("define-gate", "define-basic-event", "define-house-event", "define-component"), "name role"
    ),
    **dict.fromkeys(("float", "int", "bool", "constant"), "value"),
    **dict.fromkeys(
        ("opsa-mef", "model-data", "define-fault-tree", "define-event-tree", "define-rule"), "name"
    ),
    **dict.fromkeys(
        ("define-functional-event", "define-sequence", "define-branch", "test-initiating-event"), "name"
    ),
    **dict.fromkeys(
        ("gate", "basic-event", "house-event", "sequence", "branch", "rule", "event-tree"), "name"
    ),
    "define-parameter": "name role unit",
    "define-CCF-group": "name role model",
    **dict.fromkeys(("define-initiating-event", "define-initiating-event-group"), "name event-tree"),
    **dict.fromkeys(("define-consequence", "consequence", "initiating-event"), "name"),
    **dict.fromkeys(("define-consequence-group", "consequence-group", "initiating-event-group"), "name"),
    "frequency": "value",
    "event": "name type",
    "parameter": "name unit",
    "system-mission-time": "unit",
    "atleast": "min",
    "cardinality": "min max",
    "factor": "level",
    "fork": "functional-event",
    "path": "state",
    "set-house-event": "name direction",
    "test-functional-event": "name state",
}


@dataclass(slots=True, eq=False)  # not frozen, which would double the cost of making one
class Element:
    """An element without its `<label>`, whose text is kept, and its `<attributes>`, which have no effect."""

    tag: str
    attributes: dict[str, str]
    children: list[Element]
    label: str
    place: Place

    def __getitem__(self, key: str) -> str:
        if not self.attributes.get(key):
            raise ModelError(f"<{self.tag}> needs the attribute {key}", self.place)
        return self.attributes[key]

    def whole_number(self, key: str) -> int:
        if not re.fullmatch(r"\+?[0-9]{1,9}", self[key]):
            raise ModelError(f"{key} must be a whole number, not {excerpt(self[key])}", self.place)
        return int(self[key])

    def truth(self) -> bool:
        if self["value"].lower() not in ("true", "false", "1", "0"):
            raise ModelError(f"the value must be true or false, not {excerpt(self['value'])}", self.place)
        return self["value"].lower() in ("true", "1")

    def holding(self, *counts: int) -> list[Element]:
        """The children, whose number must be one of these."""
        if len(self.children) not in counts:
            wanted = " or ".join(map(str, counts))
            raise ModelError(
                f"<{self.tag}> must hold {wanted} element(s), not {len(self.children)}", self.place
            )
        return self.children

    def require(self, tags: Collection[str], where: str) -> None:
        """Refuse the element unless it is one of these."""
        if self.tag in _UNSUPPORTED:
            name = self.attributes.get("name", "")
            raise ModelError(
                f"{_UNSUPPORTED[self.tag]} are not supported: <{self.tag}> {name}".strip(), self.place
            )
        if self.tag not in tags:
            raise ModelError(
                f"unexpected element <{self.tag}> {where}{suggestion(self.tag, tags)}", self.place
            )

    def descendants(self) -> Iterator[Element]:
        for child in self.children:
            yield child
            yield from child.descendants()


def parse(source: Source, notes: Notes) -> Element:
    """The `<opsa-mef>` element of a file, with what it includes in place."""
    converter = _Converter(source, notes)
    [root] = converter.elements(converter.root(source), source, 0)
    if root.tag != "opsa-mef":
        raise ModelError(f"the root element is <{root.tag}>, not <opsa-mef>", root.place)
    return root


def _parsed(source: Source) -> tuple[Any, bytes]:
    # An editor that saves in another encoding leaves the declaration as it was, so a mark overrules it.
    marked = source.marked_encoding()
    data = source.text().encode() if marked else source.data
    if b"\n" not in data:
        data = data.replace(b"\r", b"\n")  # libxml2 counts lines by line feeds
    body = data.lstrip()
    if body.startswith(b"<?xml"):
        data = body.replace(b"?>", b"?>" + data[: len(data) - len(body)], 1)
    parser = etree.XMLParser(
        encoding="utf-8" if marked else None, resolve_entities=False, no_network=True, load_dtd=False
    )
    try:
        root: Any = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        message = re.sub(r", line \d+, column \d+$", "", error.msg).strip()
        if "depth" in message:
            message = f"it is nested past the limit of {MAX_NESTING} levels"
        elif "encoding" in message.lower():
            message += "; save the file as UTF-8, or declare its encoding"
        raise ModelError(f"not well-formed XML: {message}", Place(source.name, error.lineno or 1)) from None
    declarations = root.getroottree().docinfo.internalDTD
    if (declarations is not None and declarations.entities()) or any(
        "Entity" in e.message for e in parser.error_log
    ):
        line = data.count(b"\n", 0, max(data.find(b"<!ENTITY"), 0)) + 1
        raise ModelError("XML entities are not supported", Place(source.name, line))
    return root, data


def _tidy(text: str) -> str:
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text.strip())


class _Converter:
    def __init__(self, source: Source, notes: Notes) -> None:
        self.notes = notes
        self.folder = source.folder and source.folder.resolve()
        self.open_files = [Path(source.name).resolve()]
        self.bytes_read = len(source.data)
        self.includes = 0
        self.lines: dict[Any, int] = {}

    def root(self, source: Source) -> Any:
        source.limit_definitions("<define-")
        root, data = _parsed(source)
        if data.count(b"\n") >= _EXACT_LINES:
            starts = [match.start() for match in _MARKUP.finditer(data) if match[0] == b"<"]
            breaks = (data.count(b"\n", start, end) for start, end in pairwise([0, *starts]))
            self.lines.update(
                zip(root.iter(etree.Element), (n + 1 for n in accumulate(breaks)), strict=False)
            )
        return root

    def elements(self, node: Any, source: Source, depth: int) -> list[Element]:
        """What an XML node stands for: nothing if it is a comment, and any number if it is an include."""
        place, tag = Place(source.name, self.lines.get(node) or node.sourceline or 1), node.tag
        if tag is etree.Entity:
            raise ModelError("XML entities are not supported", place)
        if not isinstance(tag, str):
            return []
        if depth > MAX_NESTING:
            raise ModelError(f"the file is nested past the limit of {MAX_NESTING} levels", place)
        tag = tag.rpartition("}")[2]
        tag = _XFTA_TAGS.get(tag, tag)
        if tag == "include":
            return self._included(node, source, place, depth)
        if tag == "attributes":
            for entry in node.iterchildren(etree.Element):
                self.notes.add(
                    place, "<attributes> have no effect on any figure", entry.get("name", "unnamed")
                )
            return []
        if tag == "label":
            return [Element(tag, {}, [], " ".join("".join(node.itertext()).split()), place)]
        attributes = {key: _tidy(value) for key, value in node.items() if key[0] != "{"}
        if tag in _ATTRIBUTES:
            for key in attributes:
                if key not in (known := _ATTRIBUTES[tag].split()):
                    raise ModelError(
                        f"<{tag}> has the unknown attribute {key}{suggestion(key, known)}", place
                    )
        children, label, stray = [], "", node.text or ""
        for child in node if len(node) else ():  # lxml's iterators are slow to start
            stray += child.tail.strip() if child.tail else ""
            for element in self.elements(child, source, depth + 1):
                if element.tag == "label":
                    label = element.label
                else:
                    children.append(element)
        if stray.strip():
            raise ModelError(f"<{tag}> holds the stray text {excerpt(stray.strip())}", place)
        if attributes and tag in ("and", "or", "not", "xor", "nand", "nor", "iff", "imply"):
            raise ModelError(f"<{tag}> has the unknown attribute {next(iter(attributes))}", place)
        for key in () if tag in _ATTRIBUTES else attributes:
            self.notes.add(
                place, "an attribute that the standard does not have is ignored", f"{key} of <{tag}>"
            )
        if tag == "exponential" and len(children) == 4:
            tag = "GLM"  # the standard has both names for it
        return [Element(tag, attributes, children, label, place)]

    def _included(self, node: Any, source: Source, place: Place, depth: int) -> list[Element]:
        reference = unquote(node.get("href", "")) if node.tag in _XINCLUDE else node.get("file", "")
        if not reference or node.get("parse", "xml") != "xml" or "\0" in reference:
            raise ModelError("an include must name an XML file", place)
        path = (source.folder or Path()) / _file_name(reference.replace("\\", "/"))
        if not self.folder or re.match(r"\w+:", reference) or not path.resolve().is_relative_to(self.folder):
            raise ModelError(
                f"{excerpt(reference)} is outside the model's folder, and so cannot be included", place
            )
        if path.resolve() in self.open_files:
            raise ModelError(f"the includes form a cycle through {reference}", place)
        if not path.is_file():
            raise ModelError(f"the included file {reference} does not exist", place)
        included = Source.read(path)
        self.includes += 1
        self.bytes_read += len(included.data)
        if self.includes > MAX_INCLUDES or self.bytes_read > MAX_FILE_BYTES:
            raise ModelError(
                f"the includes are past the limit of {MAX_INCLUDES} or {MAX_FILE_BYTES >> 20} MiB", place
            )
        chosen = [self.root(included)]
        if pointer := node.get("xpointer"):
            match = _POINTER.fullmatch(pointer.strip())
            try:
                chosen = chosen[0].xpath(match[1]) if match else []
            except etree.XPathError:
                chosen = []
            if not chosen:
                raise ModelError(
                    "the xpointer must be a path that selects elements: xpointer(/opsa-mef/*)", place
                )
        self.open_files.append(path.resolve())
        found = [element for item in chosen for element in self.elements(item, included, depth + 1)]
        self.open_files.pop()
        return [
            inner
            for element in found
            for inner in (element.children if element.tag == "opsa-mef" else [element])
        ]


def _file_name(written: str) -> str:
    """A name that the locale cannot spell is looked for in UTF-8."""
    try:
        os.fsencode(written)
    except UnicodeEncodeError:
        return os.fsdecode(written.encode())
    return written
