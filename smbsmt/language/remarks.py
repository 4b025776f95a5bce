"""Remarks on how names were read, where a writer may have meant something else."""

from __future__ import annotations

import re

from smbsmt.language import drafts as d
from smbsmt.language.inference import Inference
from smbsmt.terms.names import spell

# Names that people take for words of the language.
FALSE_FRIENDS = {
    name: advice
    for names, advice in {
        "zero lzero bot": "the size zero is Z",
        "succ lsuc Suc": "the successor is ↑ or suc",
        "min meet": "sizes have no minimum",
        "pred": "sizes have no predecessor",
        "imax lmax Max join lub": "the only maximum is max",
        "sup lim limit": "a limit is Lim c f",
        "inf infinity top": "there is no greatest size",
        "plus add sum": "sizes have no sum",
    }.items()
    for name in names.split()
}
_ONE_LETTER = re.compile(r"\w[\d₀-₉']*")


def remarks_on(inference: Inference) -> list[str]:
    """Call this before building, which gives a type to whatever has none yet."""
    remarks = []
    # A name that is added makes naturals of all that it is compared with, which may have been meant as sizes.
    spreads = inference.overloaded and any(symbol.name in inference.summands for symbol in inference.untyped)
    for symbol in inference.untyped:
        name, (parameters, result) = spell(symbol.name), d.signature(symbol.type)
        result = d.resolve(result)
        by_default = type(result) is d.Hole and result.default == d.A_NATURAL
        if by_default or (symbol.name in inference.summands and d.is_natural(result)):
            why = "nothing shows that it is a size" if by_default else "it is added, and sizes have no sum"
            remarks.append(f"{name} is taken to {'give' if parameters else 'be'} a natural, since {why}")
        elif spreads and d.is_natural(result):
            remarks.append(f"{name} is taken to {'give' if parameters else 'be'} a natural")
        if inference.free.get(symbol.name) is not symbol or symbol.name.startswith("?"):
            continue
        # The `f` of `Lim c f` misleads nobody.
        is_family = symbol in inference.families and _ONE_LETTER.fullmatch(symbol.name)
        if symbol.name in FALSE_FRIENDS:
            remarks.append(f"{name} is a variable here; {FALSE_FRIENDS[symbol.name]}")
        elif parameters and not is_family:
            remarks.append(f"{name} is a variable here; it stands for any function, since nothing defines it")
    return list(dict.fromkeys(remarks))
