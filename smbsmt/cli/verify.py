"""`smbsmt verify`: runs the kernel on saved certificates."""

from __future__ import annotations

import sys
from argparse import Namespace
from time import perf_counter

from smbsmt.answers.answer import ALL_GOOD, BAD_INPUT, SOMETHING_FALSE, UNSETTLED, Answer
from smbsmt.api.files import read_document
from smbsmt.api.statements import refuse_unknowns
from smbsmt.base.text import indented, plain
from smbsmt.cli import terminal
from smbsmt.errors import CertificateError, InputError, SmbError
from smbsmt.language.document import Document
from smbsmt.proofs.certificate import Certificate, decode, read_certificates, read_text
from smbsmt.terms.printer import abridged
from smbsmt.terms.statement import Statement


def _load(paths: list[str], errors: list[SmbError]) -> list[Certificate]:
    certificates: list[Certificate] = []
    for path in paths:
        before = len(certificates)
        try:
            text = decode(sys.stdin.buffer.read()) if path == "-" else read_text(path)
            for certificate in read_certificates(text):
                certificates.append(certificate)
            if len(certificates) == before:
                raise CertificateError("there is no certificate in it")
        except CertificateError as error:
            errors.append(CertificateError(f"{path}: {error}"))
        except InputError as error:
            errors.append(error)
    return certificates


def _report(statement: Statement, candidates: list[Certificate], as_json: bool) -> bool:
    """Whether one of the candidates proves the statement."""
    start, reason = perf_counter(), "no certificate has this name"
    for certificate in candidates:
        try:
            certificate.check(None if certificate.statement is statement else statement)
        except CertificateError as error:
            reason = str(error)
        else:
            reason = ""
            break
    # A bad certificate shows nothing about the statement, so the verdict is not `refuted`.
    answer = Answer(statement.name, "unknown" if reason else "proved", reason, "kernel", perf_counter() - start)
    answer.certified = not reason
    if as_json:
        terminal.print_json(answer.to_dict() | {"statement": str(statement.closed())})
    else:
        outcome = f"certificate rejected: {reason}" if reason else "proved (certified)"
        print(f"{plain(statement.name)}: {outcome}\n{indented(abridged(statement.closed()))}")
    return not reason


def _split(document: Document) -> tuple[list[Statement], list[str]]:
    """The statements that a certificate can be held against, and what else the file claims."""
    statements = []
    passed_over = [f"{plain(skip.name)}: it is skipped, as {plain(skip.reason)}" for skip in document.skipped]
    for statement in document.statements:
        try:
            refuse_unknowns(statement)
        except InputError:
            passed_over.append(f"{plain(statement.name)}: it has unknowns, so run `solve` again")
        else:
            statements.append(statement)
    if document.program:
        passed_over.append("the functions: finding their obligations takes a search, so run `check` again")
    return statements, passed_over


def verify_files(options: Namespace) -> int:
    errors: list[SmbError] = []
    certificates = _load(options.files, errors)
    claims = [(certificate.statement, [certificate]) for certificate in certificates]
    passed_over: list[str] = []
    if options.against:
        document = read_document(terminal.read_source(options.against), options.theory, options.vocabulary)
        errors += document.errors
        statements, passed_over = _split(document)
        if not statements and not passed_over and not document.errors:
            errors.append(InputError(f"{options.against} has no statement to check the certificates against"))
        claims = [
            (statement, [one for one in certificates if one.statement.name == statement.name])
            for statement in statements
        ]
    for error in errors:
        terminal.complain(error)
    for text in passed_over:
        terminal.note(f"not verified: {text}")
    accepted = all([_report(statement, candidates, options.json) for statement, candidates in claims])
    return BAD_INPUT if errors else SOMETHING_FALSE if not accepted else UNSETTLED if passed_over else ALL_GOOD
