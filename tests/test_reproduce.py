"""`reproduce`: the publications' own forms, the commands that it prints, and its refusals."""
import csv
import functools
import json
import math
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import PROGRAM, ROOT, Test, rotordeck

AUTHORS = ["popa", "paran", "prodonoff", "reddy", "blanding"]
SCRATCH = tempfile.TemporaryDirectory()


def tearDownModule():
    SCRATCH.cleanup()


@functools.cache
def whole(author):
    """The text of a whole publication, and the folder of its files."""
    folder = Path(SCRATCH.name) / author
    run = rotordeck("reproduce", author, "--out", folder, "--html", folder.with_suffix(".html"),
                    cwd=SCRATCH.name)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout, folder


def item(author, label):
    return re.search(rf"^{re.escape(label)}\. .*?(?=^[A-Z][^\n]*\. |\Z)", whole(author)[0], re.M | re.S)[0]


def curves(author, name):
    points = {}
    with open(whole(author)[1] / f"{name}.csv", newline="", encoding="utf-8") as table:
        for label, x, y in list(csv.reader(table))[1:]:
            points.setdefault(label, []).append((float(x), float(y)))
    return points


def field(tree, name):
    for part in re.findall(r"\w+", name):
        tree = tree[int(part)] if isinstance(tree, list) else tree[part]
    return tree


