"""Terms and formulas as LaTeX, which MathJax, KaTeX and amssymb all know."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from smbsmt.base.capacity import deep
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node
from smbsmt.terms.printer import APPLICATION, ATOM, OFFSET, Printed, Printer

_LARGEST = 2_000  # nodes; a browser takes seconds to typeset more
_SIGNS = {
    "≤": r"\le",
    "≈": r"\approx",
    "≡": r"\equiv",
    "→": r"\to",
    "×": r"\times",
    "⊎": r"\uplus",
    "¬": r"\neg",
    "∀": r"\forall",
    "Σ": r"\Sigma",
    "∈": r"\in",
    "⊥": r"\bot",
    "ω": r"\omega",
    "∞": r"\infty",
    "ℕ": r"\mathbb{N}",
    "ℂ": r"\mathbb{C}",
}
# The braces also keep `<b>` and `&lt;` from being markup where a page embeds the LaTeX as it is.
_ESCAPES = {
    **{character: f"{{\\{character}}}" for character in "_%$&#{}"},
    **{character: f"{{{command}}}" for character, command in _SIGNS.items()},
    "\\": r"{\backslash}",
    "^": r"{\wedge}",
    "~": r"{\sim}",
    "<": "{<}",
    ">": "{>}",
    " ": r"\,",
    "'": r"{\prime}",
}
_DECORATED = re.compile(r"(.*?[^0-9₀-₉'])([0-9₀-₉]*)('*)", re.DOTALL)


def _escaped(text: str) -> str:
    def one(character: str) -> str:
        if character.isascii() and character.isalnum():
            return character
        return _ESCAPES.get(character) or rf"\text{{{character if character.isprintable() else '?'}}}"

    return "".join(map(one, text))


class LatexPrinter(Printer):
    """No sign of the notation is left in a spelt name, so `latex` can translate them all at the end."""

    def spell(self, name: str) -> str:
        parts = _DECORATED.fullmatch(name)
        stem, digits, primes = parts.groups() if parts else (name, "", "")
        text = _escaped(stem) if len(stem) == 1 else rf"\mathit{{{_escaped(stem)}}}"
        return text + (f"_{{{unicodedata.normalize('NFKC', digits)}}}" if digits else "") + primes

    def call(self, head: str, arguments: Sequence[Node]) -> Printed:
        return self._applied(rf"\mathsf{{{_escaped(head)}}}", arguments)

    def _applied(self, head: str, arguments: Sequence[Node]) -> Printed:
        return f"{head}({', '.join([self.at(argument) for argument in arguments])})", ATOM

    def constant(self, node: Node) -> Printed:
        text, level = super().constant(node)
        return (text if text in _SIGNS or text.isdecimal() else rf"\mathsf{{{_escaped(text)}}}"), level

    def apply(self, node: s.Apply) -> Printed:
        return self._applied(self.at(node.function), node.arguments)

    def successor(self, node: s.Term) -> Printed:
        base, offset = s.split(node)
        if base.sort is not s.SIZE or base is s.ZERO:
            return super().successor(node)
        if offset <= self.longest_arrow_chain:
            return r"{\uparrow}" * offset + self.at(base, ATOM), APPLICATION
        return f"{self.at(base, APPLICATION)} + {offset}", OFFSET  # a limit needs its brackets here

    def plus(self, node: s.Plus) -> Printed:
        base, count = node.children
        if base is s.ZERO:
            return super().plus(node)
        return f"{self.at(base, APPLICATION)} + {self.at(count, APPLICATION)}", OFFSET

    def maximum(self, node: s.Max) -> Printed:
        return self._applied(r"\max", node.children)

    def limit(self, node: s.Limit) -> Printed:
        if node == s.OMEGA:
            return "ω", ATOM
        code = "ℕ" if node.code is s.NAT_CODE else self.at(node.code)
        binding = self.bind(node.variable)
        body = self.at(node.body, OFFSET if type(node.body) is s.Limit else APPLICATION)
        text = rf"\operatorname*{{Lim}}_{{{self.at(node.variable)} ∈ {code}}} {body}"
        self.unbind(binding)
        return text, OFFSET

    def binder(self, names: str, sort: str, implicit: bool) -> str:
        inside = ", ".join(names.split(" ")) + f" : {sort}"
        return rf"\,\{{{inside}\}}" if implicit else rf"\,({inside})"


@deep
def latex(node: Node) -> str:
    """With no delimiters around it."""
    return LatexPrinter(node).at(node).translate({ord(sign): f"{command} " for sign, command in _SIGNS.items()})


def displayed(node: Node) -> str | None:
    """What a notebook typesets, or None if plain text serves better."""
    return rf"$\displaystyle {latex(node).strip()}$" if node.size <= _LARGEST else None
