"""Every form in which a deck turns up gives the clean deck, for every program."""
import json
import re
import textwrap

from harness import Test, case, deck, rotordeck

FIXED = ["shaft1/sample-run", "tension/table-1-200ft", "tension/problem-2"]
CASES = [
    *FIXED,
    "myklestad/overhung-fan-si",
    "spindle/fviba-masters-25",
    "spindle/fvibc-masters-05",
    "spindle/tvibi-diameter-200",
    "spindle/tvibe-diameter-200",
    "spindle/optm-thesis",
    "geared/sample-grd",
    "geared/sample-gms",
    "geared/sample-grs",
]
SAMPLE = deck("shaft1/sample-run")


def lines(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def tape(text):
    return "".join(line.ljust(80) for line in text.splitlines())


def numbered(text):
    """Sequence numbers, on cards that are first broken to leave room for them."""
    cards = [
        part for line in text.splitlines() for part in (textwrap.wrap(line, 60) if line[72:] else [line])
    ]
    return "".join(f"{card:72}DECK{10 * (i + 1):04}\n" for i, card in enumerate(cards))


def separated(separator, decimal="."):
    return lines(lambda line: separator.join(line.split()).replace(".", decimal))


def with_comments(text):
    cards = text.splitlines(keepends=True)
    return "# first\n" + "".join(cards[:1] + ["C     SECOND 2\n", "! third\n", "* fourth\n"] + cards[1:])


def around(before, after):
    return lambda text: before + text + after


BYTES = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "mixed ends": lambda text: text.replace("\n", "\r\n", 2).replace("0\n", "0\r\n"),
    "no last newline": lambda text: text.rstrip("\n"),
    "dos mark": lambda text: text + "\x1a",
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian, unmarked": lambda text: text.encode("utf-16-be"),
    "latin-1": lambda text: ("Welle f\u00fcr M\u00fchle\n" + text.replace(" ", "\u00a0")).encode("latin-1"),
    "windows-1252": lambda text: ("\u201cRotor\u201d\n" + text.replace("-", "\u2013")).encode("cp1252"),
    "unicode blanks and minus": lambda text: text.replace(" ", "\u00a0").replace("-", "\u2212"),
    "ascii tape": tape,
    "ebcdic tape": lambda text: tape(text).encode("cp037"),
    "ebcdic lines": lambda text: text.replace("\n", "\x85").encode("cp037"),
}
CARDS = {
    "sequence numbers": numbered,
    "padded": lines(lambda line: line.ljust(80)),
    "lower case": str.lower,
    "title": around("Main shaft, run 2\n", ""),
    "title and a gap": around("Main shaft\n\n", ""),
    "title with a year first": around("1978 test shaft\n", ""),
    "comments": with_comments,
    "cdc": around("POPA,T100,CM60000.\nUSER(P1,X)\nFTN.\nLGO.\n7/8/9\n", "6/7/8/9\n"),
    "ibm": around("//RUN1 JOB (1,2),'A B'\n//GO EXEC PGM=X\n//GO.SYSIN DD *\n", "/*\n//\n"),
    "univac": around("@RUN A,1,B\n@ASG,A X.\n@XQT X.ABS\n", "@EOF\n@FIN\n"),
    "vms": around("$ JOB REDDY\n$ RUN X\n$ DECK\n", "$ EOD\n$ EXIT\n"),
    "pasted from a message": around("```text\n", "```\n"),
    "double spaced": lambda text: text.replace("\n", "\n\n"),
    "empty lines at the ends": around("\n\n", "\n\n"),
}
RETYPED = {
    "blanks": separated(" "),
    "commas": separated(","),
    "comma and blank": separated(", "),
    "left margin lost": lines(str.lstrip),
    "tabs": separated("\t"),
    "semicolons": separated(";", ","),
    "quoted": lines(lambda line: ",".join(f'"{word}"' for word in line.split())),
}


class DeckTest(Test):
    def understood(self, path, *options):
        converted = json.loads(self.expect(0, "convert", "--to", "json", *options, path).stdout)
        return converted.get("program"), converted.get("deck", converted)

    def changed(self, name, change):
        """The case's deck with each of its files changed."""
        source = deck(name)
        if source.is_file():
            return self.write("deck.dat", change(source.read_text()))
        folder = name.replace("/", "-")
        for file in source.iterdir():
            self.write(f"{folder}/{file.name}", change(file.read_text()))
        return self.folder / folder

    def sample_with(self, old, new):
        self.assertIn(old, SAMPLE.read_text())
        return self.write("deck.dat", SAMPLE.read_text().replace(old, new, 1))