class Forms(Test):
    def test_every_numbered_table_and_figure_is_made_or_has_its_reason(self):
        def chapters(**counts):
            return [f"{name.strip('_')}.{n}" for name, count in counts.items() for n in range(1, count + 1)]

        contents = {  # from the publications' own lists
            "popa": (["5.1", "5.2"], range(1, 4)),
            "paran": ([1], range(1, 4)),
            "prodonoff": ([1], range(1, 31)),
            "reddy": (chapters(_3=7, _4=2, _5=2), chapters(_1=2, _2=2, _3=10, _4=8)),
            "blanding": (["3.1", "5.1", "5.3", *(f"5.2({part})" for part in "abcdefgh"), *chapters(A=1, B=4)],
                         chapters(_1=3, _2=2, _3=4, _4=2, _5=2, D=1)),
        }
        for author, (tables, figures) in contents.items():
            for label in [f"Table {n}" for n in tables] + [f"Fig. {n}" for n in figures]:
                with self.subTest(author=author, label=label):
                    self.assertRegex(item(author, label), r"\n  (\$ rotordeck (run|sweep) |Not redone: \w)")

    def test_parans_figures_have_his_digits(self):
        self.assertRegex(item("paran", "Sample Problem 1"),
                         r"\n  1 +27\.03 +4\.30 +258\.12 +27\.03 +4\.30 +258\.13\n")
        self.assertNotIn("computed", item("paran", "Sample Problem 2"))

    def test_prodonoffs_table_is_in_blocks_by_length(self):
        table = item("prodonoff", "Table 1")
        self.assertEqual(re.findall(r"L = (\d+) ft", table), ["200", "400", "600", "800"])
        self.assertRegex(table, r"\n  8 +\[1\] 39\.608 +39\.424 +39\.307 +39\.425\n")
        self.assertIn("[1] Erratum: the printed error lies within the round-off scatter", table)

    def test_prodonoffs_displacements_are_over_the_eccentricity(self):
        results = self.report(ROOT / "testdecks/tension/problem-1")["results"]
        stations = field(results, "sets[0].speeds[0].dampings[1].stations")
        eccentricity = 0.1 * 6.625 / 12
        for (x, y), station in zip(curves("prodonoff", "fig-11")["α = 0.16"], stations, strict=True):
            self.assertAlmostEqual(x, station["xi"])
            self.assertAlmostEqual(y, station["u"] / eccentricity, places=6)

    def test_each_tension_peaks_at_the_second_frequency_of_a_pinned_shaft(self):
        unit = math.sqrt(4.32e9 * 6.06017e-4 / 1.32797) / 15**2 * 30 / math.pi
        peaks = {label: max(points, key=lambda point: point[1])[0]
                 for label, points in curves("prodonoff", "fig-29").items()}
        self.assertEqual(len(peaks), 5)
        for label, rpm in peaks.items():
            exact = 2 * math.pi * math.sqrt(4 * math.pi**2 + float(label.split()[-1])) * unit
            self.assertAlmostEqual(rpm, exact, delta=6)  # the speeds are 4.8 rpm apart

    def test_reddys_tables_mark_each_kind_of_difference(self):
        self.assertRegex(item("reddy", "Table 3.2"), r"25 +published +~516\.6888 .*\n +computed +516\.6099 ")
        table = item("reddy", "Table 4.1")
        self.assertRegex(table, r"0\.0254 +published +~425\.08848 +~565\.07353 +\[1\] 557\.9979 +~230\.2254")
        self.assertIn("*16.091759", table)
        self.assertIn("[1] Erratum: one digit differs (577.9979 would match); the fault may be the scan's.\n",
                      table)
        self.assertRegex(item("reddy", "Table 5.1"),
                         r"Complex Method +\S+ 21\.746078 +\S+ 0\.4086214 +\S+ 0\.3849866")
        self.assertRegex(item("reddy", "Table 5.2"), r"Erratum: printed 0\.00012208")

    def test_reddys_figures_are_in_si(self):
        # The existing design, with the spacing and the deflection of Table 3.3.
        self.assertAlmostEqual(dict(curves("reddy", "fig-3-7")["Lb = 0.4699 m"])[2], 14.20843 / 3.937,
                               places=3)
        spacing, frequency = curves("reddy", "fig-3-4")["mode 1"][3]
        self.assertAlmostEqual(spacing, 0.4699)
        self.assertAlmostEqual(frequency, 516.63, delta=0.1)

    def test_blandings_tables_have_his_rows_and_his_exponents(self):
        self.assertEqual(re.findall(r"^  \((\w)\)", item("blanding", "Table 5.1"), re.M),
                         list("abcdefghijklbde"))
        self.assertRegex(item("blanding", "Table 5.3"),
                         r"847\.8 +published +47\.5 +5\.69 +9\.85 .*\n +computed +47\.5 +5\.69 ")
        self.assertRegex(item("blanding", "Table B.1"),
                         r"LH +0\.3491D 00 +0\.7000D 01 +0\.3171D 01 +0\.3491D 00")

    def test_blandings_series_is_the_least_squares_fit_of_his_points(self):
        drawn = curves("blanding", "fig-1-2")
        series = {round(x, 2): y for x, y in drawn["Fourier series (1.1)"]}
        residuals = [(x, y - series[round(x, 2)]) for x, y in drawn["calculated"]]
        for n in range(5):
            for wave in (math.sin, math.cos):
                self.assertAlmostEqual(sum(r * wave(2 * math.pi * n * x) for x, r in residuals), 0, places=6)

    def test_a_page_has_every_figure_that_the_folder_has(self):
        for author in AUTHORS:
            folder = whole(author)[1]
            page = folder.with_suffix(".html").read_text()
            self.assertEqual(page.count("<svg"), len(list(folder.glob("*.svg"))), author)
            self.assertNotIn("<script", page)

    def test_corrected_mode_adds_the_right_figures(self):
        text = self.expect(0, "reproduce", "popa", "--table", "output", "--mode", "corrected").stdout
        self.assertRegex(text,
                         r"A +published +0\.000 +57409 .*\n +computed +0\.000 +57409 .*\n"
                         r" +corrected +0\.000 +6\d{4} ")
        self.assertIn("DANGER", text)


