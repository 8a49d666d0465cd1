"""The lathe-spindle programs, as a user runs them."""
import csv
import math
import re
import shutil
import xml.etree.ElementTree as ElementTree

from harness import Test, all_cases, deck, rotordeck

FVIBA = deck("spindle/fviba-masters-25")
FVIBC = deck("spindle/fvibc-masters-12")
TVIBI = deck("spindle/tvibi-diameter-200")
TVIBE = deck("spindle/tvibe-diameter-200")
OPTM = deck("spindle/optm-thesis")
CORRECTED = ("--mode", "corrected")
UNDAMPED = {"front_damping": 0, "rear_damping": 0}
NARROW = {"lower.rear_bearing_position": 5, "upper.rear_bearing_position": 9, "upper.damper_position": 4}


def sets(fields):
    return [word for name, value in fields.items() for word in ("--set", f"{name}={value}")]


def numbers(text):
    return [float(word) for word in re.findall(r"-?\d+\.\d*(?:E[-+]\d+)?", text)]


class SpindleTest(Test):
    def results(self, folder, *args, **fields):
        return self.report(folder, *args, *sets(fields))["results"]

    def copy(self, source):
        return shutil.copytree(source, self.folder / "deck")

    def files(self, folder, *args):
        out = self.folder / "out"
        shutil.rmtree(out, ignore_errors=True)
        self.expect(0, "run", folder, "--out", out, *args)
        return {path.name: path.read_text() for path in out.glob("*.DAT")}

    def assert_close(self, value, expected, tolerance=1e-6):
        self.assertLessEqual(abs(value - expected), tolerance * abs(expected), (value, expected))


class Notices(SpindleTest):
    def test_the_thesis_decks_give_the_same_notices_in_both_modes(self):
        condensing = {"pi-22-over-7", "condensed-model"}
        for folder, expected in [
            (FVIBA, {"pi-22-over-7", "ratio-unset", "midspan-slopes-dropped"}),
            (FVIBC, condensing | {"midspan-slopes-dropped", "sampled-decay-fit"}),
            (TVIBI, condensing | {"sampled-peak"}),
            (TVIBE, condensing | {"sampled-peak", "pulse-forced-term-lost", "pulse-sign"}),
            (OPTM, condensing | {"sampled-peak", "impulse-at-joint-3", "damper-zero", "local-search",
                                 "bearing-split-reversed", "bearing-offset-stale", "contraction-reflects",
                                 "best-vertex-stale"}),
        ]:
            self.assertEqual(self.notices(folder), expected)
            self.assertEqual(self.notices(folder, *CORRECTED) - {"coarse-mesh"}, expected)

    def test_each_conditional_notice_turns_at_its_condition(self):
        for notice, folder, raising, quiet in [
            ("condensed-model", TVIBI, {"slaves": 1}, {"slaves": 0}),
            ("master-taken-for-joint", FVIBC, {"slaves": 12}, {"slaves": 20}),
            ("master-taken-for-joint", TVIBI, {"slaves": 20}, {"slaves": 13}),
            ("master-taken-for-joint", TVIBE, {"load_point": 13}, {"load_point": 12}),
            ("rear-bearing-lost", FVIBA, {"rear_bearing_element": 7}, {"rear_bearing_element": 8}),
            ("rear-bearing-lost", OPTM,
             {"upper.rear_bearing_position": 27, "start.rear_bearing_position": 23.2},
             {"upper.rear_bearing_position": 23.126}),
            ("damper-lost", FVIBA, {"rear_bearing_element": 12, "damper": 1}, {"rear_bearing_element": 12}),
            ("forces-hard-wired", FVIBC, {"force_at_joint_3": 74}, {}),
            ("pulse-sign", TVIBE, {"pulse_decay": -1}, {"pulse_decay": 0}),
            ("ratio-ignored", TVIBE, {"stiffness_ratio": 3.190004}, {"stiffness_ratio": 3.190003}),
            ("bearing-offset-stale", OPTM, {"start.rear_bearing_position": 4.625},
             {"lower.rear_bearing_position": 4.626}),
        ]:
            with self.subTest(notice):
                self.assertIn(notice, self.notices(folder, *sets(raising)))
                self.assertNotIn(notice, self.notices(folder, *sets(quiet)))
                self.expect(0, "explain", notice)

    def test_a_fit_that_starts_below_two_thirds_gives_no_decay_time(self):
        folder = self.copy(FVIBC)
        self.write("deck/PAS.DAT",
                   "12 2 8 6\n30000000 10059984.2 6362005.15\n156.58085 97.8472401 352\n1.2 1.5\n"
                   "7.17 4.625 8.23 4.625 8.09 4.625 6 4.625 7.92 4.625 7.78 4.625 6.85 6.94\n5.855\n")
        self.assertIsNone(self.results(folder, slaves=13)["decay_time"])
        run = self.expect(0, "run", folder, "--set", "slaves=13")
        self.assertRegex(run.stderr, "sampled-decay-fit.*never falls through two thirds")

    def test_notices_give_the_size(self):
        self.assertRegex(self.expect(0, "run", FVIBA).stderr, r"midspan-slopes-dropped.* 5\.7 % too low")
        five_masters = self.expect(0, "run", FVIBC, "--set", "slaves=20")
        self.assertRegex(five_masters.stderr, "condensed-model.* 13 % too high")


