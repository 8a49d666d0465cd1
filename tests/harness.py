"""What the end-to-end tests share. CTest names the program under test in ROTORDECK."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DECKS = ROOT / "testdecks"
PROGRAM = str(Path(os.environ.get("ROTORDECK", ROOT / "build" / "rotordeck")).resolve())


def rotordeck(*args, stdin="", timeout=120, **options):
    """Runs the program; the result has returncode, stdout and stderr."""
    return subprocess.run([PROGRAM, *map(str, args)], input=stdin, capture_output=True, text=True,
                          errors="replace", timeout=timeout, **options)


def case(name):
    """The case.json of a case such as 'shaft1/sample-run'."""
    return json.loads((DECKS / name / "case.json").read_text())


def deck(name):
    """The path of a case's deck."""
    return DECKS / name / case(name)["deck"]


def case_args(name, mode):
    """The options with which a case runs in that mode."""
    stated = case(name)
    return stated.get("args", []) + (stated.get("corrected_args", []) if mode == "corrected" else [])


def all_cases():
    return sorted(str(path.parent.relative_to(DECKS)) for path in DECKS.glob("*/*/case.json"))


# Its historical search finds no speed, so a run of it has exit status 1.
NO_RESULT = "myklestad/free-free"


def first_cases():
    """For each program, its first case that has a result."""
    return {case(name)["program"]: name for name in reversed(all_cases()) if name != NO_RESULT}


class Test(unittest.TestCase):
    """Has a scratch folder, self.folder."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def expect(self, status, *args, **options):
        """Runs the program and checks its exit status."""
        run = rotordeck(*args, **options)
        self.assertEqual(run.returncode, status, run.stderr)
        return run

    def report(self, *args, status=0, **options):
        """The JSON of `run ARGS`."""
        return json.loads(self.expect(status, "run", "--json", "-", *args, **options).stdout)

    def notices(self, *args, **options):
        return {notice["id"] for notice in self.report(*args, **options)["notices"]}
