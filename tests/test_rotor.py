"""rotor through the command line: its two forms of input, its notices, its outputs and the lifted decks."""
import cmath
import json
import math
import re
import xml.etree.ElementTree as ElementTree

from harness import ROOT, Test, all_cases, case, deck

EXAMPLE = ROOT / "examples" / "compressor.rotor"
RPM = math.pi / 30
INCH, POUND, GRAVITY = 0.0254, 0.45359237, 9.80665

SHAFT = """material steel E=211GPa G=81.2GPa rho=7810
shaft length=1.5 od=50mm elements=6
"""
ROTOR = SHAFT + """disk node=2 diameter=0.28 bore=0.05 width=0.07
disk node=4 diameter=0.35 bore=0.05 width=0.07
bearing node=0 k=1e6 c=3000
bearing node=6 k=1e6 c=3000
"""


class RotorTest(Test):
    def results(self, cards, *args):
        return self.report(*args, "-", stdin=cards)["results"]

    def assertClose(self, found, expected, tolerance=1e-9):
        self.assertAlmostEqual(found / expected, 1, delta=tolerance)


class KeywordDeck(RotorTest):
    def test_cards_give_the_figures_of_the_json_case(self):
        expected = self.report(deck("rotor/friswell-5-9-5"))["results"]["modes"][1]["modes"]
        found = self.results(ROTOR + "MODES Speeds=4000 max_frequency=1000rad/s  # a comment\n")["modes"][0]
        self.assertEqual(found["count"], 8)
        for mode, reference in zip(found["modes"], expected):
            self.assertClose(mode["frequency"], reference["frequency"], 1e-7)
            self.assertEqual(mode["whirl"], reference["whirl"])

    def test_inch_pound_units(self):
        model = json.loads(self.expect(0, "convert", "--to", "json", EXAMPLE).stdout)
        self.assertClose(model["materials"]["steel"]["E"], 2.0684271879505e11)
        self.assertClose(model["materials"]["steel"]["rho"], 0.283 * 27679.9047102)
        self.assertClose(model["elements"][0]["length"], 4 * INCH)
        self.assertClose(model["disks"][0]["Ip"], 130 * POUND * INCH**2)
        self.assertClose(model["bearings"][0]["cyy"][1], 620 * 175.126835246)
        self.assertClose(model["bearings"][0]["speeds"][2], 14000 * RPM)
        self.assertClose(model["unbalances"][0]["amount"], 7.200778874e-4)

    def test_cards_and_json_convert_into_each_other_exactly(self):
        for source in [EXAMPLE] + [deck(name) for name in all_cases() if name.startswith("rotor/")]:
            with self.subTest(source):
                cards = self.expect(0, "convert", "--to", "deck", source).stdout
                self.assertEqual(self.report("-", stdin=cards), self.report(source))

    def test_clockwise_rotation_is_the_mirror_image(self):
        cards = ROTOR + ("seal node=3 kxy={0}e5 kyx={1}e5\nunbalance node=2 amount=1e-3 phase_deg=30\n"
                         "modes speeds=3000 count=4\nunbalance_response nodes=4 speeds=3000\n")
        usual = self.results(cards.format(1, -1))
        mirrored = self.results("rotation clockwise\n" + cards.format(-1, 1))
        opposed = self.results("rotation clockwise\n" + cards.format(1, -1))
        for mode, image in zip(usual["modes"][0]["modes"], mirrored["modes"][0]["modes"]):
            self.assertClose(image["log_dec"], mode["log_dec"], 1e-7)
            self.assertEqual(image["whirl"], mode["whirl"])
        for results, driven in (usual, "forward"), (opposed, "backward"):
            self.assertEqual(min(results["modes"][0]["modes"], key=lambda m: m["log_dec"])["whirl"], driven)
        node, image = (results["unbalance_response"][0]["nodes"][0] for results in (usual, mirrored))
        self.assertClose(image["x_phase_deg"], node["x_phase_deg"])
        self.assertClose(abs(image["y_phase_deg"] - node["y_phase_deg"]), 180)

    def test_faults_name_their_place_and_cause(self):
        for card, place, words in [
            ("baering node=0 k=1e6", "3:1-7", "did you mean 'bearing'"),
            ("bearing node=0 kxz=1e6", "3:16-18", "did you mean"),
            ("bearing node=7 k=1e6", "3:14", "nodes 0 to 6"),
            ("bearing node=0 speeds=1,2 kxx=1,2,3", "3:31", "3 values for 2 speeds"),
            ("bearing node=0 speeds=2,1", "3:25", "must rise"),
            ("disk node=1 mass=1,5", "3:20", "takes one value"),
            ("disk node=1 mass=-2", "3:18-19", "at least 0"),
            ("disk node=1", "3:1-4", "'mass' is missing"),
            ("disk node=1.5 mass=2", "3:11-13", "whole number"),
            ("disk node=1 mass=2 mass=3", "3:20-23", "twice"),
            ("shaft length=1 od=2furlong", "3:19-26", "unknown unit"),
            ("shaft length=1 od=0.1 id=0.1", "3:26-28", "less than the outer"),
            ("shaft from=1 length=0.3 od=0.1", "3:21-23", "equally long"),
            ("shaft from=8 length=1 od=0.1", "3:12", "no element joins nodes 6 and 7"),
            ("shaft length=1 od=0.1 material=steal", "3:32-36", "did you mean 'steel'"),
            ("pedestal mass=1", "3:1-8", "must follow"),
            ("units inch-pound", "3:7-16", "must come before"),
            ("campbell range=0-3000", "3:16-21", "not a number"),
            ("campbell range=0,-3000", "3:18-22", "clockwise"),
            ("seal node=0 speeds=1,2 mxy=1,2,3", "3:28", "3 values for 2 speeds"),
            ('disk name="fan node=1', "3:11-21", "closing quote"),
        ]:
            with self.subTest(card):
                error = self.expect(2, "run", "-", stdin=SHAFT + card).stderr
                self.assertIn(":" + place, error)
                self.assertIn(words, error)

    def test_an_unknown_json_key_is_an_error_with_a_suggestion(self):
        text = deck("rotor/friswell-5-9-2").read_text().replace('"max_frequency"', '"max_frequncy"')
        error = self.expect(2, "run", self.write("model.json", text)).stderr
        self.assertRegex(error, r"model\.json:\d+:\d+")
        self.assertIn("did you mean 'max_frequency'", error)

    def test_work_beyond_the_limits_is_refused(self):
        cards = SHAFT.replace("elements=6", "elements=2000") + "modes max_frequency=1e9"
        self.assertIn(":3:", self.expect(2, "run", "-", stdin=cards, timeout=20).stderr)

    def test_check_refuses_what_run_would(self):
        cards = SHAFT.replace("elements=6", "elements=5000") + "bearing node=0 k=1e6\n"
        for analysis in ("modes max_frequency=1e9", "modes count=200", "campbell range=0,10 modes=200",
                         "critical_speeds range=0,1e9", "instability_onset range=0,1e9",
                         "margins range=1,1e9", "critical_speed_map stiffness=1,2 points=1001 modes=50",
                         "unbalance_response nodes=1,2,3 angles_deg=0,90 range=0,10 points=200001"):
            for command in "check", "run":
                with self.subTest(analysis=analysis, command=command):
                    self.assertIn(":4:", self.expect(2, command, "-", stdin=cards + analysis).stderr)


