"""Which definitions Agda has checked, which are only assumed, and which are beyond an argument from sizes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from smbsmt.base.walks import groups, reachable
from smbsmt.editor.reflection.core import Core, CoreClause, CoreVariable, Reflected, inside, names_in, signature
from smbsmt.editor.reflection.listing import Written
from smbsmt.editor.reflection.overlaps import may_be_passed_over
from smbsmt.editor.reflection.reading import Reflection

_IMPREDICATIVE = ("--type-in-type", "--omega-in-omega", "--large-indices")
_CUBICAL = ("--cubical", "--erased-cubical")
_PARTIAL = ("NON_COVERING", "--allow-incomplete-matches")
_BEYOND = {
    "Agda.Builtin.Coinduction.": "is coinductive",
    "Agda.Primitive.Cubical.": "is a feature of cubical Agda",
    "Agda.Builtin.Cubical.": "is a feature of cubical Agda",
}


class Trust:
    """`group` has, for each function, those that are recursive with it, itself too, or nothing if it is not recursive.

    `faults` says why nothing that mentions a name can be proved. `assumed` says on what grounds one is relied on.
    """

    def __init__(self, found: Reflection) -> None:
        self._found = found
        functions = [one for one in found.definitions if one.kind == "function"]
        self._calls = {one: names_in(one.terms) for one in functions}
        self._mentions = {
            one: [*names_in(one.everything, annotations=True), *one.constructors] for one in found.definitions
        }
        self.group: dict[Reflected, list[Reflected]] = {}
        self.total: set[Reflected] = set()
        self.assumed: dict[Reflected, str] = {}
        for group in groups(self._calls):
            recursive = len(group) > 1 or group[0] in self._calls[group[0]]
            self.group |= dict.fromkeys(group, group if recursive else [])
            if not recursive or self._is_checked(group):
                self.total.update(group)
            elif grounds := self._grounds(group):
                self.assumed |= dict.fromkeys(group, grounds)
        self.holed = {one for one in functions if any(term.kind == "hole" for term in inside(one.terms))}
        self.faults = {one: fault for one in found.definitions if (fault := next(self._faults(one), None))}
        self.exhaustive = not any(map(self._may_miss_clauses, functions))

    def recursive_with(self, one: Written) -> list[Written]:
        """Its group, as it is written."""
        return self._written(*self.group.get(self._found.reflected[one], [])) if one in self._found.reflected else []

    def obstacle(self, function: Reflected) -> str | None:
        """Why it is skipped, if it is."""
        own = [one for one in reachable(self._calls, [function]) if self._is_part(one, function)]
        if not self.holed.isdisjoint(own):
            return "it has a hole, or an argument that Agda could not infer: fill that first"
        for one in reversed(reachable(self._mentions, [function])):
            if one in self.faults:
                return f"it {self.faults[one]}" if one in own else f"it uses {one.short}, which {self.faults[one]}"
        return None

    def _is_part(self, one: Reflected, function: Reflected) -> bool:
        """Whether it is in the same recursion, or in a `with` or `where` of the same mutual block."""
        if one is function or one in self.group[function]:
            return True
        callers = [other for other, called in self._calls.items() if one in called] if one.is_with else []
        outer = {each.outermost for each in self._written(function)}
        return any(each.outermost in outer for each in self._written(one)) or any(
            self._is_part(caller, function) for caller in callers
        )

    def _written(self, *definitions: Reflected) -> list[Written]:
        return [
            written for one in definitions if one in self._found.origins for written in self._found.origins[one].written
        ]

    def _has_option(self, one: Reflected, *switches: str) -> bool:
        return not set(switches).isdisjoint(self._found.origins[one].switches or ())

    def _inherits(self, one: Reflected, *switches: str) -> bool:
        """Whether its module has one, or imports a module that has."""
        return not self._found.origins[one].upstream.isdisjoint(switches)

    def _is_checked(self, group: list[Reflected]) -> bool:
        origins = [self._found.origins[one] for one in group]
        if any(origin.switches is None or "--no-termination-check" in origin.switches for origin in origins):
            return False
        # Agda's verdict on this file, and a pragma in another, are known only for what is found in the listing.
        named = [origin for one, origin in zip(group, origins, strict=True) if not one.is_with]
        if any(origin.listing and not origin.written for origin in named):
            return False
        # What a macro defines cannot be told from a written function of the same name.
        if self._inherits(group[0], "defineFun"):
            return False
        # Copatterns are read as a record that is built at once, which may loop where they do not.
        if any(pattern.kind == "proj" for one in group for clause in one.clauses for pattern in clause.patterns):
            return False
        flaws = (self._uses_sized_types, self._matches_the_irrelevant, self._matches_the_large, self._has_overlaps)
        if any(flaw(group) for flaw in flaws):
            return False
        blocks = [other for one in self._written(*group) for other in one.block]
        return not any(one.is_unchecked or one.has_pragma("NON_TERMINATING") for one in blocks)

    def _uses_sized_types(self, group: list[Reflected]) -> bool:
        """Agda takes ∞ to be less than itself, so with these it accepts functions that loop."""
        near = reachable(self._mentions, group) if self._has_option(group[0], "--sized-types") else []
        return any(one.name.startswith("Agda.Builtin.Size.") for one in near)

    def _matches_the_irrelevant(self, group: list[Reflected]) -> bool:
        """Agda sees a descent inside an irrelevant part of a pattern, though any value matches there."""
        patterns = _patterns(group)
        unfolded = [term for one in reachable(self._calls, names_in(patterns)) for term in one.terms]
        irrelevant = [term for term in inside([*patterns, *unfolded]) if not term.relevant]
        return any(term.kind == "var" and term.head.relevant for term in inside(irrelevant))

    def _matches_the_large(self, group: list[Reflected]) -> bool:
        """Agda sees a descent into a field that an index forces, though it may be too large for its type."""
        if not self._found.allows_large_indices:
            return False
        patterns = _patterns(group)
        dots = [term for term in inside(patterns) if term.kind == "dot"]
        types = [term.head.type for term in inside(dots) if term.kind == "var"]
        for one in reachable(self._mentions, names_in(types)):
            types += [*one.terms, *[field.type for field in _fields(one)]]
        return any(term.kind == "sort" for term in inside(types))

    def _has_overlaps(self, group: list[Reflected]) -> bool:
        lambdas = [term.head for one in group for term in inside(one.terms) if term.kind == "cases"]
        has_catchall = self._has_option(group[0], "CATCHALL")
        return any(may_be_passed_over(own, group, has_catchall) for own in [*[one.clauses for one in group], *lambdas])

    def _grounds(self, group: list[Reflected]) -> str | None:
        written = self._written(*group)
        if any(other.rejected or other.has_pragma("NON_TERMINATING") for one in written for other in one.block):
            return None
        # A pragma that is under examination cannot vouch for the rest of its block.
        if any(other in self._found.chosen and other not in written for one in written for other in one.block):
            return None
        if any(one.has_pragma("TERMINATING") for one in written):
            return "a TERMINATING pragma"
        if self._found.origins[group[0]].listing is self._found.listing:
            return None
        if self._has_option(group[0], "--no-termination-check"):
            return "--no-termination-check"
        if self._uses_sized_types(group):
            return "Agda's check with sized types"
        if self._inherits(group[0], "defineFun"):
            return "Agda's having loaded its module, in which a macro may have defined it"
        if self._matches_the_irrelevant(group):
            return "Agda's check, which may rest on an irrelevant argument"
        if self._matches_the_large(group):
            return "Agda's check, which may rest on a large index"
        if self._has_overlaps(group):
            return "Agda's check, which may rest on a clause that overlaps an earlier one"
        return "Agda's having loaded its module, in which it may have a pragma"

    def _may_miss_clauses(self, one: Reflected) -> bool:
        """Agda shows a λ wherever it is used, with nothing to say where it was written."""
        written = self._written(one)
        return (
            bool(_cases(one) and self._inherits(one, *_PARTIAL))
            or self._has_option(one, "--allow-incomplete-matches")
            or self._file_has_problem(one, "coverageproblem")
            or any(other.has_pragma("NON_COVERING") for other in written)
            or (not written and self._has_option(one, "NON_COVERING"))
        )

    def _may_be_falsely_absurd(self, one: Reflected) -> bool:
        """That an absurd pattern matches nothing is a constraint, which Agda may leave unsolved and go on."""
        has_own, has_lambda = [any(clause.body is None for clause in each) for each in (one.clauses, _cases(one))]
        return (
            ((has_own or has_lambda) and self._file_has_problem(one, "absurdproblem"))
            or (has_own and self._has_option(one, "--allow-unsolved-metas"))
            or (has_lambda and self._inherits(one, "--allow-unsolved-metas"))
        )

    def _file_has_problem(self, one: Reflected, aspect: str) -> bool:
        listing = self._found.origins[one].listing
        return listing is not None and any(kind == aspect for kind, _ in listing.problems)

    def _has_problem(self, one: Reflected, aspect: str) -> bool:
        """If it is not written out, as a copy from an applied module is not, one anywhere in its file counts."""
        listing = self._found.origins[one].listing
        places = [at for kind, at in listing.problems if kind == aspect] if listing else []
        passages = [passage for written in self._written(one) for passage in written.passages]
        return any(not passages or any(each.start <= at < each.end for each in passages) for at in places)

    def _faults(self, one: Reflected) -> Iterator[str]:
        written = self._written(one)
        yield from [fault for prefix, fault in _BEYOND.items() if one.name.startswith(prefix)]
        if one.kind == "unread":
            yield "Agda did not show"
        if one.kind in ("data", "record"):
            yield from self._faults_of_type(one, written)
        if self._found.origins[one].listing is not self._found.listing:
            yield from ["is marked NON_TERMINATING" for other in written if other.has_pragma("NON_TERMINATING")]
        result = signature(one.type)[1]
        if one.original is one and one.owner not in reachable(self._calls, names_in([result])):
            yield "is a copy of a constructor that Agda did not show"
        if one.kind == "postulate" and result.kind == "sort" and self._inherits(one, "--rewriting"):
            yield "is a postulated type, which a rewrite rule may make contain itself"
        if any(other.rejected and not self._is_seen_to_recur(other) for other in written):
            yield "has a recursive call that Agda objects to, and that its reflection does not show"
        if any(_may_hide_a_call(other, one) for other in reachable(self._calls, [one])):
            yield "uses a type from a module that is applied within it, to arguments that Agda may not show"
        if self._may_be_falsely_absurd(one):
            yield "has an absurd pattern that Agda may not have checked"
        if any(clause.body is None and not _shows_absurdity(clause) for clause in _cases(one)):
            yield "has a λ that leaves out a case, on grounds that Agda does not show"
        if any(map(_hides_something, inside(one.terms))):
            yield "has a part that Agda does not show"
        if any(map(_rests_on_hidden_types, inside(one.everything, annotations=True))):
            yield "has a value whose type Agda does not show, and which may be applied to itself or prove a falsehood"
        if self._inherits(one, *_IMPREDICATIVE) and self._holds_universe(one.terms):
            yield "computes with a universe that is in itself, with which a program can loop with no recursion"

    def _is_seen_to_recur(self, one: Written) -> bool:
        return any(self.recursive_with(other) for other in one.block if other.rejected)

    def _faults_of_type(self, one: Reflected, written: list[Written]) -> Iterator[str]:
        passages = [each for other in written for passage in other.passages for each in (passage, *passage.members)]
        fields = _fields(one)
        results = [signature(each.type)[1] for each in one.constructors]
        synonyms = [result for result in results if result.kind != "def" or result.head.kind == "function"]
        if any(passage.kind == "coinductive" for passage in passages):
            yield "is coinductive"
        origin = self._found.origins[one]
        if origin.switches is None or (origin.listing and (fields or synonyms) and not written and not one.copy_of):
            yield "may be coinductive or not strictly positive, since its source was not found"
        if fields and self._inherits(one, "defineData"):
            yield "may not be strictly positive, since a macro may have defined it"
        if self._has_option(one, "eta-equality") and one in _unguarded_in(one):
            yield "is a record with η that holds itself, so a match on it may unfold for ever"
        if written and self._has_problem(one, "positivityproblem"):
            yield "is not strictly positive"
        if self._has_option(one, "--no-positivity-check") or any(w.has_pragma("NO_POSITIVITY_CHECK") for w in written):
            yield "may not be strictly positive, since that check is turned off"
        near = reachable(self._mentions, names_in([field.type for field in fields]))
        if one in near and any(self._may_hide_an_argument(other, one) for other in near):
            yield "may not be strictly positive, since Agda does not follow every argument within a mutual block"
        if any(other.has_pragma("NO_UNIVERSE_CHECK") for other in written) or (
            # A file with such an option can put a sound module's type inside itself.
            any(self._inherits(each, *_IMPREDICATIVE) for each in (one, *self._found.reflected.values()))
            and self._holds_universe([*[field.type for field in fields], *synonyms])
        ):
            yield "may contain itself, since its universe is not checked"
        if _has_index_with_paths(one) and any(
            self._inherits(each, *_CUBICAL) for each in self._found.reflected.values()
        ):
            yield "has an index along which cubical Agda can transport, so that a match on it may change a value"
        if (fields or synonyms or len(results) > 1) and self._may_be_in_prop(one):
            yield "is in Prop, where values that differ are equal"
        # From 2.7, Agda goes on after a constructor that is too large for its type.
        if written and self._has_problem(one, "error"):
            yield "has an error"

    def _may_hide_an_argument(self, function: Reflected, of_type: Reflected) -> bool:
        """In its mutual block, Agda takes a function not to use an argument that only a computed type allows."""
        is_mutual = any(other.outermost is not one.outermost for one in self._written(function) for other in one.block)
        may_be_mutual = is_mutual if self._found.origins[function].listing else function.file == of_type.file
        return function.kind == "function" and may_be_mutual and not self._shows_arity(function.type)

    def _shows_arity(self, of_type: Core) -> bool:
        while of_type.kind in ("pi", "lam"):
            of_type = of_type.parts[0]
        if of_type.kind != "def" or of_type.head.kind != "function":
            return of_type.kind in ("sort", "def")
        clauses = of_type.head.clauses
        is_synonym = len(clauses) == 1 and all(pattern.kind == "var" for pattern in clauses[0].patterns)
        return is_synonym and not self.group[of_type.head] and all(map(self._shows_arity, of_type.head.terms))

    def _may_be_in_prop(self, one: Reflected) -> bool:
        """Its sort may have another name."""
        result = signature(one.type)[1]
        if result.kind == "sort":
            return result.head == "Prop" or (result.head == "?" and self._inherits(one, "--prop"))
        named = [term for other in reachable(self._calls, names_in([result])) for term in other.terms]
        return any(term.kind == "sort" and term.head in ("Prop", "?") for term in inside([result, *named]))

    def _holds_universe(self, terms: list[Core]) -> bool:
        """Under its own name, or one from a sound module, which has no fault to show for it."""
        sound = [one for one in names_in(terms) if not self._inherits(one, *_IMPREDICATIVE)]
        named = [term for one in reachable(self._calls, sound) for term in one.terms]
        return any(term.kind == "sort" for term in inside([*terms, *named]))


def _fields(one: Reflected) -> list[CoreVariable]:
    return [field for each in one.constructors for field in signature(each.type)[0][one.parameters :]]


def _may_hide_a_call(of_type: Reflected, function: Reflected) -> bool:
    """After `module L = M (f n)`, the type `L.D` calls `f`. With no constructors, it is not even seen to be a copy."""
    may_be_copy = bool(of_type.copy_of) or (of_type.kind == "data" and not of_type.constructors)
    return may_be_copy and of_type.file == function.file and of_type.number > function.number


def _unguarded_in(record: Reflected) -> set[Reflected]:
    """The names in the types of its fields with no data type on the way, at which a match would have to stop."""
    found: set[Reflected] = set()
    pending = [field.type for field in _fields(record) if record.kind == "record"]
    while pending:
        term = pending.pop()
        if term.kind == "def" and term.head.kind == "data":
            continue
        pending += term.parts
        if term.kind == "def" and term.head not in found:
            found.add(term.head)
            pending += [*term.head.terms, *[field.type for field in _fields(term.head)]]
    return found


def _has_index_with_paths(one: Reflected) -> bool:
    """Only naturals are known to have no path but `refl`. A synonym may hide an index."""
    variables, result = signature(one.type)
    indices = [variable.type for variable in variables[one.parameters :]]
    return result.kind != "sort" or not all(
        it.kind == "def" and it.head.name == "Agda.Builtin.Nat.Nat" for it in indices
    )


def _cases(one: Reflected) -> list[CoreClause]:
    """The clauses of its pattern-matching λs."""
    return [clause for term in inside(one.terms) if term.kind == "cases" for clause in term.head]


def _patterns(group: list[Reflected]) -> list[Core]:
    return [pattern for one in group for clause in (*one.clauses, *_cases(one)) for pattern in clause.patterns]


def _shows_absurdity(clause: CoreClause) -> bool:
    """If the empty type is that of a variable around a λ, Agda drops it, and any call that was put in its place."""
    return any(pattern.kind == "absurd" for pattern in inside(clause.patterns))


def _hides_its_types(call: Core) -> bool:
    """Agda drops the parameters of a function that is like a projection.

    Its first argument still shows them, unless that is built in place.
    """
    shown = [part for part in call.parts if part.kind != "unknown"] if call.kind == "def" and _drops(call) else []
    return any(first.kind not in ("var", "def") or _hides_its_types(first) for first in shown[:1])


def _drops(term: Core) -> bool:
    return any(first.kind == "unknown" for first in term.parts[:1])


def _rests_on_hidden_types(call: Core) -> bool:
    """What Agda does not show may be a type `A` that is `A → Nat`, or a number `n` that is `suc n`.

    That is harmless only where values are just moved about: none is applied, and none proves a parameter equal.
    """
    if call.kind == "cases":  # it shows the types of its variables, but not those of its arguments or result
        return _applies_a_value(call) or any(map(_equates_a_parameter, _built_in_place(call.parts)))
    if not _hides_its_types(call):
        return False
    run, callees = [call], set()
    for term in run:  # a function that keeps its parameters cannot be given a value of a dropped type
        if term.kind == "def" and _drops(term) and term.head not in callees:
            callees.add(term.head)
            run += inside(term.head.terms)
    return any(map(_applies_a_value, run)) or any(map(_equates_a_parameter, [*run, *_built_in_place(call.parts)]))


def _built_in_place(terms: Iterable[Core]) -> Iterator[Core]:
    for term in terms:
        if term.kind in ("con", "lam", "cases"):
            bodies = [clause.body for clause in term.head if clause.body] if term.kind == "cases" else []
            yield from [term, *_built_in_place([*term.parts, *bodies])]


def _applies_a_value(term: Core) -> bool:
    """Whether a variable is given arguments, or the result of a clause whose type is not shown."""
    clauses = term.head if term.kind == "cases" else term.head.clauses if term.kind == "def" and _drops(term) else ()
    results = [clause.body for clause in clauses if len(clause.patterns) < len(term.parts)]
    return bool(term.kind == "var" and term.parts) or any(result and result.kind != "con" for result in results)


def _equates_a_parameter(term: Core) -> bool:
    """Whether it is a constructor like `refl`, with a dropped parameter among its indices."""
    original = term.head.original if term.kind == "con" and _drops(term) else None
    if original is None or original.owner is None:
        return False
    (variables, result), count = signature(original.type), original.owner.parameters
    indices = result.parts[count:] if result.head is original.owner else [result]
    return any(part.head in variables[:count] for part in inside(indices, annotations=True))


def _hides_something(term: Core) -> bool:
    """Agda drops the parameters of constructors and projections, which come first, and are never evaluated."""
    parts = term.parts
    while term.kind in ("con", "def") and parts and parts[0].kind == "unknown":
        parts = parts[1:]
    return any(part.kind == "unknown" for part in parts)
