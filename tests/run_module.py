"""Runs one module of tests for CTest. Exit code 77 says that something in it was skipped."""

import sys
import unittest

result = unittest.main(module=sys.argv[1], argv=sys.argv[:1], exit=False, verbosity=2).result
sys.exit(1 if not result.wasSuccessful() else 77 if result.skipped else 0)
