"""Trees that run: Brouwer trees and their maxima, SMB-trees, and well-founded recursion."""

from smbsmt.trees import brouwer, smb
from smbsmt.trees.codes import NATURALS, Just, Maybe
from smbsmt.trees.order import le, lt
from smbsmt.trees.recursion import NotSmallerError, Recursion, decreasing, deferred, wfRec

__all__ = [
    "NATURALS",
    "Just",
    "Maybe",
    "NotSmallerError",
    "Recursion",
    "brouwer",
    "decreasing",
    "deferred",
    "le",
    "lt",
    "smb",
    "wfRec",
]
