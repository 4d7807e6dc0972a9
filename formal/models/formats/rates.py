"""Tables of rates (.csv), as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Iterator
from fractions import Fraction

from ..errors import MAX_NODES, ModelError, Place, excerpt, located, suggestion
from ..model import Model
from ..numbers import exact
from ..overrides import FIELDS, Override, targets
from .source import Source

_NAME, _REMARK = "name", "remark"
_HEADINGS = {
    **{field: field for field in FIELDS},
    **dict.fromkeys(("name", "component", "event", "basic event", "parameter", "block", "id"), _NAME),
    **dict.fromkeys(("failure rate", "rates", "lambda", "λ"), "rate"),
    **dict.fromkeys(("repair rate", "mu", "μ"), "repair"),
    **dict.fromkeys(("prob", "failure probability"), "probability"),
    **dict.fromkeys(("dorm", "dormancy factor"), "dormancy"),
    **dict.fromkeys(
        ("label", "description", "comment", "comments", "note", "notes", "source", "remark", "remarks"),
        _REMARK,
    ),
}
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_Row = tuple[Place, list[str]]
# 1,234 and 1.234 are each a decimal in one country and a thousand in the next.
_AMBIGUOUS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def read(source: Source, model: Model) -> list[Override]:
    """The values of a table whose rows each name a component or a parameter of the model."""
    # A wrong guess of the code page can only give a name that the model does not have, which is refused.
    delimiter, rows = _table(source.text(legacy="cp1252"), source.name, model)
    fields, rows = _columns(rows, model)
    cells = list(_cells(fields, rows))
    if not cells:
        raise ModelError("the table has no row with a name and a value", Place(source.name, 1))
    marks = {_decimal_mark(text) for *_, text in cells if not _AMBIGUOUS.fullmatch(text)} - {""}
    mark = marks.pop() if len(marks) == 1 else "." if not marks and delimiter != ";" else ""
    overrides: dict[tuple[str, str], Override] = {}
    for place, name, field, text in cells:
        with located(place, name):
            value = text.lower() if text.lower() in ("true", "false", "?") else _number(text, mark)
        earlier = overrides.setdefault((name, field), Override(name, value, place, field))
        if earlier.value != value:
            raise ModelError(f"{name} has another value on line {earlier.place.line}", place)
    return list(overrides.values())


def _table(text: str, file: str, model: Model) -> tuple[str, list[_Row]]:
    """The delimiter that splits off the most names and headings, and the rows that are not empty."""
    if text.count("\n") > MAX_NODES:
        raise ModelError(f"the table is past the limit of {MAX_NODES:,} rows", Place(file))
    text = re.sub(r'\A"?sep=.?"?[,;\t]*$', "", text, flags=re.MULTILINE)

    def recognised(delimiter: str) -> int:
        lines = [line for line in text[:20_000].split("\n") if delimiter in line]
        cells = (cell.strip(' "') for line in lines for cell in line.split(delimiter))
        return sum(_is_name(cell, model) or _heading(cell) in _HEADINGS for cell in cells)

    delimiter = max(";\t,|", key=lambda candidate: (recognised(candidate), candidate in text))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells) and (not cells[0].startswith("#") or _is_name(cells[0], model)):
                rows.append((Place(file, line), cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise ModelError(f"invalid CSV: {error}", Place(file, line)) from None
    return delimiter, rows


def _is_name(cell: str, model: Model) -> bool:
    try:
        return any(targets(model, cell))
    except ModelError:
        return False


def _heading(cell: str) -> str:
    """A heading without its case and its unit in brackets."""
    return " ".join(re.split(r"[(\[]", cell.casefold())[0].replace("_", " ").split())


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+−]?[.,]?[0-9][-+0-9.,eE/% ']*", cell))


def _columns(rows: list[_Row], model: Model) -> tuple[list[str], list[_Row]]:
    """What each column holds, and the rows below the title and the headings."""
    for index, (place, cells) in enumerate(rows):
        filled = [cell for cell in cells if cell]
        headings = [_heading(cell) for cell in cells]
        names_a_column = any(_HEADINGS.get(heading) in FIELDS for heading in headings) or _NAME in headings
        if len(filled) > 1 and names_a_column and not any(map(_is_number, filled)):
            return _fields(cells, place), rows[index + 1 :]
        if _is_name(filled[0], model) or (len(filled) > 1 and _is_number(filled[1])):
            above = rows[index - 1] if index else (place, [])
            if sum(map(bool, above[1])) > 1:
                return _fields(above[1], above[0]), rows[index:]
            return [*[""] * cells.index(filled[0]), _NAME, "value"], rows[index:]
    return [], []


def _fields(cells: list[str], place: Place) -> list[str]:
    fields = [_HEADINGS.get(_heading(cell), "") for cell in cells]
    first = next(index for index, cell in enumerate(cells) if cell)
    if _NAME not in fields:
        fields[0 if fields[first] else first] = _NAME
    for cell, field in zip(cells, fields, strict=True):
        if cell and not field:
            hint = (
                suggestion(_heading(cell), _HEADINGS) or f"; the columns are name, {', '.join(FIELDS)}, note"
            )
            raise ModelError(f"unknown column {excerpt(cell)}{hint}", place)
        if field not in ("", _REMARK) and fields.count(field) > 1:
            raise ModelError(f"two columns hold the {field}", place)
    return fields


def _cells(fields: list[str], rows: list[_Row]) -> Iterator[tuple[Place, str, str, str]]:
    for place, cells in rows:
        if [_HEADINGS.get(_heading(cell), "") for cell in cells] == fields:
            continue  # the headings again, as on each printed page
        for index, cell in enumerate(cells):
            if cell and not "".join(fields[index : index + 1]):
                hint = "; put a decimal comma in quotes, or use semicolons" if cell[0].isdigit() else ""
                raise ModelError(f"{excerpt(cell)} is in a column without a heading{hint}", place)
        row = dict(zip(fields, cells, strict=False))
        values = [(field, cell) for field, cell in row.items() if cell and field in FIELDS]
        if not row.get(_NAME) or not values:
            raise ModelError(f"{row[_NAME]} has no value" if row.get(_NAME) else "the row has no name", place)
        yield from (
            (place, row[_NAME], "" if field == "value" else field, cell.translate(_FULL_WIDTH))
            for field, cell in values
        )


def _decimal_mark(text: str) -> str:
    marks = re.findall("[.,]", text)
    if not marks or not _is_number(text):
        return ""
    return marks[-1] if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]


def _number(text: str, table_mark: str) -> Fraction:
    if text.endswith("%"):
        return _number(text[:-1].strip(), table_mark) / 100
    mark = _decimal_mark(text) or "."
    if _AMBIGUOUS.fullmatch(text) and mark != table_mark:
        decimal, whole = text.replace(",", ".") + "0", re.sub("[.,]", "", text)
        raise ModelError(f"{text} could be a decimal or thousands; write {decimal} or {whole}")
    whole, found, decimals = text.partition(mark)
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2}([., '’][0-9]{3})+", whole):
        whole = re.sub("[., '’]", "", whole)
    try:
        return exact(whole + "." * bool(found) + decimals)
    except ModelError:
        return exact(text)  # raises, and quotes the cell as it was written
