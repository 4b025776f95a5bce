"""Terms in Agda's syntax."""

from __future__ import annotations

from collections.abc import Collection

from smbsmt.errors import ExportError
from smbsmt.export.names import agda_name
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, fresh_name
from smbsmt.terms.printer import APPLICATION, ATOM, OFFSET, Printed, Printer

LARGEST_NUMERAL = 5_000  # Agda unfolds `t + n` a successor at a time


class AgdaPrinter(Printer):
    """One printer serves a whole lemma, so that a variable has one name throughout."""

    longest_arrow_chain = 3

    def __init__(self, reserved: Collection[str], literals: bool) -> None:
        super().__init__(s.FALSE)
        self.taken = set(reserved)
        self.literals = literals

    def new_name(self, wanted: str) -> str:
        name = fresh_name(agda_name(wanted, ()), self.taken)
        self.taken.add(name)
        return name

    def bind(self, variable: s.Var) -> tuple[s.Var, str | None]:
        hidden = self.names.get(variable)
        self.names[variable] = self.new_name(variable.name)
        return variable, hidden

    def spell(self, name: str) -> str:
        return name

    def numeral(self, value: int) -> str:
        """As an argument. Literals need the standard library's ℕ."""
        if value > LARGEST_NUMERAL:
            raise ExportError(f"it has an offset of {value:,}, and Agda counts in unary past {LARGEST_NUMERAL:,}")
        return str(value) if self.literals else "(suc " * value + "zero" + ")" * value

    def constant(self, node: Node) -> Printed:
        if node is s.NAT_CODE:
            raise ExportError("it uses Cℕ as a code, and in Agda El Cℕ is only isomorphic to ℕ")
        return (self.numeral(0), ATOM) if node is s.NAT_ZERO else super().constant(node)

    def limit(self, node: s.Limit) -> Printed:
        return (f"ℕLim {self.family(node)}", APPLICATION) if node.code is s.NAT_CODE else super().limit(node)

    def plus(self, node: s.Plus) -> Printed:
        if node.sort is s.SIZE:
            return super().plus(node)
        return f"{self.at(node.children[0], OFFSET)} +ℕ {self.at(node.children[1], APPLICATION)}", OFFSET

    def successor(self, node: s.Term) -> Printed:
        base, offset = s.split(node)
        if base is s.NAT_ZERO:
            return self.numeral(offset), ATOM
        if base.sort is s.SIZE and offset > self.longest_arrow_chain:
            return f"{self.at(base, OFFSET)} + {self.numeral(offset)}", OFFSET
        self.numeral(offset)
        step = "↑" if base.sort is s.SIZE else "suc"
        return f"{step} (" * (offset - 1) + f"{step} {self.at(base, ATOM)}" + ")" * (offset - 1), APPLICATION
