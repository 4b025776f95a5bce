import pytest

from smbsmt.errors import InputError
from smbsmt.language.source import Source
from smbsmt.language.vocabulary import find_vocabulary, read_vocabulary

TABLE = '[vocabulary]\nSMBTree = "Sz"\n"↑" = "next′"\n"_≤⨟_" = "Own.through"\n'


def test_the_nearest_file_counts_unless_one_is_given(tmp_path):
    inner = tmp_path / "src" / "Deep"
    inner.mkdir(parents=True)
    assert find_vocabulary(inner / "A.agda") is None
    (tmp_path / "smbsmt.toml").write_text(TABLE, encoding="utf-8")
    assert find_vocabulary(inner / "A.agda").theirs("SMBTree") == "Sz"
    (inner / "smbsmt.toml").write_text('[vocabulary]\nSMBTree = "Near"\n', encoding="utf-8")
    assert find_vocabulary(inner / "A.agda").theirs("SMBTree") == "Near"
    assert find_vocabulary(inner / "A.agda", tmp_path / "smbsmt.toml").theirs("SMBTree") == "Sz"
    with pytest.raises(InputError, match=r"cannot read .*none\.toml"):
        find_vocabulary(inner / "A.agda", tmp_path / "none.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_names_are_kept_as_they_are_written(encoding, newline):
    vocabulary = read_vocabulary(Source.decode(TABLE.replace("\n", newline).encode(encoding), "v.toml"))
    assert vocabulary.names == {"SMBTree": "Sz", "↑": "next′", "≤-trans": "Own.through"}
    assert vocabulary.operations == {"Sz": "SMBTree", "next′": "↑"}
    assert vocabulary.theirs("max") == "max"


@pytest.mark.parametrize(
    ("entries", "message", "line"),
    [
        ('↑ = "next"', "this is not TOML.*plain quotes", 2),
        ('Z = "a"\nZ = "b"', "this is not TOML", 3),
        ('Z = "a"\nmax-lub = "b"', "did you mean max-LUB", 3),
        ('nought = "Z"', "Our names go on the left", 2),
        ("Z = 0", "expected one Agda name", 2),
        ('Z = "a b"', "expected one Agda name", 2),
        ('Z = "(a)"', "expected one Agda name", 2),
        ('Z = "_"', "expected one Agda name", 2),
        ('Z = ""', "expected one Agda name", 2),
        ('"_≤_" = "R"\n"_<_" = "R"', "R cannot stand for both _≤_ and _<_", 3),
        ('"≤-trans" = "p"\n"_≤⨟_" = "q"', "≤-trans is named twice", 3),
        ('[vocabluary]\nZ = "a"', "found 'vocabluary' outside it", 2),
    ],
)
def test_a_fault_is_shown_on_its_line(entries, message, line):
    with pytest.raises(InputError, match=message) as caught:
        read_vocabulary(Source(f"[vocabulary]\n{entries}\n", "v.toml"))
    assert caught.value.location[:2] == ("v.toml", line)


def test_the_table_must_be_there():
    with pytest.raises(InputError, match=r"no table \[vocabulary\]"):
        read_vocabulary(Source("# nothing\n", "v.toml"))
