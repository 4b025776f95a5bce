"""What the manual of each release shows keeps working. Record what a new release adds, and never rewrite a record."""

import inspect
import json
import shlex
import tempfile
from functools import cache
from pathlib import Path
from pkgutil import resolve_name

import pytest

import smbsmt
from smbsmt.cli import main
from tests.agda_tools import AGDA, agda_project

RECORDS = {
    path.stem: json.loads(path.read_text("utf-8")) for path in sorted(Path(__file__).parent.glob("release-*.json"))
}
PROGRAM = "data T : Set where\n  leaf : T\n  node : T → T\nf : T → T → T\nf (node s) t = f s t\nf s t = t\n"
MEASURED = "size : T → SMBTree\nsize leaf = Z\nsize (node t) = ↑ (size t)\nmeasure f s t = size t\n"
BOUNDED = "data T : Set where\n  leaf : T\n  node : T → T\nf : T → T\nf leaf = leaf\nf (node t) = f (f t)\n"
HOLE = "open import SMB Set (λ A → A)\ngoal : ∀ a b → {} ≤ max a b\ngoal a b = {{! !}}\n"
VOCABULARY = '[vocabulary]\nSMBTree = "SMBTree"\nmax = "max"\n"≤-trans" = "≤-trans"\n"≤↑" = "≤↑"\n'
REJECTED = """data T : Set where
  leaf : T
  node : T → T
same : T → T
same t = t
f : T → T
f leaf = leaf
f (node t) = f (same t)
"""


def recorded(part):
    cases = [(name, value, f"{file}:{name}") for file in RECORDS for name, value in RECORDS[file][part].items()]
    return pytest.mark.parametrize(("name", "record"), [case[:2] for case in cases], ids=[case[2] for case in cases])


def agda_file(folder, text):
    if AGDA is None:
        pytest.skip("Agda is not installed")
    return agda_project(folder, {"Mine.agda": text})


def revision(function, text):
    with tempfile.TemporaryDirectory() as folder:
        return function(agda_file(folder, text), agda=AGDA, timeout=60)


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
        "noted": lambda: smbsmt.prove("a ≤ imax a b", timeout=60),
        "stage model": lambda: sample("classical").stage_model,
        "bounded function": lambda: smbsmt.check(BOUNDED)["f"],
        "revision": lambda: revision(smbsmt.fill, HOLE.format("a")),
        "hole": lambda: sample("revision")[0],
        "refuted hole": lambda: revision(smbsmt.fill, HOLE.format("↑ a"))[0],
        "edit": lambda: sample("revision").edits[0],
        "rewritten function": lambda: revision(smbsmt.terminate, REJECTED)["f"],
    }[name]()


def parameters(function):
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(function).parameters.values()
    ]


@recorded("names")
def test_a_name_is_there_and_takes_the_same_arguments(name, record):
    found = resolve_name(name)
    assert found is not None
    if record is not None:
        now = parameters(found)
        positional = [one for one in record if one[1] == "POSITIONAL_OR_KEYWORD"]
        assert now[: len(positional)] == positional
        assert [one for one in record if one not in now] == []
        assert [one for one in now if one not in record and one[2] is None] == [], "a new argument needs a default"


@recorded("attributes")
def test_an_answer_keeps_its_attributes(name, record):
    assert [one for one in record.split() if not hasattr(sample(name), one)] == []


@recorded("fields")
def test_an_answer_keeps_its_json_fields_and_their_types(name, record):
    fields = json.loads(json.dumps(sample(name).to_dict()))
    assert {field: type(fields[field]).__name__ for field in record} == record


@recorded("commands")
def test_a_command_takes_its_flags_and_prints_its_fields(name, record, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("goals.smb").write_text("weaken : a < b -> a <= b\n")
    Path("unknowns.smb").write_text("above : a <= ?x\n")
    Path("names.toml").write_text(VOCABULARY, encoding="utf-8")
    smbsmt.check_file("goals.smb")[0].certificate.save("saved.json")
    words = [AGDA if word == "AGDA" else word for word in shlex.split(name)]
    if "Mine.agda" in words:
        agda_file(tmp_path, HOLE.format("a") if words[0] == "fill" else REJECTED)
    assert main([*words, "--json", "--timeout", "60", "--jobs", "1"]) == 0
    assert set(record.split()) <= set(json.loads(capsys.readouterr().out))