class Notices(RotorTest):
    def test_leaving_a_table_names_the_bearing(self):
        cards = SHAFT + "bearing node=0 k=1e6\nbearing node=6 name=outboard speeds=1000,2000 k=1e6,2e6\n"
        self.assertEqual(self.notices("-", stdin=cards + "modes speeds=1000,2000 count=2"), set())
        report = self.report("-", stdin=cards + "modes speeds=2001 count=2")
        (notice,) = report["notices"]
        self.assertEqual(notice["id"], "outside-bearing-table")
        self.assertIn("outboard", notice["message"])
        held = self.results(SHAFT + "bearing node=0 k=1e6\nbearing node=6 k=2e6\nmodes speeds=2001 count=2")
        self.assertEqual(report["results"]["modes"], held["modes"])

    def test_each_notice_is_raised_by_its_cause(self):
        sweep = "unbalance node=2 amount=1e-3\nunbalance_response nodes=2 range=0,2000\n"
        point_mass = SHAFT.replace("7810", "0") + "disk node=3 mass=9\n"
        point_mass += "bearing node=0 k=1e9\nbearing node=6 k=1e9\n"
        for cards, expected in [
            (SHAFT + "static", {"rotor-not-held"}),
            (ROTOR + "seal node=3 k=-1e7\nmodes count=2", {"rotor-diverges"}),
            (ROTOR + "seal node=3 kxy=1e6 kyx=-1e6\ninstability_onset range=0,100", {"rotor-unstable"}),
            (point_mass + "modes count=3", {"fewer-modes"}),
            (point_mass + "seal node=3 speeds=0,900 c=0,2e4\ncampbell range=0,900 modes=2", {"branch-ends"}),
            (ROTOR + "modes count=2 max_log_dec=1e6", {"log-dec-capped"}),
            (ROTOR + sweep + "margins range=1200,1500", set()),
            (ROTOR + sweep + "margins range=900,1500", {"separation-short"}),
            (ROTOR + sweep + "margins range=900,1500 most_below=5", set()),
            (ROTOR + sweep + "margins range=1200,1500 log_dec=0.5", {"damping-low"}),
            (ROTOR + sweep + "margins range=1200,1900", {"separation-unchecked"}),
        ]:
            with self.subTest(cards):
                self.assertEqual(self.notices("-", stdin=cards), expected)


