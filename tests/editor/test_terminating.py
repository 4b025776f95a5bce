"""`smbsmt terminate`, up to the verdicts. Comments in the Agda files say what is right."""

import json
import os
import re
import shutil
from pathlib import Path
from textwrap import indent

import pytest

from smbsmt import InputError, terminate
from tests.agda_tools import AGDA, agda_project, needs_agda
from tests.case_files import FOLDER
from tests.cli.running import rows, run

pytestmark = needs_agda

PROGRAMS = Path(__file__).parent / "programs"
CASES = sorted((FOLDER / "programs").glob("*.agda"))
STANDARD_LIBRARY = Path(os.environ.get("SMBSMT_TEST_STDLIB", "/usr/share/agda-stdlib"))

SMALL = """\
module Main where
open import Agda.Builtin.Nat

double : Nat → Nat
double zero    = 0
double (suc n) = 2 + double n

module Inner where
  _⊓_ : Nat → Nat → Nat
  suc m ⊓ suc n = suc ((m - 0) ⊓ n)
  _     ⊓ _     = 0

  grow : Nat → Nat
  grow zero    = 0
  grow (suc n) = 1 + grow (double n)
"""


# Agda accepts this.
SIZED_LOOP = """\
open import Agda.Builtin.Size
data _≺_ : Size → Size → Set where
  less : ∀ i (j : Size< i) → j ≺ i
data Acc (i : Size) : Set where
  acc : (∀ j → j ≺ i → Acc j) → Acc i
always : ∀ i → Acc i
always i = acc λ { j (less _ _) → always j }
spin : Acc ∞ → Nat
spin (acc next) = suc (spin (next ∞ (less ∞ ∞)))
help = spin (always ∞)
"""


def examine(path, *names, **options):
    return terminate(path, *names, agda=AGDA, rewrite=False, **options)


def mistakes(report, text, prefix=""):
    """Each expectation of the text that the report does not meet."""
    found = []
    expectations = re.findall(r"-- expect: (\w+) ([^;\n]*)(?:; (.*))?", text)
    assert expectations
    for expected, names, remark in expectations:
        allowed = {"terminates": ["proved"], "loops": ["unknown", "skipped"]}.get(expected, [expected])
        allowed += ["unknown"] * ("-- needs:" in text)
        for name in names.split():
            row = next((one for one in report if one.name == prefix + name), None)
            shown = "" if row is None else json.dumps(row.to_dict(), ensure_ascii=False) + str(row)
            if row is None or row.verdict not in allowed or (row and not row.certified):
                found.append(f"{prefix}{name} {expected}, but: {row}")
            elif expected != "loops" and remark not in shown:
                found.append(f"{prefix}{name} should mention {remark}: {row}")
    return found


def test_the_sample_programs_get_their_verdicts(tmp_path):
    """As modules of one file, which saves starting Agda for each."""
    texts = {path.stem: path.read_text("utf-8") for path in CASES}
    modules = [
        f"module {name} where\n{indent(text.split(f'module {name} where')[1], '  ')}" for name, text in texts.items()
    ]
    whole = "\n".join(["module Main where", *modules])
    report = examine(agda_project(tmp_path, {"Main.agda": whole}, library=False), all=True)
    assert len(texts) > 40
    assert not [mistake for name, text in texts.items() for mistake in mistakes(report, text, f"{name}.")]


@pytest.mark.parametrize(
    "name",
    [
        *["Classics", "Changes", "Containers", "Generic", "Indices", "Scopes", "Loops", "Doubts"],
        *[pytest.param(name, marks=pytest.mark.thorough) for name in ("Languages", "Reports")],
    ],
)
def test_programs_of_each_kind(name, tmp_path):
    path = Path(shutil.copytree(PROGRAMS, tmp_path / "project"), f"{name}.agda")
    assert not mistakes(examine(path, all=True), path.read_text("utf-8"))


@pytest.mark.skipif(not STANDARD_LIBRARY.is_dir(), reason="no standard library: install Debian's agda-stdlib")
def test_programs_over_the_standard_library(tmp_path):
    # Agda writes its interface files beside the sources.
    shutil.copytree(STANDARD_LIBRARY, tmp_path / "library", ignore=shutil.ignore_patterns("*.agdai", "_build"))
    text = (PROGRAMS / "Standard.agda").read_text("utf-8")
    files = {"own/own.agda-lib": "include: . ../library", "own/Standard.agda": text}
    path = agda_project(tmp_path, files, library=False)
    assert not mistakes(examine(path, all=True, agda_options=["-WnoUnsupportedIndexedMatch"]), text)


