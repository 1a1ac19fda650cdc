"""The scripts that put the public data in place, and say what was skipped without it."""

import os
import subprocess
from pathlib import Path

from cases import SOURCE


def run_script(name: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    # Git is sent to a folder that is not there, so nothing reaches the network.
    offline = {"GIT_CONFIG_COUNT": "1", "GIT_CONFIG_KEY_0": f"url.{Path.cwd()}/none/.insteadOf",
               "GIT_CONFIG_VALUE_0": "https://github.com/"}
    return subprocess.run([SOURCE / "scripts" / name, *arguments], env=os.environ | offline,
                          capture_output=True, text=True)


def test_a_failed_download_leaves_no_folder_and_keeps_the_others() -> None:
    Path("data/nz-2008").mkdir(parents=True)
    Path("data/nz-2008/run.csv").write_text("mine")
    run = run_script("fetch-data", "--data", "data", "nz-2008", "pglib")
    assert run.returncode == 1
    assert "error: pglib was left out" in run.stderr
    assert os.listdir("data") == ["nz-2008"]
    assert Path("data/nz-2008/run.csv").read_text() == "mine"


def test_an_unknown_data_set_is_refused_with_the_known_ones() -> None:
    run = run_script("fetch-data", "--data", "data", "nz-2009")
    assert run.returncode == 2
    assert "there is no set nz-2009. Give any of nz-2008, " in run.stderr


def test_skipped_tests_are_summed_up_in_one_line() -> None:
    Path("log").write_text("a.cpp:3: Skipped\nThis test needs the data set pglib\n"
                           "This test needs chromium\nThis test needs the data set pglib\n"
                           "SKIPPED [7] cases.py:69: This test needs the data set bolivia\n")
    assert run_script("skipped-tests", "log").stdout == (
        "Skipped 10 of the tests, for want of: chromium; the data in bolivia, pglib "
        "(see docs/data.md).\n")