class Verdicts(RotorTest):
    UNBALANCE = "unbalance node=2 amount=1000g-mm\n"
    SPINNING = ("modes speeds=3000 count=1", "campbell range=0,3000 modes=2", "critical_speeds range=0,3000",
                "instability_onset range=0,3000", "unbalance_response nodes=2 speeds=100",
                "margins range=100,120")

    def assertDanger(self, cards, notice, words):
        report = self.report("-", stdin=cards)
        self.assertIn(notice, [each["id"] for each in report["notices"]])
        self.assertIn(words, report["danger"])

    def test_every_analysis_tells_of_an_unstable_mode(self):
        for analysis in self.SPINNING:
            with self.subTest(analysis):
                cards = ROTOR + self.UNBALANCE + analysis
                self.assertDanger(cards + "\nseal node=3 kxy=1e6 kyx=-1e6", "rotor-unstable", "unstable")
                self.assertNotIn("danger", self.report("-", stdin=cards + "\nseal node=3 kxy=1e3 kyx=-1e3"))

    def test_every_analysis_tells_of_a_buckled_shaft(self):
        cards = SHAFT.rstrip() + " axial_force={}\nbearing node=0 k=1e8\nbearing node=6 k=1e8\n"
        for analysis in ("static", "critical_speed_map stiffness=1e7,1e9 points=2", *self.SPINNING):
            with self.subTest(analysis):
                self.assertDanger(cards.format(-4e5) + self.UNBALANCE + analysis, "rotor-diverges", "buckles")
        # Euler's load is 284 kN.
        self.assertNotIn("danger", self.report("-", stdin=cards.format(-2.8e5) + "static"))

    def test_a_sharp_peak_in_a_narrow_sweep_is_measured_and_fails(self):
        cards = ROTOR.replace("c=3000", "c=1500") + self.UNBALANCE + "margins range=815,845\n"
        narrow, wide = (self.results(f"{cards}unbalance_response nodes=2 range={speeds}")
                        for speeds in ("815,845", "0,2000"))
        key = "amplification_factor"
        self.assertClose(narrow["response_peaks"][0][key], wide["response_peaks"][0][key], 1e-6)
        self.assertIs(narrow["margins"]["separations_met"], False)
        self.assertDanger(cards + "unbalance_response nodes=2 range=815,845", "separation-short", "peak")

    def test_an_unknown_verdict_is_null(self):
        sweep = "unbalance_response nodes=2 range=0,2000\n"
        for cards, key, verdict in [
            (self.UNBALANCE + sweep + "margins range=1200,1500", "separations_met", True),
            (self.UNBALANCE + sweep + "margins range=1200,1900", "separations_met", None),
            (sweep + "margins range=1200,1500", "separations_met", None),
            ("margins range=1200,1500", "damping_met", True),
            ("margins range=100,120", "damping_met", None),
            ("seal node=3 k=-1e7\nmargins range=1200,1500", "damping_met", False),
        ]:
            with self.subTest(cards):
                self.assertIs(self.results(ROTOR + cards)["margins"][key], verdict)

    def test_seals_that_carry_the_weight_are_named_and_can_be_left_out(self):
        cards = ROTOR.replace("k=1e6", "k=1e8")
        seal = "seal node=3 name=neck speeds=3000,9000 k=2e6,6e6 c=500\n"
        (notice,) = self.report("-", stdin=cards + seal + "static")["notices"]
        self.assertEqual(notice["id"], "seals-carry-load")
        self.assertIn("neck at node 3 with 579 N", notice["message"])
        report = self.report("-", stdin=cards + seal + "static seals=no")
        self.assertEqual(report["notices"], [])
        self.assertEqual([each["y"] for each in report["results"]["static"]["reactions"]],
                         [each["y"] for each in self.results(cards + "static")["static"]["reactions"]] + [0])


