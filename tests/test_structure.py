"""Folders depend one way."""

import re
import unittest
from collections import Counter
from functools import cache
from graphlib import TopologicalSorter

from support import ROOT

# A folder may include from those in its row, and from all that they may.
# A subfolder without a row is part of its parent.
USES = {
    "runtime": [],
    "mpi": [],
    "templates/probability": ["runtime"],
    "templates/sensitivity": ["runtime"],
    "templates/quadratic": ["runtime"],
    "templates/linear": ["templates/quadratic"],
    "templates/nonlinear": ["runtime"],
    "templates/network": ["templates/quadratic"],
    "templates/complementarity": ["templates/linear"],
    "templates/classical": ["templates/linear"],
    "templates/integer": ["templates/linear", "templates/nonlinear"],
    "templates/interface": ["templates/linear", "templates/sensitivity"],
    "gen/support": [],
    "grammar": ["gen/support"],
    "gen/algebra": ["gen/support", "templates/classical", "templates/probability"],
    "gen/model": ["gen/algebra", "grammar", "templates/network"],
    "gen/read": ["gen/model"],
    "gen/plan": ["gen/model", "templates/complementarity", "templates/integer", "templates/sensitivity"],
    "gen/write": ["gen/plan", "gen/read"],
    "gen/exact": ["gen/plan"],
    "gen/analysis": ["gen/plan"],
    "gen/analysis/point": ["gen/analysis"],
    "gen/emit": ["gen/plan"],
    "gen/jit": ["gen/emit"],
    "gen/report": ["gen/analysis/point", "gen/exact", "gen/jit"],
    "gen/explain/math": ["gen/support"],
    "gen/explain/indexed": ["gen/model"],
    "gen/explain": ["gen/explain/indexed", "gen/explain/math", "gen/read", "gen/report"],
    "gen/batch": ["gen/report", "gen/write", "mpi"],
    "gen/cli": ["gen/batch", "gen/explain"],
    "gen/describe": ["gen/cli"],
    "gen/weave": ["gen/emit"],
}
MADE_BY_LEMON = "model_grammar.h"

SOURCES = {
    path: path.read_text(encoding="utf-8")
    for top in {folder.split("/")[0] for folder in USES}
    for path in (ROOT / top).rglob("*")
    if path.suffix in (".c", ".h", ".y", ".re")
}


@cache
def allowed(folder):
    return {folder}.union(*map(allowed, USES[folder]))


def folder_of(path):
    parents = (parent.as_posix() for parent in path.relative_to(ROOT).parents)
    return next((parent for parent in parents if parent in USES), None)


def headers_named(name, includer):
    """The compiler's search. A template names another's header without its folder, as it is installed."""
    for start in includer.parent, ROOT / "gen", ROOT, ROOT / "grammar", ROOT / "runtime":
        if (path := (start / name).resolve()) in SOURCES:
            return [path]
    found = [path for path in SOURCES if path.name == name and path.is_relative_to(ROOT / "templates")]
    return [path for path in found if folder_of(path) == folder_of(includer)] or found


def includes():
    for path, text in SOURCES.items():
        for name in re.findall(r'^\s*#\s*include "(.+)"', text, re.M):
            if name != MADE_BY_LEMON:
                yield path, name, headers_named(name, path)


class Structure(unittest.TestCase):
    maxDiff = None

    def test_the_table_has_every_folder_and_no_cycle(self):
        self.assertEqual({folder_of(path) for path in SOURCES}, set(USES))
        self.assertCountEqual(TopologicalSorter(USES).static_order(), USES)

    def test_no_folder_includes_from_one_that_it_may_not(self):
        faults = [
            f"{path.relative_to(ROOT)} includes {name}"
            for path, name, headers in includes()
            if not headers or not {folder_of(header) for header in headers} <= allowed(folder_of(path))
        ]
        self.assertEqual(faults, [])

    def test_every_header_is_included_here_or_by_a_generated_solver(self):
        used = {header for _, _, headers in includes() for header in headers}
        used |= {ROOT / "runtime" / name for name in re.findall(r"<optgen/(\w+\.h)>", "".join(SOURCES.values()))}
        self.assertEqual([path for path in SOURCES if path.suffix == ".h" and path not in used], [])

    def test_no_two_headers_share_a_guard(self):
        guards = Counter(re.findall(r"^#ifndef (\w+_H)\n#define \1$", "".join(SOURCES.values()), re.M))
        self.assertIn("OPTGEN_MODEL_H", guards)
        self.assertEqual([guard for guard, count in guards.items() if count > 1], [])
