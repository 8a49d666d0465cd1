"""`batch` on file systems that lack locks, keep them within a node, or fail a read."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from batch_support import BatchTest, contents, rows, shaft, statuses, wait_until
from harness import ROOT


@unittest.skipUnless(shutil.which("cc"), "the faults are made by a library that has to be compiled")
class FaultyFileSystem(BatchTest):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.library = Path(scratch.name) / "faults.so"
        source = ROOT / "tests/support/faulty_file_system.c"
        subprocess.run(["cc", "-shared", "-fPIC", "-o", cls.library, source], check=True)

    def fault(self, name):
        return {**os.environ, "LD_PRELOAD": str(self.library), "FAULT": name}

    def test_shards_start_and_merge_together_without_locks(self):
        decks = self.shafts(16)
        self.expect(0, "batch", "--out", self.out, decks)
        for turn in range(12):
            fault = self.fault("noflock" if turn % 2 else "localflock")
            command = ["batch", "--out", self.folder / f"out-{turn}", decks, "--jobs", 1]
            later = ["--no-merge"] if turn < 6 else []
            shards = [self.start(*command, "--shard", f"{i}/8", *later, env=fault) for i in range(1, 9)]
            self.assertEqual([shard.wait(120) for shard in shards], [0] * 8)
            self.expect(0, *command, "--merge", env=fault)
            self.assert_same(contents(command[2]), contents(self.out))
            self.assertEqual(list((command[2] / ".rotordeck/runs").iterdir()), [])

    def test_a_merge_spares_a_shard_whose_lock_it_cannot_see(self):
        decks = sorted(self.shafts(4).iterdir())
        slow = self.endless_deck("slow")
        command = ["batch", "--out", self.out, "--jobs", 1, *decks[:2], slow, *decks[2:]]
        shard = self.start(*command, "--no-merge", env=self.fault("localflock"))
        wait_until((self.out / "s001.lst").exists)
        self.expect(1, *command, "--merge", env=self.fault("localflock"))
        slow.write_text(shaft())
        self.assertEqual(shard.wait(120), 0)
        slow.unlink()
        slow.write_text(shaft())
        self.expect(0, *command, "--merge")

    def test_no_file_moves_between_folders(self):
        self.write("decks/deep/a.dat", shaft())
        self.expect(0, "batch", "--out", self.out, "--csv", "--html", self.shafts(2),
                    env=self.fault("no-moves"))
        self.assertIn("deep/a.lst", contents(self.out))

    def test_a_failed_read_of_the_ledger_never_lets_an_old_result_win(self):
        command = ["batch", "--out", self.out, self.folder / "decks"]
        for limit in "9000", "8000":
            self.write("decks/a.dat", shaft().replace(" 8000.", f" {limit}."))
            self.expect(0, *command)
        self.write("decks/a.dat", shaft().replace(" 8000.", " 4000."))
        self.assertIn("ledger: Stale file handle", self.expect(1, *command, env=self.fault("stale")).stderr)
        self.expect(1, *command, "--merge")
        self.assertEqual(statuses(self.out), {"a": "missing"})
        self.expect(1, *command, env=self.fault("stale-once"))
        self.assertEqual(statuses(self.out), {"a": "failed"})

    def test_a_failed_read_of_a_deck_is_not_its_end(self):
        command = ["batch", "--out", self.out, self.shafts(1)]
        self.expect(1, *command, env=self.fault("stale-deck"))
        self.assertIn("Stale file handle", rows(self.out)[0]["message"])
        self.expect(0, *command)


if __name__ == "__main__":
    unittest.main()
