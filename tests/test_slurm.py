"""`submit`: its scripts, and a real one-node Slurm. ROTORDECK_REQUIRE_SLURM=1 forbids skipping that."""
import os
import re
import shutil
import subprocess
import sys
import unittest

from batch_support import BatchTest, contents, rows, shaft, stack, statuses, wait_until
from slurm_cluster import Cluster, obstacle
from harness import PROGRAM, deck

AWKWARD = "it's $(touch pwned) `id` \"100%a\" ;#"


class Scripts(BatchTest):
    """With none of Slurm's commands on PATH."""

    def dry_run(self, *args, status=0):
        return self.expect(status, "submit", "--dry-run", *args, cwd=self.folder,
                           env={"PATH": str(self.folder)})

    def test_the_printed_scripts_do_the_batch_whatever_the_paths(self):
        for i in range(5):
            self.write(f"-{AWKWARD}\n/s{i}.dat", shaft(20000 + i))
        words = ["--json", "--set", "limits.stress=9000", "--", f"-{AWKWARD}\n"]
        scripts = self.dry_run("batch", "--out", AWKWARD, "--per-task", 2, *words).stdout
        self.assertFalse((self.folder / AWKWARD).exists())
        self.assertIn("#SBATCH --array=1-3\n", scripts)
        array, merge = scripts.split("#!/bin/sh\n")[1:]
        for script, task in (array, "3"), (array, "1"), (array, "2"), (merge, ""):
            subprocess.run(["/bin/sh", "-c", script], env={"SLURM_ARRAY_TASK_ID": task}, check=True,
                           capture_output=True)
        self.expect(0, "batch", "--out", "out", *words, cwd=self.folder)
        self.assert_same(contents(self.folder / AWKWARD), contents(self.out))
        self.assertEqual(list(self.folder.rglob("pwned")), [])

    def test_many_decks_go_into_few_tasks(self):
        def array(count, *options):
            run = self.dry_run("sweep", deck("shaft1/sample-run"), "--out", "out", "--vary",
                               f"limits.stress=8000:9000:{count}", *options)
            return re.search("--array=(.*)", run.stdout)[1]
        self.assertEqual(array(2500), "1-3")
        self.assertEqual(array(300000), "1-100")
        self.assertEqual(array(5000, "--per-task", 1), "1-1000")  # Slurm's default MaxArraySize is 1001
        self.assertEqual(array(4, "--tasks", 9, "--max-running", 2), "1-4%2")

    def test_stacked_decks_are_shared_out_by_deck(self):
        for name, count in ("a", 13), ("b", 1), ("c", 6):
            self.write(f"decks/{name}.dat", stack(*((f"j{i}", shaft(20000 + i)) for i in range(count))))
        command = ["batch", "--out", "queued", "decks"]
        array, merge = self.dry_run(*command, "--per-task", 4).stdout.split("#!/bin/sh\n")[1:]
        self.assertIn("--array=1-5\n", array)
        for task in "41532":
            run = subprocess.run(["/bin/sh", "-c", array], env={"SLURM_ARRAY_TASK_ID": task}, check=True,
                                 capture_output=True, text=True)
            self.assertIn("4 decks: 4 ok", run.stderr)
        subprocess.run(["/bin/sh", "-c", merge], check=True, capture_output=True)
        self.expect(0, "batch", "--out", "out", "decks", cwd=self.folder)
        self.assert_same(contents(self.folder / "queued"), contents(self.out))

        path = self.folder / "decks/a.dat"
        path.write_text(path.read_text().replace("20005.", "30005."))
        self.assertIn("--array=2\n", self.dry_run(*command, "--per-task", 4).stdout)

    def test_only_shards_with_work_left_are_submitted(self):
        command = ["batch", "--out", self.out, self.shafts(8)]
        self.expect(0, *command)
        self.assertEqual(self.dry_run(*command, "--tasks", 4).stdout, "")
        self.write("decks/s001.dat", shaft())
        (self.out / "s007.lst").unlink()
        self.assertIn("--array=2,4\n", self.dry_run(*command, "--tasks", 4).stdout)

    def test_faults_are_told_before_anything_is_queued(self):
        batch = ["batch", "--out", "out", self.shafts(1)]
        for words in ([*batch, "--shard", "1/2"], [*batch, "--list", "-"], [*batch, "--timeout", "0"],
                      [*batch, "--sbatch", "qos"], [*batch, "--time", "1\nreboot"],
                      [*batch, "--vary", "span=1,2"],
                      ["run", "--out", "out"], ["batch", "decks"], ["--status", "--out", "out"],
                      ["sweep", "decks/s000.dat", "--out", "out", "--vary", "spam=1,2"]):
            with self.subTest(words):
                self.dry_run(*words, status=2)
        run = self.expect(1, "submit", *batch, cwd=self.folder, env={"PATH": str(self.folder)})
        self.assertIn("cannot run sbatch", run.stderr)


