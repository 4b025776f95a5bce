import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

from smbsmt import Certificate, CertificateError, check, prove
from smbsmt.checkers.kernel import RULES
from smbsmt.proofs.certificate import read_certificates
from tests.case_files import cases

STORED = Path(__file__).parent / "version-1.json"
STORED_2 = Path(__file__).parent / "version-2.json"
STORED_SUMS = Path(__file__).parent / "version-2-sums.json"
TEXT = "El c → (∀ k → f k < t) → Lim c f ∨ u ≤ Lim c (λ k → t ∨ u)"


def test_a_certificate_is_saved_loaded_and_checked(tmp_path):
    prove(TEXT, name="lemma").certificate.save(tmp_path / "proof.json")
    loaded = Certificate.load(tmp_path / "proof.json")
    loaded.check(TEXT)
    assert loaded.statement.name == "lemma"
    assert json.loads((tmp_path / "proof.json").read_text())["version"] == 1
    with pytest.raises(CertificateError, match="another statement"):
        loaded.check(TEXT.removeprefix("El c → "))


def test_postulates_are_part_of_what_is_certified():
    certificate = check("postulate\n  b : SMBTree\n  big : 3 ≤ b\ngoal : 1 ≤ b")["goal"].certificate
    loaded = Certificate.from_json(certificate.to_json())
    loaded.check(certificate.statement)
    with pytest.raises(CertificateError, match="another statement"):
        loaded.check("1 ≤ b")


def test_every_kind_of_proof_survives_json():
    for statement, _ in cases("logic"):
        Certificate.from_json(prove(statement).certificate.to_json()).check(statement)


def test_certificates_of_format_1_still_check():
    """The file is a record of that format, with every rule in it. Never write it again."""
    stored = list(read_certificates(STORED.read_text(encoding="ascii")))
    for certificate in stored:
        certificate.check()
    assert len({step[0] for certificate in stored for step in certificate.steps}) == 25 <= len(RULES)


def test_certificates_of_format_2_still_check():
    """The file is a record of that format, with every rule that it added. Never write it again."""
    stored = list(read_certificates(STORED_2.read_text(encoding="ascii")))
    for certificate in stored:
        certificate.check()
    assert {step[0] for certificate in stored for step in certificate.steps} >= {"induction", "accessible", "descent"}


def test_stored_sums_of_naturals_still_check_and_mean_the_same():
    """The file is a record of the terms that format 2 added. Never write it again."""
    claims = [
        "∀ (m n : ℕ) → f (m + n) ≤ ℕLim f",
        "∀ (m n : ℕ) → m + n ≤ n + m",
        "∀ (a : SMBTree) (m n : ℕ) → a + (m + n) ≈ (a + m) + n",
        "∀ (m n k : ℕ) → m < n → m + k < n + k",
        "∀ (m n : ℕ) → fromℕ (m + n + 2) < ω",
    ]
    for certificate, claim in zip(read_certificates(STORED_SUMS.read_text(encoding="ascii")), claims, strict=True):
        certificate.check(claim)


@pytest.mark.parametrize("claim", ["a ≤ a + n", "∀ (m n : ℕ) → f (m + n) ≤ ℕLim f"])
def test_an_induction_or_a_sum_of_naturals_needs_format_2(claim):
    text = prove(claim).certificate.to_json()
    Certificate.from_json(text).check(claim)
    assert json.loads(text)["version"] == 2
    with pytest.raises(CertificateError, match="format 1 lacks"):
        Certificate.from_json(text.replace('"version":2', '"version":1'))


def test_checking_needs_no_search():
    program = f"""
import sys
from smbsmt.proofs.certificate import read_certificates
for certificate in read_certificates(open({str(STORED)!r}).read()):
    certificate.check()
print("z3" in sys.modules or "smbsmt.search.saturation" in sys.modules)"""
    assert (
        subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout == "False\n"
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "found 0"),
        ("{", "not JSON"),
        ("[" * 100_000, "nested too deeply|not JSON"),
        ("[]", "not a certificate"),
        ('{"format": "smbsmt-certificate", "version": 3}', "later"),
        ('{"format": "smbsmt-certificate", "version": 1}', "no field 'terms'"),
    ],
    ids=range(6),
)
def test_a_bad_file_is_named(text, words):
    with pytest.raises(CertificateError, match=words):
        Certificate.from_json(text)


JUNK = [
    None,
    True,
    -1,
    0,
    1,
    2,
    7,
    10**30,
    1.5,
    "",
    "suc",
    "max",
    "var",
    "lub",
    "__init__",
    [],
    [[]],
    [0],
    {},
    {"term": 0},
]


def damage(value, rng):
    keys = list(value) if isinstance(value, dict) else range(len(value))
    key = rng.choice(keys[2:] if isinstance(value, dict) and "format" in value else keys)
    if isinstance(value[key], list | dict) and value[key] and rng.random() < 0.93:
        damage(value[key], rng)
    elif rng.random() < 0.15:
        del value[key]
    else:
        nearby = [value[key] - 1, value[key] + 1] * 10 if type(value[key]) is int else []
        value[key] = json.loads(json.dumps(rng.choice(JUNK + nearby)))


@pytest.mark.parametrize(("seed", "stored"), [(0, STORED), (1, STORED), (2, STORED), (3, STORED_2)])
def test_a_damaged_certificate_is_rejected_or_proves_something_true(seed, stored):
    rng, lines, rejected = random.Random(seed), stored.read_text(encoding="ascii").splitlines(), 0
    for _ in range(1000):
        fields = json.loads(rng.choice(lines))
        damage(fields, rng)
        try:
            certificate = Certificate.from_json(json.dumps(fields))
            certificate.check()
        except CertificateError:
            rejected += 1
        else:
            assert prove(certificate.statement, timeout=0.2).verdict != "refuted"
    assert rejected > 800