class Mesh(RotorTest):
    SPAN = ("units inch-pound\nmaterial steel E=30e6 rho=0.283\nshaft length=60 od=1\n"
            "bearing node=0 k=1e12\nbearing node=1 k=1e12\n")
    EXACT = (math.pi / 60)**2 / 4 * math.sqrt(30e6 * GRAVITY / INCH / 0.283)

    def test_one_element_draws_a_notice_with_its_error(self):
        report = self.report("--euler-bernoulli", "-", stdin=self.SPAN + "modes count=2")
        self.assertEqual([notice["id"] for notice in report["notices"]], ["mesh-coarse"])
        error = 100 * (report["results"]["modes"][0]["modes"][0]["frequency"] / self.EXACT - 1)
        self.assertTrue(error < report["results"]["mesh"]["estimated_error"] < 1.1 * error)

    def test_a_critical_speed_that_the_mesh_pushes_out_of_the_range(self):
        cards = self.SPAN + "critical_speeds range=0,1400\n"
        self.assertEqual(self.notices("-", stdin=cards), {"mesh-coarse"})
        report = self.report("--euler-bernoulli", "-", stdin=cards + "mesh tolerance=0.01")
        self.assertEqual(report["notices"], [])
        self.assertClose(report["results"]["critical_speeds"]["values"][0]["speed"], self.EXACT, 1e-4)

    def test_the_nodes_keep_their_numbers(self):
        cards = ROTOR + ("unbalance node=2 amount=1e-3\nforce node=4 fx=100\nstatic\n"
                         "modes speeds=3000 count=8 shapes=yes\nunbalance_response nodes=4 range=0,2000\n")
        given, refined = self.results(cards), self.results(cards + "mesh tolerance=0.01")
        self.assertGreater(refined["mesh"]["elements"], 12)
        self.assertEqual(refined["rotor"], given["rotor"])
        for pick, key in [(lambda results: results["static"]["nodes"], "x"),
                          (lambda results: results["static"]["reactions"], "y"),
                          (lambda results: results["modes"][0]["modes"][0]["shape"], "major"),
                          (lambda results: results["unbalance_response"][-1]["nodes"], "major"),
                          (lambda results: results["response_peaks"], "speed")]:
            for found, expected in zip(pick(refined), pick(given), strict=True):
                self.assertEqual(found["node"], expected["node"])
                self.assertClose(found[key], expected[key], 1e-2)


