"""natfrq and whirl from the command line: notices, options, failures and pictures."""
import decimal
import math
import unittest

from harness import Test, all_cases, deck, rotordeck

CORRECTED = ("--mode", "corrected")
OF_THE_SUM = {"modal-truncation", "coarse-quadrature"}


def tension(name):
    return deck(f"tension/{name}")


def settings(*assignments):
    return [word for assignment in assignments for word in ("--set", assignment)]


def data_set(speeds=1, bottom_tension=2000, speed=7.95):
    """The 400 ft pipe with two dampings and no mode cards."""
    return (f"   51    2{speeds:5}    0    1    1    0   20\n"
            f"    24.829      400.{bottom_tension:10.1f}    .00195      1.25  .5520833  .4800833\n"
            f"         4.32D9    1{speed:10.5f}    .47385\n")


def frequency_function(g, h, q):
    """The thesis's power series, with terms and digits to spare."""
    with decimal.localcontext(prec=400):
        g, h, q = map(decimal.Decimal, (g, h, q))
        ends = []
        for c in ([0, 0, 0, 1], [0, 0, 1, 0]):
            for n in range(4, 2500):
                c.append((h * (n - 2) * (n - 3) * c[n - 2] + g * (n - 3) ** 2 * c[n - 3] + q * q * c[n - 4])
                         / (n * (n - 1) * (n - 2) * (n - 3)))
            ends.append((sum(c), sum(n * (n - 1) * term for n, term in enumerate(c))))
        (a, a_curvature), (b, b_curvature) = ends
        return a_curvature - a / b * b_curvature


