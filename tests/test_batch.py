"""`batch`: what it writes, what it reruns, and what is left when it is really killed."""
import json
import os
import pty
import random
import re
import resource
import shutil
import signal
import subprocess
import unittest
from pathlib import Path

from batch_support import BatchTest, contents, lines, rows, shaft, stack, statuses, wait_until
from harness import DECKS, NO_RESULT, PROGRAM, ROOT, all_cases, case, deck, first_cases, rotordeck


def workers_of(process):
    return [int(word)
            for word in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class Outputs(BatchTest):
    def test_every_shipped_deck_gives_what_run_gives(self):
        self.expect(1, "batch", "--out", self.out, "--json", DECKS)
        self.assertEqual(len(lines(self.out)), len(all_cases()))
        by_case = {"/".join(line["name"].split("/")[:2]): line for line in lines(self.out)}
        self.assertEqual([name for name, line in by_case.items() if line["status"] != "ok"], [NO_RESULT])
        for name in {case(name)["program"]: name for name in all_cases()}.values():
            with self.subTest(name):
                line = by_case[name]
                listing = subprocess.run([PROGRAM, "run", deck(name)], capture_output=True).stdout
                self.assertEqual((self.out / (line["name"] + ".lst")).read_bytes(), listing)
                report = self.report(deck(name))
                self.assertEqual(json.loads((self.out / (line["name"] + ".json")).read_text()), report)
                self.assertEqual((line["program"], line["notices"]), (report["program"], report["notices"]))
                self.assertTrue(line["figures"])

    def test_the_summary_has_status_notices_and_figures(self):
        sample = deck("shaft1/sample-run")
        run = self.expect(0, "batch", "--out", self.out, sample, "--result", "/stations/3/moment_vertical")
        self.assertEqual(sorted(contents(self.out)), ["sample.lst", "summary.csv", "summary.jsonl"])
        [row], [line], report = rows(self.out), lines(self.out), self.report(sample)
        self.assertEqual((row["program"], row["mode"], row["status"]), ("shaft1", "historical", "ok"))
        self.assertEqual(row["notices"].split(), [notice["id"] for notice in report["notices"]])
        self.assertIn(f"{report['notices'][0]['id']} (1)", run.stderr)
        self.assertAlmostEqual(float(row["weight"]), 25702, delta=1)  # Popa's printed optimum
        self.assertEqual(float(row["weight"]), line["figures"]["weight"])
        self.assertEqual(float(row["stations[3].moment_vertical"]),
                         report["results"]["stations"][3]["moment_vertical"])

    def test_equal_names_do_not_collide(self):
        names = ["a/x.dat", "b/x.dat", "b/x.inp", "b/index.dat"]
        paths = [self.write(name, shaft(20000 + 2000 * i)) for i, name in enumerate(names)]
        self.expect(0, "batch", "--out", self.out, "--html", self.folder / "a", self.folder / "b", paths[0])
        self.assertEqual(sorted(statuses(self.out)), ["a/x", "b/x.dat", "b/x.inp", "index_"])
        for row in rows(self.out):
            self.assertEqual((self.out / (row["name"] + ".lst")).read_text(),
                             rotordeck("run", row["deck"]).stdout)

    def test_the_options_of_run_apply_and_a_programs_own_only_to_it(self):
        options = ["--mode", "corrected", "--diameters", "19.81,24,24.2,22,17.8"]
        sample, pipe = deck("shaft1/sample-run"), deck("tension/table-1-200ft")
        self.expect(0, "batch", "--out", self.out, "--json", "--csv", "--svg", *options, sample, pipe)
        self.assertEqual(json.loads((self.out / "sample.json").read_text()), self.report(*options, sample))
        self.assertEqual({path.suffix for path in (self.out / "sample.files").iterdir()}, {".csv", ".svg"})

    def test_a_list_file(self):
        self.write("my decks/one.dat", shaft())
        self.write("more/two.dat", shaft())
        self.write("decks.txt", "# archive\r\nmy decks/one.dat\r\n\r\nmore\r\ngone.dat")
        self.expect(1, "batch", "--out", "out", "--list", "decks.txt", cwd=self.folder)
        self.assertEqual(statuses(self.out), {"one": "ok", "two": "ok", "gone": "invalid"})
        self.expect(0, "batch", "--out", "out", "--list", "-", stdin="more\n", cwd=self.folder)
        self.assertIn("/dev/zero:1", self.expect(2, "batch", "--out", self.out, "--list", "/dev/zero").stderr)

    def test_what_is_passed_over_is_told(self):
        lathe = shutil.copytree(deck("spindle/fvibc-decay-diameter-200"), self.folder / "lathe")
        for name in "RED.DAT", "README", "older/pump.dat":
            self.write(f"lathe/{name}", shaft())
        run = self.expect(0, "batch", "--out", self.out, lathe)
        self.assertEqual(statuses(self.out), {"lathe": "ok", "older/pump": "ok"})
        self.assertRegex(run.stderr, r"passed over 1 file named .*\npassed over 1 file .*RED.DAT")

    def test_station_tables_are_decks_but_our_own_tables_are_not(self):
        table = "length [mm],od [mm],k [N/m]\n" + "100,50,1e8\n" * 4
        self.write("decks/stations.csv", table)
        self.write("decks/long.CSV", (table + ",,\n" * 20000).encode("utf-16"))
        self.write("decks/prices.csv", "part,price\nshaft,100\n")
        models = {"compressor": ROOT / "examples/compressor.rotor",
                  **{program: deck(name) for program, name in first_cases().items()}}
        for name, path in models.items():
            self.expect(0, "run", path, "--csv", self.folder / "decks" / name)
        self.expect(0, "batch", "--out", self.folder / "earlier", "--csv", deck("shaft1/sample-run"))
        rotordeck("batch", "--out", self.out, self.folder / "decks", self.folder / "earlier")
        self.assertEqual(sorted(statuses(self.out)), ["long", "stations"])

    def test_stacked_jobs_run_and_fail_one_by_one(self):
        jobs = [("pump", shaft(20000)), ("cut", shaft()[:300] + "\n"), ("mill", shaft(22000))]
        path = self.write("night.dat", stack(*jobs))
        self.expect(1, "batch", "--out", self.out, path)
        self.assertEqual(statuses(self.out),
                         {"night@1-pump": "ok", "night@2-cut": "invalid", "night@3-mill": "ok"})
        self.write("night.dat", stack(*jobs, ("fan", shaft(23000))))
        self.assertIn("1 run, 3 kept", self.expect(1, "batch", "--out", self.out, path).stderr)
        self.assertEqual(statuses(self.out)["night@4-fan"], "ok")

    def test_more_shards_than_files_share_a_stack(self):
        command = ["batch", self.write("night.dat", stack(*((f"j{i}", shaft(20000 + i)) for i in range(7))))]
        for shard, count in ("1/3", 3), ("2/3", 2), ("3/3", 2):
            self.assertIn(f"shard {shard}: {count} decks: {count} ok",
                          self.expect(0, *command, "--out", self.out, "--shard", shard).stderr)
        self.expect(0, *command, "--out", self.folder / "whole")
        self.assert_same(contents(self.out), contents(self.folder / "whole"))

    def test_summary_only_leaves_no_file_for_a_deck(self):
        self.expect(0, "batch", "--out", self.out, "--summary-only", "--index", self.shafts(5))
        self.assertEqual(sorted(contents(self.out)), ["index.html", "summary.csv", "summary.jsonl"])
        self.assertEqual(len({row["weight"] for row in rows(self.out)}), 5)

    def test_names_stay_text(self):
        self.write("decks/=1+1.dat", shaft())
        self.write("decks/<script>#1.dat", shaft())
        self.write(os.fsdecode(b"decks/w\xe4lle\n.dat"), shaft())
        self.expect(0, "batch", "--out", self.out, "--html", self.folder / "decks")
        self.assertIn("'=1+1", statuses(self.out))
        self.assertEqual(len(lines(self.out)), 3)
        page = (self.out / "index.html").read_text()
        self.assertNotIn("<script", page)
        self.assertIn('href="%3Cscript%3E%231.html"', page.replace('href="./', 'href="'))

    def test_outputs_are_never_taken_for_decks_nor_written_over_them(self):
        decks = self.shafts(2)
        (decks / "loop").symlink_to(".")
        for out in ["first", "second", "second"]:
            self.expect(0, "batch", "--out", decks / out, "--json", decks)
            self.assertEqual(len(rows(decks / out)), 2)
        self.expect(2, "batch", "--out", decks, decks)
        precious = self.write("here/deck.json", shaft())
        self.assertIn("would replace",
                      self.expect(2, "batch", "--out", precious.parent, "--json", precious).stderr)
        self.assertEqual(precious.read_text(), shaft())

    def test_a_bad_command_line_makes_no_folder(self):
        decks = self.shafts(1)
        for words in (["--jobs", "0"], ["--shard", "0/2"], ["--timeout", "soon"],
                      ["--merge", "--shard", "1/2"],
                      ["--summary-only", "--json"], ["--program", "nastran"], ["-"]):
            with self.subTest(words):
                self.expect(2, "batch", "--out", self.out, decks, *words)
        self.expect(2, "batch", decks)
        self.expect(2, "batch", "--out", self.out)
        self.assertFalse(self.out.exists())

    def test_it_keeps_to_the_cores_that_it_is_allowed(self):
        command = ["batch", "--out", self.out, self.shafts(3)]
        one_core = {min(os.sched_getaffinity(0))}
        self.assertIn(" 1 at a time", self.expect(0, *command, env={"SLURM_CPUS_PER_TASK": "1"}).stderr)
        self.assertIn(" 1 at a time",
                      self.expect(0, *command, preexec_fn=lambda: os.sched_setaffinity(0, one_core)).stderr)
        self.assertIn(f" {len(os.sched_getaffinity(0))} at a time", self.expect(0, *command, env={}).stderr)

    def test_a_bar_on_a_terminal_and_plain_lines_in_a_log(self):
        operands = [self.shafts(3), self.endless_deck("slow")]
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        self.start("batch", "--out", self.out, *operands, stderr=theirs, env={"TERM": "xterm"})
        os.set_blocking(ours, False)
        shown = bytearray()

        def has_bar():
            try:
                shown.extend(os.read(ours, 4096))
            except BlockingIOError:
                return False
            return re.search(rb"\r.{3}\[#{18}-{6}\] 3 of 4 done, \d+:\d\d left", shown)

        wait_until(has_bar)
        log = subprocess.run([PROGRAM, "batch", "--out", self.folder / "logged", operands[0]],
                             capture_output=True)
        self.assertNotRegex(log.stderr, rb"[\r\x1b]")
        self.assertIn(b"3 decks: 3 ok\n", log.stderr)


class Faults(BatchTest):
    def test_a_bad_deck_costs_only_itself(self):
        decks = self.shafts(3)
        self.write("decks/s001.dat", shaft().replace("26500.", "265OO."))
        self.write("decks/noise.bin", bytes(range(256)) * 9)
        for _ in "first", "resumed":
            run = self.expect(1, "batch", "--out", self.out, decks)
            self.assertIn("s001.dat:3:", run.stderr)
            self.assertEqual(statuses(self.out),
                             {"noise": "invalid", "s000": "ok", "s001": "invalid", "s002": "ok"})
            self.assertIn("s001.dat:3:", rows(self.out)[2]["message"])
        self.assertFalse((self.out / "s001.lst").exists())

    def test_a_slow_deck_costs_only_itself_and_is_tried_again(self):
        command = ["batch", "--out", self.out, "--jobs", 1, self.endless_deck("slow"), self.shafts(2)]
        self.expect(1, *command, "--timeout", 2)
        self.assertEqual(statuses(self.out), {"slow": "timeout", "s000": "ok", "s001": "ok"})
        (self.folder / "slow").unlink()
        self.write("slow", shaft())
        self.assertIn("1 run, 2 kept", self.expect(0, *command).stderr)

    def test_a_crashing_deck_costs_only_itself(self):
        fatal = self.endless_deck("fatal")
        process = self.start("batch", "--out", self.out, "--jobs", 1, fatal, self.shafts(2),
                             preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CORE, (0, 0)))
        with open(fatal, "w"):  # returns once the worker has opened it
            os.kill(workers_of(process)[0], signal.SIGSEGV)
            self.assertEqual(process.wait(120), 1)
        self.assertEqual(statuses(self.out), {"fatal": "crashed", "s000": "ok", "s001": "ok"})
        self.assertIn("Segmentation fault", rows(self.out)[0]["message"])

    def test_an_output_that_cannot_be_written_costs_only_itself(self):
        (self.out / "s000.json").mkdir(parents=True)
        self.expect(1, "batch", "--out", self.out, "--json", self.shafts(2))
        self.assertEqual(statuses(self.out), {"s000": "unwritten", "s001": "ok"})
        self.assertFalse((self.out / "s000.lst").exists())


