"""What a module needs before its lemmas: a header, and those helper definitions that the lemmas mention."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from pathlib import Path

from smbsmt.export.names import WORD, agda_name, words_of

# What statements and the shape of proofs are written with. A lemma of the user's cannot take these names.
_VOCABULARY = frozenset(
    """
    ℓ ℂ El Cℕ CℕIso Iso SMBTree Z ↑ max Lim ℕLim ℕ zero suc fromℕ if0 Acc ⊥ ⊥-elim Σ Σ-syntax Σ[ ∈ ] proj₁ proj₂
    inj₁ inj₂ ℓᶜ ℓᵉ refl subst ≤⟨ ⟩⨟ ¬_ _≤_ _<_ _≈_ _≡_ _×_ _⊎_ _,_ _+_ _≤⨟_ ¬ ≤ < ≈ ≡ × ⊎ , + ≤⨟
    _+ℕ_ +ℕ
    """.split()
)
_FROM_THE_LIBRARY = """
    SMBTree Z ↑ max Lim ℕLim _≤_ _<_ _≤⨟_ ≤-refl ≤-Z ≤↑ ≤-sucMono invertSuc ¬Z<↑ max-≤L max-≤R max-LUB
    max-mono max-strictMono ≤-limUpperBound ≤-limLeast ≤-extLim sizeWF
    """.split()
_PARAMETERS = ("≤-trans", "¬<Z", "↑dist", "absorption", "ℕ≤-limUpperBound", "ℕ≤-limLeast")
_NAMES_FOR = "NAMES-FOR-"
_PART = re.compile(r"\n\n-- ([^\n]+)\n")
_ASSUMED_FOR = "ASSUMED-FOR-"  # starts the name of a part that holds parameters, for the lemmas that mention a word


class Prelude:
    """The user's lemmas keep their names, and a law or helper of the same name gets a prime."""

    def __init__(self, target: str, wanted_names: Iterable[str], taken_already: Collection[str] = ()) -> None:
        self.parts: dict[str, str] = {}
        for file in (target, "common"):
            _, *pieces = _PART.split((Path(__file__).parent / f"{file}.agda.txt").read_text(encoding="utf-8"))
            for names, text in zip(pieces[::2], pieces[1::2], strict=True):
                for name in names.split():
                    self.parts[name] = self.parts.setdefault(name.strip("_"), text.rstrip())
        listed = [name for name in self.parts if name.startswith(_NAMES_FOR)]
        self._importable = {name.removeprefix(_NAMES_FOR): self.parts.pop(name).split() for name in listed}
        for names in self._importable.values():
            self.parts |= {key: "" for name in names for key in (name, name.strip("_"))}
        self.header = self.parts.pop("HEADER")
        assumed = [name for name in self.parts if name.startswith(_ASSUMED_FOR)]
        self._assumed = {name.removeprefix(_ASSUMED_FOR): self.parts.pop(name) for name in assumed}
        self.reserved = {*_VOCABULARY, *taken_already}
        lemmas = sorted({*self.parts, *_FROM_THE_LIBRARY, *_PARAMETERS} - _VOCABULARY)
        self.lemma_names: list[str] = []
        for wanted in wanted_names:
            taken = self.reserved | set(lemmas) if "_" in wanted else self.reserved
            self.lemma_names.append(agda_name(wanted, taken, mixfix=True))
            self.reserved |= {self.lemma_names[-1], *self.lemma_names[-1].split("_")}
        self.library: dict[str, str] = {}
        for name in lemmas:
            self.library[name] = agda_name(name, self.reserved)
            self.reserved.add(self.library[name])

    def _renamed(self, text: str) -> str:
        return WORD.sub(lambda word: self.library.get(word[0], word[0]), text)

    def parameters_for(self, lemma: str) -> list[str]:
        """The laws that the module around a lemma has to take, beyond those of the header."""
        words = words_of(lemma)
        needed = [text for word, text in self._assumed.items() if self._renamed(word) in words]
        return self._renamed("\n".join(needed)).splitlines()

    def write(self, module: str, lemmas: str) -> str:
        originals = {new: old for old, new in self.library.items()}
        mentioned = {originals.get(word, word) for word in words_of(lemmas) if word in originals or word in _VOCABULARY}
        chosen: dict[str, None] = {}
        self._include(mentioned, chosen, set())
        mentioned = mentioned.union(*map(words_of, chosen))
        header = self._renamed(self.header)
        for word, names in (self._importable or {"IMPORTS": _FROM_THE_LIBRARY}).items():
            header = header.replace(word, self._imports(names, mentioned))
        return "\n\n".join([header.replace("MODULE", module, 1), *map(self._renamed, filter(None, chosen))])

    def _imports(self, names: list[str], mentioned: Collection[str]) -> str:
        imported = [name for name in names if name.strip("_").replace("-syntax", "[") in mentioned]
        kept = [name for name in imported if self.library.get(name, name) == name]
        renamed = [f"{name} to {self.library[name]}" for name in imported if name not in kept]
        return listing_of("using", kept) + ("\n  " + listing_of("renaming", renamed) if renamed else "")

    def _include(self, words: Collection[str], chosen: dict[str, None], entered: set[str]) -> None:
        for name, text in self.parts.items():
            if name in words and text not in entered:
                entered.add(text)
                self._include(words_of(re.sub(r"-- .*", "", text)), chosen, entered)
                chosen[text] = None


def listing_of(keyword: str, names: list[str]) -> str:
    rows = ["; ".join(names[start : start + 6]) for start in range(0, len(names), 6)]
    return f"{keyword} (" + ";\n    ".join(rows) + ")"