class Commands(Test):
    def check(self, folder):
        """Runs each command of commands.json, which must give what the table or figure read."""
        count = 0
        for label, commands in json.loads((folder / "commands.json").read_text()).items():
            for command in commands:
                with self.subTest(label=label, command=command["command"]):
                    words = shlex.split(command["command"])[1:]
                    read = self.swept(words) if words[0] == "sweep" else self.ran(words)
                    for run in command["runs"]:
                        for name, value in run["results"].items():
                            self.assertAlmostEqual(read(run["set"], name), value, delta=1e-9 * abs(value),
                                                   msg=name)
                            count += 1
        return count

    def ran(self, words):
        if "--json" in words:
            report = self.expect(0, *words, cwd=self.folder).stdout
        else:  # the listing has the figures, rounded
            self.assertTrue(self.expect(0, *words, "--json", "run.json", cwd=self.folder).stdout)
            report = (self.folder / "run.json").read_text()
        for option, pattern in (("--csv", "*.csv"), ("--svg", "*.svg")):
            if option in words:
                made = self.folder / words[words.index(option) + 1]
                self.assertTrue(list(made.glob(pattern)))
                shutil.rmtree(made)
        results = json.loads(report)["results"]
        return lambda changes, name: field(results, name)

    def swept(self, words):
        self.expect(0, *words, "--out", "sweep", cwd=self.folder)
        variants = list(map(json.loads, (self.folder / "sweep/summary.jsonl").read_text().splitlines()))
        shutil.rmtree(self.folder / "sweep")

        def read(changes, name):
            [variant] = [v for v in variants
                         if all(math.isclose(changes[f], x) for f, x in v["fields"].items())]
            return variant["figures"][name]

        return read

    def test_each_command_gives_the_figures_of_its_item(self):
        for author in AUTHORS:
            text, folder = whole(author)
            listed = json.loads((folder / "commands.json").read_text())
            self.assertEqual(re.findall(r"^  \$ (.*)", text, re.M),
                             [c["command"] for cs in listed.values() for c in cs])
            self.assertGreaterEqual(self.check(folder), 9, author)

    def test_so_do_those_of_corrected_mode(self):
        for author, *options in (["reddy", "--table", "3.3", "--table", "3.4"],
                                 ["prodonoff", "--figure", "16"],
                                 ["blanding", "--table", "5.2a"]):
            folder = self.folder / author
            options += ["--mode", "corrected", "--out", folder]
            text = self.expect(0, "reproduce", author, *options, cwd=self.folder).stdout
            self.assertRegex(text, r"\$ rotordeck .* --mode corrected")
            self.assertGreater(self.check(folder), 0)


class Choosing(Test):
    def headings(self, *args):
        return re.findall(r"^((?:Table|Fig\.) \S+)\. ", self.expect(0, "reproduce", *args).stdout, re.M)

    def test_alone_it_lists_what_there_is(self):
        text = self.expect(0, "reproduce").stdout
        self.assertEqual(re.findall(r"^(\w+): ", text, re.M), AUTHORS)
        self.assertRegex(text, r"not redone +Sample Problem 2: ")

    def test_items_come_in_the_publications_order(self):
        self.assertEqual(self.headings("Reddy", "--table", "3.4", "--figure", "3.1"),
                         ["Fig. 3.1", "Table 3.4"])
        self.assertEqual(self.headings("blanding", "--table", "5.2(b)"), ["Table 5.2(b)"])
        self.assertEqual(len(self.headings("geared", "--table", "5.2")), 8)

    def test_a_wrong_request_says_what_there_is(self):
        for args, hint in ((["redy"], "popa, paran"), (["reddy", "--table", "3"], "3.1, 3.2"),
                           (["--table", "1"], "needs an author"), (["popa", "reddy"], "one author"),
                           (["popa", "--mode", "right"], "historical or corrected")):
            self.assertIn(hint, self.expect(2, "reproduce", *args).stderr)


class InstalledCopy(Test):
    """The program in bin/ and its data in share/rotordeck, where a test can falsify them."""

    def setUp(self):
        super().setUp()
        self.shared = self.folder / "it's here/share/rotordeck"
        for part in ("testdecks/myklestad", "reference_outputs/myklestad", "reference_outputs/publications"):
            shutil.copytree(ROOT / part, self.shared / part)
        self.program = self.folder / "it's here/bin/rotordeck"
        self.program.parent.mkdir()
        shutil.copy(PROGRAM, self.program)

    def installed(self, status, *args):
        run = subprocess.run([self.program, *args], capture_output=True, text=True, cwd=self.folder)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run.stdout

    def falsify(self, name, old, new):
        path = self.shared / name
        self.assertIn(old, path.read_text())
        path.write_text(path.read_text().replace(old, new))

    def test_its_commands_name_its_own_decks(self):
        command = re.search(r"\$ rotordeck (.*)", self.installed(0, "reproduce", "paran"))[1]
        self.assertEqual(shlex.split(command),
                         ["run", "it's here/share/rotordeck/testdecks/myklestad/sample-1"])

    def test_the_published_figures_are_those_of_the_case(self):
        self.falsify("reference_outputs/myklestad/sample-1/published.csv", ",108.11,", ",109.11,")
        self.assertRegex(self.installed(1, "reproduce", "paran"), r"OFF 109\.11")

    def test_verify_fails_with_a_table_that_cannot_be_made(self):
        self.installed(0, "verify")
        self.falsify("reference_outputs/publications/paran.json", "modes[n - 1]", "modes[n]")
        for command in (["verify"], ["reproduce", "paran"]):
            self.assertIn("gives no modes[3].omega", self.installed(1, *command))
