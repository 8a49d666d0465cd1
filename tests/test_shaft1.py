"""SHAFT1 from the command line: its notices, refusals, failures, audit and drawing."""
import re
import unittest
import xml.etree.ElementTree as ElementTree

from harness import Test, deck, rotordeck

SAMPLE = deck("shaft1/sample-run")
PRINTED_OPTIMUM = "19.81,24.01875,24.1995,22.014,17.805"
OF_PLAIN = {"distributed-load-lumped", "maxima-at-stations-only", "rayleigh-critical-speed"}
HISTORICAL = ("--program", "shaft1")
CORRECTED = ("--program", "shaft1", "--mode", "corrected")
SVG = "{http://www.w3.org/2000/svg}"

# One step up with a generous fillet: at its own diameter it raises only the notices OF_PLAIN.
PLAIN = dict(lengths=(60, 0), weights=[], vertical=[(40, 1000)], horizontal=[], spread_weights=[],
             spread_vertical=[], spread_horizontal=[], torques=[], diameters=[(0, 3), (50, 4), (60, 4)],
             factors=[], radii=[(50, 0.5)], limits=(12000, 0.1, 0.005, 0.01, 100), fixed=[(0, 3)], steps=[])


def card(*values):
    fields = (f"{value:10.3e}" if abs(value) >= 1e5 else f"{value:10.4f}" for value in values)
    return "".join(fields) + "\n"


def group(*lists):
    counts = "".join(f"{len(cards):10d}" for cards in lists) + "\n"
    return counts + "".join(card(*values) for cards in lists for values in cards)


def punch(**changes):
    d = {**PLAIN, **changes}
    return (card(*d["lengths"]) + group(d["weights"], d["vertical"], d["horizontal"])
            + group(d["spread_weights"], d["spread_vertical"], d["spread_horizontal"])
            + "".join(group(d[name]) for name in ("torques", "diameters", "factors", "radii"))
            + "".join(map(card, d["limits"])) + group(d["fixed"]) + group(d["steps"]))


class Shaft1Test(Test):
    def deck(self, **changes):
        return self.write("deck.dat", punch(**changes))


