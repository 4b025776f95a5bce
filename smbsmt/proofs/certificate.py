"""A statement with a derivation of it, and their JSON form. Nothing here searches."""

from __future__ import annotations

import json
import os
import re
import sys
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

from smbsmt.base.capacity import deep
from smbsmt.checkers import kernel
from smbsmt.errors import CertificateError, InputError
from smbsmt.language.text import parse_statement
from smbsmt.terms.node import Node, subterms
from smbsmt.terms.statement import Fact, Statement
from smbsmt.terms.syntax import NAT, Formula, Plus, Var
from smbsmt.terms.table import Table, nodes_from_rows

FORMAT = "smbsmt-certificate"
VERSION = 2
_SINCE_2 = frozenset({"induction", "accessible", "descent"})  # rules
_SAFE_NESTING = 2_000  # in Python 3.11 only the recursion limit keeps `json` from overflowing the C stack
_TOO_DEEP = "this is nested too deeply to be a certificate"


class Certificate:
    """Building or loading one checks nothing: `check` does."""

    def __init__(
        self, statement: Statement, steps: Sequence[kernel.Step], facts: list[kernel.Fact] | None = None
    ) -> None:
        self.statement = statement
        self.steps = steps
        self._facts = facts

    def __repr__(self) -> str:
        return f"<certificate of {self.statement.name}, {len(self.steps)} steps>"

    @cached_property
    def facts(self) -> list[kernel.Fact]:
        """What each step proves. The kernel is run for this, unless the maker gave what it said."""
        return self._facts or deep(kernel.check)(self.statement, self.steps)

    @deep
    def check(self, statement: Statement | Formula | str | None = None) -> None:
        """Raises `CertificateError` unless this proves its own statement, or the one that is given."""
        kernel.check(self.statement, self.steps)
        if isinstance(statement, str):
            statement = parse_statement(statement)
        if statement is not None:
            wanted = statement if isinstance(statement, Statement) else Statement(statement)
            if wanted.theory != self.statement.theory or wanted.closed() != self.statement.closed():
                raise CertificateError(f"it proves {self.statement.name}, which is another statement")

    @property
    def version(self) -> int:
        """The earliest format that holds it, so that as many releases as possible can check it."""
        data = [item for step in self.steps for item in step[2] if isinstance(item, Node)]
        nodes = subterms(self.statement.goal, *self.statement.hypotheses, *self.statement.variables, *data)
        adds_naturals = any(type(node) is Plus and node.sort == NAT for node in nodes)
        return 2 if adds_naturals or any(step[0] in _SINCE_2 for step in self.steps) else 1

    def hypotheses_used(self) -> tuple[int, ...]:
        return tuple(sorted({data[0] for rule, _, data in self.steps if rule == "hypothesis"}))

    def rests_on_contradiction(self) -> bool:
        """Whether every way through the proof ends in ⊥, so that the goal plays no part."""
        pending = [len(self.steps) - 1]
        while pending:
            rule, premises, _ = self.steps[pending.pop()]
            if rule in ("obtain", "cases"):
                pending += premises[1:]
            elif rule != "absurd":
                return False
        return True

    def to_json(self) -> str:
        """One line of ASCII."""
        table, statement = Table(), self.statement
        stated = {
            "name": statement.name,
            "symbols": [table.add(symbol) for symbol in statement.symbols],
            "facts": [[fact.name, table.add(fact.formula)] for fact in statement.facts],
            "formula": table.add(statement.formula),
        }
        steps = [
            [rule, premises, [{"term": table.add(item)} if isinstance(item, Node) else item for item in data]]
            for rule, premises, data in self.steps
        ]
        fields = {
            "format": FORMAT,
            "version": self.version,
            "statement": stated,
            "terms": table.rows,
            "steps": steps,
        }
        return json.dumps(fields, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> Certificate:
        found = list(read_certificates(text))
        if len(found) != 1:
            raise CertificateError(f"expected one certificate, found {len(found)}")
        return found[0]

    def save(self, path: str | os.PathLike[str]) -> None:
        text = self.to_json()
        with open(path, "w", encoding="ascii") as file:
            file.write(text + "\n")

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Certificate:
        return cls.from_json(read_text(path))


def decode(data: bytes) -> str:
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        raise CertificateError("this is not JSON: it is not Unicode text") from None


def read_text(path: str | os.PathLike[str]) -> str:
    try:
        with open(path, "rb") as file:
            return decode(file.read())
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None


def _nesting(text: str) -> int:
    brackets = re.findall(r"[][{}]", re.sub(r'"(?:[^"\\]|\\.)*+"?', "", text))
    return max(accumulate([1 if bracket in "[{" else -1 for bracket in brackets]), default=0)


def read_certificates(text: str) -> Iterator[Certificate]:
    """The certificates in a text, which holds JSON objects one after another."""
    decoder, position = json.JSONDecoder(), 0
    text = text.strip().removeprefix("\ufeff")
    if sys.getrecursionlimit() > _SAFE_NESTING and _nesting(text) > _SAFE_NESTING:
        raise CertificateError(_TOO_DEEP)
    while position < len(text):
        if text[position].isspace():
            position += 1
            continue
        try:
            fields, position = decoder.raw_decode(text, position)
        except RecursionError:
            raise CertificateError(_TOO_DEEP) from None
        except ValueError as error:
            raise CertificateError(f"this is not JSON: {error}") from None
        yield _from_fields(fields)


@deep
def _from_fields(fields: Any) -> Certificate:
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise CertificateError(f'this is not a certificate: expected "format": "{FORMAT}"')
    if type(fields.get("version")) is not int or not 1 <= fields["version"] <= VERSION:
        raise CertificateError(f"expected a format version from 1 to {VERSION}; a later one needs a later smbsmt")
    try:
        nodes = nodes_from_rows(_of(list, fields["terms"]))

        def node(position: Any, kind: type[Node]) -> Any:
            return _of(kind, nodes[_position(position)])

        stated = fields["statement"]
        statement = Statement(
            node(stated["formula"], Formula),
            _of(str, stated["name"]),
            symbols=[node(symbol, Var) for symbol in stated["symbols"]],
            facts=[Fact(_of(str, name), node(formula, Formula)) for name, formula in stated["facts"]],
        )
        steps = [
            (
                _of(str, rule),
                tuple([_position(premise) for premise in premises]),
                tuple([node(item["term"], Node) if isinstance(item, dict) else _position(item) for item in data]),
            )
            for rule, premises, data in fields["steps"]
        ]
    except InputError as error:
        raise CertificateError(f"the certificate is damaged: {error}") from None
    except KeyError as error:
        raise CertificateError(f"the certificate is damaged: it has no field {error}") from None
    except (TypeError, ValueError, IndexError):
        raise CertificateError("the certificate is damaged: a field has the wrong form") from None
    certificate = Certificate(statement, steps)
    if certificate.version > fields["version"]:
        raise CertificateError(f"the certificate is damaged: it uses what format {fields['version']} lacks")
    return certificate


def _of(kind: type, value: Any) -> Any:
    if not isinstance(value, kind):
        raise TypeError
    return value


def _position(value: Any) -> int:
    if type(value) is not int or value < 0:
        raise ValueError
    return value
