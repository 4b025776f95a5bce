"""Prove and refute inequalities between ordinal sizes (Strictly Monotone Brouwer trees)."""

from importlib import import_module
from typing import TYPE_CHECKING

from smbsmt.base import VERSION
from smbsmt.base.capacity import deep as _deep
from smbsmt.errors import (
    CertificateError,
    ExportError,
    InputError,
    InternalError,
    ParseError,
    SmbError,
    SortError,
    TooLargeError,
    UndecidedError,
)
from smbsmt.terms.build import (
    Acc,
    Lim,
    NLim,
    arrow,
    codes,
    equiv,
    exists,
    forall,
    fromN,
    function,
    if0,
    iff,
    implies,
    indMax,
    indMaxInf,
    limMax,
    maximum,
    nindMax,
    same,
    sizes,
    suc,
    variables,
)
from smbsmt.terms.statement import Statement
from smbsmt.terms.syntax import CODE, FALSE, NAT, SIZE, El, Formula, Term, Var
from smbsmt.terms.syntax import OMEGA as omega
from smbsmt.terms.syntax import ZERO as Z

__version__ = VERSION

# Loaded when first used, so that a program pays only for what it calls.
_LAZY = {
    "Certificate": "proofs.certificate",
    "Context": "api.context",
    "Counterexample": "checkers.evaluator",
    "Definitions": "api.definitions",
    "NATURALS": "api.evaluation",
    "Revision": "editor.revision",
    "Report": "answers.report",
    "Result": "answers.result",
    "Simplification": "solving.answers",
    "Solution": "solving.answers",
    "Termination": "termination.answer",
    "check": "api.files",
    "check_file": "api.files",
    "draw": "api.drawing",
    "evaluate": "api.evaluation",
    "parse": "language.text",
    "prove": "api.statements",
    "simplify": "api.solving",
    "fill": "api.filling",
    "solve": "api.solving",
    "sweep": "paper.sweep",
    "terminate": "api.terminating",
    "unknowns": "api.solving",
    "write_library": "export.library",
    "z3_queries": "api.statements",
}

if TYPE_CHECKING:
    from smbsmt.answers.report import Report
    from smbsmt.answers.result import Result
    from smbsmt.api.context import Context
    from smbsmt.api.definitions import Definitions
    from smbsmt.api.drawing import draw
    from smbsmt.api.evaluation import NATURALS, evaluate
    from smbsmt.api.files import check, check_file
    from smbsmt.api.filling import fill
    from smbsmt.api.solving import simplify, solve, unknowns
    from smbsmt.api.statements import prove, z3_queries
    from smbsmt.api.terminating import terminate
    from smbsmt.checkers.evaluator import Counterexample
    from smbsmt.editor.revision import Revision
    from smbsmt.export.library import write_library
    from smbsmt.language.text import parse
    from smbsmt.paper.sweep import sweep
    from smbsmt.proofs.certificate import Certificate
    from smbsmt.solving.answers import Simplification, Solution
    from smbsmt.termination.answer import Termination
else:

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module 'smbsmt' has no attribute {name!r}")
        globals()[name] = getattr(_deep(import_module)(f"smbsmt.{_LAZY[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__


def load_ipython_extension(shell: object) -> None:
    """`%load_ext smbsmt` calls this, to add the `%%smb` cell magic."""
    from smbsmt.magic import register

    register(shell)


# fmt: off
__all__ = [  # noqa: RUF022
    # Asking
    "prove", "check", "check_file", "solve", "simplify", "sweep", "evaluate", "parse", "z3_queries", "Context", "draw",
    # Answers
    "Result", "Report", "Certificate", "Counterexample", "Solution", "Simplification",
    # Variables and their types
    "sizes", "unknowns", "codes", "variables", "function", "arrow", "El", "SIZE", "CODE", "NAT", "NATURALS",
    # Sizes
    "Z", "omega", "suc", "maximum", "Lim", "NLim", "fromN", "if0", "limMax", "indMax", "nindMax", "indMaxInf",
    # Formulas
    "equiv", "same", "implies", "iff", "forall", "exists", "Acc", "FALSE",
    "Term", "Var", "Formula", "Statement",
    # Recursive functions
    "Definitions", "Termination",
    # Agda files
    "fill", "terminate", "Revision", "write_library",
    # Errors
    "SmbError", "InputError", "ParseError", "SortError", "TooLargeError", "CertificateError", "ExportError",
    "UndecidedError", "InternalError",
]
# fmt: on
