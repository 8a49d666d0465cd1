"""What scripts rely on in a build: flags, notice ids and JSON keys.

To freeze a new release:    ROTORDECK=PROGRAM python3 released_interface.py released/VERSION
"""
import json
import re
import shutil
import sys
from pathlib import Path

from harness import ROOT, all_cases, case, case_args, deck, first_cases, rotordeck

COMMANDS = ["run", "check", "audit", "verify", "explain", "convert", "batch", "sweep", "submit"]
# Both are run within the release's folder.
BATCH = ["batch", "--out", "batch", "decks"]
SWEEP = ["sweep", "decks/shaft1.json", "--out", "sweep", "--vary", "limits.stress=8000:11000:4"]
# Frozen apart, where there is a Slurm: `rotordeck submit` before these words, `--tasks 2 --wait` after them.
SUBMITTED = ["batch", "--out", "submitted", "--mode", "corrected", "--summary-only",
             *(f"decks/{name}.json" for name in ("grd", "grs", "gms", "natfrq", "rotor", "whirl"))]


def output(*args, **options):
    run = rotordeck(*args, **options)
    assert run.stdout or run.returncode == 0, run.stderr
    return run.stdout


def flags(command):
    return sorted(set(re.findall(r"(?:^  |, )(--?[a-z][a-z-]*)", output(command, "--help"), re.MULTILINE)))


def notice_ids(program):
    listed = output("explain", program).partition("(`rotordeck explain ID`)")[2]
    return re.findall(r"[a-z0-9-]+", listed)


def keys(tree, path=""):
    """Every path to a value, with * for an index."""
    if isinstance(tree, dict):
        return {key for name, child in tree.items() for key in keys(child, f"{path}/{name}")} | {path}
    if isinstance(tree, list):
        return {key for child in tree for key in keys(child, f"{path}/*")} | {path}
    return {path}


def json_keys(args):
    return keys(json.loads(output(*args, "--json", "-", cwd=ROOT)))


def runs_that_show_every_key():
    runs = [("rotor", ["run", "examples/compressor.rotor"]),
            ("audit", ["audit", "testdecks/shaft1/sample-run/sample.dat"])]
    for name in all_cases():
        program = case(name)["program"]
        for mode in ("historical", "corrected"):
            runs.append((program, ["run", str(deck(name).relative_to(ROOT)), "--program", program,
                                   "--mode", mode, *case_args(name, mode)]))
    seen = set()
    for program, args in runs:
        if new := {(program, key) for key in json_keys(args)} - seen:
            seen |= new
            yield {"args": args, "keys": sorted(key for _, key in new)}


def freeze(folder):
    (folder / "decks").mkdir(parents=True)
    for program, name in first_cases().items():
        output("convert", deck(name), "--program", program, "--out", folder / f"decks/{program}.json")
    output("convert", ROOT / "examples/compressor.rotor", "--out", folder / "decks/compressor.rotor")
    shutil.copy(ROOT / "examples/compressor.rotor", folder / "decks/typed.rotor")
    for command in (BATCH, SWEEP):
        out = folder / command[0]
        output(*command, cwd=folder)
        shutil.copy(out / "summary.jsonl", folder / f"{command[0]}-summary.jsonl")
        shutil.copy(out / "summary.csv", folder / f"{command[0]}-summary.csv")
        shutil.rmtree(out)
    output(*BATCH, "--shard", "1/2", "--no-merge", cwd=folder)  # leaves a journal
    output(*SWEEP, "--shard", "1/2", cwd=folder)  # leaves a ledger
    interface = {"flags": {command: flags(command) for command in COMMANDS},
                 "notices": {program: notice_ids(program) for program in sorted(first_cases())},
                 "json": list(runs_that_show_every_key())}
    (folder / "interface.json").write_text(json.dumps(interface, indent=1) + "\n")


if __name__ == "__main__":
    freeze(Path(sys.argv[1]).resolve())