class Defaults(RotorTest):
    def test_modes_has_a_count(self):
        self.assertEqual(self.results(ROTOR + "modes")["modes"][0]["count"], 12)

    def test_a_deck_without_analyses_gets_the_usual_ones(self):
        results = self.results(ROTOR + "unbalance node=2 amount=1e-3")
        self.assertLessEqual({"static", "campbell", "critical_speeds", "response_peaks"}, set(results))
        second = results["modes"][0]["modes"][3]["frequency"]
        self.assertTrue(1.25 * second <= results["campbell"]["speeds"][-1] < 1.4 * second)

    def test_their_range_is_that_of_the_tables(self):
        results = self.results(ROTOR + "seal node=3 speeds=1000,5000 kxy=0,1e3 kyx=0,-1e3")
        self.assertIn("instability_onset", results)
        self.assertClose(results["campbell"]["speeds"][0], 1000 * RPM)
        self.assertClose(results["campbell"]["speeds"][-1], 5000 * RPM)

    def test_200_modes_of_200_elements(self):
        cards = SHAFT.replace("elements=6", "elements=200")
        cards += "bearing node=0 k=1e20\nbearing node=200 k=1e20\n"
        modes = self.report("-", stdin=cards + "modes count=200", timeout=900)["results"]["modes"][0]["modes"]
        self.assertEqual(len(modes), 200)
        for one, twin in zip(modes[::2], modes[1::2]):
            self.assertClose(one["frequency"], twin["frequency"], 1e-7)


class Outputs(RotorTest):
    def test_reactions_carry_the_weight_at_its_centre(self):
        results = self.results(ROTOR + "static")
        left, right = (reaction["y"] for reaction in results["static"]["reactions"])
        self.assertClose(left + right, results["rotor"]["mass"] * GRAVITY)
        self.assertClose(1.5 * right / (left + right), results["rotor"]["centre_of_gravity"])

    def test_figures_and_tables(self):
        self.expect(0, "run", EXAMPLE, "--svg", self.folder, "--csv", self.folder)
        for name in ("section", "mode-1", "campbell", "critical-speed-map", "bode-amplitude", "bode-phase",
                     "polar-node-10"):
            self.assertTrue(ElementTree.parse(self.folder / f"{name}.svg").getroot().tag.endswith("svg"))
        heading, first = (self.folder / "critical_speeds.csv").read_text().splitlines()[:2]
        self.assertTrue(heading.startswith("number,speed [rev/min],speed [rad/s],log_dec"))
        speed = self.report(EXAMPLE)["results"]["critical_speeds"]["values"][0]["speed"]
        self.assertClose(float(first.split(",")[1]) * RPM, speed)

    def test_probes_read_the_orbit_along_their_angle(self):
        cards = ROTOR + ("seal node=3 kxx=1e5\nunbalance node=2 amount=1e-3\n"
                         "unbalance_response nodes=2,4 angles_deg=45,135 range=0,900 points=2")
        response = self.results(cards, "--svg", self.folder, "--csv", self.folder)["unbalance_response"][-1]
        self.assertEqual([(probe["node"], probe["angle_deg"]) for probe in response["probes"]],
                         [(2, 45), (2, 135), (4, 45), (4, 135)])
        orbit = response["nodes"][1]
        x, y = (cmath.rect(orbit[axis], math.radians(orbit[axis + "_phase_deg"])) for axis in "xy")
        for probe, expected in zip(response["probes"][2:], (x + y, y - x)):
            self.assertClose(probe["amplitude"], abs(expected) / math.sqrt(2))
            self.assertClose(probe["phase_deg"], math.degrees(cmath.phase(expected)))
        for name in "probe-amplitude.svg", "probe-phase.svg", "probe_response.csv":
            self.assertIn("135", (self.folder / name).read_text())

    def test_names_stay_text(self):
        page = self.folder / "page.html"
        self.expect(0, "run", "--html", page, "-", stdin=ROTOR + 'seal node=3 name="<b> ""x"""\nstatic')
        self.assertNotIn("<b> ", page.read_text())
        self.assertIn("&lt;b&gt; ", page.read_text())

    def test_threads_do_not_change_a_byte(self):
        one, three = (self.expect(0, "run", "--json", "-", "--threads", n, EXAMPLE).stdout for n in (1, 3))
        self.assertEqual(one, three)

    def test_set_reaches_any_field(self):
        switches = [f"--set=elements[*].{key}=false" for key in ("shear", "rotary_inertia", "gyroscopic")]
        cards = ROTOR + "modes speeds=3000 count=2"
        self.assertEqual(self.results(cards, *switches), self.results(cards, "--euler-bernoulli"))
        self.assertNotEqual(self.results(cards, *switches), self.results(cards))