class Forms(DeckTest):
    def check_forms(self, forms, cases=CASES):
        for name in cases:
            clean = self.understood(deck(name))
            self.assertEqual(clean[0], case(name)["program"])
            for form, change in forms.items():
                with self.subTest(case=name, form=form):
                    self.assertEqual(self.understood(self.changed(name, change)), clean)

    def test_bytes(self):
        self.check_forms(BYTES)

    def test_cards(self):
        self.check_forms(CARDS)

    def test_retyped(self):
        self.check_forms(RETYPED)

    def test_a_stray_empty_line_anywhere(self):
        for name in [*FIXED, "myklestad/overhung-fan-si", "spindle/optm-thesis"]:
            count = len(deck(name).read_text().splitlines()) if deck(name).is_file() else 4
            self.check_forms(
                {
                    f"after {n}": lambda text, n=n: re.sub(rf"\A((?:.*\n){{{n}}})", r"\1\n", text)
                    for n in range(count)
                },
                [name],
            )

    def test_the_rotor_deck_in_any_bytes(self):
        text = self.expect(0, "convert", deck("rotor/friswell-5-9-2")).stdout
        clean = self.understood(deck("rotor/friswell-5-9-2"))
        for form in (
            "crlf",
            "cr",
            "utf-16",
            "utf-8 mark",
            "dos mark",
            "ibm",
            "vms",
            "double spaced",
            "padded",
        ):
            with self.subTest(form):
                self.assertEqual(
                    self.understood(self.write("deck.dat", {**BYTES, **CARDS}[form](text))), clean
                )

    def test_retyping_is_pointed_out_once_and_strict_refuses_it(self):
        path = self.changed("shaft1/sample-run", separated(" "))
        self.assertEqual(self.expect(0, "check", path).stderr.count("warning"), 1)
        self.expect(2, "check", "--strict", "--program", "shaft1", path)

    def test_an_empty_line_that_is_a_count_of_zero_is_kept(self):
        path = self.sample_with("         0         1         0\n   170.625   198.625     1286.\n", "\n")
        self.assertEqual(self.understood(path)[1]["distributed_vertical"], [])
        stray = self.write("stray.dat", path.read_text().replace("     8000.\n", "\n     8000.\n"))
        self.assertEqual(self.understood(stray), self.understood(path))

    def test_trailing_blanks_are_zeros_where_that_gives_a_valid_deck(self):
        path = self.sample_with("     8000.", "      8")
        self.assertEqual(self.understood(path)[1]["limits"]["stress"], 8000)
        self.assertRegex(self.expect(0, "check", path).stderr, r"read as 8000, .* it is 8\n")

    def test_trailing_blanks_are_nothing_where_zeros_would_be_absurd(self):
        path = self.sample_with("        10\n", "10\n")
        self.assertEqual(self.understood(path), self.understood(SAMPLE))
        self.assertRegex(self.expect(0, "check", path).stderr, r"read as 10; .* 1000000000\n")

    def test_trailing_blanks_are_nothing_where_zeros_would_overrun_the_original(self):
        clean = deck("tension/table-1-200ft")
        path = self.write("deck.dat", clean.read_text().replace(" 200  50", "200   50"))
        self.assertEqual(self.understood(path), self.understood(clean))

    def test_encoding_can_be_named(self):
        path = self.write("deck.dat", ("\u0412\u0430\u043b\n" + SAMPLE.read_text()).encode("koi8-r"))
        self.assertEqual(self.report("--encoding", "KOI8-R", path)["title"], "\u0412\u0430\u043b")
        self.assertIn("read as WINDOWS-1252", self.expect(0, "check", path).stderr)
        self.assertIn("byte 1", self.expect(2, "run", "--encoding", "utf-8", path).stderr)
        self.assertIn("not known", self.expect(2, "run", "--encoding", "klingon", path).stderr)

    def test_named_files_in_any_case_and_version(self):
        text = (deck("spindle/fviba-masters-25") / "YZ.DAT").read_text()
        self.write("job/yz.dat;2", "stale")
        self.write("job/Yz.Dat;10", text)
        self.assertEqual(
            self.understood(self.folder / "job"), self.understood(deck("spindle/fviba-masters-25"))
        )


