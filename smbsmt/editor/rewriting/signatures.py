"""A written type as a telescope, so that a worker's type can name its arguments and keep the rest of the text."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from smbsmt.editor.reflection.listing import Written
from smbsmt.editor.rewriting.parsing import PhraseParser, split
from smbsmt.editor.rewriting.phrases import Phrase, loose, word


class Slot(NamedTuple):
    """An argument: the word that names it, or else its type. `arrow` counts the arrows before it."""

    phrase: Phrase
    is_named: bool
    is_hidden: bool
    arrow: int


class Telescope:
    """`domains` and `arrows` alternate, and the `result` follows."""

    def __init__(self, parser: PhraseParser, function: Written) -> None:
        tokens = function.signature.tokens
        parser.margin = tokens[0].column
        self.result = parser.parse(tokens[len(split(tokens, ":")[0]) + 1 :])
        self.domains: list[Phrase] = []
        self.arrows: list[str] = []
        while (arrow := self.result.bare).kind == "Π":
            domain, self.result = arrow.parts
            self.domains.append(domain)
            self.arrows.append("".join([piece for piece in arrow.pieces if isinstance(piece, str)]))
        self.slots = [slot for arrow, domain in enumerate(self.domains) for slot in _slots(domain, arrow)]
        self.visible = [slot for slot in self.slots if not slot.is_hidden]

    def divided(self, arity: int, names: Mapping[Phrase, str]) -> tuple[str, Phrase]:
        """The text of the first `arity` arguments, with `names` for some that have none, and the type that is left."""
        later = self.visible[arity:]
        cut = later[0].arrow if later else len(self.domains)

        def named(phrase: Phrase) -> Phrase:
            return word(names[phrase]) if phrase in names else phrase.mapped(named)

        domains = [
            f"({names[one]} : {one.bare})"
            if Slot(one, False, False, arrow) in self.slots and one in names
            else named(one)
            for arrow, one in enumerate(self.domains)
        ]
        pieces = [f"{domain}{arrow}" for domain, arrow in zip(domains, self.arrows, strict=True)]
        return "".join(pieces[:cut]), loose(*pieces[cut:], self.result) if later else self.result


def _slots(domain: Phrase, arrow: int) -> list[Slot]:
    is_quantified = str(domain.pieces[0]) in ("∀", "forall")
    groups = domain.parts if is_quantified or domain.kind == "call" else [domain]
    found = []
    for group in groups:
        inside = group
        while inside.kind in ("brackets", "hidden") or str(inside.pieces[0]) in (".", ".."):
            inside = inside.parts[-1]
        is_hidden = str(group).lstrip(".")[0] in "{⦃"
        is_typed = inside.kind == "other" and ":" in inside.pieces
        if not is_typed and not is_quantified:
            return [Slot(domain, False, domain.kind == "hidden", arrow)]
        names = (inside.parts[0] if is_typed else inside).walk()
        found += [Slot(name, True, is_hidden, arrow) for name in names if name.token and name.token.text[0] != "@"]
    return found
