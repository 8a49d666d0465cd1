"""The commands' options, files and exit statuses."""
import csv
import json
import os
import pty
import re
import resource
import shutil
import subprocess

from harness import PROGRAM, ROOT, Test, deck

SAMPLE = deck("shaft1/sample-run")


class Usage(Test):
    def test_slips_get_status_2_and_a_suggestion(self):
        for words, wanted in [
            (["rnu"], "did you mean 'run'"),
            (["run", "--jsno", "-", SAMPLE], "'--json'"),
            (["run", "--program", "shaft", SAMPLE], "'shaft1'"),
            (["run"], "name a deck"),
            (["run", "--mode", "right", SAMPLE], "historical or corrected"),
            (["run", "--harmonics", "4", SAMPLE], "shaft1 has no option --harmonics"),
            (["run", "nowhere.dat"], "nowhere.dat: error: cannot read"),
            (["explain", "root-skiped"], "'root-skipped'"),
            ([], "usage"),
        ]:
            with self.subTest(words):
                self.assertIn(wanted, self.expect(2, *words).stderr)

    def test_an_option_is_never_taken_for_the_value_of_the_one_before(self):
        submit = ["submit", "batch", "--out", "out", SAMPLE]
        for option, words in [
            ("--out", ["batch", "--out", "--mode=corrected", SAMPLE]),
            ("--out", ["batch", "-o", "-q", SAMPLE]),
            ("--out", ["batch", "-qo", "-j2", SAMPLE]),
            ("--out", ["batch", "--out", "--", SAMPLE]),
            ("--out", ["batch", SAMPLE, "--out"]),
            ("--json", ["run", "--json", "--strict", SAMPLE]),
            ("--html", ["shaft1", "--html", "--strcit", SAMPLE]),
            ("--account", [*submit, "--account", "--dry-run"]),
            ("--account", [*submit, "--account", "", "--dry-run"]),
            ("--sbatch", [*submit, "--sbatch", "--dry-run"]),
            ("--sbatch=--qos", [*submit, "--sbatch", "--qos", "--dry-run"]),
        ]:
            with self.subTest(words):
                run = self.expect(2, *words, cwd=self.folder, env={"PATH": str(self.folder)})
                self.assertIn(f"{option} needs a value", run.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])
        self.expect(0, "run", "--json=--odd", "--html", "-1", SAMPLE, cwd=self.folder)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["--odd", "-1"])
        run = self.expect(0, *submit, "--sbatch", "--qos=short", "--sbatch", "--time=5", "--dry-run",
                          cwd=self.folder, env={"PATH": str(self.folder)})
        self.assertIn("#SBATCH --qos=short\n#SBATCH --time=5\n", run.stdout)

    def test_explain_shows_a_ruler_and_every_notice(self):
        text = self.expect(0, "explain", "shaft1").stdout
        self.assertIn("----+----1----+----2\n    [    span][overhang]", text)
        for notice in self.notices(SAMPLE):
            self.assertIn(notice, text)
            self.assertIn("Corrected mode:", self.expect(0, "explain", notice).stdout)

    def test_check_shows_each_value_with_its_place(self):
        self.assertRegex(self.expect(0, "check", SAMPLE).stdout, r"overhang +61 +in +1:11-20")


class Outputs(Test):
    def test_notices_stay_out_of_the_listing(self):
        run = self.expect(0, "run", SAMPLE)
        self.assertIn("[distributed-load-dropped]", run.stderr)
        self.assertNotIn("distributed-load-dropped", run.stdout)
        self.assertNotIn("CORRECTED", run.stdout)
        self.assertIn("CORRECTED MODE", self.expect(0, "run", "--mode", "corrected", SAMPLE).stdout)

    def test_carriage_control(self):
        self.assertTrue(self.expect(0, "run", SAMPLE).stdout.startswith("\f"))
        raw = self.expect(0, "run", "--carriage", "raw", SAMPLE).stdout
        self.assertTrue(raw.startswith("1") and "\f" not in raw)

    def test_all_forms_at_once_agree(self):
        self.expect(
            0,
            "run",
            SAMPLE,
            "--json",
            "r.json",
            "--csv",
            "csv",
            "--out",
            "out",
            "--html",
            "r.html",
            cwd=self.folder,
        )
        stations = json.loads((self.folder / "r.json").read_text())["results"]["stations"]
        table = list(csv.DictReader((self.folder / "csv/stations.csv").read_text().splitlines()))
        self.assertEqual([float(row["x [in]"]) for row in table], [station["x"] for station in stations])
        self.assertTrue(list((self.folder / "out").glob("*.svg")))

    def test_equal_input_gives_equal_bytes_wherever_it_lies(self):
        copy = self.write("elsewhere.dat", SAMPLE.read_bytes())
        for form in ([], ["--json", "-"], ["--html", "-"]):
            self.assertEqual(
                self.expect(0, "run", *form, SAMPLE).stdout, self.expect(0, "run", *form, copy).stdout
            )

    def test_a_full_disk_is_an_error(self):
        self.assertIn("No space left", self.expect(1, "run", SAMPLE, "--json", "/dev/full").stderr)
        with open("/dev/full", "w") as full:
            self.assertEqual(subprocess.run([PROGRAM, "run", SAMPLE], stdout=full, stderr=full).returncode, 1)

    def test_a_failed_write_leaves_the_old_file_and_nothing_else(self):
        old = self.write("r.json", "old")
        run = self.expect(
            1,
            "run",
            SAMPLE,
            "--json",
            old,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        )
        self.assertIn("cannot write", run.stderr)
        self.assertEqual(
            [(path.name, path.read_text()) for path in self.folder.iterdir()], [("r.json", "old")]
        )

    def test_the_deck_is_never_overwritten(self):
        copy = self.write("deck.dat", SAMPLE.read_bytes())
        self.expect(2, "run", copy, "--json", copy)
        self.expect(2, "convert", copy, "--out", copy)
        self.assertEqual(copy.read_bytes(), SAMPLE.read_bytes())


