"""The systems of the papers' case studies, as model files.

>>> load("drive_by_wire")
<Model Drive-by-wire: 7 components, 2 gates>
"""

from pathlib import Path

from formal.models import Model, ModelError, loads
from formal.models.errors import suggestion

__all__ = ["NAMES", "load", "text"]

NAMES = (
    "solar_array",
    "solar_array_availability",
    "solar_array_unavailability",
    "wind_turbine",
    "smart_grid",
    "drive_by_wire",
    "sen_plus",
    "sen_plus_no_spares",
    "capacitor",
)


def text(name: str) -> str:
    """The TOML text of a case study.

    >>> "version = 1" in text("capacitor")
    True
    """
    if name not in NAMES:
        hint = suggestion(name, NAMES) or f"; the examples are {', '.join(NAMES)}"
        raise ModelError(f"there is no example named {name}{hint}")
    return Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8")


def load(name: str) -> Model:
    """The model of a case study.

    >>> len(load("smart_grid").components)
    40
    """
    return loads(text(name), "toml", name=f"{name}.toml")
