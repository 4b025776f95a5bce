"""Decides which declaration each name of a vocabulary stands for, in a file and all that it imports."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from smbsmt.language.agda.meanings import UNIVERSE, Meaning, Use, foreign
from smbsmt.language.agda.recognition import codes_in, fits
from smbsmt.language.agda.scopes import NameTable
from smbsmt.language.agda.words import Word


class OwnNames:
    """The block that declares the type of sizes is the library, and its names count before any others.

    A name that two other modules declare is in `rivals`, with the reason. Those that are `refused` are nobody's.
    """

    def __init__(self, refused: Mapping[str, str]) -> None:
        self.refused = refused
        self.rivals: dict[str, str] = {}
        self.library: str | None = None
        self._home: NameTable | None = None
        self._places: dict[str, tuple[str, NameTable]] = {}

    def declared(
        self, name: str, of_type: Sequence[Word], names: NameTable, module: Sequence[str], *, is_assumed: bool
    ) -> Meaning | None:
        """The user's operation, if this declares it and not something else of its name. `module` is the way in."""
        here = ".".join(module)
        meaning = _listed(name, here, names)
        if meaning is None or not fits(meaning.text, of_type, names):
            return None
        if meaning.text in UNIVERSE:
            return None if names.builtin(meaning.text) else meaning
        if name in self.refused:
            return foreign(self.refused[name])
        if meaning.text != "SMBTree" and names is not self._home:
            # A parameter is any value. A name that is kept out of an import, or may be in one, is another thing.
            old = names.visible.get(name)
            is_kept_out = old and old.origin == "hidden" and (old.guessed or not old.maybe)
            if is_assumed or is_kept_out or (self.library is None and len(module) > 1):
                return None
        first, block = self._places.setdefault(name, (here, names))
        if block is not names:
            if not is_assumed and (block is not self._home or meaning.text == "SMBTree"):
                self.rivals[name] = f"is declared in both {first} and {here}: give its module in the vocabulary"
            return None
        if meaning.text == "SMBTree":
            self.library, self._home = here, names
        found = [Use(word.text, one) for word in of_type if (one := names.lookup(word.text))]
        guessed = [use for use in found if use.meaning.is_about_sizes and use.meaning.guessed]
        return meaning._replace(codes=codes_in(meaning.text, of_type, names), behind=tuple(guessed[:1]))


def _listed(name: str, module: str, names: NameTable) -> Meaning | None:
    for qualified, meaning in names.vocabulary.items():
        qualifier, _, last = qualified.rpartition(".")
        if last == name and (not qualifier or f".{module}".endswith(f".{qualifier}")):
            return meaning
    return None
