"""myklestad from the command line: units, notices, failures, the terminal and the pictures."""
import math
import os
import re
import subprocess
import unittest
from xml.etree import ElementTree

from harness import PROGRAM, Test, deck

HISTORICAL = ("--program", "myklestad")
CORRECTED = (*HISTORICAL, "--mode", "corrected")


def answers(sections, stations, count=3, ends=4, units=1, kind=1, modulus="30E6", density=0.284):
    """The typed lines. `stations` maps an index to (disc, Ky, Ko)."""
    lines = ["", units, kind, modulus, density, len(sections)]
    for section in sections:
        lines += section
    for index in range(len(sections) + 1):
        lines += stations.get(index, (0, 0, 0))
    lines += [count, "", ends]
    return "".join(f"{line}\n" for line in lines)


def sample(sections=10, **changes):
    return answers([(48 / sections, 0.125)] * sections, {0: (0, 1e7, 0), sections: (0, 1e7, 0)}, **changes)


def speeds(report):
    return [mode["omega"] for mode in report["results"]["modes"]]


class Myklestad(Test):
    def test_one_shaft_has_one_speed_in_all_four_units(self):
        inch, pound, gravity = 0.0254, 4.4482216152605, 9.80665
        slug = pound / (12 * inch)
        length, diameter, modulus, disc = 0.5, 0.04, 2e11, 30
        exact = math.sqrt(48 * modulus * math.pi * diameter ** 4 / 64 / (2 * length) ** 3 / disc)
        for units, kind, metre, newton, typed, historical_error in [
                (1, 1, inch, pound, disc * gravity / pound, math.sqrt(386 * inch / gravity)),
                (1, 2, inch, pound, disc / slug, 1 / math.sqrt(12)),
                (2, 1, 1, 1, disc * gravity, 1), (2, 2, 1, 1, disc, 1)]:
            text = answers([(length / metre, diameter / metre)] * 2,
                           {0: (0, 1e18, 0), 1: (typed, 0, 0), 2: (0, 1e18, 0)}, count=1, units=units,
                           kind=kind, modulus=modulus * metre ** 2 / newton, density=0)
            with self.subTest(units=units, kind=kind):
                self.assertAlmostEqual(speeds(self.report(*CORRECTED, "-", stdin=text))[0] / exact, 1, 9)
                self.assertAlmostEqual(speeds(self.report(*HISTORICAL, "-", stdin=text))[0] / exact,
                                       historical_error, delta=2e-6)

    def test_each_case_raises_its_notices_and_corrected_mode_only_that_of_its_lumping(self):
        for name, expected in {
                "sample-1": {"gravity-386"},
                "free-free": {"gravity-386", "search-fails"},
                "slug-units": {"slug-inch-units", "root-negative", "root-skipped", "shape-end-conditions"},
                "overhung-fan-si": {"root-skipped", "root-negative", "shape-end-conditions"},
                "twin-span": {"root-skipped", "roots-out-of-order", "machine-overflow",
                              "shape-end-conditions"},
                "stiff-line-shaft": {"gravity-386", "digits-lost", "machine-overflow"}}.items():
            with self.subTest(name):
                status = 1 if name == "free-free" else 0
                raised = self.notices(*HISTORICAL, deck(f"myklestad/{name}"), status=status)
                self.assertEqual(raised - {"coarse-lumping"}, expected)
                corrected = self.expect(0, "run", *CORRECTED, deck(f"myklestad/{name}")).stderr
                self.assertRegex(corrected, r"\A(notice \[coarse-lumping\].*\n)?\Z")

    def test_coarse_lumping_is_told_with_the_speed_of_the_continuous_shaft(self):
        third = (3 * math.pi / 48) ** 2 * math.sqrt(30e6 * 0.125 ** 2 / 16 / (0.284 / 386.0886))
        (notice,) = self.report(*CORRECTED, "-", stdin=sample(4))["notices"]
        stated = float(re.search(r"mode 3 .* for ([\d.]+)\.", notice["message"])[1])
        self.assertAlmostEqual(stated / third, 1, 2)
        self.assertEqual(self.notices(*CORRECTED, "-", stdin=sample(10)), set())

    def test_a_lost_answer_shows_as_an_absurd_disc(self):
        clean = answers([(0.25, 0.04)] * 4, {0: (0, 1e8, 0), 2: (25, 0, 0), 4: (0, 1e8, 0)}, count=2, units=2,
                        kind=2, modulus="2.1E11", density=7800)
        self.assertNotIn("warning", self.expect(0, "run", *CORRECTED, "-", stdin=clean).stderr)
        lost = clean.replace("100000000.0\n0\n", "100000000.0\n", 1).replace("\n\n", "\n")
        self.assertRegex(self.expect(0, "run", *CORRECTED, "-", stdin=lost).stderr,
                         r":27:\S* warning: stations\[4\].disc: 1e\+08 kg is very large")

    def test_absurd_values_are_named(self):
        for setting in ("modulus=2.1e11", "modulus=30e3", "density=7850", "density=7.3e-4", "count=12",
                        "sections[0].length=4800", "sections[1].diameter=0.001", "stations[0].stiffness=1e-6",
                        "stations[1].rotational_stiffness=0.01"):
            with self.subTest(setting):
                run = self.expect(0, "check", *HISTORICAL, "--set", setting, "-", stdin=sample())
                self.assertIn("warning: " + setting.split("=")[0], run.stderr)

    def test_the_listing_echoes_discs_and_bearings(self):
        listing = self.expect(0, "run", deck("myklestad/overhung-fan-si")).stdout
        rows = listing.split("Weight of Disk")[1].split("Sec.")[0].replace("D", "E").split("\n")[2:10]
        self.assertEqual([[float(word) for word in rows[i].split()] for i in (0, 1, 5, 7)],
                         [[1, 60, 0, 0], [2, 0, 8e7, 0], [6, 0, 1.2e8, 0], [8, 450, 0, 0]])

    def test_a_finely_cut_shaft_leads_the_search_to_negative_roots(self):
        found = speeds(self.report(*HISTORICAL, "-", stdin=sample(40, count=7)))
        numbers = [round(math.copysign(math.sqrt(abs(omega) / found[0]), omega)) for omega in found]
        self.assertEqual(numbers, [1, 2, 3, 6, -1, -2, -3])

    def test_no_speed_at_all_is_no_result_but_the_tables_are_kept(self):
        run = self.expect(1, "run", *HISTORICAL, deck("myklestad/free-free"))
        self.assertRegex(run.stderr, "error: .*2 rigid-body modes")
        self.assertIn("Sec.", run.stdout)
        one_free_mass = answers([(10, 1)] * 2, {1: (50, 0, 0)}, density=0)
        for mode in (HISTORICAL, CORRECTED):
            report = self.report(*mode, "-", stdin=one_free_mass, status=1)
            self.assertIn("rigid body", report["failure"])
            self.assertEqual(len(report["results"]["stations"]), 3)

    def test_a_failed_search_names_the_cause_and_keeps_its_roots(self):
        text = answers([(10, 1)] * 2, {0: (0, 1e6, 0), 1: (50, 0, 0), 2: (0, 1e6, 0)}, count=5, density=0)
        report = self.report(*HISTORICAL, "-", stdin=text)
        messages = {notice["id"]: notice["message"] for notice in report["notices"]}
        self.assertIn("only 1 critical speed", messages["search-fails"])
        exact = speeds(self.report(*CORRECTED, "-", stdin=text))
        self.assertEqual(len(exact), 1)
        self.assertAlmostEqual(speeds(report)[0] / exact[0], 1, 3)

    def test_a_massless_shaft_says_so_and_keeps_the_section_table(self):
        for mode in (HISTORICAL, CORRECTED):
            run = self.expect(1, "run", *mode, "-", stdin=sample(density=0))
            self.assertIn("massless", run.stderr)
            self.assertIn("Sec.", run.stdout)

    def test_a_count_of_zero_ends_after_the_section_table(self):
        listing = self.expect(0, "run", *HISTORICAL, "-", stdin=sample(count=0)).stdout
        self.assertIn("Sec.", listing)
        self.assertNotIn("Critical Speeds", listing)

    def test_without_the_last_menu_only_corrected_mode_has_shapes(self):
        for mode, entries in ((HISTORICAL, 0), (CORRECTED, 11)):
            report = self.report(*mode, "-", stdin=sample(ends=""))
            self.assertEqual(len(report["results"]["modes"][0]["shape"]), entries)

    def test_two_thousand_stations(self):
        text = sample(2000, count=20)
        exact = speeds(self.report(*CORRECTED, "-", stdin=text))
        self.assertEqual([round(math.sqrt(omega / exact[0])) for omega in exact], list(range(1, 21)))
        self.assertEqual(len(speeds(self.report(*HISTORICAL, "-", stdin=text))), 20)

    def test_bad_values_are_refused_by_name(self):
        for setting in ("modulus=0", "modulus=1e300", "density=1e-300", "sections[2].diameter=1e-300",
                        "sections[0].length=-1", "stations[1].stiffness=-5", "count=-1"):
            with self.subTest(setting):
                run = self.expect(2, "run", *HISTORICAL, "--set", setting, "-", stdin=sample())
                self.assertIn(setting.split("=")[0], run.stderr)
        run = self.expect(2, "run", *CORRECTED, "-", stdin=sample(3000, count=3000))
        self.assertIn("5,000,000", run.stderr)

    def test_speeds_beyond_the_arithmetic_are_no_result(self):
        text = answers([(1e9, 1e-12)] * 2, {0: (0, 1e7, 0), 1: (1e38, 0, 0), 2: (0, 1e7, 0)}, modulus=1e-38)
        run = self.expect(1, "run", *CORRECTED, "-", stdin=text)
        self.assertRegex(run.stderr, "beyond the range of the arithmetic; check the units")

    def test_it_asks_its_questions_at_a_terminal(self):
        keyboard, terminal = os.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        os.write(keyboard, sample().encode())
        run = subprocess.run([PROGRAM, "run", *HISTORICAL, "-"], stdin=terminal, capture_output=True,
                             text=True, timeout=60)
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertIn("How many Critical Speeds", run.stdout + run.stderr)
        self.assertEqual(run.stdout, self.expect(0, "run", *HISTORICAL, "-", stdin=sample()).stdout)

    def test_each_mode_is_drawn(self):
        self.expect(0, "run", *CORRECTED, "--svg", self.folder, deck("myklestad/overhung-fan-si"))
        pictures = sorted(self.folder.glob("*.svg"))
        self.assertEqual([path.stem for path in pictures], ["mode-1", "mode-2", "mode-3", "mode-4"])
        for path in pictures:
            self.assertIn("rad/s", "".join(ElementTree.parse(path).getroot().itertext()))

    def test_audit_tells_a_sound_list_from_a_wrong_one(self):
        for name, words in (("sample-1", "complete, in order"), ("twin-span", "Do not rely")):
            self.assertIn(words, self.expect(0, "audit", deck(f"myklestad/{name}")).stdout)


if __name__ == "__main__":
    unittest.main()