class Input(SpindleTest):
    def test_vax_names_and_list_directed_forms(self):
        folder = self.copy(TVIBI)
        spindle = (folder / "TRO4.DAT").read_text()
        (folder / "TRO4.DAT").unlink()
        self.write("deck/tr04.dat;3", spindle.replace("30000000.", "30+6,").replace(" 0.\n", " /\n"))
        self.assertEqual(self.results(folder), self.results(TVIBI))

    def test_a_missing_file_is_named(self):
        folder = self.copy(FVIBC)
        (folder / "FOR011.DAT").unlink()
        self.assertIn("FOR011.DAT", self.expect(2, "run", "--program", "fvibc", folder).stderr)

    def test_a_fault_names_file_line_and_field(self):
        folder = self.copy(TVIBI)
        spindle = (folder / "TRO4.DAT").read_text()
        for text, expected in [
            (spindle.replace("7.9", "2.5"), r"TRO4.DAT:5.*sections\[1\].diameter"),
            (spindle.replace("12 2 11", "12 2 13"), r"TRO4.DAT:1.*rear_bearing_element"),
            (spindle.replace("2.6 2.", "2.6 /"), r"TRO4.DAT:4.*workpiece_diameter"),
            (spindle.replace("3.19\n", ""), r"TRO4.DAT.*stiffness_ratio"),
        ]:
            self.write("deck/TRO4.DAT", text)
            self.assertRegex(self.expect(2, "run", "--program", "tvibi", folder).stderr, expected)

    def test_only_historical_mode_loads_beyond_joint_12(self):
        folder = self.copy(TVIBI)
        self.write("deck/FORCE.DAT", "25\n")
        self.expect(0, "run", folder)
        self.assertRegex(self.expect(2, "run", folder, *CORRECTED).stderr, r"FORCE.DAT:1.*load_point")

    def test_the_front_stiffness_is_free_only_where_the_ratio_replaces_it(self):
        self.assertEqual(self.results(TVIBI, front_stiffness=0), self.results(TVIBI))
        self.expect(2, "run", TVIBE, "--set", "front_stiffness=0")

    def test_search_limits_are_checked_against_one_another(self):
        for field, value in [("upper.stiffness_ratio", 0.5), ("upper.damper_position", 28), ("inset", 4.1)]:
            self.assertIn(field, self.expect(2, "run", OPTM, *sets({field: value})).stderr)

    def test_absurd_values_are_named_and_the_shipped_decks_are_quiet(self):
        for name in (name for name in all_cases() if name.startswith("spindle/")):
            self.assertNotIn("warning", rotordeck("check", deck(name)).stderr, name)
        for folder, field, value in [
                (FVIBA, "youngs_modulus", 2.07e11), (FVIBA, "front_stiffness", 2.27e9),
                (FVIBA, "rear_damping", 28632), (FVIBA, "rear_bearing_element", 1),
                (FVIBC, "workpiece_diameter", 0.0508), (FVIBC, "sections[2].length", 117.5),
                (FVIBC, "force_at_joint_2", 75e6), (FVIBC, "fit_weight", 1e6),
                (TVIBI, "stiffness_ratio", 319), (TVIBE, "pulse_decay", 1e9),
                (OPTM, "tolerance", 1e5), (OPTM, "start.damper_position", 138.75)]:
            with self.subTest(field):
                run = self.expect(0, "check", folder, *sets({field: value}))
                self.assertIn(f"warning: {field}", run.stderr)

    def test_absurd_values_end_in_a_report_or_a_message(self):
        for folder, fields in [(FVIBC, ["youngs_modulus", "force_at_joint_2", "fit_weight", "front_damping"]),
                               (TVIBE, ["pulse_decay", "workpiece_diameter", "rear_stiffness"])]:
            for field, value, mode in [(field, value, mode) for field in fields for value in (1e300, 1e-300)
                                       for mode in ("historical", "corrected")]:
                with self.subTest(field=field, value=value, mode=mode):
                    run = rotordeck("run", folder, "--mode", mode, "--html", self.folder / "page.html",
                                    *sets({field: value}))
                    if run.returncode != 0:
                        self.assertEqual(run.returncode, 1)
                        self.assertIn("cannot be solved", run.stderr)
                    self.assertNotRegex(run.stdout, r"\b(nan|inf)\b")


