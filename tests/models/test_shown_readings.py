import pytest

import formal
from formal.cli.analyze_tables import print_analysis
from formal.tools.reports.report import report

TREE = """version = 1
components.alarm = { probability = 0.02 }
[event_trees.fire]
events = ["alarm"]
sequences.damage = "NO"
sequences.safe = "YES"
"""


@pytest.mark.parametrize(("line", "heading"), [("", "probability"), ("frequency = 30", "frequency")])
def test_outcomes_are_headed_by_what_they_are(capsys, line, heading):
    analysis = formal.analyze(formal.loads(TREE + line))
    print_analysis(analysis)
    assert heading in capsys.readouterr().out
    assert f">{heading}</th>" in report(analysis)
    assert f">{heading}</th>" in analysis._repr_html_()


def test_simplify_passes_on_the_notes_of_the_reader():
    model = formal.loads("toplevel T; T or A B; A lambda=1; B lambda=1 dorm=0;")
    (note,) = model.notes
    assert note in str(formal.simplify(model))
