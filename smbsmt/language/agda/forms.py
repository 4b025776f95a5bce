"""How the statement language writes each builtin of an Agda file, given its arguments."""

from __future__ import annotations

from collections.abc import Iterable

from smbsmt.language.parser import Syntax, names_in
from smbsmt.terms.names import BUILTINS

_CONVERSES = {"≥": "≤", ">": "<"}


def named(text: str, at: int) -> Syntax:
    return Syntax("name", at, (), text)


def as_code(of_type: Syntax) -> Syntax | None:
    """`Set` as `ℂ`, and `A → Set` as `A → ℂ`: a type serves as the code of itself."""
    *domains, result = of_type.parts if of_type.kind == "→" else (of_type,)
    if result[::3] != ("name", "Set") or any("SMBTree" in names_in(domain) for domain in domains):
        return None
    return of_type._replace(parts=(*domains, named("ℂ", result.at))) if domains else named("ℂ", result.at)


def is_a_type(tree: Syntax) -> bool:
    head = tree.parts[0] if tree.kind == "apply" else tree
    return head.kind == "name" and head.text in ("El", "ℕ")


def _natural(tree: Syntax) -> Syntax:
    """The same tree, which must be a natural: in the statement language it could also be a size."""
    binder = Syntax("explicit", tree.at, (named("ℕ", tree.at),), " ")
    return Syntax("apply", tree.at, (Syntax("λ", tree.at, (binder, Syntax("quoted", tree.at, (), " "))), tree))


def _is_natural(tree: Syntax, naturals: Iterable[str]) -> bool:
    """Whether that is plain to see. If not, `a + b` may be some sum of two trees."""
    if tree.kind == "apply":
        return tree.parts[0].kind == "λ" and tree.parts[0].parts[0].text == " "
    return tree.kind == "number" or tree.text in naturals


def builtin_form(text: str, at: int, arguments: list[Syntax], naturals: Iterable[str], spare: str) -> Syntax | None:
    """None if it has none. `naturals` are the variables of type ℕ, and `spare` is a name that is free to bind."""
    match text, arguments:
        case "_" | "⊥", []:
            return Syntax(text, at)
        case _, [] if text == "zero" or text.isdecimal():
            return Syntax("number", at, (), text.replace("zero", "0"))
        case "↑", [size]:
            return Syntax("↑", at, (size,), "1")
        case "suc", [count]:
            return _natural(Syntax("+", at, (count, Syntax("number", at, (), "1"))))
        case "+ℕ", [_, _, *_]:
            return _natural(Syntax("+", at, tuple(arguments)))
        case "+", [_, count] if _is_natural(count, naturals):
            return Syntax("+", at, tuple(arguments))
        case "iso", [index]:  # El Cℕ and ℕ are one type here
            return _natural(index)
        case "Lim", [Syntax("apply", _, (Syntax("name", _, _, "El"), code)), family]:
            return Syntax("apply", at, (named("Lim", at), code, family))
        case "Lim", [Syntax("name", _, _, "ℕ"), family]:
            return Syntax("apply", at, (named("ℕLim", at), family))
        case "max", [_, _, _, *_]:  # a chain of an operator
            *others, joined = arguments
            for one in reversed(others):
                joined = Syntax("apply", at, (named("max", at), one, joined))
            return joined
        case "¬", [claim]:
            return Syntax("¬", at, (claim,))
        case "×" | "⊎", [_, _, *_]:
            return Syntax(text, at, tuple(arguments))
        case "≥" | ">", [left, right]:
            return Syntax(_CONVERSES[text], at, (right, left))
        case "≤" | "<" | "≈" | "≡" | "↔", [left, right]:
            return Syntax(text, at, (left, right))
        case "∃", [Syntax("λ", _, parts)]:
            return Syntax("Σ", at, parts)
        case "Σ", [domain, Syntax("λ", _, (binder, body))]:
            return Syntax("Σ", at, (binder._replace(parts=(domain,)), body))
        case "WellFounded", []:
            claim = Syntax("apply", at, (named("Acc", at), Syntax("quoted", at, (), spare)))
            return Syntax("→", at, (Syntax("explicit", at, (), spare), claim))
        case "↑", []:
            variable = Syntax("quoted", at, (), " ")
            return Syntax("λ", at, (Syntax("explicit", at, (), " "), Syntax("↑", at, (variable,), "1")))
        case _ if (text in BUILTINS and text != "+") or text in ("⋁", "Level"):
            return Syntax("apply", at, (named(text, at), *arguments)) if arguments else named(text, at)
    return None