class Notices(Shaft1Test):
    def extra(self, given="4", **changes):
        found = self.notices(*HISTORICAL, "--diameters", given, self.deck(**changes))
        return found - OF_PLAIN

    def test_sample(self):
        self.assertEqual(self.notices(SAMPLE), OF_PLAIN | {
            "distributed-load-dropped", "self-weight-frozen", "shoulder-factor-wrong-side",
            "search-stops-short", "fillet-outside-table"})
        self.assertEqual(self.notices(*CORRECTED, SAMPLE), {"fillet-outside-table"})

    def test_last_word_of_a_run_is_whether_the_design_holds(self):
        self.assertIn("BREAKS ITS LIMITS", self.expect(0, "run", SAMPLE).stderr.splitlines()[-1])
        self.assertNotIn("BREAKS", self.expect(0, "run", "--diameters", "4", self.deck()).stderr)

    def test_each_notice_comes_with_its_cause_only(self):
        self.assertEqual(self.extra(), set())
        self.assertEqual(self.extra("4.1"), {"self-weight-frozen"})
        self.assertEqual(self.extra(fixed=[(0, 3.1)]), {"self-weight-frozen"})
        self.assertEqual(self.extra(spread_vertical=[(40, 50, 10)]), {"distributed-load-dropped"})
        self.assertEqual(self.extra(fixed=[(0, 5)], diameters=[(0, 5), (50, 4), (60, 4)]),
                         {"shoulder-factor-wrong-side"})
        self.assertEqual(self.extra(torques=[(50, 60, 100)]), set())
        self.assertEqual(self.extra(torques=[(50, 60, -100)]), {"twist-at-far-end"})
        self.assertEqual(self.extra(factors=[(40, 2), (50, 1)]), set())
        self.assertEqual(self.extra(factors=[(50, 2)]), {"stress-factor-lost"})
        self.assertEqual(self.extra(factors=[(40, 2)], radii=[(40, 1), (50, 0.5)]), {"stress-factor-lost"})
        self.assertEqual(self.extra(radii=[(50, 0.1)]), {"fillet-outside-table"})
        self.assertEqual(self.extra(radii=[]), {"shoulder-without-radius"})
        self.assertEqual(self.extra("3", radii=[]), {"self-weight-frozen"})

    def test_reversed_step_passes_in_historical_mode_only(self):
        self.assertNotIn("shoulder-direction-free", self.extra("3.1", steps=[(50, 0.25)]))
        self.assertIn("shoulder-direction-free", self.extra("2.5", steps=[(50, 0.25)]))
        for mode, margin in ((HISTORICAL, 0.25), (CORRECTED, -0.75)):
            results = self.report(*mode, "--diameters", "2.5", self.deck(steps=[(50, 0.25)]))["results"]
            self.assertEqual(results["constraints"][6], margin)

    def test_diameters_that_meet_are_noticed_but_not_tied(self):
        report = self.report(self.deck(fixed=[(0, 4)]))
        self.assertIn("equal-diameters-merge", {notice["id"] for notice in report["notices"]})
        self.assertLess(report["results"]["free_diameters"][0], 3)
        behind_a_link = self.deck(diameters=[(0, 3), (20, 3), (50, 4), (60, 4)], fixed=[(50, 3)])
        self.assertIn("equal-diameters-merge", self.notices(behind_a_link))

    def test_neighbours_fixed_at_one_size_are_named(self):
        cards = [(0, 2.5), (5, 3), (10, 3.25), (50, 4), (60, 4)]
        for second, named in ((3.25, True), (3.3, False)):
            run = self.expect(0, "run", self.deck(diameters=cards, fixed=[(5, 3.25), (10, second)]))
            self.assertEqual(bool(re.search(r"equal-diameters-merge.*x = 10\b", run.stderr)), named)

    def test_a_peak_at_a_row_is_not_said_to_be_missed(self):
        self.assertLessEqual(OF_PLAIN, self.notices("--diameters", "4", self.deck()))
        tip = self.deck(lengths=(40, 20), vertical=[(40, 0), (60, 1000)])
        self.assertNotIn("maxima-at-stations-only", self.notices("--diameters", "4", tip))

    def test_an_end_that_differs_in_binary(self):
        for overhang, end, expected in ((6.2, 36.3, {"end-differs-in-binary"}), (6.4, 36.5, set())):
            self.assertEqual(30.1 + overhang != end, bool(expected))
            cards = dict(diameters=[(0, 3), (20, 4), (end, 4)], radii=[(20, 0.5)], vertical=[(30.1, 0)])
            found = self.extra(lengths=(30.1, overhang), **cards)
            self.assertEqual(found & {"end-differs-in-binary"}, expected)

    def test_a_safe_size_is_promised_only_if_one_exists(self):
        self.assertIn("sizes it safely", self.expect(0, "run", SAMPLE).stderr)
        tight = ("--set", "limits.stress=7000", SAMPLE)
        self.assertRegex(self.expect(0, "run", *tight).stderr, "DANGER.*may be no safe size")
        self.expect(1, "run", *CORRECTED, *tight)

    def test_an_optimum_that_is_no_shaft_is_a_danger(self):
        too_thin_at_b = self.deck(
            lengths=(32.1, 6.3), weights=[(38.4, 478)], vertical=[(2.25, 308), (38.4, 424)],
            horizontal=[(17.5, 383)], spread_vertical=[(3.125, 31.5, -20), (20.75, 38.4, 30)],
            torques=[(20, 24, 3321)], factors=[(32.1, 1)], limits=(7691, 0.0277, 0.0033, 0.0005, 1047),
            diameters=[(0, 2.312), (6, 2.75), (18.5, 2.812), (19.75, 2.438), (24.625, 2.062), (38.4, 2.062)],
            radii=[(6, 0.062), (18.5, 0.188), (19.75, 0.219), (24.625, 0.125)],
            fixed=[(0, 2.312), (24.625, 2.062)], steps=[(24.625, 0.141)])
        self.assertRegex(self.report(*CORRECTED, too_thin_at_b)["danger"], "flywheel .* x = 18.5 to 19.75")
        self.assertNotIn("safe optimum", self.expect(0, "audit", too_thin_at_b).stdout)
        mended = self.report(*CORRECTED, "--set", "fixed_diameters[1].diameter=2.3", too_thin_at_b)
        self.assertNotIn("danger", mended)
        idle_end = self.deck(lengths=(50, 10), radii=[], limits=(12000, 0.5, 0.05, 0.01, 0))
        self.assertRegex(self.report(*CORRECTED, idle_end)["danger"], "needle .* x = 50 to 60")