class Natfrq(Test):
    def modes(self, *args, **options):
        return self.report(*args, **options)["results"]["runs"][0]["modes"]

    def test_notices(self):
        for name, changes, expected in [
                ("table-1-800ft", [], set()),
                ("table-1-800ft", ["runs[0].last_term=100"], {"series-truncated"}),
                ("table-1-400ft", ["runs[0].iterations=1"], {"no-convergence"}),
                ("table-1-400ft", ["runs[0].iterations=5"], {"no-convergence"}),
                ("table-1-400ft", ["length=5000"], {"series-truncated"}),
                ("short-series", [], {"series-truncated", "no-convergence"}),
                ("bottom-compression", [], {"negative-terms-dropped"}),
                ("bottom-compression", ["tension=-1e15"], {"negative-terms-dropped"})]:
            with self.subTest(name, changes=changes):
                self.assertEqual(self.notices(*settings(*changes), tension(name)), expected)

    def test_the_notice_names_the_worst_root(self):
        self.assertRegex(self.expect(0, "run", tension("short-series")).stderr, r"35\.38\d* rpm.* 36\.11")

    def test_too_few_iterations_are_not_blamed_on_the_series(self):
        text = ("      172.      14.4    5025.9  6.362D-7     2.D11      22.2\n"
                " 250   2\n   0   0\nMODES            3.0\n")
        self.assertEqual(self.notices("-", stdin=text), {"no-convergence"})
        self.assertIn("66.11717 rpm; it is 66.11203", self.expect(0, "run", "-", stdin=text).stderr)
        self.assertEqual(self.notices("--set", "runs[0].iterations=200", "-", stdin=text), set())

    def test_frequencies_of_a_buckled_shaft_are_a_danger(self):
        self.assertIn("buckles", self.report("--set", "tension=-9000", tension("table-1-200ft"))["danger"])
        self.assertNotIn("danger", self.report(tension("bottom-compression")))

    def test_absurd_values_are_named(self):
        for setting in ("length=0.02", "modulus=4.32e-3", "tension=2e9", "weight=24829", "modulus=4.32e19"):
            with self.subTest(setting):
                run = rotordeck("check", "--set", setting, tension("table-1-200ft"))
                self.assertIn("warning: " + setting.split("=")[0], run.stderr)

    def test_the_listing_has_both_columns_of_table_1(self):
        for mode in ("historical", "corrected"):
            listing = self.expect(0, "run", "--mode", mode, tension("table-1-200ft")).stdout
            self.assertRegex(listing, r"\n +1 +13\.9[12]\d* +13\.5[56]\d*\n")

    def test_a_5000_ft_string_has_the_roots_of_the_series_in_400_digits(self):
        changes = settings("length=5000", "modes=30")
        results = self.report(*CORRECTED, *changes, tension("table-1-400ft"))["results"]
        roots = [mode["q"] for mode in results["runs"][0]["modes"]]
        self.assertEqual(len(roots), 30)
        for number, q in enumerate(roots):  # F starts positive, so the signs also show that none is skipped
            for side in (-1, 1):
                value = frequency_function(results["g"], results["h"], q * (1 + side * 1e-9))
                self.assertEqual(value > 0, (number % 2 == 0) == (side < 0), number)

    def test_the_series_is_exact_until_its_terms_run_out(self):
        changes = settings("modes=16", "runs[0].last_term=250")
        series = self.modes(*changes, tension("table-1-200ft"))
        exact = self.modes(*CORRECTED, *changes, tension("table-1-200ft"))
        self.assertAlmostEqual(series[15]["q"] / exact[15]["q"], 1, 7)

    def test_more_terms_than_the_original_could_hold_reach_a_longer_shaft(self):
        changes = settings("length=2500", "modes=2", "runs[0].last_term=2500")
        series = self.report(*changes, tension("table-1-200ft"))
        self.assertEqual(series["notices"], [])
        exact = self.modes(*CORRECTED, *changes, tension("table-1-200ft"))
        self.assertAlmostEqual(series["results"]["runs"][0]["modes"][1]["q"] / exact[1]["q"], 1, 9)

    def test_a_series_that_cancels_beyond_384_bits_gives_no_false_roots(self):
        changes = settings("length=5000", "runs[0].last_term=2500")
        self.assertEqual(self.modes(*changes, tension("table-1-200ft"), status=1), [])
        changes = settings("sets[0].length=5000", "sets[0].mode_cards[0].last_term=2500")
        self.assertIn("cancels", self.expect(1, "run", *changes, tension("problem-1")).stderr)

    def test_the_listings_end_with_the_echo_of_the_stop_card(self):
        self.assertRegex(self.expect(0, "run", tension("short-series")).stdout, r"N  =   0\s+MIT=   0\s*$")
        last_page = self.expect(0, "run", tension("problem-3")).stdout.split("KZ   =")[-1]
        self.assertRegex(last_page, r"JSTOP=    0\s+RMO=.*\s+GM =.*\s*$")

    def test_a_buckling_shaft_is_told_the_tension_that_it_needs(self):
        changes = settings("weight=0", "tension=-5000")
        run = self.expect(2, "run", *CORRECTED, *changes, tension("table-1-200ft"))
        self.assertIn("buckles", run.stderr)
        self.assertIn(f"{-20.190729 * 4.32e9 * 0.00195 / 200 ** 2:.6g}", run.stderr)
        self.assertIsNone(self.modes(*changes, tension("table-1-200ft"))[0]["constant_tension_rpm"])

    def test_a_series_that_overflows_says_so(self):
        run = self.expect(1, "run", *settings("length=1e6"), tension("table-1-200ft"))
        self.assertIn("overflows", run.stderr)

    def test_a_shaft_beyond_the_finest_mesh_is_a_numerical_failure(self):
        changes = settings("weight=0", "tension=-1e14", "runs[0].last_term=5")
        run = self.expect(1, "run", *changes, tension("table-1-200ft"))
        self.assertIn("half waves; check the tension", run.stderr)

    def test_bad_values_are_refused_by_name(self):
        for setting in ("mass=0", "length=1e300", "modulus=1e-300", "runs[0].last_term=4",
                        "runs[0].last_term=10000", "runs[0].iterations=0", "modes=100000"):
            with self.subTest(setting):
                run = self.expect(2, "run", "--set", setting, tension("table-1-200ft"))
                self.assertIn(setting.split("=")[0], run.stderr)


