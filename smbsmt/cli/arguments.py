"""Commands and options."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from smbsmt.base import VERSION
from smbsmt.export.targets import TARGETS
from smbsmt.search.prover import DEFAULT_TIMEOUT, ENGINES
from smbsmt.terms.statement import THEORIES

_EPILOG = "It exits with 2 on bad input, else 1 if anything is false, else 3 if anything is left open, else 0."
_EXAMPLE = "For example: smbsmt prove 'a < b -> max a c <= max b c'"
_LONGEST_TIMEOUT = 1e6


def _seconds(text: str) -> float:
    try:
        if float(text) > 0:
            return min(float(text), _LONGEST_TIMEOUT)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a positive number of seconds, found {text!r}")


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, found {text!r}")
    return int(text)


def _add_shared(parser: argparse.ArgumentParser) -> None:
    """These may stand before or after the command, so neither place gives them a default."""
    group = parser.add_argument_group("shared options", argument_default=argparse.SUPPRESS)
    group.add_argument("--json", action="store_true", help="print one JSON object a line")
    group.add_argument(
        "--timeout",
        type=_seconds,
        metavar="SECONDS",
        help=f"for each statement (default {DEFAULT_TIMEOUT:g})",
    )
    group.add_argument("--engine", choices=ENGINES, help="auto tries saturation, which certifies, before Z3")
    group.add_argument("--theory", choices=THEORIES, help="SMB-trees (default) or plain Brouwer trees")
    group.add_argument("--jobs", type=_count, metavar="N", help="processes to use (default 1)")


def _add_editing(parser: argparse.ArgumentParser) -> None:
    """For the commands that run Agda on a file."""
    parser.add_argument("--write", action="store_true", help="change the file, in place of only showing how")
    parser.add_argument("--agda", metavar="PROGRAM", help="by default the one beside Python, then that on the PATH")
    parser.add_argument(
        "--agda-option", action="append", default=[], metavar="FLAG", help="as in --agda-option=--safe; may be repeated"
    )
    _add_vocabulary(parser)


def _add_vocabulary(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--vocabulary", metavar="FILE", help="the names of your size library, in place of smbsmt.toml")


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    description = f"Prove and refute inequalities between ordinal sizes. {_EXAMPLE}"
    parser = argparse.ArgumentParser(prog="smbsmt", description=description, epilog=_EPILOG, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"smbsmt {VERSION}")
    _add_shared(parser)
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        own = subparsers.add_parser(name, help=summary, description=summary, epilog=_EPILOG, allow_abbrev=False)
        _add_shared(own)
        return own

    prove = command("prove", "decide one statement")
    prove.add_argument(
        "statement", metavar="STATEMENT", help="in quotes, such as 'a < b -> a <= b'; - is standard input"
    )
    prove.add_argument("--by", metavar="SCRIPT", help="a proof script, such as 'well-founded induction on a'")
    check = command("check", "decide every statement and recursive function in .smb or Agda files")
    solve = command("solve", "find the unknown sizes ?x in each statement")
    for own in (check, solve):
        own.add_argument("files", nargs="+", metavar="FILE", help="- is standard input")
    simplify = command("simplify", "print a smallest equivalent form of a size")
    simplify.add_argument("term", metavar="TERM", help="such as 'max a (suc a)'")
    simplify.add_argument("--given", action="append", default=[], metavar="HYPOTHESIS", help="may be repeated")
    for own in (prove, check, solve, simplify):
        own.add_argument("--explain", action="store_true", help="show each derivation as numbered steps")
        own.add_argument("--certificates", metavar="FILE", help="save the certificates, one a line")
        own.add_argument("--smt2", metavar="FOLDER", help="write the Z3 queries there as .smt2 files")
    agda = command("agda", "export the certified proofs as an Agda module")
    agda.add_argument("file", metavar="FILE", help="- is standard input")
    agda.add_argument("--module", default="Sizes", metavar="NAME", help="the module's name (default Sizes)")
    agda.add_argument(
        "--target",
        choices=TARGETS,
        help="; ".join([f"{name}: {target.summary}" for name, target in TARGETS.items()]),
    )
    library = command("library", "write SMB.agda, a library of sizes that needs no other")
    library.add_argument("folder", nargs="?", default=".", metavar="FOLDER", help="(default: the current one)")
    verify = command("verify", "check saved certificates again, with no search")
    verify.add_argument("files", nargs="+", metavar="FILE", help="- is standard input")
    verify.add_argument("--against", metavar="FILE", help="require a certificate for each statement of this file")
    for own in (check, solve, agda, verify):
        _add_vocabulary(own)
    fill = command("fill", "prove the size goals among an Agda file's holes")
    fill.add_argument("file", metavar="FILE")
    fill.add_argument("--line", type=_count, metavar="N", help="only the holes on this line")
    _add_editing(fill)
    terminate = command(
        "terminate", "show that an Agda file's functions terminate, and rewrite them so that Agda agrees"
    )
    terminate.add_argument("file", metavar="FILE")
    terminate.add_argument(
        "names", nargs="*", metavar="NAME", help="by default, what Agda rejects or has a TERMINATING pragma"
    )
    terminate.add_argument("--all", action="store_true", help="also examine functions that Agda accepts already")
    terminate.add_argument("--equations", action="store_true", help="keep the original clauses, as theorems")
    _add_editing(terminate)
    command("sweep", "prove the paper's results")
    defaults = {"json": False, "timeout": DEFAULT_TIMEOUT, "engine": "auto", "theory": None, "jobs": 1}
    defaults |= {"explain": False, "certificates": None, "smt2": None}
    return argparse.Namespace(**defaults | vars(parser.parse_args(argv)))
