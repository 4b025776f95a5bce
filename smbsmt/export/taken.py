"""The names of modules that stand beside an exported one. Agda rejects a module whose name two files have."""

from __future__ import annotations

# `A` takes that name alone. `A: B C` takes `A.B`, `A.C` and every name below them.
AGDA = "Agda: Builtin Primitive"

SMB_TREES = """
Brouwer; Everything; IndMax; InfinityMax; Iso; LimMax; SMB; SMBTree; SmallSMB; SmallTree; TreeAlgebra; WFTypeset
"""

# Versions 1.7 and 2.
STANDARD_LIBRARY = """
Algebra; Function; IO; Induction; Level; Record; Reflection; Size; Strict; Universe;
Algebra: Apartness Bundles Consequences Construct Core Definitions FunctionProperties Lattice Module Morphism
  Operations Properties Solver Structures;
Axiom: DoubleNegationElimination ExcludedMiddle Extensionality UniquenessOfIdentityProofs;
Category: Applicative Comonad Functor Monad;
Codata: Cofin Colist Conat Covec Cowriter Delay Guarded M Musical Sized Stream Thunk;
Data: AVL Bin Bool BoundedVec Bytestring Char Container Default DifferenceList DifferenceNat DifferenceVec Digit Empty
  Erased Fin Float Graph Integer Irrelevant List Maybe Nat Parity Plus Product Rational Record Refinement
  ReflexiveClosure Sign Singleton Star String Sum Table These Tree Trie Unit Universe Vec W Word Word8 Word64 Wrap;
Debug: Trace; Effect: Applicative Choice Comonad Empty Foldable Functor Monad; Foreign: Haskell;
Function: Base Bijection Bundles Consequences Construct Core Definitions Dependent Endo Endomorphism Equality
  Equivalence HalfAdjointEquivalence Identity Indexed Injection Inverse LeftInverse Metric Nary Properties Reasoning
  Related Strict Structures Surjection;
IO: Base Categorical Effectful Finite Handle Infinite Primitive;
Induction: InfiniteDescent Lexicographic Nat WellFounded; Level: Literals;
Reflection: AST Abstraction Annotated AnnotatedAST Argument DeBruijn Definition External Instances Literal Meta Name
  Pattern Show TCM Term Traversal TypeChecking Universe;
Relation: Binary Nary Nullary Unary; System: Clock Console Directory Environment Exit FilePath Process Random;
Tactic: Cong MonoidSolver RingSolver; Test: Golden; Text: Format Pretty Printf Regex Tabular Tree
"""


def is_taken(module: str, library: str) -> bool:
    first, *below = module.split(".")
    entries = [entry.partition(":") for entry in library.split(";")]
    return any(
        name.strip() == first and (below[0] in parts.split() if below else not parts) for name, _, parts in entries
    )
