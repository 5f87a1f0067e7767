"""Prints, as JSON, the imports that Python's own parser finds in each file named on standard input.

A file that this version of Python refuses gives null.
"""

import ast
import json
import sys
import warnings


def imports_of(path):
    try:
        with open(path, "rb") as file:
            tree = ast.parse(file.read())
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    found = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            found += [f"{alias.lineno} {alias.name}" for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = "." * node.level + (node.module or "")
            found += [f"{node.lineno} {module} {alias.name}" for alias in node.names]
    return sorted(found)


warnings.simplefilter("ignore")
json.dump([imports_of(path) for path in json.load(sys.stdin)], sys.stdout)
