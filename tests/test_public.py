"""Acceptance cases and public problems, which are kept outside the project."""

import os
import re
import sys
import unittest
from pathlib import Path

from support import OPTGEN, ROOT, Case

DATA = Path(os.environ.get("OPTGEN_DATA", ROOT.parent / "shared/data")).resolve()
SHARED = DATA.parent


@unittest.skipUnless((SHARED / "tools").is_dir(), "the public problems are missing; set OPTGEN_DATA")
class Public(Case):
    def test_core_cases(self):
        done = self.run_program(sys.executable, SHARED / "tools/run-cases", OPTGEN, SHARED / "cases/core")
        self.assertRegex(done.stdout, r"[1-9]\d* passed, 0 failed")

    def test_cute(self):
        done = self.run_program(sys.executable, SHARED / "tools/run-corpus", OPTGEN, DATA / "cute", 60, "--relax")
        agree, differ = map(int, re.search(r"(\d+) agree, (\d+) differ", done.stdout).groups())
        self.assertGreaterEqual(agree, 250, done.stdout)
        self.assertGreaterEqual(agree + differ, 260, done.stdout)
        self.assertNotIn("exit", done.stdout)