class Overrides(Test):
    def test_set_equals_editing_the_card(self):
        edited = self.write("edited.dat", SAMPLE.read_text().replace("     8000.", "     9000."))
        wanted = self.report(edited)
        self.assertEqual(wanted["results"]["limits"]["stress"], 9000)
        for field in ("limits.stress", "/limits/stress", "stress"):
            self.assertEqual(self.report(SAMPLE, "--set", f"{field}=9e3"), wanted)

    def test_a_star_sets_every_element(self):
        converted = json.loads(
            self.expect(0, "convert", "--to", "json", SAMPLE, "--set", "radii[*].radius=2").stdout
        )
        self.assertEqual([fillet["radius"] for fillet in converted["deck"]["radii"]], [2] * 7)

    def test_an_absent_option_card_can_be_set(self):
        bare = self.write("bare.dat", deck("tension/table-1-200ft").read_text().split("MODES")[0])
        self.assertEqual(self.report(bare, "--set", "modes=3")["results"]["runs"][0]["mode_count"], 3)

    def test_bad_overrides_are_named(self):
        for assignment, wanted in [
            ("spam=1", "did you mean 'span'"),
            ("span=-1", "--set span=-1: error: span"),
            ("span=wide", "expected a number"),
            ("radii[9].x=1", "has 7 entries"),
            ("x=1", "could be"),
            ("span", "FIELD=VALUE"),
            ("span=nan", "expected a number"),
        ]:
            with self.subTest(assignment):
                self.assertIn(wanted, self.expect(2, "run", SAMPLE, "--set", assignment).stderr)


class ByName(Test):
    def link(self, name):
        (self.folder / name).symlink_to(PROGRAM)
        return self.folder / name

    def test_a_stream_program_reads_standard_input(self):
        run = subprocess.run([self.link("shaft1")], input=SAMPLE.read_text(), capture_output=True, text=True)
        self.assertEqual(run.stdout, self.expect(0, "run", SAMPLE).stdout)

    def test_a_file_program_works_in_the_present_folder(self):
        shutil.copytree(deck("spindle/fviba-masters-25"), self.folder / "job")
        subprocess.run(
            [self.link("fviba")],
            cwd=self.folder / "job",
            check=True,
            capture_output=True,
            stdin=subprocess.DEVNULL,
        )
        self.assertEqual(
            {path.name for path in (self.folder / "job").iterdir()}, {"YZ.DAT", "ZKL.DAT", "X30.DAT"}
        )

    def test_at_a_terminal_a_bad_answer_is_asked_again(self):
        for name, good, bad in [
            ("myklestad/sample-1", "30E6\n", "3OE6\n"),
            ("geared/sample-grd", "1 15.0\n", "1 l5.0\n"),
        ]:
            with self.subTest(name):
                ours, theirs = pty.openpty()
                os.write(ours, deck(name).read_text().replace(good, bad + good, 1).encode())
                program = json.loads((deck(name).parent / "case.json").read_text())["program"]
                run = subprocess.run(
                    [PROGRAM, "run", "--program", program, "-"],
                    stdin=theirs,
                    text=True,
                    capture_output=True,
                    timeout=60,
                )
                os.close(ours)
                os.close(theirs)
                self.assertIn("did you mean", run.stderr)
                self.assertEqual(run.stdout, self.expect(0, "run", deck(name)).stdout)


class Manual(Test):
    PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

    def test_links_lead_somewhere(self):
        for page in self.PAGES:
            for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name} links to {target}")

    def test_every_option_and_notice_is_in_the_manual(self):
        manual = "".join(page.read_text() for page in self.PAGES)
        for command in re.findall(r"^  (\w+) ", self.expect(0, "--help").stdout, re.MULTILINE):
            for option in re.findall(
                r"^  (?:-\w, )?(--[\w-]+)", self.expect(0, command, "--help").stdout, re.M
            ):
                self.assertTrue(option in manual, f"{command} {option}")
        for program in re.findall(r"^  (\w+) ", self.expect(0, "explain").stdout, re.MULTILINE):
            notices = self.expect(0, "explain", program).stdout.partition("explain ID`)")[2]
            for notice in re.findall(r"[\w-]+", notices):
                self.assertTrue(f"`{notice}`" in manual, notice)