class Slips(DeckTest):
    def refusal(self, path, *options):
        return self.expect(2, "check", *options, path).stderr

    def test_a_letter_for_a_digit(self):
        message = self.refusal(self.sample_with("    26500.", "    265O0."))
        self.assertIn("deck.dat:3:11-20: error: weights[0].weight", message)
        self.assertIn("   125.125    265O0.\n       |           ^^^^^^^^^^\n", message)
        self.assertIn("did you mean 26500.?", message)

    def test_check_reports_all_faults_in_one_pass(self):
        text = (
            SAMPLE.read_text()
            .replace("226.375", "22b.375", 1)
            .replace("1286.", "l286.")
            .replace("  0.05", " -0.05")
        )
        self.assertEqual(
            re.findall(r"deck.dat:(\d+):\S+ error", self.refusal(self.write("deck.dat", text))),
            ["1", "10", "36"],
        )

    def test_a_shifted_card(self):
        path = self.sample_with("   125.125    26500.", "    125.125    26500.")
        self.assertIn("shifted one column to the right", self.expect(0, "check", path).stderr)
        self.assertEqual(self.understood(path), self.understood(SAMPLE))
        self.assertIn(
            "shifted one column",
            self.refusal(self.sample_with("    16.875    20.000", "      16875     20000")),
        )

    def test_a_card_missing_from_a_list(self):
        self.assertIn(
            "line 14 counts 10 for diameters, but 9 follow",
            self.refusal(self.sample_with("    50.125    25.000\n", "")),
        )

    def test_a_short_record_names_its_field(self):
        path = self.changed("spindle/fvibc-masters-05", lambda text: text.replace("6.68 4.625\n", "6.68\n"))
        self.assertRegex(self.refusal(path), r"(?s)PAS.DAT:6:.*line 5 may be short.*sections\[6\].length")

    def test_a_card_twice(self):
        card = "    50.125     1.500\n"
        self.assertIn("line 30 repeats", self.refusal(self.sample_with(card, 2 * card)))

    def test_cards_left_over(self):
        path = self.write("deck.dat", SAMPLE.read_text() + "    50.125     1.000\n")
        self.assertRegex(
            self.expect(0, "check", path).stderr, r"(?s)deck.dat:46:.*left over.*counts 1 for least_steps"
        )

    def test_shuffled_cards(self):
        cards = numbered(SAMPLE.read_text()).splitlines(keepends=True)
        cards[2], cards[3] = cards[3], cards[2]
        self.assertRegex(
            self.expect(0, "check", self.write("deck.dat", "".join(cards))).stderr, "4:73-80.*shuffled"
        )

    def test_a_number_out_of_range_is_no_stop_card(self):
        text = deck("tension/table-1-200ft").read_text().replace("   0   0", "-300  50\n   0   0")
        self.assertIn("deck.dat:3:1-4", self.refusal(self.write("deck.dat", text)))

    def test_no_lost_card_passes_in_silence(self):
        for name in [
            "shaft1/sample-run",
            "tension/problem-2",
            "myklestad/overhung-fan-si",
            "geared/sample-gms",
        ]:
            cards = deck(name).read_text().splitlines(keepends=True)
            optional = {
                "tension/problem-2": 14,
                "myklestad/overhung-fan-si": len("".join(cards).rstrip().split("\n")) - 2,
            }
            for n in range(1, optional.get(name, len(cards))):
                for kind, kept in (("cut", cards[:n]), ("dropped", cards[:n] + cards[n + 1:])):
                    with self.subTest(case=name, kind=kind, line=n + 1):
                        run = rotordeck(
                            "check", "--program", case(name)["program"], self.write("d", "".join(kept))
                        )
                        self.assertRegex(run.stderr, r"d:\d+:\d+-\d+: (error|warning)")
                        self.assertIn(run.returncode, (2,) if kind == "cut" else (0, 2))

    def test_decimal_commas_without_semicolons_are_named(self):
        for name in ("shaft1/sample-run", "spindle/fviba-masters-25"):
            path = self.changed(name, lambda text: text.replace(".", ","))
            self.assertIn("comma", self.refusal(path, "--program", case(name)["program"]))

    def test_an_ambiguous_folder_names_its_candidates(self):
        for name in ("fviba-masters-25", "optm-thesis"):
            for file in deck(f"spindle/{name}").iterdir():
                self.write(f"both/{file.name}", file.read_bytes())
        self.assertIn("fviba, optm", self.refusal(self.folder / "both"))


