"""From files to a model: picks each file's reader, merges what they read, and applies overrides."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from .dependencies import check_untied, with_dependencies
from .errors import ModelError, Place, suggestion
from .formats import decisions
from .formats.source import Draft, Source
from .model import Model
from .oversights import never_waiting, oversights

if TYPE_CHECKING:
    from .overrides import Setting

# Each format's module, imported only if a file needs it. Open-PSA comes last, as its reader looks up the
# names that the others define.
_READERS = {"toml": "toml_reader", "galileo": "galileo", "storm-json": "storm_json", "openpsa": "openpsa"}
_SUFFIXES = {".toml": "toml", ".dft": "galileo", ".json": "storm-json", ".xml": "openpsa", ".opsa": "openpsa"}
_OPEN_PSA_TIME = 8760


def load(
    *paths: str | PathLike[str],
    overrides: Mapping[str, Setting] | Iterable[str] = (),
    rates: str | PathLike[str] | None = None,
    require_data: bool = True,
) -> Model:
    """The one model that these TOML, Open-PSA, Galileo or Storm JSON files make together.

    `rates` is a CSV table of values, and `overrides` (as for `override`) win over it.
    With `require_data=False`, components may lack failure data.

    >>> load("no_such_model.toml")
    Traceback (most recent call last):
    formal.models.errors.ModelError: no_such_model.toml: cannot read the file: No such file or directory
    """
    if not paths:
        raise ModelError("no model file is given")
    sources = [Source.read(Path(path)) for path in paths]
    draft = Draft()
    model = _merged([(source, _format(source)) for source in sources], draft)
    if overrides or rates is not None:
        model = _overridden(model, overrides, rates)
    if require_data:
        decisions.require_definitions(model, draft)
        model.require_data()
    return model


def _overridden(
    model: Model, overrides: Mapping[str, Setting] | Iterable[str], rates: str | PathLike[str] | None
) -> Model:
    from .overrides import apply_overrides, parse_overrides

    changes = parse_overrides(overrides)
    if rates is not None:
        from .formats.rates import read

        rows, notes = read(Source.read(Path(rates)), model)
        model, changes = model.noted(notes), rows + changes
    return apply_overrides(model, changes) if changes else model


def loads(text: str, format: str | None = None, *, name: str = "", require_data: bool = True) -> Model:
    """The model in this text. `format` is `toml`, `openpsa`, `galileo` or `storm-json`.

    `name` is for messages.

    >>> loads('toplevel T; T and A B; A lambda=0.1; B lambda=0.2;')
    <Model T: 2 components, 1 gates>
    """
    # The mark overrules an encoding that the text declares, which no longer applies.
    source = Source(name, codecs.BOM_UTF8 + text.lstrip("\ufeff").encode(errors="replace"))
    if format is not None and format not in _READERS:
        raise ModelError(f"unknown format {format}; the formats are {', '.join(_READERS)}")
    draft = Draft()
    model = _merged([(source, format or _format(source))], draft)
    if require_data:
        decisions.require_definitions(model, draft)
        model.require_data()
    return model


def _format(source: Source) -> str:
    suffix = Path(source.name).suffix.lower()
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix]
    text = source.text()
    if text.lstrip().startswith("<"):
        return "openpsa"
    if text.lstrip().startswith("{"):
        return "storm-json"
    if re.search(r'(?im)^[ \t]*toplevel[ \t"]', text):
        return "galileo"
    if not source.name or re.search(r"(?m)^[ \t]*version[ \t]*=", text):
        return "toml"
    hint = "; a table of rates goes with --rates" if suffix == ".csv" else ""
    raise ModelError(
        f"this is not a .toml, .xml (Open-PSA), .dft (Galileo) or .json (Storm) model{hint}",
        Place(source.name),
    )


def _merged(sources: Sequence[tuple[Source, str]], draft: Draft) -> Model:
    for format, reader in _READERS.items():
        if chosen := [source for source, its_format in sources if its_format == format]:
            import_module(f".formats.{reader}", __package__).read(chosen, draft)
    if draft.time is None and any(format == "openpsa" for _, format in sources):
        draft.time = Fraction(_OPEN_PSA_TIME)
    decisions.define_leaves(draft)
    decisions.settle_dormancies(draft)
    names = {node.name for node in draft.nodes}
    for top, place in draft.tops:
        if top not in names:
            raise ModelError(f"the top event {top} is not defined{suggestion(top, names)}", place)
    tops = [top for top, _ in draft.tops] or ([] if draft.trees else None)
    place = Place(sources[0][0].name)
    model = Model(
        draft.nodes,
        tops,
        draft.parameters,
        draft.trees,
        draft.time,
        draft.name,
        draft.unit,
        place,
        draft.bounds,
        draft.notes,
        draft.couplings,
    )
    if not model.tops and not model.trees:
        raise ModelError(
            "the model has no top event, event tree or consequence diagram", Place(place.file, 1)
        )
    check_untied(model, draft.untied, draft.dependencies)
    decisions.note_idle(model, draft)
    decisions.note_recoveries(model, draft)
    model = with_dependencies(model.noted([*draft.notes, *never_waiting(model)]), draft.dependencies)
    own = {source.name for source, format in sources if format == "toml"}
    return model.noted(oversights(model, own)) if own else model
