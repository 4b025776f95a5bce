"""The declarations of a file, in any order, to a program."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise

from smbsmt.base.capacity import MAX_DEPTH, deep
from smbsmt.errors import InputError, TooLargeError
from smbsmt.language.document import Document, mentions
from smbsmt.language.layout import EQUALS, Declaration
from smbsmt.language.library import paper_lemma
from smbsmt.language.parser import BINDERS, NAMES, Syntax, chain, names_in, spine
from smbsmt.language.programs.typer import Bindings, Typer
from smbsmt.language.source import Source
from smbsmt.language.unread import may_be_a_type, words_of
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import select
from smbsmt.programs.program import Axiom, Ensures, FunctionClause, Measure, Program
from smbsmt.programs.sizes import Sizes
from smbsmt.terms.names import BUILTINS

_ROLES: dict[str, e.Role] = {
    "data": "data",
    "constructor": "constructor",
    "postulate": "postulate",
    "signature": "function",
}
_LINE_START = re.compile(r"\n[ \t]*([^\s()]+)")  # what a line would be a clause of
_PIECE = re.compile(r"[\w'′]+(?:-[\w'′]+)*")  # a name that may stand against a sign, as in `1≤f x`
_MAX_WAITING = 100  # declarations, each needed to read the one before


class _Blocked(Exception):
    """A declaration mentions a name whose own error has been reported."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


@deep
def read_program(document: Document) -> Program:
    return _ProgramReader(document).read()


def _reread(source: Source) -> Program:
    return read_program(Document.parse(source, library=paper_lemma))


