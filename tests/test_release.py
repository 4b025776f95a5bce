"""What the manual of each release shows keeps working. Add a record for a new release, and never rewrite one."""

import inspect
import json
import shlex
from functools import cache
from pathlib import Path
from pkgutil import resolve_name

import pytest

import smbsmt
from smbsmt.cli import main

RECORD = json.loads((Path(__file__).parent / "release-1.json").read_text(encoding="utf-8"))
PROGRAM = "data T : Set where\n  leaf : T\n  node : T → T\nf : T → T → T\nf (node s) t = f s t\nf s t = t\n"
MEASURED = "size : T → SMBTree\nsize leaf = Z\nsize (node t) = ↑ (size t)\nmeasure f s t = size t\n"


@cache
def sample(name):
    return {
        "proof": lambda: smbsmt.prove("a < b → a ≤ b"),
        "refutation": lambda: smbsmt.prove("a ≤ b"),
        "classical": lambda: smbsmt.prove("a ≤ b ⊎ b ≤ a", timeout=60),
        "unknown": lambda: smbsmt.prove("a ≤ b ⊎ b ≤ a", timeout=1e-9),
        "step": lambda: sample("proof").explain()[0],
        "statement": lambda: sample("proof").statement,
        "counterexample": lambda: sample("refutation").counterexample,
        "comparison": lambda: sample("counterexample").comparison,
        "report": lambda: smbsmt.check("bad : ≤"),
        "error": lambda: sample("report").errors[0],
        "solution": lambda: smbsmt.solve("a ≤ ?x"),
        "conflict": lambda: smbsmt.solve("?x < ?x"),
        "simplification": lambda: smbsmt.simplify("max a a"),
        "function": lambda: smbsmt.check(PROGRAM)["f"],
        "refuted function": lambda: smbsmt.check(PROGRAM + MEASURED)["f"],
        "blocked function": lambda: smbsmt.check(PROGRAM.replace("= f s t", "= f (node s) t"))["f"],
        "obligation": lambda: sample("refuted function").failed_obligation,
        "sweep row": lambda: resolve_name("smbsmt.paper.sweep:run_row")("≤-refl", 60),
        "picture": lambda: smbsmt.draw(resolve_name("smbsmt.trees.brouwer:omega")),
    }[name]()


def parameters(function):
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(function).parameters.values()
    ]


@pytest.mark.parametrize("name", RECORD["names"])
def test_a_name_is_there_and_takes_the_same_arguments(name):
    found, recorded = resolve_name(name), RECORD["names"][name]
    assert found is not None
    if recorded is not None:
        now = parameters(found)
        positional = [one for one in recorded if one[1] == "POSITIONAL_OR_KEYWORD"]
        assert now[: len(positional)] == positional
        assert [one for one in recorded if one not in now] == []
        assert [one for one in now if one not in recorded and one[2] is None] == [], "a new argument needs a default"


@pytest.mark.parametrize("name", RECORD["attributes"])
def test_an_answer_keeps_its_attributes(name):
    assert [one for one in RECORD["attributes"][name].split() if not hasattr(sample(name), one)] == []


@pytest.mark.parametrize("name", RECORD["fields"])
def test_an_answer_keeps_its_json_fields_and_their_types(name):
    fields = json.loads(json.dumps(sample(name).to_dict()))
    assert {field: type(fields[field]).__name__ for field in RECORD["fields"][name]} == RECORD["fields"][name]


@pytest.mark.parametrize("command", RECORD["commands"])
def test_a_command_takes_its_flags_and_prints_its_fields(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("goals.smb").write_text("weaken : a < b -> a <= b\n")
    Path("unknowns.smb").write_text("above : a <= ?x\n")
    smbsmt.check_file("goals.smb")[0].certificate.save("saved.json")
    assert main([*shlex.split(command), "--json", "--timeout", "60", "--jobs", "1"]) == 0
    assert set(RECORD["commands"][command].split()) <= set(json.loads(capsys.readouterr().out))
