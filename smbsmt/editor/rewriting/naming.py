"""What things are called at one place in the file, and new names that clash with nothing there."""

from __future__ import annotations

import re
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from itertools import count

from smbsmt.editor.driver import Session, info_of, quoted
from smbsmt.editor.reflection.core import Reflected
from smbsmt.editor.reflection.listing import Passage, Written
from smbsmt.editor.reflection.reading import Reflection
from smbsmt.editor.rewriting.parsing import grouped, split
from smbsmt.editor.rewriting.phrases import Phrase, Unsupported, word

LAWS = tuple(
    """≤-refl _≤⨟_ ≤-Z ≤↑ ≤-sucMono invertSuc max-≤L max-≤R max-LUB max-mono max-strictMono max-strictLUB
    ≤-limUpperBound ≤-limLeast ≤-extLim ↑dist absorption ¬<Z ¬Z<↑""".split()
)
FOR_HOLES = (*"SMBTree Z ↑ max Lim _≤_ _<_ fst snd".split(), *LAWS)
SIZES, RECURSION = "SMB", "Recursion"
_SOURCES = {
    "Agda.Builtin.Equality": ("_≡_", "refl"),
    "Agda.Primitive": ("lzero",),
    "Agda.Builtin.Sigma": ("Σ", "_,_", "fst", "snd"),
    SIZES: (*"SMBTree Z ↑ max Lim _≤_ _<_ Acc acc fuel unfold cong FunExt".split(), *LAWS),
    RECURSION: tuple("ε _▹_ falls stays Accₗ accₗ fuelₗ unfoldₗ Extensionality _⊛_ trans".split()),
}
BUILT_IN = [source for source in _SOURCES if source not in (SIZES, RECURSION)]
_SOURCE_OF = {name: source for source, names in _SOURCES.items() for name in names}
_RESERVED = frozenset("in do let where with open import data record field Set Prop forall using to λ ∀ _".split())
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MEANING = re.compile(r"\* an?\s+([\w\s]+?)\s+(?:(\S+)\s+brought\s+into|bound\s+at)(.*?)(?=\n\s*\* |\Z)", re.S)


def words_of(text: str) -> set[str]:
    return set(re.findall(r"[^\s(){};.@\ufdd0-\ufdef]+", text))


def numbered(base: str, first: int = 1) -> Iterator[str]:
    return (base + str(number).translate(_SUBSCRIPTS) for number in count(first))


def stem(name: str) -> str:
    """The name of an operator, fit to start a longer name."""
    return re.sub("^-+", "minus", "-".join(filter(None, name.split("_")))) or "x"


class FileNames:
    """The names that are added to one file. `session` has it loaded, with a hole at each of the `places`."""

    def __init__(self, found: Reflection, session: Session, places: Sequence[int]) -> None:
        self.found = found
        self._session = session
        self._places = places
        self._meanings: dict[tuple[str, int], list[tuple[str, ...]]] = {}
        tokens = found.listing.tokens
        self._written = {part for token in tokens for one in token.text.split(".") for part in (one, *one.split("_"))}
        self._bound = {token.text for token in tokens if "bound" in token.aspects}
        self.made: dict[Hashable, str] = {}
        self._borrowed: set[str] = set()  # those of the library that are in scope already

    def meanings(self, name: str, place: int) -> list[tuple[str, ...]]:
        """For each: its kind, its full name, and how it came into scope."""
        if (name, place) not in self._meanings:
            (responses,) = self._session.ask(f"Cmd_why_in_scope {place} noRange {quoted(name)}")
            self._meanings[name, place] = [
                one for one in _MEANING.findall(info_of(responses).get("message", "")) if "module" not in one[0]
            ]
        return self._meanings[name, place]

    def _is_free(self, name: str) -> bool:
        if name in self.made.values() or not self._written.isdisjoint(filter(None, name.split("_"))):
            return False
        return not any(self.meanings(name, place) for place in self._places)

    def fresh(self, key: Hashable, *wishes: str) -> str:
        """The same each time that it is asked for by this key."""
        if key not in self.made:
            wished = [*filter(self._is_free, wishes), None][0]
            self.made[key] = wished or next(filter(self._is_free, numbered(wishes[-1], 2)))
        return self.made[key]

    def library(self, name: str) -> Phrase:
        if name not in self.made:
            if name not in self._bound and all(self._has(name, place) for place in self._places):
                self.made[name] = name
                self._borrowed.add(name)
            else:
                marked = (re.sub("(_?)$", "ˢ" * marks + r"\1", name, count=1) for marks in count())
                self.made[name] = next(filter(self._is_free, marked))
        return word(self.made[name])

    def _has(self, name: str, place: int) -> bool:
        meanings = self.meanings(name, place)
        file = "SMB" if _SOURCE_OF[name] in (SIZES, RECURSION) else _SOURCE_OF[name].replace(".", r"[/\\]")
        ours = [one for one in meanings if re.search(rf"[/\\]{file}\.agda:", one[2]) and one[1].endswith(f".{name}")]
        return bool(ours) and (len(meanings) == 1 or all("constructor" in one[0] for one in meanings))

    def own_size(self, data: Reflected, place: int) -> str | None:
        """A function in scope from this type to sizes."""
        (responses,) = self._session.ask(f"Cmd_search_about_toplevel AsIs {quoted('SMBTree')}")
        takes = rf"(\{{[^{{}}]*\}}\s*→?\s*)*(\S+\.)?{re.escape(data.short)}(\s[^→]*)?\s*→\s*\S*SMBTree"
        fitting = [one["name"] for one in info_of(responses).get("results", []) if re.fullmatch(takes, one["term"])]
        return next((name for name in fitting if len(self.meanings(name, place)) == 1), None)

    def imported(self, source: str, used: Container[str]) -> str:
        """What follows the module in an `open` that brings the names which occur, or nothing if none does."""
        names = [name for name in _SOURCES[source] if name in self.made and name not in self._borrowed]
        names = [name for name in names if self.made[name] in used or self.made[name].strip("_") in used]
        same = "; ".join([name for name in names if self.made[name] == name])
        renamed = "; ".join([f"{name} to {self.made[name]}" for name in names if self.made[name] != name])
        return f"using ({same})" + f" renaming ({renamed})" * bool(renamed) if names else ""


