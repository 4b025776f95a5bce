"""Immutable, sorted terms: the one thing that every other stage imports."""

from smbsmt.terms.node import Node
from smbsmt.terms.printer import show
from smbsmt.terms.table import reduced

# These need every kind of node, so they cannot stand in the class that the kinds derive from.
for _name, _method in (("__str__", show), ("__repr__", show), ("__reduce__", reduced)):
    setattr(Node, _name, _method)