class Jobs(DeckTest):
    def stack(self):
        spindle = self.expect(0, "convert", deck("spindle/tvibi-diameter-200")).stdout
        return f"Two jobs\n*JOB mill\n{SAMPLE.read_text()}*JOB lathe PROGRAM=tvibi\n{spindle}"

    def test_stacked_jobs_give_what_each_gives_alone(self):
        path = self.write("stack.dat", self.stack())
        alone = [self.report(SAMPLE), self.report(deck("spindle/tvibi-diameter-200"))]
        self.assertEqual(self.report(path), [{**alone[0], "job": "mill"}, {**alone[1], "job": "lathe"}])
        self.assertEqual(self.report(path, "--job", "lathe")["results"], alone[1]["results"])
        self.assertEqual(
            self.report(self.write("again.dat", self.expect(0, "convert", path).stdout)), self.report(path)
        )
        self.expect(0, "run", path, "--html", "r.html", "--csv", "csv", cwd=self.folder)
        self.assertTrue((self.folder / "r.lathe.html").exists() and (self.folder / "csv/mill").is_dir())

    def test_a_bad_job_costs_only_itself(self):
        reports = self.report(self.write("stack.dat", self.stack().replace("26500.", "265OO.")), status=2)
        self.assertEqual([report["job"] for report in reports], ["lathe"])

    def test_the_old_systems_stacked_jobs_too(self):
        for system in ("cdc", "ibm", "univac", "vms"):
            with self.subTest(system):
                self.assertEqual(
                    len(self.report(self.write("stack.dat", 2 * CARDS[system](SAMPLE.read_text())))), 2
                )

    def test_a_job_name_cannot_leave_the_folder(self):
        self.expect(2, "run", self.write("stack.dat", self.stack().replace("*JOB mill", "*JOB ../mill")))


class Convert(DeckTest):
    def test_a_retyped_deck_comes_back_column_exact(self):
        self.assertEqual(
            self.expect(0, "convert", self.changed("shaft1/sample-run", separated(","))).stdout,
            SAMPLE.read_text(),
        )

    def test_json_runs_as_the_cards_do(self):
        for name in CASES:
            with self.subTest(name):
                self.expect(0, "convert", deck(name), "--out", self.folder / "deck.json")
                self.assertEqual(self.report(self.folder / "deck.json"), self.report(deck(name)))

    def test_named_files_can_be_written_to_a_folder(self):
        self.expect(0, "convert", deck("geared/sample-grs"), "--out", f"{self.folder}/job/")
        self.assertEqual(
            self.understood(self.folder / "job", "--strict"), self.understood(deck("geared/sample-grs"))
        )

    def test_a_value_too_wide_is_an_error_not_a_rounding(self):
        run = self.expect(2, "convert", SAMPLE, "--set", "limits.slope=0.0012345678912")
        self.assertRegex(run.stderr, r"limits.slope: .* does not fit columns 1-10")
        self.assertEqual(run.stdout, "")

    def test_faults_in_json_are_placed(self):
        text = self.expect(0, "convert", "--to", "json", SAMPLE).stdout
        for old, new, wanted in [
            ('"span"', '"spam"', r"json:5:13-19: error: spam.*\n.*\n.*\n.*did you mean 'span'"),
            ("226.375,", '"wide",', "json:5:13-18: error: span: expected a number"),
            ("226.375,", "226.375", "json:6:.* not valid JSON"),
            ('"overhang"', '"span"', "given twice"),
            ("226.375,", "1e999,", "json:5:"),
            ('"format_version": 1', '"format_version": 2', "json:3:.*format_version 1"),
        ]:
            with self.subTest(new):
                path = self.write("deck.json", text.replace(old, new, 1))
                self.assertRegex(self.expect(2, "run", path).stderr, wanted)