@pytest.mark.parametrize(
    ("option", "helper", "reason"),
    [
        ("--type-in-type", "Any : Set\nAny = (A : Set) → A\nhelp = ignore Any", "it uses Any, which computes with"),
        ("--cubical", "open import Agda.Builtin.Cubical.Path\nhelp = ignore (0 ≡ 0)", "cubical"),
        ("--cubical", "open import Agda.Builtin.Equality\nhelp = ignore (0 ≡ 0)", "can transport"),
        ("--sized-types", SIZED_LOOP, "it rests on always"),
        ("--rewriting", "postulate Any : Set\nhelp = ignore Any", "rewrite rule"),
        ("--no-termination-check", "help : Nat\nhelp = suc help", "help"),
    ],
)
def test_an_option_withholds_only_the_verdicts_that_it_bears_on(option, helper, reason, tmp_path):
    text = f"""\
{{-# OPTIONS {option} #-}}
open import Agda.Builtin.Nat
ignore : Set → Nat
ignore _ = 0
{helper}
plain helped : Nat → Nat
plain zero     = 0
plain (suc n)  = plain (n - 0)
helped zero    = help
helped (suc n) = helped (n - 0)
"""
    report = examine(agda_project(tmp_path, {"Main.agda": text}, library=False))
    assert (bool(report["plain"]), bool(report["helped"])) == (True, False)
    assert reason in str(report["helped"])


NATURALS = "open import Agda.Builtin.Nat\n"
PARTIAL = "down : Nat → Nat\ndown (suc n) = n\n"
NEGATIVE = """\
data Lambda : Set where
  lambda : (Lambda → Nat) → Lambda
self : Lambda → Nat
self (lambda f) = suc (f (lambda f))
"""
# Each loops on 0, with the helper of that name.
DESCENDS = "f : Nat → Nat\nf n = suc (f (down n))\n"
CALLS = "f : Nat → Nat\nf zero = suc ({})\nf (suc n) = f (n - 0)\n"


@pytest.mark.parametrize(
    ("option", "helper", "caller", "reason"),
    [
        ("", "{-# NON_COVERING #-}\n" + PARTIAL, DESCENDS, "f: unknown"),
        ("--allow-incomplete", PARTIAL, DESCENDS, "f: unknown"),
        ("--no-positivity", NEGATIVE, CALLS.format("self (lambda self)"), "strictly positive"),
        ("--no-termination", "up : Nat\nup = suc up\n", CALLS.format("up"), "by --no-termination-check: up"),
    ],
    ids=["pragma", "incomplete", "positivity", "termination"],
)
def test_an_import_may_turn_a_check_off_by_a_pragma_or_a_shortened_option(option, helper, caller, reason, tmp_path):
    files = {
        "Lax.agda": f"{{-# OPTIONS {option} #-}}\nmodule Lax where\n{NATURALS}{helper}",
        "Main.agda": f"{NATURALS}open import Lax\n{caller}",
    }
    assert reason in str(examine(agda_project(tmp_path, files, library=False))["f"])


@pytest.mark.parametrize(
    ("rest", "verdict"),
    [(PARTIAL + DESCENDS, "unknown"), (NEGATIVE + CALLS.format("self (lambda self)"), "skipped")],
    ids=["coverage", "positivity"],
)
def test_errors_count_after_the_line_where_agda_first_stops(rest, verdict, tmp_path):
    stop = "open import Agda.Builtin.Equality\ng : Nat → Nat\ng 0 = 0\ng (suc n) = g (n - 0)\n_ : g 1 ≡ 0\n_ = refl\n"
    report = examine(agda_project(tmp_path, {"Main.agda": NATURALS + stop + rest}, library=False))
    assert (report["g"].verdict, report["f"].verdict) == ("proved", verdict)


@pytest.mark.parametrize(
    "helper",
    [
        "module M (h : Nat → Nat) where\n  down = h\nopen M (λ { (suc n) → n })\n",
        "{-# NON_COVERING #-}\ndown : Nat → Nat\ndown = λ { (suc n) → n }\n{-# INLINE down #-}\n",
    ],
    ids=["applied module", "inlined"],
)
def test_a_partial_lambda_is_doubted_away_from_where_it_was_written(helper, tmp_path):
    text = f"module Main where\n{NATURALS}{helper}{DESCENDS}"
    assert examine(agda_project(tmp_path, {"Main.agda": text}, library=False))["f"].verdict == "unknown"


SETS = """\
Universe = Set
data V : {} where
  set : (A : Universe) → (A → V) → V
data Has : V → V → Set₁ where
  has : ∀ {{A : Universe}} f (a : A) → Has (set A f) (f a)
"""
# It loops on the set of all sets, which has itself as a member.
RUSSELL = """\
open import Agda.Builtin.Equality
all : V
all = set V λ v → v
again : ∀ {v} → v ≡ all → Has v all
again refl = has (λ v → v) all
f : (v w : V) → Has v w → w ≡ all → Nat
f _ _ (has g a) e = suc (f (g a) all (again e) refl)
"""