class PlaceNames:
    """The names at one declaration. `modules` are those that must be imported for the qualified ones."""

    def __init__(self, file: FileNames, place: int, scope: Passage) -> None:
        self.file = file
        self.library = file.library
        self.modules: set[str] = set()
        self.made: dict[Hashable, str] = {}
        self.locals: dict[Reflected, int] = {}  # the `where` functions here, each with what it is `given`
        self._place = place
        self._scopes = [scope, *scope.ancestors]

    def fresh(self, key: Hashable, *wishes: str) -> str:
        self.made[key] = self.file.fresh((self._place, key), *wishes)
        return self.made[key]

    def full_names(self, name: str) -> list[str]:
        return [full for _, full, _ in self.file.meanings(name, self._place)]

    def own_size(self, data: Reflected) -> str | None:
        return self.file.own_size(data, self._place)

    def variable(self, wishes: Iterable[str], taken: set[str]) -> str:
        """The first that is not taken, which it then is. In a pattern, that of a constructor would be one."""
        name = next(name for name in wishes if name not in taken and self._may_bind(name))
        taken.add(name)
        return name

    def _may_bind(self, name: str) -> bool:
        if name in _RESERVED or name in _SOURCE_OF or name in self.file.made.values():
            return False
        return not any("constructor" in kind or "pattern" in kind for kind, *_ in self.file.meanings(name, self._place))

    def spelling(self, one: Reflected) -> str:
        if one in self.locals:
            return one.short
        meanings = self.file.meanings(one.short, self._place)
        if any(name == one.name for _, name, _ in meanings) and (len(meanings) == 1 or one.kind == "constructor"):
            return one.short
        if written := self._written(one):
            shared = [
                scope for scope in written.signature.ancestors if scope in self._scopes and scope.kind == "module"
            ]
            depth = len([scope for scope in shared if scope is not self.file.found.listing.top])
            path = [*written.path[depth:], *[written.token.text] * (written.kind == "data" and one.kind != "data")]
            return ".".join([name for name in (*path, one.short) if name != "_"])
        origin = self.file.found.origins.get(one)
        if origin is None or origin.module is None:
            raise Unsupported(f"{one.short} has no name here")
        self.modules.add(origin.module)
        parts = [part for part in one.name.split(".") if part != "_"]
        is_record = one.owner is not None and one.owner.kind == "record" and parts[-2] == one.owner.short
        return ".".join([*parts[:-2], one.short] if is_record else parts)

    def _written(self, one: Reflected) -> Written | None:
        """Its declaration in this file, or that of its type."""
        found = self.file.found
        origin = found.origins.get(one.owner or next((x for x in found.definitions if one in x.fields), one))
        return origin.written[0] if origin and origin.listing is found.listing and origin.written else None

    def given(self, one: Reflected) -> int:
        """How many of its first arguments are parameters of the modules around this place, and so are not written."""
        if one in self.locals:
            return self.locals[one]
        written, top = self._written(one), self.file.found.listing.top
        own = self.file.found.own_parameters.get(one, 0)
        if written is None:
            return own
        shared = [scope for scope in written.signature.ancestors if scope in self._scopes and scope is not top]
        for other, parameters in self.file.found.module_parameters.items():
            if other.signature.scope is next((scope for scope in shared if scope.kind == "module"), None):
                return parameters
        groups = [group for scope in shared if scope.kind == "module" for group in grouped(scope.tokens[2:-1])]
        return own + len([one for group in groups for one in split(group[1:-1], ":")[0] if one.text not in "{}"])