class AbsurdValues(Shaft1Test):
    def test_a_missing_point_is_read_by_fortrans_rule_and_named(self):
        typed = punch(factors=[(40, 3)]).replace("   40.0000    3.0000", "   40.0000         3")
        run = self.expect(0, "run", *CORRECTED, "-", stdin=typed)
        self.assertRegex(run.stderr, r":11:11-20: warning: stress_factors\[0\].factor: 0.003 is very small")

    def test_each_kind_of_field_is_screened_and_the_sample_is_quiet(self):
        self.assertNotIn("warning", self.expect(0, "check", SAMPLE).stderr)
        for setting in ("weights[0].x=0.125", "weights[0].weight=2e8", "distributed_vertical[0].load=1e6",
                        "distributed_vertical[0].to=170.625", "torques[0].torque=1e10", "radii[0].x=17",
                        "diameters[1].diameter=0.02", "fixed_diameters[0].diameter=406",
                        "radii[0].radius=0.001", "least_steps[0].step=0.001",
                        "limits.stress=55", "limits.stress=55e6",
                        "limits.deflection=5e-5", "limits.slope=1e-5", "limits.twist=1e-5",
                        "limits.critical_speed_rpm=6e6"):
            with self.subTest(setting):
                run = self.expect(0, "check", "--set", setting, SAMPLE)
                self.assertIn("warning: " + setting.split("=")[0], run.stderr)


class DecksTheOriginalCouldNotRun(Shaft1Test):
    LINKED = dict(diameters=[(0, 3), (20, 3), (50, 4), (60, 4)])
    DECKS = [
        ("no-station-at-bearing", dict(lengths=(55, 5))),
        ("step-at-bearing", dict(lengths=(50, 10))),
        ("step-at-bearing", dict(lengths=(55, 5), torques=[(40, 55, 100)])),
        ("step-at-bearing", dict(diameters=[(0, 3), (50, 4), (60, 5)])),
        ("first-card-at-origin", dict(weights=[(0, 10)])),
        ("first-card-at-origin", dict(vertical=[])),
        ("no-fixed-diameter", dict(fixed=[])),
        ("fixed-and-linked", dict(diameters=[(0, 3), (50, 3), (60, 3)], fixed=[(50, 3)])),
        ("linked-diameter-index", LINKED),
    ]

    def test_historical_mode_names_the_defect_and_corrected_mode_runs(self):
        for defect, changes in self.DECKS:
            with self.subTest(defect, **changes):
                path = self.deck(**changes)
                self.assertRegex(self.expect(2, "run", path).stderr, rf"deck\.dat:\d+:\d+.*{defect}")
                self.assertEqual(self.report(*CORRECTED, path)["results"]["worst_violation"], 0)
                self.expect(0, "explain", defect)

    def test_fixed_section_that_repeats_its_card_has_a_second_row_only_for_a_concentration(self):
        cards = dict(diameters=[(0, 3), (50, 3), (60, 3)], fixed=[(50, 4)])
        plain = self.report(*CORRECTED, "--diameters", "3", self.deck(radii=[], **cards))
        self.assertEqual([row["x"] for row in plain["results"]["stations"]], [0, 40, 50, 60])
        self.assertEqual([notice["id"] for notice in plain["notices"]], ["shoulder-without-radius"])
        rows = self.report(*CORRECTED, "--diameters", "3", self.deck(**cards))["results"]["stations"]
        self.assertEqual([row["x"] for row in rows if row["factor_bending"] > 1], [50])

    def test_given_diameters_need_no_index(self):
        self.assertIn("linked-diameter-index", self.notices("--diameters", "4", self.deck(**self.LINKED)))


class OddDecksThatTheOriginalRan(Shaft1Test):
    def results(self, mode, **changes):
        return self.report(*mode, "--diameters", "4", self.deck(**changes))["results"]

    def test_reversed_stretch_carries_the_opposite_load_with_a_warning(self):
        for mode in (HISTORICAL, CORRECTED):
            self.assertEqual(self.results(mode, torques=[(30, 20, 100)]),
                             self.results(mode, torques=[(20, 30, -100)]))
        warning = self.expect(0, "run", self.deck(torques=[(30, 20, 100)])).stderr
        self.assertRegex(warning, r"deck\.dat:6:11-20: warning.*before its start")

    def test_negative_weights_add_up_with_a_warning(self):
        bored = dict(weights=[(30, 300), (30, -100)], spread_weights=[(10, 50, 8), (10, 50, -3)])
        for mode in (HISTORICAL, CORRECTED):
            self.assertEqual(self.results(mode, **bored),
                             self.results(mode, weights=[(30, 200)], spread_weights=[(10, 50, 5)]))
        self.assertIn("negative weight", self.expect(0, "run", self.deck(**bored)).stderr)

    def test_mass_is_never_negative(self):
        self.assertEqual(self.results(CORRECTED, weights=[(30, -500)])["critical_speed_rpm"],
                         self.results(CORRECTED, vertical=[(30, 1), (40, 1)])["critical_speed_rpm"])
        self.assertGreater(self.results(CORRECTED, spread_weights=[(0, 60, -50)])["critical_speed_rpm"], 0)


