"""What the names of one file mean."""

from __future__ import annotations

from collections.abc import Container
from typing import NamedTuple

from smbsmt.language.drafts import Draft, Symbol
from smbsmt.language.parser import Syntax
from smbsmt.language.source import Source
from smbsmt.terms.statement import Theory


class Definition(NamedTuple):
    type: Draft
    parameters: tuple[str, ...]
    body: Syntax


class Environment:
    def __init__(self, source: Source, theory: Theory = "smb", *, is_agda: bool = False) -> None:
        self.is_agda = is_agda  # then no type has a default, and max takes just two sizes
        self.source = source
        self.theory = theory
        self.symbols: dict[str, Symbol] = {}
        self.definitions: dict[str, Definition] = {}
        self.variables: dict[str, Syntax] = {}  # the types that a `variable` block gives to free variables
        self.unusable: dict[str, str] = {}  # names that must not pass for free variables, each with the reason
        self.reserved: Container[str] = ()  # names in use around the text, which an inferred code must not take
        self.remarks: list[str] = []  # on how the names were read in what was elaborated last

    def declares(self, name: str) -> bool:
        return name in self.symbols or name in self.definitions or name in self.variables or name in self.unusable

    def refuse_unusable(self, name: Syntax) -> None:
        if name.text in self.unusable:
            raise self.source.error(f"{name.text} {self.unusable[name.text]}", name.at)