class Resuming(BatchTest):
    def setUp(self):
        super().setUp()
        self.command = ["batch", "--out", self.out, self.shafts(6)]
        self.expect(0, *self.command)

    def rerun(self, *more, status=0, **options):
        """The names of the listings that are written again."""
        for path in self.out.glob("*.lst"):
            os.utime(path, (0, 0))
        self.expect(status, *self.command, *more, **options)
        return sorted(path.stem for path in self.out.glob("*.lst") if path.stat().st_mtime != 0)

    def test_nothing_changed(self):
        before = contents(self.out, hidden=True)
        os.utime(self.folder / "decks/s001.dat")
        self.assertEqual(self.rerun("--jobs", 1, "--timeout", 99), [])
        self.assert_same(contents(self.out, hidden=True), before)

    def test_a_changed_or_new_deck(self):
        changed = self.folder / "decks/s001.dat"
        times = changed.stat()
        changed.write_text(shaft(31000))
        os.utime(changed, ns=(times.st_atime_ns, times.st_mtime_ns))  # same size, same time
        self.write("decks/a.dat", shaft())
        self.assertEqual(self.rerun(), ["a", "s001"])

    def test_a_change_to_one_of_a_decks_named_files(self):
        lathe = shutil.copytree(deck("spindle/fvibc-decay-diameter-200"), self.folder / "decks/lathe")
        self.assertEqual(self.rerun(), ["lathe"])
        (lathe / "notes.txt").write_text("never read")
        self.assertEqual(self.rerun(), [])
        (lathe / "FOR011.DAT").write_text("2.\n")
        self.assertEqual(self.rerun(), ["lathe"])

    def test_a_lost_or_damaged_output(self):
        before = contents(self.out)
        (self.out / "s002.lst").unlink()
        (self.out / "s003.lst").write_bytes(before["s003.lst"][:-1])
        (self.out / "s004.lst").write_bytes(bytes(len(before["s004.lst"])))
        self.assertEqual(self.rerun(), ["s002", "s003", "s004"])
        self.assert_same(contents(self.out), before)

    def test_changed_options(self):
        for options in (["--mode", "corrected"], ["--set", "limits.stress=9000"], ["--json"], []):
            self.assertEqual(len(self.rerun(*options)), 6, options)
        self.assertEqual(list(self.out.glob("*.json")), [])

    def test_files_that_are_no_longer_asked_for_do_not_go_in_silence(self):
        self.expect(0, *self.command, "--json")
        told = "6 files of an earlier run with --json"
        self.assertIn(f"will remove {told}", self.expect(0, "submit", *self.command, "--dry-run",
                                                         env={"PATH": str(self.folder)}).stderr)
        self.assertIn(f"removed {told}", self.expect(0, *self.command, "--quiet").stderr)

    def test_another_version_keeps_the_results(self):
        version = lines(self.out)[0]["version"].encode()
        program = Path(PROGRAM).read_bytes()
        for found in re.finditer(re.escape(version + b"\0"), program):  # one is the program's own
            newer = self.write("rotordeck", program[:found.start()] + b"9" + program[found.start() + 1:])
            newer.chmod(0o755)
            if "rotordeck 9" in rotordeck("--version", executable=newer).stdout:
                break
        self.write("decks/s001.dat", shaft())
        self.assertEqual(self.rerun(executable=newer), ["s001"])
        self.assertEqual([line["version"].encode() for line in lines(self.out)[:2]],
                         [version, b"9" + version[1:]])

    def test_a_deck_gone_bad_loses_its_old_listing(self):
        self.write("decks/s005.dat", shaft()[:200])
        self.assertEqual(self.rerun(status=1), [])
        self.assertFalse((self.out / "s005.lst").exists())

    def test_no_stale_summary_stands_beside_newer_listings(self):
        self.rerun("--mode", "corrected", "--shard", "1/2", "--no-merge")
        self.assertFalse((self.out / "summary.csv").exists())
        self.expect(1, *self.command, "--mode", "corrected", "--merge")
        self.assertEqual(list(statuses(self.out).values()), ["ok", "missing"] * 3)

    def test_a_folder_of_a_later_format_is_left_alone(self):
        self.assertEqual((self.out / ".rotordeck/format").read_text(), "rotordeck batch folder 1\n")
        self.write("out/.rotordeck/format", "rotordeck batch folder 2\n")
        before = contents(self.out, hidden=True)
        self.assertIn("folder 2", self.expect(2, *self.command, "--json").stderr)
        self.assert_same(contents(self.out, hidden=True), before)


