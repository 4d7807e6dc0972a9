"""Tables of rates (.csv), as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from ..datasheet import may_mislead, read_unit
from ..errors import MAX_NODES, ModelError, Place, excerpt, located, suggestion
from ..model import Model
from ..numbers import exact
from ..overrides import FIELDS, Override, targets
from .source import Source

_NAME, _REMARK, _UNIT = "name", "remark", "unit"
_HEADINGS = {
    **{field.replace("_", " "): field for field in FIELDS},
    **dict.fromkeys(("name", "component", "event", "basic event", "parameter", "block", "id"), _NAME),
    **dict.fromkeys(("part", "item", "tag", "index", "no", "no.", "nr", "nr.", "#"), _NAME),
    **dict.fromkeys(("unit", "units"), _UNIT),
    **dict.fromkeys(("mean time to failure",), "mttf"),
    **dict.fromkeys(("mean time between failures",), "mtbf"),
    **dict.fromkeys(("mean time to repair",), "mttr"),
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
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A")
_UNIT_IN_TEXT = re.compile(r"%|\bFITs?\b|(?i:\b(ppm|fpmh|per ?cent|million)\b|(/|\bper )(1|y|day|month))")
_END = "\uffff"  # a last row, which an unclosed quote swallows


class _Column(NamedTuple):
    field: str  # empty if the heading is, or if it is unknown
    unit: str = ""


def read(source: Source, model: Model) -> tuple[list[Override], list[str]]:
    """The values of a table whose rows each name a component or a parameter of the model, and notes."""
    # A wrong guess of the code page can only give a name that the model does not have, which is refused.
    notes: list[str] = []
    delimiter, rows = _table(source.text(legacy="cp1252"), source.name, model, notes)
    titles, headings, rows = _parts(rows, model)
    notes += [
        f"{place}: {excerpt(' '.join(filter(None, cells)))} is skipped as a title; no unit in it applies."
        for place, cells in titles
    ]
    cells = []
    if rows:
        rows = [row for row in rows if not _repeats(row[1], headings[1])]
        columns, rows = _with_units(_columns(headings, rows, model), rows, model)
        for index, (field, unit) in enumerate(columns):
            if unit and not read_unit(unit, model.unit) and not may_mislead(unit):
                notes.append(
                    f"{headings[0]}: {excerpt(unit)} is no known unit, so the {field} is not converted."
                )
                columns[index] = _Column(field)
        notes += _split_numbers(columns, rows) if delimiter == "," else ()
        notes += islice(_units_in_remarks(columns, rows), 1)
        cells = list(_cells(columns, rows, model))
    if not cells:
        raise ModelError("the table has no row with a name and a value", Place(source.name, 1))
    marks = {_decimal_mark(text) for *_, text in cells if not _AMBIGUOUS.fullmatch(text)} - {""}
    mark = marks.pop() if len(marks) == 1 else "." if not marks and delimiter != ";" else ""
    overrides = []
    for place, name, (field, unit), text in cells:
        with located(place, name):
            value = text.lower() if text.lower() in ("true", "false", "?") else _number(text, mark)
        overrides.append(Override(name, value, place, "" if field == "value" else field, unit))
    return overrides, notes


def _table(text: str, file: str, model: Model, notes: list[str]) -> tuple[str, list[_Row]]:
    """The delimiter that splits off the most names and headings, and the rows that are not empty."""
    if text.count("\n") > MAX_NODES:
        raise ModelError(f"the table is past the limit of {MAX_NODES:,} rows", Place(file))
    text = re.sub(r'\A"?sep=.?"?[,;\t]*$', "", text, flags=re.MULTILINE)

    def recognised(delimiter: str) -> int:
        lines = [line for line in text[:20_000].split("\n") if delimiter in line]
        cells = (cell.strip(' "') for line in lines for cell in line.split(delimiter))
        return sum(_is_name(cell, model) or bool(_column(cell).field) for cell in cells)

    delimiter = max(";\t,|", key=lambda candidate: (recognised(candidate), candidate in text))
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1
    try:
        for row in reader:
            place, line = Place(file, line), reader.line_num + 1
            if any(_swallows_rows(cell, delimiter, model) for cell in row if "\n" in cell):
                raise ModelError('a quote (") is not closed on this line, and hides the rows below', place)
            cells = [cell.strip() for cell in row]
            if not any(cells) or cells == [_END]:
                continue
            if kept := _uncommented(cells, model):
                rows.append((place, kept))
            elif _UNIT_IN_TEXT.search(comment := " ".join(filter(None, cells))):
                notes.append(f"{place}: {excerpt(comment)} is skipped as a comment; no unit in it applies.")
    except csv.Error as error:
        raise ModelError(f"invalid CSV: {error}", Place(file, line)) from None
    return delimiter, rows


def _swallows_rows(cell: str, delimiter: str, model: Model) -> bool:
    """A remark may run over several lines, but not over one that reads as a row."""
    lines = [[part.strip() for part in line.split(delimiter)] for line in cell.split("\n")[1:]]
    return cell.endswith(_END) or any(
        len(parts) > 1 and (not cell.split("\n")[0].strip() or any(_is_name(part, model) for part in parts))
        for parts in lines
    )


def _uncommented(cells: list[str], model: Model) -> list[str]:
    """Nothing for a comment. Headings may start with # too."""
    first = cells[0]
    if not first.startswith("#") or _is_name(first, model) or _SPREADSHEET_ERROR.fullmatch(first):
        return cells
    bare = [first.lstrip("# ") or "#", *cells[1:]]
    return bare if _column(bare[0]).field and _are_headings(bare) else []


