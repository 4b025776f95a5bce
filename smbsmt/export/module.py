"""Certificates as one Agda module."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from smbsmt.base.capacity import with_room
from smbsmt.base.text import plain
from smbsmt.errors import ExportError, InputError
from smbsmt.export import taken
from smbsmt.export.layout import Group, render
from smbsmt.export.names import is_module_name
from smbsmt.export.own import OwnTarget
from smbsmt.export.prelude import Prelude
from smbsmt.export.proof import LemmaWriter
from smbsmt.export.targets import TARGETS
from smbsmt.export.terms import AgdaPrinter
from smbsmt.language.vocabulary import Vocabulary
from smbsmt.proofs.certificate import Certificate
from smbsmt.proofs.lemmas import retell, room_for

_COMMENT = re.compile(r"^ *-- .*", re.M)


def check_module_options(module: str, target: str) -> None:
    if target not in TARGETS:
        raise InputError(f"the target is {' or '.join(map(repr, TARGETS))}, not {target!r}")
    if not is_module_name(module):
        raise InputError(f"{module!r} cannot name an Agda module: expected a name such as Sizes or My.Sizes")
    for owner, modules in ({"Agda": taken.AGDA} | TARGETS[target].neighbours).items():
        if taken.is_taken(module, modules):
            raise InputError(f"the module name {module!r} belongs to {owner}: expected a new one, such as My.{module}")


def write_module(
    certificates: Sequence[Certificate],
    module: str,
    target: str,
    on_failure: Callable[[Certificate, ExportError], None] | None = None,
    captions: Mapping[Certificate, str] = {},
    vocabulary: Vocabulary | None = None,
) -> str:
    """A lemma that cannot be written raises `ExportError`, or goes to `on_failure` and is left out."""
    check_module_options(module, target)
    if target == "own" and vocabulary is None:
        raise InputError("the target 'own' needs a vocabulary: write a smbsmt.toml, or name one with --vocabulary")
    own = OwnTarget(vocabulary) if vocabulary and target == "own" else None
    theirs = {part for name in own.names for part in (name, *name.split("_")) if part} if own else ()
    prelude = Prelude(target, [certificate.statement.name for certificate in certificates], theirs)
    blocks: list[str] = []
    open_parameters: list[str] = []
    for certificate, name in zip(certificates, prelude.lemma_names, strict=True):
        try:
            parameters, text = with_room(
                room_for(certificate), partial(_lemma, certificate, name, prelude, target, own)
            )
        except ExportError as error:
            failure = ExportError(f"{certificate.statement.name} cannot be written in Agda: {error}")
            if on_failure is None:
                raise failure from None
            on_failure(certificate, failure)
            continue
        if captions.get(certificate):
            text = f"{_comment(captions[certificate])}\n{text}"
        if parameters and parameters != open_parameters:
            blocks.append(render(Group(["module _", *parameters, "where"]), 0))
        open_parameters = parameters
        blocks.append("\n".join([f"  {line}" for line in text.split("\n")]) if parameters else text)
    lemmas = "\n\n".join(blocks)
    top = prelude.write(module, _COMMENT.sub("", lemmas))
    return f"{top.replace('THEIR-HEADER', own.header(module, lemmas)) if own else top}\n\n{lemmas}\n"


def _comment(text: str) -> str:
    """One line, in which nothing opens or closes a block comment or a pragma."""
    return "-- " + plain(" ".join(text.split())).replace("{-", "{ -").replace("-}", "- }")


def _lemma(
    certificate: Certificate, name: str, prelude: Prelude, target: str, own: OwnTarget | None
) -> tuple[list[str], str]:
    """The parameters of the module that the lemma stands in, and its text."""
    printer = AgdaPrinter(prelude.reserved, literals=TARGETS[target].has_literals)
    statement, root = certificate.statement, retell(certificate, binary=True)
    writer = (
        own.writer(statement, root, prelude.reserved, prelude.library)
        if own
        else LemmaWriter(statement, root, printer, prelude.library)
    )
    writer.step_arguments = TARGETS[target].step_arguments
    text = writer.write(name)
    postulates = writer.signature.postulates
    return [*prelude.parameters_for(" ".join([text, *postulates])), *postulates], text
