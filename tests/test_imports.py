"""No import hides inside a function to break a circle. `lint-imports` holds the layers."""

import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import grimp

# It imports the proofs of six released names on first use; docs/architecture.md says why.
KEPT = "theories.foundations.axioms"


def test_there_is_no_circle_of_imports():
    graph = grimp.build_graph(
        "formal", "theories", "case_studies", exclude_type_checking_imports=True, cache_dir=None
    )
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules - {KEPT}}
    assert KEPT in list(TopologicalSorter(imports).static_order())


def test_checking_a_result_loads_neither_the_command_line_nor_the_claim_prover():
    code = "import formal, sys; formal.check('fta.thm1'); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=Path(__file__).parents[1], capture_output=True, text=True
    )
    loaded = done.stdout.split()
    assert "formal.kernel" in loaded
    assert [each for each in loaded if each.startswith(("click", "lark", "formal.tools.claims"))] == []