class BadInput(Shaft1Test):
    def test_impossible_decks_point_at_the_card(self):
        for place, cause, changes in [
            ("3:1-10", "beyond the end", dict(vertical=[(61, 1000)])),
            ("7:1-10", "must be at 0", dict(diameters=[(1, 3), (50, 4), (60, 4)])),
            ("9:1-10", "increasing", dict(diameters=[(0, 3), (50, 4), (40, 5), (60, 5)])),
            ("9:1-10", "mark the end", dict(diameters=[(0, 3), (50, 4), (59, 4)])),
            ("8:11-20", "diameter", dict(diameters=[(0, 3), (50, 0), (60, 4)])),
            ("3:11-20", "force", dict(vertical=[(40, 1e300)])),
            ("13:1-10", "stress", dict(limits=(0, 0.1, 0.005, 0.01, 100))),
            ("19:1-10", "no diameter card", dict(fixed=[(5, 3)])),
            ("20:1-10", "already fixed", dict(fixed=[(0, 3), (0, 4)])),
            ("21:1-10", "no step at an end", dict(steps=[(60, 1)])),
        ]:
            with self.subTest(cause):
                message = self.expect(2, "run", *HISTORICAL, self.deck(**changes)).stderr
                self.assertIn(f"deck.dat:{place}", message)
                self.assertIn(cause, message)

    def test_diameters_option_is_checked(self):
        self.assertIn("needs 5", self.expect(2, "run", "--diameters", "20,21", SAMPLE).stderr)
        for wrong in ("0", "-3", "1e300", "nan", "x"):
            self.assertIn("--diameters", self.expect(2, "run", f"--diameters={wrong}", self.deck()).stderr)

    def test_extreme_values_give_finite_reports(self):
        for setting in ("vertical_forces[0].force=1e15", "fixed_diameters[0].diameter=0.001",
                        "diameters[1].diameter=1e7", "limits.deflection=1e-15", "radii[0].radius=1e-6"):
            for status, mode in ((0, ("--diameters", "0.001")), (None, ())):
                with self.subTest(setting, mode=mode):
                    run = rotordeck("run", *CORRECTED, *mode, "--set", setting, "--json", "-", self.deck())
                    self.assertIn(run.returncode, (0, 1) if status is None else (status,))
                    self.assertIn('"weight"', run.stdout)
                    self.assertNotRegex(run.stdout, r"null|\bnan\b|\binf\b")

    def test_report_that_would_fill_the_memory_is_refused(self):
        path = self.deck(torques=[(i / 1100, (i + 0.5) / 1100, 1) for i in range(1, 31000)])
        self.assertIn("a report can hold", self.expect(2, "run", *HISTORICAL, path).stderr)

    def test_search_that_would_take_hours_is_refused(self):
        sections = [(i / 200, 3 + i % 2) for i in range(12000)]
        path = self.deck(diameters=sections + [(60, 4)])
        for mode in (HISTORICAL, CORRECTED):
            self.assertIn("too many to search", self.expect(2, "run", *mode, path).stderr)


