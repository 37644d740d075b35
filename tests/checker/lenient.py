"""A second copy of the checker, which can be told to overlook some rules and records the type of each quotient."""

import ast
import sys
from functools import cache
from importlib.abc import Loader, MetaPathFinder
from importlib.util import spec_from_loader
from pathlib import Path

import roundproof_check

NAME = "lenient_check"
OVERLOOKED = set()
QUOTIENTS = {}


def record(place, quotient):
    QUOTIENTS.setdefault(place, set()).add(type(quotient).__name__)
    return quotient


class Rewrite(ast.NodeTransformer):
    def visit_BinOp(self, node):
        self.generic_visit(node)
        if isinstance(node.op, ast.Div):
            return (
                ast.parse(f"record((__name__, {node.lineno}, {node.end_col_offset}), {ast.unparse(node)})")
                .body[0]
                .value
            )
        return node

    def visit_Raise(self, node):
        self.generic_visit(node)
        if ast.unparse(node).startswith("raise Rejected("):
            return ast.parse(f"if {ast.unparse(node.exc.args[0])} not in OVERLOOKED: {ast.unparse(node)}").body[0]
        return node


class Importer(MetaPathFinder, Loader):
    def find_spec(self, name, path, target=None):
        return spec_from_loader(name, self, is_package=name == NAME) if name.split(".")[0] == NAME else None

    def exec_module(self, module):
        file = Path(roundproof_check.__file__).with_stem(module.__name__.partition(".")[2] or "__init__")
        tree = Rewrite().visit(ast.parse(file.read_text("utf-8").replace("roundproof_check", NAME)))
        module.OVERLOOKED, module.record = OVERLOOKED, record
        exec(ast.unparse(tree), vars(module))


@cache
def lenient():
    sys.meta_path.insert(0, Importer())
    return __import__(NAME)


def verify_without(rules, certificate):
    OVERLOOKED.clear()
    OVERLOOKED.update(rules)
    return lenient().verify(certificate)