def _is_name(cell: str, model: Model) -> bool:
    try:
        return any(targets(model, cell))
    except ModelError:
        return False


def _column(cell: str) -> _Column:
    """What a heading says: `Failure rate (1/h)`, `MTTF in hours` or `probability %`."""
    text = " ".join(cell[:200].translate(_FULL_WIDTH).replace("_", " ").split())
    for end in [len(text), *(found.start() for found in reversed([*re.finditer(r"[ (\[/%,]", text)]))]:
        field, rest = _HEADINGS.get(text[:end].casefold()), text[end:].lstrip(" ,")
        unit = _unbracketed(rest)
        if field in FIELDS and (not rest or rest[0] in "([" or read_unit(unit)):
            is_remark = unit.casefold() in ("mean", "nominal") or _HEADINGS.get(unit.casefold()) == field
            return _Column(field, "" if is_remark else unit)
        if field and (not rest or rest[0] in "(["):
            return _Column(field)
    return _Column("")


def _unbracketed(text: str) -> str:
    return " ".join(re.sub(r"[()\[\]]", " ", text).split())


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+−]?[.,]?[0-9][-+0-9.,eE/% ']*", cell))


def _are_headings(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    known = any(_column(cell).field in FIELDS or cell.casefold() == _NAME for cell in filled)
    return len(filled) > 1 and known and not any(map(_is_number, filled))


def _repeats(cells: list[str], headings: list[str]) -> bool:
    """Whether these are the headings again, as on each printed page."""
    return not any(map(_is_number, cells)) and [*map(_column, cells)] == [*map(_column, headings)]


def _parts(rows: list[_Row], model: Model) -> tuple[list[_Row], _Row, list[_Row]]:
    """The titles, the headings, and the rows below them."""
    for index, (place, cells) in enumerate(rows):
        filled = [cell for cell in cells if cell]
        is_data = _is_name(filled[0], model) or (len(filled) > 1 and _is_number(filled[1]))
        if _are_headings(cells) and (not is_data or all(_column(cell).field for cell in filled[1:])):
            return rows[:index], rows[index], rows[index + 1 :]
        if not is_data:
            continue
        start = cells.index(filled[0])
        plain = [*[""] * start, _NAME]
        if index:
            # The row above the headings may be the true ones, if this one holds just their unit.
            top = index - 1 - (index > 1 and any(map(read_unit, rows[index - 1][1][start + 1 :])))
            at, above = rows[top]
            if sum(map(bool, above)) > 1 or not any(above[: start + 1]):
                return rows[:top], rows[top], rows[top + 1 :]
            lone = next(filter(None, above))
            if _column(lone).field in FIELDS and _column(lone) != _Column("rate"):  # "Rates" is a title
                return rows[:top], (at, [*plain, lone]), rows[top + 1 :]
        return rows[:index], (place, [*plain, "value"]), rows[index:]
    return rows, (Place(), []), []


def _columns(headings: _Row, rows: list[_Row], model: Model) -> list[_Column]:
    place, cells = headings
    columns = [_column(cell) for cell in cells]
    if _Column(_NAME) not in columns:
        first = next(index for index, cell in enumerate(cells) if cell)
        if first == 0 and columns[0].field in FIELDS:
            raise ModelError("no column holds the names; head it with the word name", place)
        columns[max(first - 1, 0) if columns[first].field or not any(cells[first + 1 :]) else first] = (
            _Column(_NAME)
        )
    elif not cells[0] and all(row[0].isdigit() for _, row in rows):
        columns[0] = _Column(_REMARK)  # the numbers of the rows
    fields = [column.field for column in columns]
    for cell, field in zip(cells, fields, strict=True):
        if cell and not field:
            hint = suggestion(re.split(r"[(\[]", cell)[0], _HEADINGS)
            hint = hint or f"; the columns are name, {', '.join(FIELDS)}, unit, note"
            raise ModelError(f"unknown column {excerpt(cell)}{hint}", place)
        if field not in ("", _REMARK, _NAME) and fields.count(field) > 1:
            raise ModelError(f"two columns hold the {field}", place)
    # Of columns such as id and name, the one with the model's names counts.
    entries = {
        i: tuple("".join(row[i : i + 1]) for _, row in rows) for i, f in enumerate(fields) if f == _NAME
    }
    naming = [i for i, names in entries.items() if any(_is_name(name, model) for name in names)]
    if len({entries[index] for index in naming}) > 1:
        raise ModelError(f"the columns {' and '.join(cells[i] for i in naming)} both hold names", place)
    chosen = naming[0] if naming else max(entries)
    return [_Column(_REMARK) if i in entries and i != chosen else each for i, each in enumerate(columns)]


def _with_units(columns: list[_Column], rows: list[_Row], model: Model) -> tuple[list[_Column], list[_Row]]:
    """The columns with the units of a row below the headings, and the other rows."""
    if not rows:
        return columns, rows
    place, cells = rows[0]
    row = list(zip(columns, [*cells, *[""] * len(columns)], strict=False))
    name = next(cell for column, cell in row if column.field == _NAME)
    if _is_name(name, model) or _unbracketed(name).casefold().rstrip(":") not in ("", "-", "unit", "units"):
        return columns, rows
    if any(cells[len(columns) :]) or any(_is_number(cell) for column, cell in row if column.field in FIELDS):
        return columns, rows
    with located(place):
        return [
            _Column(field, _one_unit(model, unit, _unbracketed(cell)) if field in FIELDS else "")
            for (field, unit), cell in row
        ], rows[1:]


def _one_unit(model: Model, *texts: str) -> str:
    """The unit of a value, which its heading, its row and its cell may each give."""
    units = {read_unit(text, model.unit) or text: text for text in texts if text}
    if len(units) > 1:  # a dash only says that this place gives no unit
        units = {unit: text for unit, text in units.items() if text != "-"}
    if len(units) > 1:
        raise ModelError(f"the units {' and '.join(map(excerpt, units.values()))} contradict each other")
    return "".join(units.values())


def _split_numbers(columns: list[_Column], rows: list[_Row]) -> Iterator[str]:
    """Refuse or note a whole number and digits after it, which may be one number with a comma."""
    values = [index for index, column in enumerate(columns) if column.field in FIELDS]
    has_points = any("." in cells[index] for _, cells in rows for index in values if index < len(cells))
    for place, cells in rows:
        for index in values:
            text = ",".join(cells[index : index + 2])
            found = re.fullmatch(r"[-+]?([0-9]+),([0-9]+)([eE][-+]?[0-9]+)? ?%?", text)
            if not found or index + 1 == len(columns):
                continue
            whole, digits, exponent = found.groups()
            is_lost = index + 1 not in values
            if (
                re.match("0[0-9]", digits)
                or (whole == "0" and (is_lost or not has_points))
                or (is_lost and len(whole) < 4 and not has_points)
            ):
                advice = f"put a decimal comma in quotes, or use semicolons; or write {whole}.0"
                raise ModelError(f"{text} could be one number or two cells; {advice}", place)
            if is_lost or (len(whole) < 4 and (exponent or len(digits) == 3) and not has_points):
                yield f"{place}: {text} is read as two cells, and not as one number with a comma."


def _units_in_remarks(columns: list[_Column], rows: list[_Row]) -> Iterator[str]:
    for place, cells in rows:
        for column, cell in zip(columns, cells, strict=False):
            if column.field == _REMARK and _UNIT_IN_TEXT.search(cell) and read_unit(cell):
                yield f"{place}: {excerpt(cell)} is skipped as a remark; a unit goes in a column headed unit."


def _cells(
    columns: list[_Column], rows: list[_Row], model: Model
) -> Iterator[tuple[Place, str, _Column, str]]:
    for place, cells in rows:
        for index, cell in enumerate(cells):
            if cell and not (index < len(columns) and columns[index].field):
                hint = "; put a decimal comma in quotes, or use semicolons" if cell[0].isdigit() else ""
                raise ModelError(f"{excerpt(cell)} is in a column without a heading{hint}", place)
        row = dict(zip(columns, cells, strict=False))
        name, row_unit = row.get(_Column(_NAME)), _unbracketed(row.get(_Column(_UNIT), ""))
        values = [(column, cell) for column, cell in row.items() if cell and column.field in FIELDS]
        if not name or not values:
            raise ModelError(f"{name} has no value" if name else "the row has no name", place)
        if row_unit and len(values) > 1:
            raise ModelError(f"{name} has one unit for several values; put units in the headings", place)
        for (field, unit), cell in values:
            text, own = cell.translate(_FULL_WIDTH), ""
            found = re.fullmatch(r"(.{0,100}?[0-9])(?: *(%)| +([^0-9 ].*|1/.*))", text)
            if found and (unit or row_unit if found[2] else read_unit(found[3], model.unit)):
                text, own = found[1], found[2] or found[3]
            with located(place, name):
                yield place, name, _Column(field, _one_unit(model, unit, row_unit, own)), text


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
