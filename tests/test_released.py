"""What a release wrote and offered, frozen in released/, must work in every later build."""
import json
import re
import shutil

import released_interface as interface
from batch_support import lines, rows
from harness import ROOT, Test


class Release_1_0_0(Test):
    frozen = ROOT / "tests/released/1.0.0"

    def setUp(self):
        super().setUp()
        self.offered = json.loads((self.frozen / "interface.json").read_text())

    def test_every_flag_is_still_taken(self):
        for command, flags in self.offered["flags"].items():
            for flag in flags:
                with self.subTest(command=command, flag=flag):
                    run = self.expect(2, command, flag, "1", "--never-offered")  # the first unknown is named
                    self.assertIn("has no option --never-offered", run.stderr)
            self.assertIn("has no option --gone", self.expect(2, command, "--gone", "--never-offered").stderr)

    def test_every_notice_id_is_still_listed(self):
        for program, ids in self.offered["notices"].items():
            self.assertTrue(ids)
            self.assertLessEqual(set(ids), set(interface.notice_ids(program)), program)

    def test_every_json_key_is_still_given(self):
        for run in self.offered["json"]:
            with self.subTest(args=run["args"]):
                self.assertEqual(set(run["keys"]) - interface.json_keys(run["args"]), set())

    def test_stored_decks_open_whole(self):
        for path in (self.frozen / "decks").glob("*.json"):
            with self.subTest(deck=path.name):
                again = json.loads(self.expect(0, "convert", "--to", "json", path).stdout)
                self.assert_holds(again, json.loads(path.read_text()))

    def test_a_half_done_batch_resumes(self):
        self.assert_resumes(interface.BATCH)

    def test_a_half_done_sweep_resumes(self):
        self.assert_resumes(interface.SWEEP)

    def test_corrected_results_are_shown_as_superseded_and_run_again(self):
        work = shutil.copytree(self.frozen, self.folder / "work")
        out = work / "submitted"
        released = lines(out)
        superseded = ["grd", "grs", "rotor", "whirl"]

        told = self.expect(1, *interface.SUBMITTED, "--merge", cwd=work).stderr
        self.assertIn("superseded: 1 deck: the figures of grd in corrected mode", told)
        self.assertEqual({line["name"]: line["status"] for line in lines(out) if line["status"] != "ok"},
                         dict.fromkeys(superseded, "superseded"))
        self.assertEqual([line["figures"] for line in lines(out)], [line["figures"] for line in released])

        # The record names the folder in which it was submitted, and jobs that Slurm has forgotten.
        record = out / ".rotordeck/slurm/submission"
        record.write_bytes(b"folder=" + bytes(work) + b"\0" + record.read_bytes().partition(b"\0")[2])
        self.write("bin/squeue", "#!/bin/sh\n").chmod(0o755)
        queue = {"env": {"PATH": str(self.folder / "bin")}}
        run = self.expect(1, "submit", "--status", "--out", out, **queue)
        self.assertRegex(run.stdout, r"(?s)2 ok, 4 superseded.*--resubmit")
        self.assertIn("verdicts and dangers of rotor", run.stderr)
        self.assertIn("--array=1-2\n",
                      self.expect(0, "submit", "--resubmit", "--dry-run", "--out", out, **queue).stdout)

        told = self.expect(0, *interface.SUBMITTED, cwd=work).stderr
        self.assertEqual(sorted(re.findall(r"stored results of (\w+) again: ", told)), superseded)
        self.assertIn("4 run, 2 kept", told)
        self.assertIn("0 run, 6 kept", self.expect(0, *interface.SUBMITTED, cwd=work).stderr)
        self.expect(0, "submit", "--status", "--out", out, **queue)

    def assert_resumes(self, command):
        work = shutil.copytree(self.frozen, self.folder / "work")
        out = work / command[0]
        summary = self.frozen / f"{command[0]}-summary"
        expected = [json.loads(line) for line in summary.with_suffix(".jsonl").read_text().splitlines()]

        self.expect(1, *command, "--merge", cwd=work)
        self.assertEqual([row["status"] for row in rows(out)],
                         ["missing" if i % 2 else "superseded" if line["program"] == "rotor" else "ok"
                          for i, line in enumerate(expected)])

        self.assertRegex(self.expect(0, *command, cwd=work).stderr, r"[1-9]\d* kept from before")
        for found, released in zip(lines(out), expected, strict=True):
            self.assertLessEqual(set(released), set(found))
            self.assert_holds(found, {key: released[key] for key in ("name", "program", "status", "figures")})
        columns = summary.with_suffix(".csv").read_text().splitlines()[0].split(",")
        self.assertEqual([name for name in rows(out)[0] if name in columns], columns)

    def assert_holds(self, found, released, path=""):
        """All that was released is there, with its value. More may have been added."""
        if isinstance(released, dict):
            for key, value in released.items():
                self.assertIn(key, found, path)
                self.assert_holds(found[key], value, f"{path}/{key}")
        elif isinstance(released, list):
            for i, (one, other) in enumerate(zip(found, released, strict=True)):
                self.assert_holds(one, other, f"{path}/{i}")
        elif isinstance(released, float):
            self.assertAlmostEqual(found, released, delta=1e-6 * abs(released), msg=path)
        else:
            self.assertEqual(found, released, path)
