"""Starts the program that pip installed beside this file, where it finds its libraries.

This is apart from the package `drsddp` so that a command does not wait for pandas to load.
"""

import os
import sys


def main() -> None:
    os.execv(os.path.join(os.path.dirname(__file__), "drsddp"), ["drsddp", *sys.argv[1:]])
