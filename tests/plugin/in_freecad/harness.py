"""Runs test modules inside FreeCAD, which has no exit code of its own for a script."""

import os
import sys
import traceback
import unittest
from pathlib import Path


def run():
    sys.path.insert(0, str(Path(__file__).parent))
    with open("outcome.txt", "w") as log:
        try:
            tests = unittest.defaultTestLoader.loadTestsFromNames(os.environ["REPARAM_TESTS"].split())
            result = unittest.TextTestRunner(log).run(tests)
            passed = result.wasSuccessful() and result.testsRun > 0
        except BaseException:
            traceback.print_exc(file=log)
            passed = False
    os._exit(0 if passed else 1)
