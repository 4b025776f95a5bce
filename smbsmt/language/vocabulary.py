"""A user's own names for the operations and lemmas of sizes, from the `[vocabulary]` of a `smbsmt.toml`."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from smbsmt.errors import InputError
from smbsmt.language.source import Source

FILE_NAME = "smbsmt.toml"

OPERATIONS = tuple("SMBTree Z ↑ max Lim _≤_ _<_ _≈_ ℂ El Cℕ ℕLim ω fromℕ if0 _+_ Acc".split())
OPERATIONS += ("limMax", "indMax", "nindMax", "indMax∞")
LEMMAS = tuple(
    """
    ≤-refl ≤-trans ≤-Z ≤↑ ≤-sucMono invertSuc ¬<Z ¬Z<↑ ↑dist absorption
    max-≤L max-≤R max-LUB max-mono max-strictMono max-strictLUB
    ≤-limUpperBound ≤-limLeast ≤-extLim ℕ≤-limUpperBound ℕ≤-limLeast acc sizeWF fuel
    """.split()
)
_OTHER_SPELLINGS = {"_≤⨟_": "≤-trans", "suc": "↑", "_<=_": "_≤_", "≤": "_≤_", "<": "_<_", "≈": "_≈_", "+": "_+_"}
_OTHER_SPELLINGS |= {"Code": "ℂ", "NLim": "ℕLim", "omega": "ω", "fromN": "fromℕ"}
_AGDA_NAME = re.compile(r'(?:[^\s.;{}()@"]+\.)*(?!--|_+$|-?[0-9]+$)[^\s.;{}()@"]+')
_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)$")

FilePath = str | os.PathLike[str]


class Vocabulary(NamedTuple):
    """`names` gives the user's name for each of ours that has one. Theirs may be qualified by a module."""

    names: Mapping[str, str]
    file: str = ""

    def theirs(self, ours: str) -> str:
        return self.names.get(ours, ours)

    @property
    def operations(self) -> dict[str, str]:
        """Our name for each of the user's operations."""
        return {theirs: ours for ours, theirs in self.names.items() if ours in OPERATIONS}

    def words_for(self, source: Source) -> dict[str, str]:
        """The user's operations as words of a `.smb` text, each with ours. Those that it declares are left out."""
        words = {}
        for theirs, ours in self.operations.items():
            name = Source(theirs).text.rpartition(".")[2]
            is_infix, word = name[0] == name[-1] == "_", name.strip("_")
            ours = "_∨_" if is_infix and ours == "max" else ours
            is_declared = re.search(rf"(?m)^[ \t]*(data |postulate )?{re.escape(word)}\s+:", source.text)
            if is_infix == (ours[0] == "_") and "_" not in word and (is_infix or name[0] != "_") and not is_declared:
                words[word] = ours.strip("_")
        return words


def find_vocabulary(file: FilePath, given: FilePath | None = None) -> Vocabulary | None:
    """The one `given`, or else that of the nearest `smbsmt.toml` in the file's folder or above it."""
    if given is not None:
        return read_vocabulary(Source.read(given))
    for folder in Path(os.path.abspath(file)).parents:
        if os.path.isfile(folder / FILE_NAME):
            return read_vocabulary(Source.read(folder / FILE_NAME))
    return None


def read_vocabulary(source: Source) -> Vocabulary:
    names: dict[str, str] = {}
    for key, theirs in _table(source).items():
        ours = _OTHER_SPELLINGS.get(key, key)
        if ours not in (*OPERATIONS, *LEMMAS):
            raise _error(source, key, _why_unknown(key))
        if not isinstance(theirs, str) or not _AGDA_NAME.fullmatch(theirs) or not theirs.isprintable():
            raise _error(source, key, f'expected one Agda name in quotes for {key}, such as "_⊔_", found {theirs!r}')
        if ours in names:
            raise _error(source, key, f"{ours} is named twice, as {names[ours]} and as {theirs}")
        # One lemma may well serve for two, but one name cannot be read as two things.
        for other in names:
            if names[other] == theirs and (ours in OPERATIONS or other in OPERATIONS):
                raise _error(source, key, f"{theirs} cannot stand for both {other} and {ours}")
        names[ours] = theirs
    return Vocabulary(names, source.name)


def _table(source: Source) -> dict[str, object]:
    import tomllib

    try:
        # Not `source.text`, in which all primes have one form: to Agda `a′` and `a'` are two names.
        text = source.written.lstrip("\ufeff").rstrip("\x1a").replace("\u00a0", " ")
        settings = tomllib.loads(re.sub("\r\n?", "\n", text))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        place = _PLACE.search(str(error))
        offset = len(source.text.rstrip())
        if place and place[1]:
            before = source.text.split("\n")[: int(place[1]) - 1]
            offset = min(offset, sum([len(line) + 1 for line in before]) + int(place[2]) - 1)
        advice = 'write each entry as "↑" = "next", with plain quotes on both sides'
        raise source.error(f"this is not TOML: {_PLACE.sub('', str(error))}; {advice}", offset) from None
    for key in sorted(settings.keys() - {"vocabulary"}):
        raise _error(source, key, f"expected only a table [vocabulary], found {key!r} outside it")
    table = settings.get("vocabulary")
    if not isinstance(table, dict):
        raise InputError(f"{source.name} has no table [vocabulary]")
    return table


def _why_unknown(key: str) -> str:
    from difflib import get_close_matches

    known = {name.lower(): name for name in (*OPERATIONS, *LEMMAS)}
    if close := get_close_matches(key.lower(), known, 1, cutoff=0.7):
        return f"{key!r} is no operation or lemma of sizes: did you mean {known[close[0]]}?"
    return f"{key!r} is no operation or lemma of sizes. Our names go on the left: {' '.join(known.values())}"


def _error(source: Source, key: str, message: str) -> InputError:
    entry = re.search(rf"""^[ \t\[]*["']?({re.escape(key)})["']?[ \t]*[=.\]]""", source.text, re.MULTILINE)
    return source.error(message, entry.start(1)) if entry else InputError(f"{source.name}: {message}")