class Physics(SpindleTest):
    def test_an_undamped_spindle_never_decays(self):
        results = self.results(FVIBC, *CORRECTED, **UNDAMPED)
        self.assertEqual([mode["decay_rate"] for mode in results["modes"]], [0] * 25)
        self.assertIsNone(results["decay_time"])

    def test_a_peak_among_millions_of_cycles_is_refused(self):
        rigid = sets({"youngs_modulus": 3e17, "rear_stiffness": 3e17, **UNDAMPED})
        self.assertIn("too many cycles", self.expect(1, "run", TVIBI, *CORRECTED, *rigid).stderr)

    def test_a_huge_damper_holds_its_joints_like_a_huge_spring(self):
        damped = self.results(FVIBA, *CORRECTED, front_damping=1e8)["modes"]
        sprung = self.results(FVIBA, *CORRECTED, front_stiffness=1e15)["modes"]
        self.assertEqual(len(damped), 23)
        self.assert_close(damped[0]["frequency_hz"], sprung[0]["frequency_hz"], 1e-5)

    def test_a_very_short_pulse_is_an_impulse(self):
        pulse = self.results(TVIBE, *CORRECTED, pulse_decay=1e9)["peaks"]
        for short, impulse in zip(pulse, self.results(TVIBI, *CORRECTED)["peaks"]):
            self.assert_close(short["value"] * 1e9, impulse["value"])

    def test_shear_and_rotary_inertia_each_lower_the_frequency_in_corrected_mode_only(self):
        options = [[], ["--shear"], ["--shear", "--poisson", "0.5"],
                   ["--shear", "--poisson", "0.5", "--rotary-inertia"]]
        first = [self.results(FVIBA, *CORRECTED, *words)["modes"][0]["frequency_hz"] for words in options]
        self.assertEqual(first, sorted(set(first), reverse=True))
        self.expect(2, "run", FVIBA, "--shear")
        self.expect(2, "run", FVIBA, *CORRECTED, "--shear", "--poisson", "0.6")

    def test_the_corrected_optimum_ignores_the_start_and_the_stopping_rule(self):
        other = {"start.stiffness_ratio": 1, "iteration_limit": 1, "tolerance": 1}
        self.assertEqual(self.results(OPTM, *CORRECTED, **NARROW)["optimum"],
                         self.results(OPTM, *CORRECTED, **NARROW, **other)["optimum"])