class Manual(RotorTest):
    def test_its_decks_run(self):
        decks = re.findall(r"```(?:text|json)\n(.*?)```", (ROOT / "docs" / "rotor.md").read_text(), re.DOTALL)
        self.assertEqual(len(decks), 2)
        for text in decks:
            self.assertGreater(self.results(text)["critical_speeds"]["count"], 1)

    def test_a_sweep_varies_a_field_of_a_keyword_deck(self):
        cards = ROTOR + "modes count=2"
        self.expect(0, "sweep", self.write("two.rotor", cards), "--out", self.folder / "study",
                    "--vary", "disks[0].mass=10,20", "--result", "modes[0].modes[0].frequency")
        frequency = self.results(cards, "--set", "disks[0].mass=20")["modes"][0]["modes"][0]["frequency"]
        self.assertTrue(any(repr(frequency) in path.read_text() for path in self.folder.glob("study/*.csv")))


class Campbell(RotorTest):
    def test_modes_that_are_overdamped_at_first_join_later(self):
        results = self.results("""material steel E=211e9 G=81.2e9 rho=7810
shaft length=0.8 od=0.12 elements=8
disk node=4 mass=60 Ip=0.9 Id=0.5
bearing node=0 speeds=1000,12000 k=3e7 c=4e5,1e4
bearing node=8 speeds=1000,12000 k=3e7 c=4e5,1e4
campbell range=1000,12000 points=12 modes=4
modes speeds=12000 count=4""")
        branches = [branch["frequency"] for branch in results["campbell"]["branches"]]
        self.assertEqual([branch[0] is None for branch in branches[:6]], [False] * 4 + [True] * 2)
        last = sorted(branch[-1] for branch in branches if branch[-1])
        for found, mode in zip(last[:4], results["modes"][0]["modes"], strict=True):
            self.assertClose(found, mode["frequency"], 1e-7)

    def test_more_branches_change_none_at_a_narrow_veering(self):
        # The fourth and fifth branches come within about 1 % of each other near 4,700 rad/s.
        cards = "material steel E=211GPa G=81.2GPa rho=7810\n"
        for section in ("0.2545 od=0.0656", "0.1271 od=0.0532", "0.2875 od=0.0703", "0.2116 od=0.0794",
                        "0.0859 od=0.0667 id=0.04"):
            cards += f"shaft rotary_inertia=no length={section}\n"
        cards += """disk node=1 mass=35.7 Ip=0.4877 Id=0.4669
disk node=5 mass=40.79 Ip=0.7291 Id=0.4022
bearing node=0 kxx=11.836e6 kyy=11.812e6
bearing node=2 kxx=2.151e6 kyy=1.0755e6
bearing node=5 kxx=1.1375e6 kyy=0.5687e6
campbell range=0,6000rad/s points=5 modes="""
        diagrams = [self.results(f"{cards}{count}")["campbell"] for count in (4, 8)]
        few, many = ([branch["frequency"][-1] for branch in diagram["branches"][:count]]
                     for diagram, count in zip(diagrams, (4, 8)))
        self.assertEqual(len({round(frequency) for frequency in many}), 8)
        for found, expected in zip(few, many):
            self.assertClose(found, expected, 1e-7)


