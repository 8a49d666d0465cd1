"""What the tests of batches, sweeps and queues share."""
import csv
import json
import os
import subprocess
import time
from pathlib import Path

from harness import PROGRAM, Test, deck


def shaft(load=26500):
    """The SHAFT1 sample with another first weight."""
    return deck("shaft1/sample-run").read_text().replace("    26500.", f"{load:9d}.")


def stack(*jobs):
    return "".join(f"*JOB {name}\n{text}" for name, text in jobs)


def contents(folder, hidden=False):
    """The bytes of every file, by its path within the folder."""
    found = {str(path.relative_to(folder)): path for path in Path(folder).rglob("*") if path.is_file()}
    return {name: path.read_bytes() for name, path in found.items() if hidden or not name.startswith(".")}


def rows(folder):
    with open(Path(folder) / "summary.csv", newline="", errors="replace") as file:
        return list(csv.DictReader(file))


def lines(folder):
    return [json.loads(line) for line in (Path(folder) / "summary.jsonl").read_text().splitlines()]


def statuses(folder):
    return {row["name"]: row["status"] for row in rows(folder)}


def wait_until(condition, seconds=120, pause=0.002):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"still waiting after {seconds} s")
        time.sleep(pause)
    return result


class BatchTest(Test):
    """Has self.out, a folder that does not exist yet."""

    def setUp(self):
        super().setUp()
        self.out = self.folder / "out"

    def shafts(self, count):
        for i in range(count):
            self.write(f"decks/s{i:03}.dat", shaft(20000 + 10 * i))
        return self.folder / "decks"

    def endless_deck(self, name):
        """A pipe that nobody writes to: whoever reads it waits for ever."""
        os.mkfifo(self.folder / name)
        return self.folder / name

    def start(self, *args, **options):
        options.setdefault("stderr", subprocess.DEVNULL)
        process = subprocess.Popen([PROGRAM, *map(str, args)], stdout=subprocess.DEVNULL, **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def assert_same(self, found, expected):
        self.assertEqual(sorted(found), sorted(expected))
        self.assertEqual([name for name in found if found[name] != expected[name]], [])