class Output(SpindleTest):
    def test_each_program_writes_its_own_files(self):
        for folder, names in [(FVIBA, "X30 ZKL"), (FVIBC, "FOR007 FOR009 FOR060 RED"), (TVIBI, "FOR015 RED"),
                              (TVIBE, "BR RED"), (OPTM, "RED VER3 VER33")]:
            self.assertEqual(sorted(self.files(folder)), [name + ".DAT" for name in names.split()])

    def test_the_files_hold_the_results(self):
        history = self.files(FVIBA)["X30.DAT"].splitlines()
        self.assertEqual(len(history), 1000)
        self.assert_close(numbers(history[3])[0], self.results(FVIBA)["midspan_history"][4])
        self.assert_close(numbers(history[3])[1], 0.001)

        peaks = self.files(TVIBI)["FOR015.DAT"].splitlines()[-5:]
        for line, peak in zip(peaks, self.results(TVIBI)["peaks"]):
            self.assert_close(numbers(line)[0], peak["value"])

        fit, results = self.files(FVIBC)["FOR009.DAT"].splitlines(), self.results(FVIBC)
        self.assert_close(numbers(fit[1])[1], math.log(results["fit_points"][1]["value"]))
        self.assert_close(numbers(fit[6])[0], results["fit_slope"])

    def test_the_search_log_follows_the_print_interval(self):
        log = self.files(OPTM, "--set", "print_interval=20")["VER3.DAT"]
        self.assertEqual(re.findall(r"ITERATION NUMBER +(\d+)", log), ["20", "40"])
        self.assertRegex(log, r"FAILED TO FIND OPTIMAL SOLUTION IN +51 STEPS")
        log = self.files(OPTM, *sets({"print_interval": 0, "echo": 0, "tolerance": 1}))["VER3.DAT"]
        self.assertIn("*OPTIMAL VECTOR*", log)
        self.assertNotRegex(log, "ITERATION NUMBER|LOWER BOUND")

    def test_si_gives_the_figures_of_table_3_1(self):
        listing = self.expect(0, "run", TVIBI, "--units", "si").stdout
        self.assertRegex(listing, r"front bearing .* 2.27039\de\+09")
        self.assertRegex(listing, r"length of the spindle +0.822325 +m")
        self.assertEqual(self.results(TVIBI, "--units", "si"), self.results(TVIBI))
        self.expect(2, "run", TVIBI, "--units", "furlongs")

    def test_csv_holds_the_history(self):
        self.expect(0, "run", FVIBC, "--csv", self.folder)
        rows = list(csv.reader((self.folder / "midspan_history.csv").read_text().splitlines()))
        self.assertEqual([float(row[1]) for row in rows[1:]], self.results(FVIBC)["midspan_history"])

    def test_the_page_draws_the_samples_over_the_true_curve(self):
        page = self.folder / "page.html"
        self.expect(0, "run", OPTM, "--html", page)
        pictures = re.findall(r"<svg.*?</svg>", page.read_text(), re.DOTALL)
        words = " ".join("".join(ElementTree.fromstring(picture).itertext()) for picture in pictures)
        for label in ("lowest so far", "rear bearing", "samples every 0.4 ms", "true peak", "envelope", "Hz"):
            self.assertIn(label, words)


class Thesis(SpindleTest):
    def test_a_vanishing_modulus_gives_a_page_and_no_internal_error(self):
        fields = sets({"youngs_modulus": 1e-300, "pulse_decay": 0, "workpiece_diameter": 4})
        self.assertIn("<svg", self.expect(0, "run", TVIBE, *CORRECTED, *fields, "--html", "-").stdout)

    def test_audit_says_that_the_improvement_comes_from_sampling(self):
        text = " ".join(self.expect(0, "audit", OPTM).stdout.split())
        self.assertIn("The published improvement comes from sampling", text)
        self.assertIn("falls from 0.005779 in to 0.004803 in", text)
        self.assertIn("from 0.007649 in to 0.007649 in", text)