class NothingIsLost(BatchTest):
    COUNT = 150

    def setUp(self):
        super().setUp()
        self.options = ["--json", "--index", self.shafts(self.COUNT)]
        self.command = ["batch", "--out", self.out, *self.options]
        self.expect(0, "batch", "--out", self.folder / "whole", "--jobs", 1, *self.options)
        self.whole = contents(self.folder / "whole")

    def listings(self):
        return len(list(self.out.glob("*.lst")))

    def assert_only_whole_files(self, folder):
        self.assertEqual([name for name, data in contents(folder).items() if data != self.whole.get(name)],
                         [])

    def test_any_number_of_jobs_or_shards_gives_the_same_bytes(self):
        everything = contents(self.folder / "whole", hidden=True)
        self.expect(0, *self.command, "--jobs", 5)
        self.assert_same(contents(self.out, hidden=True), everything)
        shutil.rmtree(self.out)
        together = [self.start(*self.command, "--jobs", 1, "--shard", shard)
                    for shard in "1/3 2/3 2/3 3/3".split()]
        self.assertEqual([process.wait(120) for process in together], [0] * 4)
        self.assert_same(contents(self.out, hidden=True), everything)

    def test_shards_add_up(self):
        self.expect(0, *self.command, "--shard", "2/3")
        self.assertEqual(list(statuses(self.out).values()), ["missing", "ok", "missing"] * (self.COUNT // 3))
        self.assertIn("50 run, 25 kept", self.expect(0, *self.command, "--shard", "1/2", "--no-merge").stderr)
        self.expect(0, *self.command, "--shard", "2/2", "--no-merge")
        self.expect(0, *self.command, "--shard", "999/999", "--no-merge")
        self.expect(0, *self.command, "--merge")
        self.assert_same(contents(self.out), self.whole)

    def test_sigkill_at_any_moment(self):
        # From before the folder exists to the merge, and without a pause in which to recover.
        moments = [0, 0, 1, *sorted(random.Random(7).sample(range(2, self.COUNT), 10)), self.COUNT,
                   self.COUNT]
        killed = 0
        for turn, moment in enumerate(moments):
            process = self.start(*self.command, "--jobs", 2, start_new_session=True)
            wait_until(lambda: self.listings() >= moment, pause=0)
            workers = workers_of(process)
            (os.killpg if turn % 2 else os.kill)(process.pid, signal.SIGKILL)
            killed += process.wait() == -signal.SIGKILL
            wait_until(lambda: not any(map(is_running, workers)))
            self.assert_only_whole_files(self.out)
        self.assertGreater(killed, 2)
        self.assertRegex(self.expect(0, *self.command).stderr, r"1[2-5]\d kept")
        self.assert_same(contents(self.out, hidden=True), contents(self.folder / "whole", hidden=True))

    def test_sigterm_and_sigint(self):
        slow = self.endless_deck("slow")
        for stop, moment in (signal.SIGTERM, 20), (signal.SIGINT, 80):
            process = self.start(*self.command, slow, stderr=subprocess.PIPE,
                                 preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            wait_until(lambda: self.listings() >= moment)
            workers = workers_of(process)
            process.send_signal(stop)
            self.assertIn(b"resumes", process.communicate(timeout=120)[1])
            self.assertEqual(process.returncode, -stop)
            self.assertFalse(any(map(is_running, workers)))
            self.assert_only_whole_files(self.out)
        self.expect(0, *self.command)
        self.assert_same(contents(self.out), self.whole)

    def test_a_limit_on_the_size_of_files(self):
        for limit in 1000, 60000:  # cuts every listing; cuts the journal
            run = self.expect(1, *self.command,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
            self.assertIn("File too large", run.stderr)
            self.assert_only_whole_files(self.out)
        self.expect(0, *self.command)
        self.assert_same(contents(self.out), self.whole)

    def test_a_full_disk(self):
        self.out.mkdir()
        private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
        mount = "mount -t tmpfs -o size=600k tmpfs out"
        if not shutil.which("unshare") or subprocess.run([*private, mount], cwd=self.folder).returncode != 0:
            self.skipTest("a small file system cannot be mounted here")
        script = (f'{mount} && "$@"; echo $?; cp -r out full;'
                  'mount -o remount,size=50m out; "$@" && cp -r out freed')
        run = subprocess.run([*private, script, "sh", PROGRAM, *self.command], cwd=self.folder,
                             capture_output=True, text=True, timeout=120)
        self.assertEqual((run.stdout, run.returncode), ("1\n", 0), run.stderr)
        self.assertIn("No space left on device", run.stderr)
        self.assertIn("s000.lst", contents(self.folder / "full"))
        self.assert_only_whole_files(self.folder / "full")
        self.assert_same(contents(self.folder / "freed"), self.whole)


if __name__ == "__main__":
    unittest.main()
