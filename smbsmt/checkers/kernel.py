"""The proof checker. A verdict is `certified` only if `check` accepts a derivation of the statement.

A derivation is a list of steps `(rule, premises, data)`. The premises are positions of earlier steps, so a
shared step is checked once. The kernel computes what each step proves; nothing is taken on trust but the
statement, and the sorts that the term constructors enforce.

A comparison is held as a *gap* `(a, k, b)`, meaning `a + k ≤ b`, or `a ≤ b + |k|` for a negative `k`, where
neither `a` nor `b` is a successor. By ≤-sucMono and invertSuc that is all there is to `a + m ≤ b + n`,
and by ≤↑ a gap gives every smaller one.

Each step also has a set of *needs*: its open assumptions, and every variable that it mentions and the
statement does not bind. An index set may be empty, so a variable is an assumption like any other, even when
the conclusion does not show it. The last step must need nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from smbsmt.errors import CertificateError, InputError
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, fresh_name, substitute
from smbsmt.terms.statement import Statement
from smbsmt.terms.syntax import split

Gap = tuple[s.Term, int, s.Term]
Fact = Gap | s.Formula
Needs = frozenset[Node]
Step = tuple[str, tuple[int, ...], tuple[Any, ...]]

_NOTHING: Needs = frozenset()


class _Rejected(Exception):
    pass


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise _Rejected(complaint)


def as_fact(formula: s.Formula) -> Fact:
    kind = type(formula)
    if kind is not s.Le and kind is not s.Lt:
        return s.as_formula(formula)
    (lower, raised), (upper, allowed) = split(formula.children[0]), split(formula.children[1])
    return lower, raised + (kind is s.Lt) - allowed, upper


def halves(formula: s.Formula) -> Sequence[s.Formula]:
    """The parts of a conjunction, which `≈` is too."""
    if type(formula) is s.Equiv:
        return s.Le(*formula.children), s.Le(*reversed(formula.children))
    _require(type(formula) is s.And, "expected × or ≈")
    return formula.children


def implication(formula: Any) -> Sequence[s.Formula]:
    """The premises and then the conclusion of an implication, which `¬` is too."""
    _require(type(formula) in (s.Implies, s.Not), "expected → or ¬")
    return (*formula.children, s.FALSE) if type(formula) is s.Not else formula.children


def chosen(source: Any, name: s.Var) -> s.Formula | None:
    """What is known of `name` when it is the witness of `El c` or `Σ`, or picks one under a `∀`.

    Choice is a theorem of type theory: the function is `λ x → proj₁ (source x)`.
    """
    variables, claim = (source.variables, source.body) if type(source) is s.Forall else ((), source)
    _require(type(claim) in (s.Inhabited, s.Exists), "expected El or Σ")
    sort = s.El(claim.children[0]) if type(claim) is s.Inhabited else claim.children[0].sort
    _require(name.sort == (s.Pi(variables, sort) if variables else sort), "the witness has the wrong type")
    _require(name not in variables, "the witness is not fresh")
    if type(claim) is s.Inhabited:
        return None
    assert isinstance(claim, s.Exists)
    return s.forall(variables, claim.at([s.Apply(name, variables) if variables else name]))


def below(motive: s.Exists, size: s.Term) -> s.Formula:
    """The hypothesis of a well-founded induction: `P` holds of everything smaller than `size`."""
    smaller = s.Var(fresh_name("y", {variable.name for variable in motive.free | size.free}))
    return s.forall([smaller], s.implies([s.Lt(smaller, size)], motive.at([smaller])))


def _entails(fact: Fact, formula: s.Formula) -> None:
    wanted = as_fact(formula)
    if type(fact) is tuple and type(wanted) is tuple:
        _require(fact[0] == wanted[0] and fact[2] == wanted[2], "a premise compares other sizes than it must")
        _require(fact[1] >= wanted[1], "the offset of a premise is too small")
    else:
        _require(fact == wanted, "a premise is not the formula that it must be")


def _gap(fact: Fact) -> Gap:
    if type(fact) is not tuple:
        raise _Rejected("expected a premise with ≤ or <")
    return fact


class _Kernel:
    """One method a rule. Each takes the facts of the premises, then the data, and returns what is proved."""

    def __init__(self, statement: Statement) -> None:
        self.hypotheses = statement.hypotheses
        self.variables = statement.variable_set
        self.closed: dict[int, Node] = {}  # by identity; a wide maximum is mentioned once for each of its parts
        self.needs: list[Needs] = []  # of the step in hand: one set for each premise, then those of its data

    def mention(self, node: Any, *kinds: type[Node]) -> Any:
        if not isinstance(node, kinds):
            raise _Rejected(f"expected {' or '.join([kind.__name__ for kind in kinds])}")
        if id(node) not in self.closed:
            if node.free <= self.variables:
                self.closed[id(node)] = node
            else:
                self.needs.append(node.free - self.variables)
        return node

    def size(self, term: s.Term) -> s.Term:
        return split(s.expect(self.mention(term, s.Term), s.SIZE))[0]

    def discharge(self, premise: int, *assumptions: s.Formula) -> None:
        self.needs[premise] = self.needs[premise].difference(assumptions)

    def release(self, premise: int, variables: Sequence[s.Var], *kept: Node) -> None:
        """Binds variables of a premise. They are fresh: neither its other needs nor `kept` mention them."""
        bound = frozenset(variables)
        _require(all(type(variable) is s.Var for variable in variables), "expected variables")
        _require(len(bound) == len(variables) and bound.isdisjoint(self.variables), "a variable is not fresh")
        self.needs[premise] -= bound
        for node in (*self.needs[premise], *kept):
            _require(bound.isdisjoint(node.free), "a variable escapes from its scope")

    # The laws.

    def refl(self, given: list[Fact], term: s.Term) -> Fact:
        () = given
        return self.size(term), 0, self.size(term)

    def zero(self, given: list[Fact], term: s.Term) -> Fact:
        () = given
        return s.ZERO, 0, self.size(term)

    def trans(self, given: list[Fact]) -> Fact:
        first, second = given
        (lower, under, middle), (again, over, upper) = _gap(first), _gap(second)
        _require(middle is again or middle == again, "the two premises do not meet")
        return lower, under + over, upper

    def part(self, given: list[Fact], maximum: s.Max, position: int) -> Fact:
        """max-≤L and max-≤R."""
        () = given
        return *split(self.mention(maximum, s.Max).children[position]), maximum

    def lub(self, given: list[Fact], whole: s.Term) -> Fact:
        """max-LUB, with ↑dist if the gap is positive. It holds of `if0` too, by cases."""
        parts = self.mention(whole, s.Max, s.If0).children[type(whole) is s.If0 :]
        upper, gaps = _gap(given[0])[2], []
        for part, fact in zip(parts, given, strict=True):
            (base, offset), (lower, gap, bound) = split(part), _gap(fact)
            _require(lower is base or lower == base, "a premise is not about its part of the maximum")
            _require(bound is upper or bound == upper, "the premises have different upper bounds")
            gaps.append(gap - offset)
        return whole, min(gaps), upper

    def absorb(self, given: list[Fact]) -> Fact:
        """`a < max a b` gives `a < b`."""
        ((lower, gap, upper),) = map(_gap, given)
        _require(type(upper) is s.Max, "expected a maximum on the right")
        (base, offset), (rest, allowed) = split(upper.children[0]), split(s.join(upper.children[1:]))
        _require(base == lower and gap > offset, "the left side is not strictly above the first part")
        return lower, offset + 1 - allowed, rest

    def below_zero(self, given: list[Fact]) -> Fact:
        """¬<Z."""
        ((_, gap, upper),) = map(_gap, given)
        _require(upper is s.ZERO and gap > 0, "expected a size strictly below Z")
        return s.FALSE

    def cocone(self, given: list[Fact], limit: s.Limit, index: s.Term) -> Fact:
        () = given
        return *split(self.mention(limit, s.Limit).at(self.mention(index, s.Term))), limit

    def limiting(self, given: list[Fact], limit: s.Limit, index: s.Var) -> Fact:
        """A limit need not be attained, so a strict bound on each member is only a bound on the limit."""
        ((lower, gap, upper),) = map(_gap, given)
        base, offset = split(self.mention(limit, s.Limit).at(index))
        _require(lower == base, "the premise is not about the member at this index")
        self.release(0, [index], limit, upper)
        return limit, min(gap - offset, 0), upper

    # Intuitionistic logic.

    def hypothesis(self, given: list[Fact], position: int) -> Fact:
        () = given
        return as_fact(self.hypotheses[position])

    def assume(self, given: list[Fact], formula: s.Formula) -> Fact:
        () = given
        self.needs.append(frozenset([self.mention(formula, s.Formula)]))
        return as_fact(formula)

    def absurd(self, given: list[Fact], goal: s.Formula) -> Fact:
        (fact,) = given
        _entails(fact, s.FALSE)
        return as_fact(self.mention(goal, s.Formula))

    def suppose(self, given: list[Fact], goal: s.Formula) -> Fact:
        (fact,), (*premises, conclusion) = given, implication(self.mention(goal, s.Formula))
        _entails(fact, conclusion)
        self.discharge(0, *premises)
        return goal

    def apply(self, given: list[Fact]) -> Fact:
        *premises, conclusion = implication(given[0])
        for fact, premise in zip(given[1:], premises, strict=True):
            _entails(fact, premise)
        return as_fact(conclusion)

    def generalise(self, given: list[Fact], goal: s.Forall, *variables: s.Var) -> Fact:
        (fact,) = given
        _entails(fact, self.mention(goal, s.Forall).at(variables))
        self.release(0, variables, goal)
        return goal

    def instantiate(self, given: list[Fact], *values: s.Term) -> Fact:
        (fact,) = given
        if type(fact) is not s.Forall:
            raise _Rejected("expected ∀")
        return as_fact(fact.at([self.mention(value, s.Term) for value in values]))

    def pair(self, given: list[Fact], goal: s.Formula) -> Fact:
        for fact, part in zip(given, halves(self.mention(goal, s.Formula)), strict=True):
            _entails(fact, part)
        return goal

    def project(self, given: list[Any], position: int) -> Fact:
        (fact,) = given
        return as_fact(halves(fact)[position])

    def inject(self, given: list[Fact], goal: s.Or, position: int) -> Fact:
        (fact,) = given
        _entails(fact, self.mention(goal, s.Or).children[position])
        return goal

    def cases(self, given: list[Fact], goal: s.Formula) -> Fact:
        choice, *branches = given
        if type(choice) is not s.Or:
            raise _Rejected("expected ⊎")
        for position, (fact, case) in enumerate(zip(branches, choice.children, strict=True), 1):
            _entails(fact, goal)
            self.discharge(position, case)
        return as_fact(self.mention(goal, s.Formula))

    def inhabit(self, given: list[Fact], index: s.Term) -> Fact:
        () = given
        _require(type(self.mention(index, s.Term).sort) is s.El, "expected an index")
        return s.Inhabited(index.sort.children[0])

    def witness(self, given: list[Fact], goal: s.Exists, value: s.Term) -> Fact:
        (fact,) = given
        _entails(fact, self.mention(goal, s.Exists).at([self.mention(value, s.Term)]))
        return goal

    def obtain(self, given: list[Any], goal: s.Formula, name: s.Var) -> Fact:
        source, fact = given
        _entails(fact, self.mention(goal, s.Formula))
        known = chosen(source, name)
        if known is not None:
            self.discharge(1, known)
        self.release(1, [name], goal, source)
        return as_fact(goal)

    def same(self, given: list[Fact], index: s.Term) -> Fact:
        () = given
        return s.Same(self.mention(index, s.Term), index)

    def rewrite(self, given: list[Fact], motive: s.Exists) -> Fact:
        """`i ≡ j` and `P i` give `P j`. `P` is passed as the formula `Σ[ x ∈ _ ] P x`, for its binder."""
        equation, fact = given
        if type(equation) is not s.Same:
            raise _Rejected("expected ≡")
        before, after = equation.children
        _entails(fact, self.mention(motive, s.Exists).at([before]))
        return as_fact(substitute(motive.body, {motive.variables[0]: after}))

    # Induction. `t + n` and `if0` need no rule: substituting 0 or a successor for `n` computes them.

    def induction(self, given: list[Fact], motive: s.Exists, natural: s.Var, value: s.Term) -> Fact:
        """`P 0`, and `P (suc n)` from `P n` for a fresh `n`, give `P` of any natural. `P` is passed as in `rewrite`."""
        base, step = given
        _entails(base, self.mention(motive, s.Exists).at([s.NAT_ZERO]))
        _entails(step, motive.at([s.suc(natural)]))
        self.discharge(1, motive.at([natural]))
        self.release(1, [natural], motive)
        return as_fact(motive.at([self.mention(value, s.Term)]))

    def accessible(self, given: list[Fact], size: s.Term) -> Fact:
        """sizeWF."""
        () = given
        return s.Accessible(self.mention(size, s.Term))

    def descent(self, given: list[Fact], motive: s.Exists, size: s.Var) -> Fact:
        """`Acc t`, and `P x` from `P` of everything below a fresh `x`, give `P t`."""
        start, step = given
        if type(start) is not s.Accessible:
            raise _Rejected("expected Acc")
        _entails(step, self.mention(motive, s.Exists).at([size]))
        self.discharge(1, below(motive, size))
        self.release(1, [size], motive)
        return as_fact(motive.at(start.children))


RULES: dict[str, Callable[..., Fact]] = {
    name.replace("_", "-"): getattr(_Kernel, name)
    for name in (
        *("refl", "zero", "trans", "part", "lub", "absorb", "below_zero", "cocone", "limiting"),
        *("hypothesis", "assume", "absurd", "suppose", "apply", "generalise", "instantiate", "pair", "project"),
        *("inject", "cases", "inhabit", "witness", "obtain", "same", "rewrite"),
        *("induction", "accessible", "descent"),
    )
}


def check(statement: Statement, steps: Iterable[Step]) -> list[Fact]:
    """What each step proves. Raises `CertificateError` unless the last proves the goal."""
    if statement.theory != "smb":
        raise CertificateError("the kernel has the laws of SMB-trees, and this is about plain Brouwer trees")
    kernel = _Kernel(statement)
    facts: list[Fact] = []
    needs: list[Needs] = []
    try:
        for rule, premises, data in steps:
            kernel.needs = [needs[premise] for premise in premises]
            facts.append(RULES[rule](kernel, [facts[premise] for premise in premises], *data))
            needs.append(_NOTHING.union(*kernel.needs) if any(kernel.needs) else _NOTHING)
    except (_Rejected, InputError) as error:
        raise CertificateError(f"step {len(facts)} ({rule}): {error}") from None
    except (TypeError, ValueError, LookupError, AttributeError):
        raise CertificateError(f"step {len(facts)} is not a rule with the premises and data that it takes") from None
    try:
        _require(bool(facts), "there are no steps")
        _entails(facts[-1], statement.goal)
        _require(not needs[-1], "it rests on an assumption or a variable that is out of scope")
    except _Rejected as error:
        raise CertificateError(f"the last step does not prove the goal: {error}") from None
    return facts