class RealSlurm(BatchTest):
    @classmethod
    def setUpClass(cls):
        if reason := obstacle():
            if os.environ.get("ROTORDECK_REQUIRE_SLURM") == "1":
                raise AssertionError(f"the test against Slurm is required, but {reason}")
            print(f"SKIPPED: the test against a real Slurm: {reason}", file=sys.stderr)
            raise unittest.SkipTest(reason)
        cls.cluster = Cluster(max_array_size=4)
        cls.addClassCleanup(cls.cluster.stop)
        cls.cluster.start()

    def setUp(self):
        super().setUp()
        self.addCleanup(self.cluster.drain)

    def submit(self, status, *args, cwd=None, executable=None, **variables):
        return self.expect(status, "submit", *args, env={**self.cluster.environment, **variables},
                           cwd=cwd or self.folder, executable=executable)

    def jobs_of(self, run):
        """The array and the merge."""
        return re.findall(r"^job (\d+):", run.stdout, re.MULTILINE)

    def assert_job_has(self, job, *settings):
        self.assertLessEqual(set(settings), set(self.cluster.ask("scontrol", "show", "job", job).split()))

    def test_a_cancelled_task_is_resubmitted(self):
        decks = sorted(self.shafts(12).iterdir())
        self.write("decks.txt", "".join(f"decks/{path.name}\n" for path in decks))
        held_up = decks[7].read_text()  # the third deck of the second task
        decks[7].unlink()
        self.endless_deck(decks[7])
        out = self.folder / AWKWARD
        work = ["batch", "--list", "decks.txt", "--index"]

        run = self.submit(0, *work, "--out", AWKWARD, "--tasks", 6, "--partition", "other", "--time", 5,
                          f"--sbatch=--comment=\\{AWKWARD}")
        self.assertIn("MaxArraySize allows 3 tasks", run.stderr)
        array = re.match(r"job (\d+): 3 of 3 tasks", run.stdout)[1]
        wait_until(lambda: len(list(out.glob("*.lst"))) == 10, pause=0.1)
        task = self.cluster.ask("scontrol", "show", "job", f"{array}_2")
        for setting in "JobState=RUNNING", "Partition=other", "TimeLimit=00:05:00", f"Comment=\\{AWKWARD}":
            self.assertIn(setting, task)
        self.assertRegex(self.submit(1, "--status", "--out", out).stdout,
                         r"in the queue: 1 pending, \d running")
        self.assertIn("still in the queue", self.submit(1, "--resubmit", "--out", out).stderr)

        self.cluster.ask("scancel", "--signal=STOP", f"{array}_2")
        self.assertIn("1 stopped", self.submit(1, "--status", "--out", out).stdout)
        self.cluster.ask("scancel", "--signal=CONT", f"{array}_2")

        self.cluster.ask("scancel", f"{array}_2")
        self.assertRegex(self.submit(1, "--wait", "--out", out).stdout,
                         r"(?s)task 2: cancelled\n  log: [^\n]*/task-2.log\n.*--resubmit")
        self.assertEqual([name for name, status in statuses(out).items() if status != "ok"], ["s007", "s010"])
        self.assertIn("CANCELLED", (out / ".rotordeck/slurm/task-2.log").read_text())

        decks[7].unlink()
        decks[7].write_text(held_up)
        run = self.submit(0, "--resubmit", "--wait", "--out", out, cwd="/")
        self.assertIn("1 of 3 tasks", run.stdout)
        self.assertIn("12 decks: 12 ok", run.stdout)
        self.assertIn("2 run, 2 kept", (out / ".rotordeck/slurm/task-2.log").read_text())
        self.expect(0, *work, "--out", "out", cwd=self.folder)
        self.assert_same(contents(out), contents(self.out))
        self.assertIn("nothing is missing", self.submit(0, *work, "--out", out).stderr)

    def test_a_sweep_with_a_bad_variant_is_still_merged(self):
        work = ["sweep", deck("shaft1/sample-run"), "--vary", "limits.stress=8000,-1,9000,10000"]
        queued = "back\\slash %a"
        self.submit(1, *work, "--out", queued, "--tasks", 2, "--jobs", 2, "--wait")
        self.assertEqual([row["status"] for row in rows(self.folder / queued)], ["ok", "invalid", "ok", "ok"])
        self.expect(1, *work, "--out", self.out)
        self.assert_same(contents(self.folder / queued), contents(self.out))

    def test_our_options_beat_the_environment_and_it_hides_no_job(self):
        usual = {"SBATCH_ACCOUNT": "usual", "SBATCH_TIMELIMIT": "2", "SBATCH_PARTITION": "main",
                 "SBATCH_MEM_PER_CPU": "2", "SBATCH_JOB_NAME": "usual", "SBATCH_ARRAY_INX": "1-3",
                 "SBATCH_WAIT": "1", "SBATCH_OPEN_MODE": "truncate", "SBATCH_ERROR": "elsewhere"}
        run = self.submit(0, "batch", "--out", "out", self.shafts(2), "--account", "grant", "--time", 60,
                          "--mem", 1, "--jobs", 2, "--sbatch=-p other", "--sbatch=--hold", **usual)
        array, merge = self.jobs_of(run)
        for job in array, merge:
            self.assert_job_has(job, "Account=grant", "TimeLimit=01:00:00", "Partition=other",
                                "MinMemoryNode=1M")
        self.assert_job_has(array, "JobName=rotordeck-batch", "ArrayTaskId=1", "CPUs/Task=2")
        self.assert_job_has(merge, "CPUs/Task=1", f"StdErr={self.out}/.rotordeck/slurm/merge.log")

        filters = {f"SQUEUE_{name}": "main" for name in ("PARTITION", "ACCOUNT", "NAMES", "LICENSES")}
        self.assertIn("still in the queue", self.submit(1, "--resubmit", "--out", "out", **filters).stderr)
        self.assertIn("2 pending", self.submit(1, "--status", "--out", "out", **filters).stdout)

    def test_an_exclusive_node_a_danger_and_a_deck_that_changes(self):
        self.write("decks/night.dat", stack(*((f"j{i}", shaft(20000 + i)) for i in range(3))))
        run = self.submit(0, "batch", "--out", "out", self.shafts(1), "--sbatch=--exclusive", "--per-task", 2,
                          "--wait", SBATCH_EXCLUSIVE="exclusive")
        self.assertIn("2 of 2 tasks for 4 decks", run.stdout)
        self.assertIn("2 at a time", (self.out / ".rotordeck/slurm/task-1.log").read_text())
        self.assert_job_has(self.jobs_of(run)[1], "NumCPUs=1")
        direct = self.expect(0, "batch", "--out", "direct", self.folder / "decks", cwd=self.folder).stderr
        cautions = re.search(r"notices.*DANGER[^\n]*", direct, re.DOTALL)[0]
        self.assertIn(cautions, run.stderr)
        self.assertIn(cautions, self.submit(0, "--status", "--out", "out").stderr)

        self.write("decks/s000.dat", shaft().replace(" 8000.", " 4000."))
        self.assertRegex(self.submit(1, "--status", "--out", "out").stdout,
                         r"3 ok, 1 missing\nsummary: .*out of date.*\nlogs: .*\nto finish: ")
        array, merge = self.jobs_of(self.submit(0, "--resubmit", "--out", "out", "--sbatch=--hold"))
        self.cluster.ask("scancel", array)
        self.cluster.ask("scontrol", "release", merge)
        self.assertIn("task 2: cancelled", self.submit(1, "--wait", "--out", "out").stdout)
        self.assertEqual(statuses(self.out)["s000"], "missing")

    def test_a_program_that_the_nodes_cannot_start(self):
        copy = shutil.copy(PROGRAM, self.folder / "rotordeck")
        run = self.submit(0, "batch", "--out", "out", self.shafts(2), "--tasks", 2, "--sbatch=--hold",
                          executable=copy)
        copy.unlink()
        self.cluster.ask("scontrol", "release", ",".join(self.jobs_of(run)))
        self.assertRegex(self.submit(1, "--wait", "--out", "out").stdout,
                         r"tasks 1-2: the program did not start: .*rotordeck.*\n  log: .*task-1.log\n"
                         r"the summary's job: the program did not start")

    def test_the_array_is_named_if_the_merge_is_refused(self):
        path = self.cluster.environment["PATH"]
        self.write("bin/sbatch", '#!/bin/sh\ncase "$*" in *--dependency*) exit 1 ;; esac\n'
                                 f'exec {shutil.which("sbatch", path=path)} "$@"\n').chmod(0o755)
        run = self.submit(1, "batch", "--out", "out", self.shafts(1), "--sbatch=--hold",
                          PATH=f"{self.folder}/bin:{path}")
        array = self.cluster.ask("squeue", "--noheader", "--format=%F").strip()
        self.assertIn(f"job {array}, stays in the queue", run.stderr)

    def test_slurms_refusal_is_passed_on(self):
        run = self.submit(1, "batch", "--out", "out", self.shafts(1), "--partition", "nowhere")
        self.assertIn("invalid partition", run.stderr.lower())


if __name__ == "__main__":
    unittest.main()