class Search(Shaft1Test):
    def test_corrected_mode_recovers_from_an_infeasible_start(self):
        thin = [f"--set=diameters[{i}].diameter={size}" for i, size in enumerate((17, 3, 40, 2, 1), start=1)]
        results = self.report(*CORRECTED, *thin, SAMPLE)["results"]
        self.assertAlmostEqual(results["weight"], 28615.218, delta=0.01)
        self.assertGreaterEqual(min(results["constraints"]), 0)

    def test_no_feasible_design_names_the_limit(self):
        for mode in (HISTORICAL, CORRECTED):
            run = self.expect(1, "run", *mode, "--set", "limits.stress=4000", SAMPLE)
            self.assertIn("NO FEASIBLE SOLUTION FOUND", run.stdout)
            failure = run.stderr[run.stderr.index("no feasible design"):].splitlines()[0]
            self.assertIn("stress", failure)
        self.assertNotIn("deflection", failure)
        self.assertIn("x = 272.875", failure)

    def test_deck_with_nothing_free_is_analysed(self):
        for mode in (HISTORICAL, CORRECTED):
            results = self.report(*mode, self.deck(fixed=[(0, 3), (50, 4)]))["results"]
            self.assertEqual(results["free_diameters"], [])
            self.expect(1, "run", *mode, self.deck(fixed=[(0, 0.5), (50, 4)]))

    def test_deck_far_beyond_the_originals_arrays(self):
        path = self.deck(vertical=[(0.01 * i, 0.2) for i in range(1, 5001)])
        for mode in (HISTORICAL, CORRECTED):
            results = self.report(*mode, path)["results"]
            self.assertEqual(len(results["stations"]), 5003)
            self.assertEqual(results["worst_violation"], 0)


class Reports(Shaft1Test):
    def test_listing_has_the_originals_rows(self):
        lines = self.expect(0, "run", SAMPLE).stdout.splitlines()
        for row in (
            "   1    0.000   16.000    0.000     1.00        0.        0.        0.       57.        0."
            "        0.        0.   SUPPORT POINT",
            "    0.000      57409.      34338.      66895.",
            "   9   125.125    24.200   .043280   .025031   .049997  -.000124  -.000051   .000134   .000450",
            "   4    50.125  3653.516  2255.155  4293.472     0.000  4293.472     1.850     1.429  7941.348"
            "     0.000  7941.348",
            "WEIGHT OF SHAFT=    25702. LBS",
            "CRITICAL SPEED=  1111.857RPM",
        ):
            self.assertIn(" " * 9 + row, lines)

    def test_headings_stand_where_the_counts_of_the_formats_put_them(self):
        lines = self.expect(0, "run", SAMPLE).stdout.splitlines()
        for words, skipped, count in (("X START X END FORCE", 15, 33), ("X START X END MOMENT", 12, 33),
                                      ("X FACTOR", 15, 19), ("X DIA.INCR.", 15, 20),
                                      ("NO X BENDING MOMENT TORSION MOMENT", 12, 64)):
            line = " " + next(line for line in lines if line.split() == words.split())  # carriage control
            self.assertEqual((len(line) - len(line.lstrip()), len(line)), (skipped, skipped + count), words)

    def test_audit_tells_the_story_in_one_screen(self):
        text = self.expect(0, "audit", SAMPLE).stdout
        self.assertLessEqual(len(text.splitlines()), 40)
        for fact in ("lost 42,618 lb", "25,702 lb design breaks", "stress 10,144 psi", "deflection 0.0647 in",
                     "slope at A 0.001066", "safe optimum weighs 28,615 lb", "limits truly broken 3 0"):
            self.assertIn(fact, " ".join(text.split()))

    def test_page_sets_the_design_against_its_limits(self):
        for mode, broken in ((HISTORICAL, 3), (CORRECTED, 0)):
            self.expect(0, "run", *mode, "--html", self.folder / "page.html", SAMPLE)
            page = (self.folder / "page.html").read_text()
            self.assertEqual(page.count("BROKEN"), broken)
            for title in ("Drawing of the shaft", "Point loads", "Distributed loads", "Bending moment",
                          "Deflection", "Combined stress", "fillet-outside-table"):
                self.assertIn(title, page)

    def test_drawing_is_to_scale_and_dimensioned(self):
        self.expect(0, "run", "--diameters", PRINTED_OPTIMUM, "--out", self.folder, SAMPLE)
        drawing = ElementTree.parse(self.folder / "shaft.svg")
        texts = {text.text for text in drawing.iter(SVG + "text")}
        self.assertLessEqual({"Ø 19.810", "Ø 14.000", "R 1.500", "170.625", "226.375 span", "A", "B"}, texts)
        points = next(drawing.iter(SVG + "polygon")).get("points")
        outline = [float(number) for number in re.findall(r"[-\d.]+", points)]
        x, y = outline[0::2], outline[1::2]
        self.assertAlmostEqual((max(y) - min(y)) / (max(x) - min(x)), 24.1995 / 287.375, delta=3e-4)


if __name__ == "__main__":
    unittest.main()
