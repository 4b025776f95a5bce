"""Terms as text that parses back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from smbsmt.base.capacity import deep
from smbsmt.terms import syntax as s
from smbsmt.terms.names import spell
from smbsmt.terms.node import Node, fresh_name, subterms

# How tightly each form binds, as in Agda's standard library.
ARROW, SUM, PRODUCT, NEGATION, COMPARISON, OFFSET, APPLICATION, ATOM = range(8)
_LONGEST_IN_FULL = 400  # nodes
Printed = tuple[str, int]
_CHAIN_LEVELS = {s.Implies: ARROW, s.Or: SUM, s.And: PRODUCT}


class Printer:
    """Prints one node. Other notations override the spelling of names and of single forms."""

    longest_arrow_chain = 2  # beyond this, `↑ (↑ (↑ t))` is `t + 3`

    def __init__(self, root: Node) -> None:
        self.names: dict[s.Var, str] = {}
        self.taken = {variable.name for variable in root.free}

    def at(self, node: Node, level: int = ARROW) -> str:
        """`node`, in brackets unless it binds at least as tightly as `level`."""
        text, own = _FORMS[type(node)](self)(node)
        return text if own >= level else self.bracket(text)

    def bracket(self, text: str) -> str:
        return f"({text})"

    def spell(self, name: str) -> str:
        return spell(name)

    def call(self, head: str, arguments: Sequence[Node]) -> Printed:
        return " ".join([head, *[self.at(argument, ATOM) for argument in arguments]]), APPLICATION

    def bind(self, variable: s.Var) -> tuple[s.Var, str | None]:
        """Brings a variable into scope under a name that hides no other. `unbind` takes what this returns."""
        hidden = self.names.get(variable)
        self.names[variable] = fresh_name(variable.name, self.taken)
        self.taken.add(self.names[variable])
        return variable, hidden

    def unbind(self, *bindings: tuple[s.Var, str | None]) -> None:
        for variable, hidden in reversed(bindings):
            self.taken.discard(self.names.pop(variable))
            if hidden is not None:
                self.names[variable] = hidden

    def variable(self, node: s.Var) -> Printed:
        return self.spell(self.names.get(node, node.name)), ATOM

    def constant(self, node: Node) -> Printed:
        return ("⊥" if node is s.FALSE else node.label), ATOM

    def element(self, node: Node) -> Printed:
        return ("ℕ", ATOM) if node.children[0] is s.NAT_CODE else self.call("El", node.children)

    def apply(self, node: s.Apply) -> Printed:
        return self.call(self.at(node.function), node.arguments)

    def successor(self, node: s.Term) -> Printed:
        base, offset = s.split(node)
        if base is s.ZERO or base is s.NAT_ZERO:
            return str(offset), ATOM
        if offset > self.longest_arrow_chain or base.sort is not s.SIZE:
            return f"{self.at(base, OFFSET)} + {offset}", OFFSET
        return "↑ (" * (offset - 1) + f"↑ {self.at(base, ATOM)}" + ")" * (offset - 1), APPLICATION

    def maximum(self, node: s.Max) -> Printed:
        parts = [self.at(part, ATOM) for part in node.children]
        nested = " (max ".join(parts[:-1])
        return f"max {nested} {parts[-1]}" + ")" * (len(parts) - 2), APPLICATION

    def family(self, node: s.Limit) -> str:
        """The function under a limit, as an argument."""
        variable, body = node.children
        if type(body) is s.Apply and body.arguments == (variable,) and variable not in body.function.free:
            return self.at(body.function)
        binding = self.bind(variable)
        text = f"(λ {self.at(variable)} → {self.at(body)})"
        self.unbind(binding)
        return text

    def limit(self, node: s.Limit) -> Printed:
        if node.code is not s.NAT_CODE:
            return f"Lim {self.at(node.code, ATOM)} {self.family(node)}", APPLICATION
        if node == s.OMEGA:
            return "ω", ATOM
        if type(node.body) is s.If0:
            test, first, second = node.body.children
            if test == node.variable and test not in first.free and test not in second.free:
                return self.call("max'", [first, second])
        return f"ℕLim {self.family(node)}", APPLICATION

    def plus(self, node: s.Plus) -> Printed:
        base, count = node.children
        if base is s.ZERO:
            return self.call("fromℕ", [count])
        return f"{self.at(base, OFFSET)} + {self.at(count, APPLICATION)}", OFFSET

    def named_form(self, node: Node) -> Printed:
        return self.call(node.operator.name if isinstance(node, s.Operation) else "Acc", node.children)

    def comparison(self, node: Node) -> Printed:
        sign = node.sign if isinstance(node, s.Comparison) else "≡"
        left, right = node.children
        return f"{self.at(left, OFFSET)} {sign} {self.at(right, OFFSET)}", COMPARISON

    def negation(self, node: s.Not) -> Printed:
        return f"¬ {self.at(node.children[0], ATOM)}", NEGATION

    def chain(self, node: s.Chain) -> Printed:
        level = _CHAIN_LEVELS[type(node)]
        parts = [self.at(part, level + 1) for part in node.children[:-1]]
        return f" {node.sign} ".join([*parts, self.at(node.children[-1], level)]), level

    def forall(self, node: s.Forall) -> Printed:
        groups: list[tuple[list[str], str, bool]] = []
        bindings = []
        for variable, implicit in zip(node.variables, node.label, strict=True):
            sort = self.at(variable.sort)
            bindings.append(self.bind(variable))
            if not groups or groups[-1][1:] != (sort, implicit):
                groups.append(([], sort, implicit))
            groups[-1][0].append(self.at(variable))
        binders = [self.binder(" ".join(names), sort, implicit) for names, sort, implicit in groups]
        text = f"∀ {' '.join(binders)} → {self.at(node.body)}"
        self.unbind(*bindings)
        return text, ARROW

    def binder(self, names: str, sort: str, implicit: bool) -> str:
        return f"{{{names} : {sort}}}" if implicit else f"({names} : {sort})"

    def exists(self, node: s.Exists) -> Printed:
        variable, body = node.children
        sort = self.at(variable.sort, SUM)
        binding = self.bind(variable)
        text = f"Σ[ {self.at(variable)} ∈ {sort} ] {self.at(body, PRODUCT)}"
        self.unbind(binding)
        return text, PRODUCT

    def function_type(self, node: s.Pi) -> Printed:
        needed = node.result.free.union(*[parameter.sort.free for parameter in node.parameters])
        parts, bindings = [], []
        for parameter in node.parameters:
            parts.append(self.at(parameter.sort))
            if parameter in needed:
                bindings.append(self.bind(parameter))
                parts[-1] = self.binder(self.at(parameter), parts[-1], False)
        text = " → ".join([*parts, self.at(node.result)])
        self.unbind(*bindings)
        return text, ARROW


_FORMS: dict[type[Node], Callable[[Printer], Callable[[Any], Printed]]] = {
    **dict.fromkeys([s.BaseSort, s.Constant, s.Falsum], lambda printer: printer.constant),
    **dict.fromkeys([s.El, s.Inhabited], lambda printer: printer.element),
    **dict.fromkeys([s.If0, s.BrouwerOp, s.Accessible], lambda printer: printer.named_form),
    **dict.fromkeys([s.Le, s.Lt, s.Equiv, s.Same], lambda printer: printer.comparison),
    **dict.fromkeys([s.Implies, s.And, s.Or], lambda printer: printer.chain),
    s.Var: lambda printer: printer.variable,
    s.Apply: lambda printer: printer.apply,
    s.Suc: lambda printer: printer.successor,
    s.Max: lambda printer: printer.maximum,
    s.Limit: lambda printer: printer.limit,
    s.Plus: lambda printer: printer.plus,
    s.Not: lambda printer: printer.negation,
    s.Forall: lambda printer: printer.forall,
    s.Exists: lambda printer: printer.exists,
    s.Pi: lambda printer: printer.function_type,
}


@deep
def show(node: Node) -> str:
    return Printer(node).at(node)


def abridged(node: Node) -> str:
    """The text of a node, or of its outline if that would fill a screen."""
    if node.size <= _LONGEST_IN_FULL:
        return str(node)
    if isinstance(node, s.Comparison):
        return f"{abridged(node.left)} {node.sign} {abridged(node.right)}"
    names = (part for part in subterms(node) if part.is_variable)
    return f"({node.size:,} parts, from {next(names, 'Z')} on)"


def in_theory(text: str, theory: str) -> str:
    """The printer has one name for the type of sizes, which on plain Brouwer trees would mislead."""
    return text.replace(" SMBTree", " Tree") if theory == "brouwer" else text
