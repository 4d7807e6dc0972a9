from formal.tactics import REAL, Exercise, Theory, Vars

r, s = Vars("r s", REAL)
second_part = Exercise(
    "second_part",
    Theory("Sheet 1"),
    given=[r <= 1, s >= 0],
    shows=1 - (1 - r) * (1 - s) >= r,
    doc="A second part in parallel never lowers the reliability.",
)