class _ProgramReader:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.source = document.source
        self.program = Program(self.source.locate, partial(_reread, self.source))
        self.symbols: dict[str, list[Symbol]] = defaultdict(list)
        self.declarations: dict[Symbol, Declaration] = {}
        self.written_clauses: dict[str, list[Declaration]] = defaultdict(list)
        self.typed: dict[Symbol, bool] = {}  # whether the type could be read
        self.defined: set[Symbol] = set()
        self.understood: set[Declaration] = set()
        self.waiting: list[Symbol] = []
        self.sizes: Sizes | None = None
        self.statement_names = {statement.name for statement in document.statements}
        self.operators = {item.name for item in document.program if item.name != item.name.strip("_")}

    def read(self) -> Program:
        program, document = self.program, self.document
        program.shared_variables, program.shared_facts = document.symbols, document.facts
        program.unread_facts = list(document.failed_postulates)
        for item in document.declarations:
            if item.kind == "clause":
                self.written_clauses[item.name].append(item)
        for item in document.program:
            if item.kind in _ROLES:
                self.declare(item)
        own = list(self.declarations)
        for item in document.declarations:
            if item.kind in ("postulate", "signature") and item.name not in self.symbols:
                self.share(item)
        for symbol in own:
            if symbol.role == "postulate" and _is_claim(self.declarations[symbol]):
                self.attempt(symbol, partial(self.axiom, symbol))
            else:
                self.define(symbol)
            if symbol.role == "postulate" and symbol in program.faults:
                program.unread_facts.append(symbol.name)
        self.sizes = Sizes(program)
        for item in document.program:
            if item.kind in ("measure", "ensures", "clause"):
                self.attach(item)
        self.sizes = None
        while used := [symbol for symbol in self.typed if symbol not in self.defined]:
            for symbol in used:
                self.define(symbol)
        self.distrust_unread_text()
        return program

    def distrust_unread_text(self) -> None:
        """Text that was not read may hold the clause that loops, or the constructor that reaches it."""
        declarations = self.document.declarations
        for word, line in self.document.stray_words.items():
            self.distrust([word], line)
        for item in declarations:
            written, line = item.span._replace(start=item.at), self.source.locate(item.at).line
            words, names = words_of(written), written._replace(end=item.span.start)
            # An indented clause continues the declaration above it, and shows as one = too many.
            if len(EQUALS.findall(item.span.text)) > (item.kind in ("clause", "measure")):
                self.distrust(words, line)
            elif not (self.is_read(item) or self.is_one_line(item)):
                self.distrust(words, line, only_rows=True)
                self.distrust(_LINE_START.findall(written.text), line)
            elif item.name == "ensures" or "\n" in names.text.rpartition(":")[0].strip():  # words taken for names
                self.distrust(words_of(names), line, only_rows=True)
        for before, item in pairwise(declarations):
            # A constructor that is not indented looks like a signature with no clause.
            data = {"data": before.name, "constructor": before.owner}.get(before.kind)
            if data and item.kind == "signature" and not self.written_clauses[item.name] and data in mentions(item):
                self.distrust([data], self.source.locate(item.at).line)

    def is_read(self, item: Declaration) -> bool:
        """An Agda proof is not, nor is a `variable`."""
        scope = self.document.scope
        shared = scope.symbols if item.kind == "postulate" else scope.definitions
        is_shared = item.kind in ("postulate", "signature", "clause") and item.name in shared
        return is_shared or item in self.understood or item in self.document.stated

    def is_one_line(self, item: Declaration) -> bool:
        """One well-formed line hides nothing, so it costs none of the functions that it names, even if it is wrong."""
        text = item.span.text.strip()
        if "\n" in text or not item.name:
            return False
        if item.kind == "clause" and item.name in self.statement_names:
            return "ensures" not in text and "measure" not in text
        with suppress(InputError):
            if item.kind == "variable":
                return may_be_a_type(item) and bool(item.tree)
            return item.kind == "clause" and item.name in self.symbols and may_be_a_type(item) and bool(item.equation)
        return False

    def distrust(self, words: Sequence[str], line: int, *, only_rows: bool = False) -> None:
        """A lost `measure` or `ensures` changes no type and no size function, so it costs `only_rows`."""
        names = {*words, *_PIECE.findall(" ".join(words))}
        for name in [*names, *[one for one in self.operators if not names.isdisjoint(one.split("_"))]]:
            for symbol in self.symbols.get(name, []):
                if self.may_have_row(symbol) if only_rows else symbol.role in ("function", "size", "data"):
                    self.program.faults.setdefault(symbol, f"is named in text from line {line} that could not be read")

    def declare(self, item: Declaration) -> None:
        role = "data" if item.span.text.strip() == "Set" and item.kind == "postulate" else _ROLES[item.kind]
        symbol = self.new_symbol(item, role)
        if item.kind == "data":
            self.program.constructors[symbol] = []
            self.understood.add(item)
        elif role == "function":
            self.program.rows.append(symbol)
        elif role == "constructor":
            self.program.constructors[self.owner(item)].append(symbol)
        if not item.name:
            self.program.reject(symbol, item.error("expected `name : type`"))
        for other in self.symbols[symbol.name][:-1]:
            if not (role == other.role == "constructor" and self.declarations[other].owner != item.owner):
                for one in (other, symbol):
                    self.program.reject(one, item.error(f"{item.name} is declared twice: expected a new name"))

    def owner(self, constructor: Declaration) -> Symbol:
        named = self.symbols[constructor.owner.strip("`")]
        return [symbol for symbol in named if symbol in self.program.constructors][-1]

    def new_symbol(self, item: Declaration, role: e.Role) -> Symbol:
        symbol = Symbol(item.name.strip("`"), e.SET, role)
        self.symbols[symbol.name].append(symbol)
        self.declarations[symbol] = item
        self.program.offsets[symbol] = item.at
        return symbol

    def share(self, item: Declaration) -> None:
        """Makes a postulate or a definition that is not about data available. It is read if it is used."""
        scope = self.document.scope
        if item.name in scope.definitions:
            self.new_symbol(item, "size")
        elif item.name in scope.symbols and (variable := scope.symbols[item.name].variable):
            self.program.shared[self.new_symbol(item, "postulate")] = variable

    def attempt(self, symbol: Symbol, action: Callable[[], None]) -> bool:
        try:
            action()
        except InputError as error:
            self.program.reject(symbol, error)
        except _Blocked as blocked:
            self.program.faults.setdefault(symbol, blocked.reason)
        else:
            return True
        return False

    def meanings(self, name: Syntax) -> list[Symbol]:
        found = self.symbols.get(name.text, [])
        if not found and name.text in self.document.scope.unusable:
            raise _Blocked(f"rests on {name.text}, which {self.document.scope.unusable[name.text]}")
        for symbol in found:
            if symbol in self.waiting:
                raise self.source.error(f"the type of {name.text} mentions {name.text} itself", name.at)
            if len(self.waiting) > _MAX_WAITING:
                message = f"types mention one another more than {_MAX_WAITING} levels deep"
                raise self.source.error(message, name.at, TooLargeError)
            if not self.read_type(symbol):
                raise _Blocked(f"rests on {name.text}, which {self.program.faults[symbol]}")
        return found

    def read_type(self, symbol: Symbol) -> bool:
        def read() -> None:
            if _is_claim(item := self.declarations[symbol]):
                raise item.error(f"{item.name} is a claim about data: expected a function, or an `ensures`")
            self.document.refuse_declared_signs(item.span)
            symbol.type = Typer(self).type(item.tree, {})
            if symbol.role == "constructor" and e.result_of(symbol.type).head is not self.owner(item):
                raise item.error(f"expected the type of {item.name} to end in {item.owner}")
            self.understood.add(item)

        if symbol not in self.typed:
            self.waiting.append(symbol)
            self.typed[symbol] = symbol not in self.program.faults and (
                symbol.role == "data" or self.attempt(symbol, read)
            )
            self.waiting.pop()
        return self.typed[symbol]

    def define(self, symbol: Symbol) -> None:
        if symbol in self.defined or symbol in self.waiting:
            return
        self.defined.add(symbol)
        if self.read_type(symbol) and symbol.role in ("function", "size"):
            clauses: list[FunctionClause] = []
            for item in self.written_clauses[self.declarations[symbol].name]:
                self.attempt(symbol, partial(self.clause, symbol, item, clauses))
            if symbol not in self.program.faults:
                self.program.clauses[symbol] = clauses

    def same_type(self, first: Expr, second: Expr) -> bool:
        if first is second or e.key(first) == e.key(second):
            return True
        if first.kind != second.kind or first.kind not in ("El", "Π"):
            return False
        return e.key(self.unfolded(first, [MAX_DEPTH // 10])) == e.key(self.unfolded(second, [MAX_DEPTH // 10]))

    def unfolded(self, expr: Expr, fuel: list[int]) -> Expr:
        """A type with its codes computed. They are not yet known to terminate, hence the fuel."""
        if expr.kind == "Π":
            variable = Symbol(expr.head.name, self.unfolded(expr.head.type, fuel))
            return Expr("Π", variable, [self.unfolded(e.instantiate(expr, e.call(variable)), fuel)])
        if expr.kind in e.BINDERS:
            return expr
        expr = Expr(expr.kind, expr.head, [self.unfolded(part, fuel) for part in expr.parts])
        if expr.kind == "call" and e.result_of(expr.head.type) is e.CODE and expr.head in self.declarations:
            self.define(expr.head)
            chosen = select(self.program.clauses.get(expr.head, []), expr.parts)
            if isinstance(chosen, tuple) and fuel[0]:
                fuel[0] -= 1
                return self.unfolded(e.substitute(chosen[0].body, chosen[1]), fuel)
        return expr

    def left_side(self, symbol: Symbol, tree: Syntax, names: Bindings) -> tuple[list[Symbol], list[Expr], int, Expr]:
        """The variables, a pattern for every parameter, how many of those are written, and the result type."""
        head, written = spine(tree)
        if head.kind not in NAMES or head.text != symbol.name:
            raise self.source.error(f"expected {symbol.name} and its arguments before the =", tree.at)
        variables: list[Symbol] = []
        patterns, rest = Typer(self).patterns(head, symbol.type, written, names, variables)
        missing, result = e.telescope(rest)
        e.numbered(missing, len(variables))
        return [*variables, *missing], [*patterns, *map(e.call, missing)], len(written), result

    def parameters(self, symbol: Symbol, tree: Syntax, names: Bindings) -> tuple[tuple[Symbol, ...], Expr]:
        variables, patterns, _, result = self.left_side(symbol, tree, names)
        for pattern, written in zip(patterns, spine(tree)[1], strict=False):
            if not pattern.calls("local"):
                raise self.source.error("expected a variable: this holds for all arguments", written.at)
        return tuple(variables), result

    def clause(self, symbol: Symbol, item: Declaration, clauses: list[FunctionClause]) -> None:
        self.document.refuse_declared_signs(item.span)
        left, right = item.equation
        names: Bindings = {}
        variables, patterns, written, result = self.left_side(symbol, left, names)
        typer = Typer(self)
        body = typer.expression(right, names, result, patterns[written:])
        kept = {call.at for call, _ in e.calls_in(body, self.program.offsets)}
        unused = tuple([call for at, call in typer.calls.items() if at not in kept])
        clauses.append(FunctionClause(tuple(variables), tuple(patterns), body, item.at, unused))
        self.understood.add(item)

    def attach(self, item: Declaration) -> None:
        """Gives a `measure` or an `ensures` to its function, and reports anything that has none."""
        if item.kind == "ensures":
            functions = self.promisers(item)
        else:
            functions = [one for one in self.symbols.get(item.name.strip("`"), []) if one.role == "function"]
        if not functions:
            wanted = {
                "clause": f"expected a signature `{item.name} : …` to go with this",
                "measure": "expected `measure f x y = size`, where f is a function with clauses",
                "ensures": "expected `ensures size (f x y) ≤ bound`, where f is a function with clauses",
            }
            self.program.errors.append(item.error(wanted[item.kind]))
            if item.kind == "ensures":
                self.program.unread_facts.append(f"on line {self.source.locate(item.at).line}")
        elif item.kind != "clause" and self.read_type(functions[0]):
            read = self.measure if item.kind == "measure" else self.ensures
            if self.attempt(functions[0], partial(read, functions[0], item)):
                self.understood.add(item)

    def promisers(self, item: Declaration) -> list[Symbol]:
        """The functions that an `ensures` may be about, the likeliest first."""
        used = mentions(item)
        named = [
            *[tree.parts[0].text for tree in self.subjects(item)],
            *[name for name in self.symbols if name in used],
        ]
        functions = [one for name in named for one in self.symbols[name] if self.may_have_row(one)]
        return sorted(functions, key=lambda one: e.result_of(one.type).kind in ("SMBTree", "ℂ"))

    def may_have_row(self, symbol: Symbol) -> bool:
        return symbol.role == "function" and (symbol in self.program.measures or not e.is_size_of_data(symbol))

    def measure(self, symbol: Symbol, item: Declaration) -> None:
        if symbol in self.program.measures:
            raise item.error(f"{symbol.name} has two measures: expected one")
        self.document.refuse_declared_signs(item.span)
        left, right = item.equation
        names: Bindings = {}
        parameters, _ = self.parameters(symbol, left, names)
        components = [Typer(self).size(part, names) for part in (chain(right) if right.kind == "," else [right])]
        self.program.measures[symbol] = Measure(parameters, tuple(components))

    def subjects(self, item: Declaration) -> list[Syntax]:
        """The calls of a function on variables alone, from left to right. A constant counts as one."""
        try:
            pending, found = [item.tree], []
        except InputError:
            return []
        while pending:
            tree = pending.pop()
            head, arguments = spine(tree)
            pending += reversed(arguments or tree.parts)
            if head.kind in NAMES and all(argument.kind in NAMES for argument in arguments):
                for symbol in self.symbols.get(head.text, []):
                    if symbol.role == "function" and len(arguments) == len(e.telescope(symbol.type)[0]):
                        found.append(Syntax("apply", tree.at, (head, *arguments)))
        return found

    def ensures(self, symbol: Symbol, item: Declaration) -> None:
        self.document.refuse_declared_signs(item.span)
        written = [tree for tree in self.subjects(item) if tree.parts[0].text == symbol.name]
        if not written:
            item.tree  # noqa: B018  (a syntax error says more)
            raise item.error("expected a function applied to a variable for each parameter: `ensures size (f x y) ≤ …`")
        names: Bindings = {}
        parameters, result_type = self.parameters(symbol, written[0], names)
        result = Symbol("result", result_type)
        subject = e.key(e.call(symbol, *map(e.call, parameters)))

        def about_result(expr: Expr) -> Expr:
            if expr.head is symbol and e.key(expr) == subject:
                return e.call(result)
            return Expr(expr.kind, expr.head, [about_result(part) for part in expr.parts])

        claim = Typer(self).claim(item.tree, names)
        shadows = tuple([one.name for one in parameters if self.could_mean(one)])
        ensures = Ensures(parameters, result, about_result(claim), str(claim), shadows)
        self.program.ensures.setdefault(symbol, []).append(ensures)

    def could_mean(self, variable: Symbol) -> bool:
        """Whether its name stands for something else that could be given in its place."""
        others = self.symbols.get(variable.name, [])
        return any([self.same_type(one.type, variable.type) for one in others]) if others else variable.name in BUILTINS

    def axiom(self, symbol: Symbol) -> None:
        item, typer = self.declarations[symbol], Typer(self)
        self.document.refuse_declared_signs(item.span)
        names: Bindings = {}
        parts = chain(item.tree) if item.tree.kind == "→" else [item.tree]
        earlier: set[str] = set()
        for part in parts:
            if part.kind in BINDERS and part.text in earlier:
                raise self.source.error(f"{part.text} is used before it is bound here: expected a new name", part.at)
            earlier |= set() if part.kind in BINDERS else names_in(part)
        variables = [self.variable(part, item.tree, names) for part in parts if part.kind in BINDERS]
        bound = {*names, *[tree.text for tree in _subtrees(item.tree) if tree.kind in BINDERS], *BUILTINS, "⋁", "zero"}
        for tree in _subtrees(item.tree):
            if tree.kind in NAMES and tree.text not in bound and tree.text not in names and not self.meanings(tree):
                variables.append(self.variable(tree, item.tree, names))
        claims = [typer.claim(part, names) for part in parts if part.kind not in BINDERS]
        claim = Expr("→", None, claims) if len(claims) > 1 else claims[0]
        triggers = _triggers(claim, variables)
        if variables and not triggers:
            raise item.error(f"expected {item.name} to hold one call that mentions all of its variables")
        self.program.axioms[symbol] = Axiom(tuple(variables), claim, triggers)
        self.program.needs[symbol] = e.declared_in(claim, *[one.type for one in variables])
        self.understood.add(item)

    def variable(self, name: Syntax, claim: Syntax, names: Bindings) -> Symbol:
        """A variable of a postulated claim. With no type written, it has that of a parameter that it is given for."""
        for head, arguments in [] if name.parts else map(spine, _subtrees(claim)):
            for symbol in self.meanings(head) if head.kind in NAMES and arguments else ():
                for parameter, argument in zip(e.telescope(symbol.type)[0], arguments, strict=False):
                    if argument.kind in NAMES and argument.text == name.text and not parameter.type.free:
                        names[name.text] = e.call(variable := Symbol(name.text, parameter.type))
                        return variable
        return Typer(self).parameter(name._replace(kind="explicit"), names)


def _subtrees(tree: Syntax) -> Iterator[Syntax]:
    pending = [tree]
    while pending:
        yield (tree := pending.pop())
        pending += reversed(tree.parts)


def _triggers(claim: Expr, variables: Sequence[Symbol]) -> tuple[Expr, ...]:
    """The smallest calls that mention every variable, and of those the calls of postulates if there are any."""
    calls = [
        part
        for part in e.subexpressions(claim, under_binders=False)
        if part.kind == "call"
        and part.head.role != "local"
        and {one.head for one in e.subexpressions(part)} >= set(variables)
    ]
    return tuple([one for one in calls if one.calls("postulate")][-1:] or calls[-1:])


def _is_claim(item: Declaration) -> bool:
    try:
        conclusion = chain(item.tree)[-1] if item.tree.kind == "→" else item.tree
    except InputError:
        return False
    return spine(conclusion)[0].kind not in NAMES