class Whirl(Test):
    def first_speed(self, *args, **options):
        return self.report(*args, **options)["results"]["sets"][0]["speeds"][0]

    def test_notices(self):
        for name, changes, expected in [
                ("problem-1", [], OF_THE_SUM),
                ("problem-1", ["sets[0].mode_cards[10].last_term=60"], OF_THE_SUM | {"series-truncated"}),
                ("problem-1", ["sets[0].tension=2001"], OF_THE_SUM | {"mode-card-unchecked"}),
                ("problem-1", ["sets[0].tension=-900"],
                 OF_THE_SUM | {"mode-card-unchecked", "negative-terms-dropped"}),
                ("own-eccentricity", [], {"modal-truncation", "mode-card-unchecked", "disc-mass-ignored"}),
                ("problem-3", [], {"modal-truncation", "disc-mass-ignored"})]:
            with self.subTest(name, changes=changes):
                self.assertEqual(self.notices(*settings(*changes), tension(name)), expected)
        self.assertEqual(self.notices(*CORRECTED, tension("problem-3")), set())

    def three_modes(self):
        cards = tension("problem-1").read_text().replace("   11    1", "    3    1", 1).splitlines(True)
        return self.write("three.dat", "".join(cards[:6] + cards[14:]))

    def test_the_corrected_nearest_resonance_does_not_depend_on_kmode(self):
        for path in (self.three_modes(), tension("problem-1")):
            speed = self.first_speed(*CORRECTED, path)
            self.assertEqual(speed["nearest_mode"], 7)
            self.assertAlmostEqual(speed["nearest_resonance_rpm"], 76.52, 2)

    def test_a_short_sum_says_how_far_off_it_is(self):
        report = self.report(self.three_modes())
        messages = {notice["id"]: notice["message"] for notice in report["notices"]}
        self.assertRegex(report["danger"], "bending stress is 11,354 where it should be 89,591")
        self.assertRegex(messages["modal-truncation"], "stops at mode 3: .* mode 7, at 76.52 rpm")
        self.assertNotIn("coarse-quadrature", messages)
        self.assertNotIn("danger", self.report(tension("problem-1")))

    def test_absurd_values_are_named_and_the_shipped_decks_are_quiet(self):
        for name in (name for name in all_cases() if name.startswith("tension/")):
            self.assertNotIn("warning", rotordeck("check", deck(name)).stderr, name)
        for setting in ("sets[0].second_moment=0.006", "sets[0].fluid_mass=200", "sets[0].speed=2e-4",
                        "sets[0].speed=2e6", "discs[0].mass_ratio=49e3", "discs[1].u=1e5"):
            with self.subTest(setting):
                run = self.expect(0, "check", "--set", setting, tension("problem-3"))
                self.assertIn("warning: " + setting.split("=")[0], run.stderr)
        for card, field in (("UNIT             2.0", "unit"), ("DAMPING       16000.", "dampings[0]"),
                            ("BOWU          50000.", "bow_u"),
                            ("ECC               0.        1.      100.", "eccentricities[0].u_from")):
            run = self.expect(0, "check", *CORRECTED, "-", stdin=data_set() + card + "\n")
            self.assertIn("warning: " + field, run.stderr)

    def test_corrected_mode_needs_no_mode_cards(self):
        bare = self.write("bare.dat", data_set())
        speed = self.first_speed(*CORRECTED, bare)
        with_cards = self.first_speed(*CORRECTED, tension("problem-1"))
        self.assertEqual(speed["dampings"][0], with_cards["dampings"][0])
        self.assertEqual(self.first_speed(*CORRECTED, "--modes", 11, bare)["nearest_mode"], 7)
        self.assertEqual(speed["nearest_mode"], 7)
        self.assertIn("--mode corrected", self.expect(2, "run", bare).stderr)

    def test_the_self_consistent_damping_reproduces_itself_when_punched(self):
        for mode in ("historical", "corrected"):
            found = self.first_speed("--mode", mode, "--drag", 1.2, tension("problem-1"))["self_consistent"]
            again = self.first_speed("--mode", mode, "--set", f"dampings[1]={found['alpha']!r}",
                                     tension("problem-1"))["dampings"][1]
            self.assertAlmostEqual(again["equivalent_alpha"] / found["alpha"], 1, 8)
            self.assertAlmostEqual(again["max_displacement"] / found["max_displacement"], 1, 8)

    def test_drag_at_resonance_follows_the_closed_form_of_one_mode(self):
        # Pinned, with a uniform eccentricity: w = A sin(pi x) with A = (4/pi) W/alpha, and I3/I2 = 8A/(3 pi).
        mu, unit, speed = 0.25, 1e-6, math.pi ** 2 / math.sqrt(1.25)
        text = ("   51    1    1    1    1    1\n"
                "        0.        1.        0.        1.        1.        1.        0.\n"
                f"             1.    1{speed:10.8f}{mu:10.2f}\n"
                f"PINNED\nUNIT      {unit:10.6f}\nECC               0.        1.        1.        1.\n")
        alpha = speed * math.sqrt(64 * mu * 2 * unit / (3 * math.pi ** 3))
        for mode in ("historical", "corrected"):
            found = self.first_speed("--mode", mode, "--drag", 2, "-", stdin=text)["self_consistent"]
            self.assertAlmostEqual(found["alpha"] / alpha, 1, 4)

    def test_without_a_fluid_there_is_no_drag(self):
        speed = self.first_speed("--drag", 1.2, "--set", "sets[0].fluid_mass=0", tension("problem-1"))
        self.assertEqual(speed["self_consistent"]["alpha"], 0)
        self.assertIsNone(speed["best_alpha"])

    def test_corrected_mode_takes_a_long_speed_range(self):
        report = self.report(*CORRECTED, "-", stdin=data_set(speeds=150))
        self.assertEqual([speed["omega"] for speed in report["results"]["sets"][0]["speeds"]],
                         [k / 20 for k in range(1, 151)])

    def test_historical_mode_is_not_bound_by_the_arrays_of_the_original(self):
        changes = settings("sets[0].speeds=150", "sets[0].speed_offset=9", "sets[0].speed_divisor=20",
                           "sets[0].mode_cards[0].last_term=1500")
        speeds = self.report(*changes, tension("problem-1"))["results"]["sets"][0]["speeds"]
        self.assertEqual(speeds[149], self.first_speed(tension("problem-1")))  # both at 7.95 rad/s
        self.assertIn("N=1500", self.expect(0, "run", *changes, tension("problem-1")).stdout)

    def test_blank_fields_of_the_damping_card_are_zeros(self):
        text = data_set() + "DAMPING          0.5\n"
        dampings = self.first_speed(*CORRECTED, "-", stdin=text)["dampings"]
        self.assertEqual([response["alpha"] for response in dampings], [0.5, 0])
        self.assertRegex(self.expect(0, "run", *CORRECTED, "-", stdin=text).stderr, "warning: .*DAMPING")

    def test_only_the_part_of_a_disc_that_is_on_the_shaft_counts(self):
        over, flush = (data_set() + f"DISC      {at:10.4f}{half_width:10.4f}       20.        1.\n"
                       for at, half_width in ((1, 0.125), (0.9375, 0.0625)))
        self.assertEqual(self.first_speed(*CORRECTED, "-", stdin=over),
                         self.first_speed(*CORRECTED, "-", stdin=flush))
        self.assertRegex(self.expect(0, "run", *CORRECTED, "-", stdin=over).stderr, "warning: .*beyond")

    def test_only_corrected_mode_minds_discs_that_leave_no_mass(self):
        changes = settings("discs[0].mass_ratio=0.5", "discs[1].mass_ratio=0.5", "discs[1].at=0.111")
        self.expect(0, "run", *changes, tension("problem-3"))
        self.assertIn("massless", self.expect(2, "run", *CORRECTED, *changes, tension("problem-3")).stderr)

    def test_buckling_keeps_the_sets_before_it(self):
        buckled = data_set(bottom_tension=-9000)
        self.assertIn("buckles", self.expect(2, "run", *CORRECTED, "-", stdin=buckled).stderr)
        text = data_set() + buckled
        self.assertRegex(self.expect(1, "run", *CORRECTED, "-", stdin=text).stderr, "set 2.*buckles")
        self.assertEqual(len(self.report(*CORRECTED, "-", stdin=text, status=1)["results"]["sets"]), 1)

    def test_bad_values_are_refused_by_name(self):
        for setting in ("sets[0].stations=50", "sets[0].speed=0", "sets[0].inner_diameter=1",
                        "sets[0].weight=1", "sets[0].mass=0", "sets[0].dampings=6", "sets[0].speeds=0",
                        "discs[0].half_width=0", "discs[1].mass_ratio=0", "unit=1e300"):
            with self.subTest(setting):
                run = self.expect(2, "run", "--set", setting, tension("problem-3"))
                self.assertIn(setting.split("=")[0], run.stderr)
        self.assertIn("--drag", self.expect(2, "run", "--drag", 0, tension("problem-3")).stderr)

    def test_an_absurd_speed_is_refused_at_once(self):
        run = self.expect(1, "run", *CORRECTED, "--set", "sets[0].speed=1e19", tension("problem-1"))
        self.assertIn("half waves", run.stderr)

    def test_charts_and_figures(self):
        along = {"set-1-u", "set-1-v", "set-1-stress", "mode-shapes", "modal-moments"}
        for name, charts, figures in [
                ("problem-1", ["10", "20", "30"], along),
                ("problem-1-sweep", ["40", "50", "400", "500"],
                 along | {"set-1-max-displacement", "set-1-max-stress"})]:
            listing = self.expect(0, "run", "--svg", self.folder / name, tension(name)).stdout
            self.assertEqual([line.split()[1] for line in listing.splitlines() if "CHART" in line], charts)
            self.assertEqual({path.stem for path in (self.folder / name).iterdir()}, figures)

    def test_sets_with_different_tensions_are_drawn_together(self):
        text = data_set(speeds=5) + data_set(speeds=5, bottom_tension=4000)
        self.expect(0, "run", *CORRECTED, "--svg", self.folder, "-", stdin=text)
        picture = (self.folder / "sets-max-stress.svg").read_text()
        self.assertIn("set 1, h = 38", picture)
        self.assertIn("set 2, h = 76", picture)

    def test_audit_finds_the_false_resonance_of_problem_3(self):
        words = " ".join(self.expect(0, "audit", tension("problem-3")).stdout.split())
        self.assertIn("greatest displacement is furthest off in set 1 at 2,415 rpm", words)


if __name__ == "__main__":
    unittest.main()