def test_a_universe_is_seen_under_another_name(tmp_path):
    files = {
        "Sets.agda": "module Sets where\n" + SETS.format("Set₁"),
        "Main.agda": f"{{-# OPTIONS --type-in-type #-}}\n{NATURALS}open import Sets\n{RUSSELL}",
    }
    assert "universe" in examine(agda_project(tmp_path, files, library=False), "f")["f"].reason


def test_a_type_that_is_too_large_for_its_universe_has_no_size(tmp_path):
    """Agda stops at it before version 2.7, and goes on since."""
    path = agda_project(tmp_path, {"Main.agda": NATURALS + SETS.format("Set") + RUSSELL}, library=False)
    done = run("terminate", path, "f", "--agda", AGDA)
    assert "it uses V, which has an error" in done.out or "not less or equal" in done.err


def test_rewrite_rules_are_named_and_those_of_the_file_itself_stop_it(tmp_path):
    text = "{-# OPTIONS --rewriting #-}\n" + SMALL
    (row,) = examine(agda_project(tmp_path, {"Main.agda": text}, library=False), "double")
    assert (row.verdict, row.to_dict()["assumes"]) == ("proved", ["the rewrite rules of its imports"])
    imports = "open import Agda.Builtin.Equality\nopen import Agda.Builtin.Equality.Rewrite\n"
    text += imports + "postulate rule : ∀ n → double (n + n) ≡ n\n{-# REWRITE rule #-}\n"
    (row,) = examine(agda_project(tmp_path, {"Main.agda": text}, library=False), "double")
    assert (row.verdict, "rewrite rules" in row.reason) == ("skipped", True)


def test_a_library_may_turn_warnings_into_errors(tmp_path):
    """Then Agda stops at the first function that it rejects. The last line makes the name `grow` ambiguous."""
    text = SMALL.replace("Main", "Deep.Main") + "grow : Nat\ngrow = grow\nopen Inner\n"
    files = {"own.agda-lib": "include: src\nflags: --safe -Werror", "src/Deep/Main.agda": text}
    report = examine(agda_project(tmp_path, files, library=False))
    assert {row.name: row.verdict for row in report} == {"Inner.grow": "unknown", "grow": "unknown"}


def test_a_project_that_binds_its_own_naturals_elsewhere_is_told_so(tmp_path):
    own = "data N : Set where\n  z : N\n  s : N → N\n{-# BUILTIN NATURAL N #-}\n"
    path = agda_project(tmp_path, {"Own.agda": own, "Main.agda": "open import Own\nf : N\nf = s f\n"}, library=False)
    (row,) = examine(path)
    assert (row.verdict, "binds a built-in type itself" in row.reason) == ("skipped", True)


def test_by_default_only_what_agda_rejects_is_examined(tmp_path):
    path = agda_project(tmp_path, {"Main.agda": SMALL.replace("(m - 0) ⊓ n", "(m - 0) ⊓ (n - 0)")}, library=False)
    done = run("terminate", path, "--json", "--agda", AGDA)
    assert [(row["name"], row["verdict"], row["line"], row["column"]) for row in rows(done)] == [
        ("Inner._⊓_", "proved", 9, 3),
        ("Inner.grow", "unknown", 13, 3),
    ]
    assert (done.returncode, rows(done)[1]["edits"], rows(done)[1]["agda_accepts"]) == (3, [], None)


def test_named_functions_are_examined_though_agda_accepts_them(tmp_path):
    path = agda_project(tmp_path, {"Main.agda": SMALL}, library=False)
    done = run("terminate", path, "_⊓_", "double", "--write", "--agda", AGDA)
    assert re.findall(r"^(\S+): (\w+)", done.out, re.M) == [("double", "proved"), ("Inner._⊓_", "proved")]
    assert (done.returncode, path.read_text("utf-8"), os.listdir(tmp_path)) == (0, SMALL, ["Main.agda"])


def test_a_name_that_is_not_defined_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"defines no function dubble: did you mean double\?"):
        examine(agda_project(tmp_path, {"Main.agda": SMALL}, library=False), "dubble")


def test_a_file_that_does_not_load_is_bad_input(tmp_path):
    path = agda_project(tmp_path, {"Main.agda": SMALL + "wrong : Nat\nwrong = Nat\n"}, library=False)
    done = run("terminate", path, "--json", "--agda", AGDA)
    assert (done.returncode, done.out) == (2, "")
    assert "Main.agda:17" in done.err
