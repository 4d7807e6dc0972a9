"""Values as data sheets give them: MTTF, FIT, per cent, and units of time other than the model's."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Literal, NamedTuple

from .errors import NOWHERE, ModelError, Place, excerpt
from .expr import ONE, Expr
from .validate import check_range

#: Each key of a data sheet, and the field of a law that it gives.
SHEET_KEYS = {
    "reliability": "probability",
    **dict.fromkeys(("mttf", "mtbf", "fit"), "rate"),
    **dict.fromkeys(("mttr", "repair_time"), "repair"),
}
_TIMES = ("mttf", "mtbf", "mttr", "repair_time", "scale", "test_interval", "median", "shift")
_HOURS = {
    **dict.fromkeys(("s", "sec", "second"), Fraction(1, 3600)),
    **dict.fromkeys(("min", "minute"), Fraction(1, 60)),
    **dict.fromkeys(("h", "hr", "hour"), Fraction(1)),
    **dict.fromkeys(("d", "day"), Fraction(24)),
    **dict.fromkeys(("wk", "week"), Fraction(168)),
    "month": Fraction(730),
    **dict.fromkeys(("a", "y", "yr", "year", "annum"), Fraction(8760)),
}
_SPELLED_OUT = ("seconds", "minutes", "hours", "days", "weeks", "months", "years")
_SHARES = {
    **dict.fromkeys(("%", "percent", "per cent", "pct"), Fraction(1, 100)),
    "ppm": Fraction(1, 10**6),
    **dict.fromkeys(("-", "1", "0-1", "0..1", "per demand", "/demand", "1/demand"), Fraction(1)),
}
_NAMED_RATES = {"fit": "/1e9 h", "fits": "/1e9 h", "fpmh": "/1e6 h"}
_TELLING_WORD = re.compile(
    r"[kmg](h|hrs?)|pp[bt]|log|ln|time|duration|success|survival|availability|annual|(year|month|week|dai)ly"
)
_POWER = r"(?:1e|10\^|10\*\*|10(?=-))([-+]?[0-9]{1,2})"
_COUNTS = {"thousand": 10**3, "million": 10**6, "billion": 10**9, "1000": 10**3, "1000000": 10**6}


class Unit(NamedTuple):
    """So many of a unit of time, or of its inverse, or a plain factor."""

    kind: Literal["share", "time", "rate"]
    factor: Fraction
    time: str = ""


def _singular(unit: str) -> str:
    word = unicodedata.normalize("NFKC", unit).strip().casefold().rstrip(".")
    return word.removesuffix("s") if len(word) > 2 else word


def hours_in(unit: str) -> Fraction | None:
    """The length of a unit of time, if it is a known one.

    >>> hours_in("Days"), hours_in("cycles")
    (Fraction(24, 1), None)
    """
    return _HOURS.get(_singular(re.sub(r"(?i)^(flight|operating|running|calendar|reactor)[ -]", "", unit)))


def read_unit(text: str, own: str = "") -> Unit | None:
    """The unit that the text spells, if any. `own` is the model's unit of time, such as cycles.

    >>> read_unit("per 10^6 hours")
    Unit(kind='rate', factor=Fraction(1, 1000000), time='hour')
    """
    text = unicodedata.normalize("NFKC", re.sub("[⁻⁰¹²³⁴-⁹]+", r"^\g<0>", text[:100]))
    text = " ".join(text.casefold().replace("\N{MINUS SIGN}", "-").split()).removeprefix("in ")
    if text in _SHARES:
        return Unit("share", _SHARES[text])
    text = re.sub(r"^(failures?|repairs?|f)\b ?", "", _NAMED_RATES.get(text, text))
    text = re.sub(r" ?(/|\bper\b) ?", "/", re.sub(r"([^\W\d]+)\^?-1$", r"/\1", text))
    above, per, below = text.rpartition("/")
    found = re.fullmatch(rf"(?:{_POWER}|({'|'.join(_COUNTS)}))? ?(\D+)", below)
    scale = re.fullmatch(rf"|1|(%)|[x×*]? ?{_POWER}", above)
    if not found or not scale or (time := _singular(found[3])) not in (*_HOURS, _singular(own)):
        return None
    count = Fraction(10) ** int(found[1] or 0) * _COUNTS.get(found[2], 1)
    if not per:
        return Unit("time", count, time)
    return Unit("rate", Fraction(10) ** (-2 if scale[1] else int(scale[2] or 0)) / count, time)


def may_mislead(text: str) -> bool:
    """Whether a text that is no known unit still holds a multiple, a unit or another quantity's name.

    >>> may_mislead("per 1000 km"), may_mislead("FIT, typical"), may_mislead("1/cycle")
    (True, True, False)
    """
    text = re.sub(
        r"\b1 ?/|\^?-1$", "/", unicodedata.normalize("NFKC", text).replace("\N{MINUS SIGN}", "-").casefold()
    )
    words = re.findall(r"[^\W\d]+", text)
    return bool(re.search(r"[\d%‰]|[zc]ent\b|mill|mio|thousand|billion|hundred", text)) or any(
        read_unit(word) or word in SHEET_KEYS or _TELLING_WORD.fullmatch(word) for word in words
    )


class DataSheet:
    """Turns values into the fields of laws in a model's unit of time, and notes what it had to assume."""

    def __init__(self, unit: str, assumed: str = "") -> None:
        self.unit = unit
        self._assumed = assumed  # the unit of time that a model which names none is taken to have
        self._notes: dict[str, Place] = {}

    @property
    def notes(self) -> list[str]:
        return [text if place == NOWHERE else f"{place}: {text}" for text, place in self._notes.items()]

    def note(self, text: str, place: Place) -> None:
        """Say this once, at the first place where it applies."""
        self._notes.setdefault(text, place)

    def fields(self, values: Mapping[str, Expr], place: Place) -> dict[str, Expr]:
        """The values of one component, under the names of a law's fields."""
        keys: dict[str, str] = {}
        for key in values:
            if (other := keys.setdefault(field := SHEET_KEYS.get(key, key), key)) != key:
                raise ModelError(f"{other} and {key} both give the {field}; keep one")
        self.check_together(keys, place)
        return {field: self.convert(key, values[key], place) for field, key in keys.items()}

    def check_together(self, keys: Mapping[str, str], place: Place) -> None:
        """`keys` says, for each field of one law, how it was written."""
        if "phases" in keys and keys.get("rate") in SHEET_KEYS:
            raise ModelError(f"{keys['rate']} could be of one phase or of all; give the rate of one phase")
        if "gamma_shape" in keys and keys.get("rate") in SHEET_KEYS:
            raise ModelError(
                f"a gamma lifetime takes a rate, not {keys['rate']}; its mean is gamma_shape/rate"
            )
        if "repair" in keys and keys.get("rate") == "mtbf":
            self.note("mtbf is read as the mean time up, 1/rate, which leaves out the time of repair.", place)

    def convert(self, key: str, value: Expr, place: Place, unit: str = "") -> Expr:
        """The value of the field that this key gives."""
        if key == "fit":
            if unit and read_unit(unit) != read_unit("FIT"):
                raise ModelError(f"fit counts failures in 1e9 hours, and cannot be in {excerpt(unit)}")
            check_range(key, value)
            key, unit = "rate", "FIT"
        if unit and (factor := self._factor(key, unit, place)) != 1:
            value = value * factor
        if key not in SHEET_KEYS:
            return value
        check_range(key, value, "unit" if key == "reliability" else "positive")
        return ONE - value if key == "reliability" else ONE / value

    def _factor(self, key: str, text: str, place: Place) -> Fraction:
        unit = read_unit(text, self.unit)
        if unit is None:
            raise ModelError(f"{excerpt(text)} is no known unit, such as %, FIT, 1/h or hours")
        wanted = "time" if key in _TIMES else "rate" if key in ("rate", "repair") else "share"
        if unit == Unit("share", Fraction(1)) and "demand" not in text.casefold():
            return unit.factor
        if unit.kind != wanted and key != "value":
            keys = {"time": "mttf or mttr", "rate": "rate or repair", "share": "probability or reliability"}
            raise ModelError(f"{excerpt(text)} is no unit of {key}; it is one of {keys[unit.kind]}")
        if unit.kind == "share":
            return unit.factor
        length = self._length(key, unit.time, text, place)
        return unit.factor * length if unit.kind == "time" else unit.factor / length

    def _length(self, key: str, time: str, text: str, place: Place) -> Fraction:
        """This unit of time, measured in the model's."""
        theirs, ours = hours_in(time), hours_in(self.unit)
        if time == _singular(self.unit):
            return Fraction(1)
        # A data sheet's times come in whatever unit is handy, which says nothing of the model's.
        assumed = self._assumed or ("hour" if key in SHEET_KEYS else time)
        if not self.unit and theirs == hours_in(assumed):
            self._assumed = time
            word = next(word for word in _SPELLED_OUT if hours_in(word) == theirs)
            self.note(
                f"the model names no unit of time, and is taken to be in {word}, to suit {text}.", place
            )
            return Fraction(1)
        if self.unit and ours is None and text.casefold() not in _NAMED_RATES:
            self.note(f"the {time} of {text} is taken, unconverted, for the model's {self.unit}.", place)
            return Fraction(1)
        if theirs is None or ours is None:
            cause = (
                f"is in {excerpt(self.unit)}" if self.unit else "names no unit of time, and may be in another"
            )
            advice = 'give it one such as unit = "hours", or give the value in its own unit'
            raise ModelError(f"{text} cannot be converted, as the model {cause}; {advice}")
        if theirs != ours:
            year = ", with 8760 hours or 12 months to a year" if max(theirs, ours) >= _HOURS["month"] else ""
            self.note(f"values in {text} are converted to the model's {self.unit}{year}.", place)
        return theirs / ours


def main_key(keys: Iterable[str]) -> str:
    """The data-sheet key among these that stands for a rate of failure or a probability, if any."""
    return next((key for key in keys if SHEET_KEYS.get(key) in ("rate", "probability")), "")
