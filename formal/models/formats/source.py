"""Files as they are really saved, and the loose parts that a reader gets out of them."""

import codecs
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from pathlib import Path

from formal.frozen import frozen

from ..errors import MAX_FILE_BYTES, MAX_NODES, ModelError, Place
from ..nodes import Bound, Coupling, Dependency, Node, Parameter, Tree

_MOST_NAMED = 5
UNDECODED = "\N{REPLACEMENT CHARACTER}"
NOT_UNICODE = "this line is in a legacy code page; save the file as UTF-8"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"\x1f\x8b": "a compressed file",
    b"{\\rtf": "a rich-text document",
    b"%PDF": "a PDF document",
}


@frozen
class Source:
    """The bytes of a file. `folder` is None for text that came from no file, which may include nothing."""

    name: str
    data: bytes
    folder: Path | None = None

    def __post_init__(self) -> None:
        if len(self.data) > MAX_FILE_BYTES:
            raise ModelError(f"the file is past the limit of {MAX_FILE_BYTES >> 20} MiB", Place(self.name))
        for start, what in _NOT_TEXT.items():
            if self.data.startswith(start):
                raise ModelError(f"this is {what}; save it as plain text or CSV", Place(self.name))

    @classmethod
    def read(cls, path: Path) -> "Source":
        try:
            with path.open("rb") as file:
                return cls(str(path), file.read(MAX_FILE_BYTES + 1), path.parent)
        except OSError as error:
            raise ModelError(f"cannot read the file: {error.strerror}", Place(str(path))) from None

    def limit_definitions(self, pattern: str) -> None:
        """Refuse a file with too many definitions, each of which the pattern matches, before parsing it."""
        if len(self.data) > MAX_NODES:
            text = self.text()
            for match in islice(re.finditer(pattern, text), MAX_NODES, MAX_NODES + 1):
                place = Place(self.name, text.count("\n", 0, match.start()) + 1)
                raise ModelError(f"the file is past the limit of {MAX_NODES:,} definitions", place)

    def marked_encoding(self) -> str | None:
        """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        start = self.data[:200]
        even, odd = start[::2].count(0), start[1::2].count(0)
        return None if max(even, odd) * 4 <= len(start) else "utf-16-be" if even > odd else "utf-16-le"

    def text(self, legacy: str | None = None) -> str:
        """The text with plain line ends and spaces.

        Bytes that are not UTF-8 are read in the `legacy` code page, or else become `UNDECODED`, which
        does no harm in a comment and which the reader refuses anywhere else.
        """
        encoding = self.marked_encoding() or "utf-8"
        try:
            text = self.data.decode(encoding)
        except UnicodeDecodeError:
            text = self.data.decode(legacy if legacy and encoding == "utf-8" else encoding, "replace")
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
        if "\0" in text:
            raise ModelError(
                "this is not a text file", Place(self.name, text.count("\n", 0, text.index("\0")) + 1)
            )
        for invisible, plain in (("\ufeff", ""), ("\u200b", ""), ("\xa0", " "), ("\u202f", " ")):
            text = text.replace(invisible, plain)
        return unicodedata.normalize("NFC", text)


@frozen(slots=True)
class Standby:
    """A spare gate as written: its `keyword`, such as csp, and the `key` for a dormancy in its format."""

    keyword: str
    spares: tuple[str, ...]
    place: Place
    key: str


@dataclass(eq=False, repr=False)
class Draft:
    """What the files of one model hold, before any name is looked up."""

    nodes: list[Node] = field(default_factory=list)
    tops: list[tuple[str, Place]] = field(default_factory=list)
    parameters: list[Parameter] = field(default_factory=list)
    trees: list[Tree] = field(default_factory=list)
    dependencies: list[Dependency] = field(default_factory=list)
    couplings: list[Coupling] = field(default_factory=list)  # restrictions and crews
    bounds: list[Bound] = field(default_factory=list)
    untied: list[str] = field(
        default_factory=list
    )  # gates that are supported only if their inputs cannot tie
    notes: list[str] = field(default_factory=list)
    standbys: list[Standby] = field(default_factory=list)
    with_dormancy: set[str] = field(default_factory=set)  # the components whose dormancy is written
    meant_for_use: set[str] = field(default_factory=set)  # nodes that get a note if nothing uses them
    undefined: dict[str, Place] = field(default_factory=dict)  # basic events that are only referred to
    time: Fraction | None = None
    name: str = ""
    unit: str = ""

    def note(self, place: Place, names: Sequence[str], decision: str) -> None:
        """Record one decision that was made about all of these names."""
        more = f" and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
        self.notes.append(f"{place}: {', '.join(names[:_MOST_NAMED])}{more}: {decision}")
