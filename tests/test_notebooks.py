"""The notebooks run, and still give the verdicts that their prose speaks of."""

import json
import re
from pathlib import Path

import pytest

from tests.agda_tools import AGDA

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
VERDICT = re.compile(
    r": (?:proved|refuted|classical|unknown|solved)\b|^(?:un)?sat$|\b(?:True|False|error|accepts)\b", re.M
)


def outputs(notebook):
    return [cell["outputs"] for cell in notebook["cells"] if cell["cell_type"] == "code"]


def verdicts(notebook):
    def text(output):
        data = output.get("data", {})
        return "".join([*(output.get("text") or data["text/plain"]), *data.get("text/html", "")])

    return [[VERDICT.findall(text(output)) for output in cell] for cell in outputs(notebook)]


def test_the_manual_lists_exactly_these():
    page = (Path(__file__).parents[1] / "docs" / "notebooks.md").read_text(encoding="utf-8")
    assert re.findall(r"\.\./notebooks/(\S+\.ipynb)", page) == [path.name for path in NOTEBOOKS]


@each_notebook
def test_is_saved_with_outputs_and_no_trace_of_a_machine(path):
    text = path.read_text(encoding="utf-8")
    notebook = json.loads(text)
    assert sum(map(bool, outputs(notebook))) >= len(outputs(notebook)) - 1
    assert not any(cell["metadata"] for cell in notebook["cells"])
    assert not re.search(r'/(?:home|root|tmp|Users|usr)/|site-packages|\d{4}-\d\d-\d\d|0x[0-9a-f]{8}|"stderr"', text)


@each_notebook
def test_runs_to_the_saved_verdicts(path):
    for module in ("nbclient", "ipykernel"):
        pytest.importorskip(module, reason=f"{module} is not installed: pip install '.[test]'")
    if AGDA is None and "agda_accepts()" in path.read_text(encoding="utf-8"):
        pytest.skip("Agda is not installed: pip install '.[agda]'")
    from notebooks.refresh import executed

    assert verdicts(executed(path)) == verdicts(json.loads(path.read_text(encoding="utf-8")))


def test_the_unifier_ends_with_agda_accepting_what_it_rejected():
    notebook = json.loads(next(path for path in NOTEBOOKS if "unifier" in path.name).read_text(encoding="utf-8"))
    runs = [cell for cell in notebook["cells"] if cell["source"][-1] == "agda_accepts()"]
    assert [cell["outputs"][-1]["data"]["text/plain"] for cell in runs] == [["False"], ["True"]]
    assert runs[-1] is notebook["cells"][-1]


def test_interrupting_a_kernel_stops_prove():
    pytest.importorskip("ipykernel")
    manager, client = pytest.importorskip("jupyter_client.manager").start_new_kernel()
    cell = """
import time, z3, smbsmt
z3.Solver.check = lambda *_: print("in Z3", flush=True) or time.sleep(1000)
smbsmt.prove("a <= a", engine="z3", timeout=1000)"""

    def interrupt_when_in_z3(message):
        if "in Z3" in message["content"].get("text", ""):
            manager.interrupt_kernel()

    try:
        reply = client.execute_interactive(cell, output_hook=interrupt_when_in_z3, timeout=120)
        assert reply["content"]["ename"] == "KeyboardInterrupt"
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