class Lifting(RotorTest):
    def lift(self, name, path=None):
        """The results of a case's corrected mode, and of its lifted model without the added effects."""
        arguments = ["--program", case(name)["program"], *case(name)["args"], path or deck(name)]
        cards = self.expect(0, "convert", "--to", "rotor", *arguments).stdout
        original = self.report("--mode", "corrected", *arguments)["results"]
        return original, self.results(cards[:cards.index("\ncampbell ")], "--euler-bernoulli")

    def check(self, program, frequencies, tolerance, names=None):
        names = names or [name for name in all_cases() if case(name)["program"] == program]
        self.assertTrue(names)
        for name in names:
            with self.subTest(name):
                original, lifted = self.lift(name)
                found = [mode["frequency"] for mode in lifted["modes"][0]["modes"]]
                expected = frequencies(original)[:6]
                self.assertGreaterEqual(len(found), 2 * len(expected))
                for index, frequency in enumerate(expected):
                    self.assertClose(found[2 * index], frequency, tolerance)
                    self.assertClose(found[2 * index + 1], frequency, tolerance)

    def test_shaft1(self):
        self.check("shaft1", lambda results: [results["angular_frequency"]], 1e-6)

    def test_shaft1_keeps_its_loads(self):
        original, lifted = self.lift("shaft1/sample-at-printed-optimum")
        for expected, found in zip(original["reactions"], lifted["static"]["reactions"]):
            self.assertClose(found["y"], expected["vertical"] * POUND * GRAVITY)
            self.assertAlmostEqual(-found["x"] / (POUND * GRAVITY), expected["horizontal"], delta=1e-4)

    def test_shaft1_with_negative_weights(self):
        name = "shaft1/sample-at-printed-optimum"
        # The shaft itself weighs 56 to 130 lb/in, so the last two take away more than is there.
        for point, spread in (26500, -30), (26500, -500), (-4000, -70):
            with self.subTest(point=point, spread=spread):
                model = json.loads(self.expect(0, "convert", "--to", "json", deck(name)).stdout)
                model["deck"]["weights"][0]["weight"] = point
                model["deck"]["distributed_weights"] = [{"from": 30, "to": 180, "load": spread}]
                original, lifted = self.lift(name, self.write("lightened.json", json.dumps(model)))
                self.assertClose(lifted["modes"][0]["modes"][0]["frequency"], original["angular_frequency"],
                                 1e-6)
                for expected, found in zip(original["reactions"], lifted["static"]["reactions"]):
                    self.assertClose(found["y"], expected["vertical"] * POUND * GRAVITY)

    def test_myklestad(self):
        self.check("myklestad", lambda results: [mode["omega"] for mode in results["modes"]], 1e-7)

    def test_natfrq(self):
        self.check("natfrq", lambda results: [mode["omega"] for mode in results["runs"][0]["modes"]], 1e-4)

    def test_spindle(self):
        names = ["fviba-masters-25", "fviba-damper-lost", "fvibc-decay-damper-09", "tvibi-rear-in-element-7",
                 "tvibe-ratio-ignored"]
        self.check("", lambda results: [2 * math.pi * mode["frequency_hz"] for mode in results["modes"]],
                   1e-7, ["spindle/" + name for name in names])

    def test_a_lifted_deck_runs_as_it_is(self):
        for name in "shaft1/sample-run", "spindle/optm-thesis":
            cards = self.expect(0, "convert", "--to", "rotor", deck(name)).stdout
            self.assertGreater(self.results(cards)["critical_speeds"]["count"], 1)

    def test_other_decks_are_refused(self):
        name = next(name for name in all_cases() if case(name)["program"] == "whirl")
        self.assertIn("cannot be lifted", self.expect(2, "convert", "--to", "rotor", deck(name)).stderr)
