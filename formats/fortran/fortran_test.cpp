#include <fmt/core.h>
#include <unistd.h>

#include <bit>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>

#include "formats/errors.hpp"
#include "formats/fortran/exact.hpp"
#include "formats/fortran/input.hpp"
#include "formats/fortran/list_input.hpp"
#include "formats/fortran/output.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

template <class... Values>
std::string written(std::string_view format, const Values&... values) {
  std::string out;
  write_formatted(out, format, OutputList(values...));
  return out;
}

double field(std::string_view text, std::string_view format) {
  return read_field(text, card_fields(format).front()).value_or(-999);
}

struct Dice {
  std::mt19937 engine{1978};

  int between(int low, int high) {
    return low + static_cast<int>(engine() % static_cast<unsigned>(high - low + 1));
  }
  std::string one_of(std::initializer_list<const char*> choices) {
    return choices.begin()[engine() % choices.size()];
  }

  std::string digits(int count, bool blanks) {
    std::string text;
    for (int i = 0; i < count; ++i)
      text += blanks && i > 0 && between(0, 5) == 0 ? ' ' : static_cast<char>('0' + between(0, 9));
    return text;
  }

  std::string number(bool blanks) {
    std::string text = one_of({"", "", "-", "+"});
    text += digits(between(1, 5), blanks);
    if (between(0, 2) > 0) text += "." + digits(between(0, 4), blanks);
    if (between(0, 2) == 0) {
      text += one_of({"E", "D", "e", "d", "E+", "E-", "D-", "+", "-"});
      text += digits(1, false);
    }
    return text;
  }

  // Ties, values that carry into a new digit, and everything between.
  double value() {
    const double size = std::pow(10.0, between(0, 9) == 0 ? between(-200, 200) : between(-6, 9));
    const double mantissa = between(-1'000'000'000, 1'000'000'000) / 1e9;
    const std::array<double, 5> kinds = {between(-4000, 4000) / 16.0, size * (1 - 1e-7), mantissa * size,
                                         mantissa * size, 0};
    return kinds[engine() % kinds.size()];
  }
};

bool has_gfortran(boost::unit_test::test_unit_id /*unit*/) {
  const bool found = std::system("command -v gfortran >/dev/null") == 0;
  if (!found) fmt::print("SKIPPED: gfortran is not installed\n");
  return found;
}

// One answer for each question.
std::vector<std::string> ask_gfortran(const std::vector<std::string>& questions) {
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / fmt::format("rotordeck-oracle-{}", ::getpid());
  std::filesystem::create_directories(folder);
  std::ofstream(folder / "in") << join(questions, "\n") << '\n';
  const std::string command = fmt::format(
      "gfortran -fno-sign-zero tests/support/fortran_oracle.f90 -o '{0}/oracle' && '{0}/oracle' <'{0}/in' "
      ">'{0}/out'",
      folder.string());
  BOOST_REQUIRE_EQUAL(std::system(command.c_str()), 0);
  std::vector<std::string> answers;
  std::ifstream out(folder / "out");
  for (std::string line; std::getline(out, line);) answers.push_back(line);
  std::filesystem::remove_all(folder);
  BOOST_REQUIRE_EQUAL(answers.size(), questions.size());
  return answers;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fortran)

BOOST_AUTO_TEST_CASE(fields_follow_fortran_66) {
  BOOST_TEST(field("     12500", "F10.3") == 12.5);
  BOOST_TEST(field("      12.5", "F10.3") == 12.5);
  BOOST_TEST(field("       125", "F10.0") == 125);
  BOOST_TEST(field("  125", "F10.3") == 12500);  // a short card is padded, and blanks are zeros
  BOOST_TEST(field("", "F10.3") == 0);
  BOOST_TEST(field("  1 5", "I5") == 105);
  BOOST_TEST(field("     1.5+3", "E10.2") == 1500);
  BOOST_TEST(field("    1.5D 3", "D10.2") == 1500);
  BOOST_TEST(field("    1.5E3 ", "E10.2") == 1.5e30);
  BOOST_TEST(field("     15E+3", "E10.2") == 150);
  for (const char* bad :
       {"     1.2.3", "       1O5", "         -", "         .", "        E5", "    1.E999", "       NaN"}) {
    BOOST_TEST(field(bad, "F10.3") == -999, bad);
  }
  BOOST_TEST(field("  1.5", "I5") == -999);
}

BOOST_AUTO_TEST_CASE(formats_repeat_revert_and_stop) {
  BOOST_TEST(written("(1H1,2X,'IT''S',I3,2(1X,F4.1))", 7, 1.0, 2.25) == "1  IT'S  7  1.0  2.2\n");
  BOOST_TEST(written("' A',(2I2)", std::vector{1, 2, 3, 4, 5}) == " A 1 2\n 3 4\n 5\n");
  BOOST_TEST(written("I2,' AND',I2,' END'", 1) == " 1 AND\n");
  BOOST_TEST(written("I2,:,' AND',I2", 1) == " 1\n");
  BOOST_TEST(written("T6,'B',T2,'A'//A4,A2", "xy", "long") == " A   B\n\n  xylo\n");
  BOOST_TEST(written("I3,F5.2,E8.3", 1000, 100.0, -1.0) == "****************\n");
  BOOST_CHECK_THROW(written("F8.2", std::nan("")), NoResult);
  BOOST_CHECK_THROW(written("I3", 1.5), std::logic_error);
}

BOOST_AUTO_TEST_CASE(a_cdc_prints_no_zero_before_the_point) {
  std::string out;
  write_formatted(out, "2F7.3,F7.3,E15.8", OutputList(0.5, 0.0, -0.25, 19.81), LeadingZero::omitted);
  BOOST_TEST(out == "   .500  0.000  -.250  .19810000E+02\n");
}

BOOST_AUTO_TEST_CASE(exact_fields_read_back_or_are_refused) {
  const FieldFormat format = card_fields("F10.3").front();
  BOOST_TEST(exact_field(226.375, format).value_or("") == "226.375");
  BOOST_TEST(exact_field(1234567.891, format).value_or("") ==
             "1234567891");  // the implied point saves a column
  BOOST_TEST(exact_field(6.06017e-14, format).value_or("") == "6.06017-14");
  BOOST_TEST(!exact_field(1.0 / 3, format));
  Dice dice;
  for (int i = 0; i < 2000; ++i) {
    const double value = dice.value();
    BOOST_TEST(read_number(exact_text(value)).value_or(-999) == value);
  }
}

BOOST_AUTO_TEST_CASE(reading_agrees_with_gfortran, *boost::unit_test::precondition(has_gfortran)) {
  Dice dice;
  std::vector<std::string> questions;
  std::vector<double> ours;
  for (int i = 0; i < 10'000; ++i) {
    const bool whole = i % 4 == 0;
    std::string text = whole ? dice.one_of({"", "-", "+"}) : dice.number(true);
    if (whole) text += dice.digits(dice.between(1, 7), true);
    text.insert(0, static_cast<std::size_t>(dice.between(0, 4)), ' ');
    const std::size_t width = text.size() + static_cast<std::size_t>(dice.between(0, 1));
    const std::string letter = dice.one_of({"F", "E", "D"});
    const std::string format =
        whole ? fmt::format("I{}", width) : fmt::format("{}{}.{}", letter, width, dice.between(0, 6));
    questions.push_back(fmt::format("{}{:24}{}", whole ? 'I' : 'R', "(BZ," + format + ")", text));
    ours.push_back(field(text, format));
  }
  const std::vector<std::string> answers = ask_gfortran(questions);
  for (std::size_t i = 0; i < ours.size(); ++i)
    BOOST_TEST(ours[i] == std::stod(answers[i]),
               questions[i] << " gave " << ours[i] << " for " << answers[i]);
}

BOOST_AUTO_TEST_CASE(lists_agree_with_gfortran, *boost::unit_test::precondition(has_gfortran)) {
  Dice dice;
  std::vector<std::string> questions;
  for (int i = 0; i < 3000; ++i) {
    std::string list = dice.one_of({"", " ", ","});
    for (int n = dice.between(1, 6); n > 0; --n) {
      list += dice.one_of({"", "", "", "2*", "3* "});
      list += dice.number(false);
      list += dice.one_of({" ", ",", " , ", "  ", ",,", "\t"});
    }
    questions.push_back(fmt::format("L{:24}{}/", "", list));
  }
  const std::vector<std::string> answers = ask_gfortran(questions);
  for (std::size_t i = 0; i < questions.size(); ++i) {
    ListScanner scanner;
    scanner.start_line(std::string_view(questions[i]).substr(25));
    std::vector<double> ours;
    for (auto value = scanner.next(); !value->slash; value = scanner.next()) {
      ours.insert(ours.end(), static_cast<std::size_t>(value->repeat),
                  value->text.empty() ? -7 : *read_number(value->text));
    }
    ours.resize(5, -7);
    std::vector<double> theirs;
    for (const std::string_view word : words(answers[i])) theirs.push_back(std::stod(std::string(word)));
    BOOST_TEST((ours == theirs), questions[i] << " gave " << answers[i]);
  }
}

BOOST_AUTO_TEST_CASE(writing_agrees_with_gfortran, *boost::unit_test::precondition(has_gfortran)) {
  Dice dice;
  std::vector<std::string> questions;
  std::vector<std::string> ours;
  for (int i = 0; i < 20'000; ++i) {
    const std::string letter = dice.one_of({"F", "F", "E", "D", "1PE", "1PD", "ES", "G", "1PG", "I"});
    const int decimals = dice.between(letter == "F" || letter == "I" ? 0 : 1, 9);
    const int width = decimals + dice.between(letter.ends_with('G') ? 6 : 2, 10);
    const std::string format = fmt::format("({}{}.{})", letter, width, decimals);
    const double value = dice.value();
    const long long whole = std::llround(std::fmod(value, 1e12));
    const bool integer = letter == "I";
    questions.push_back(
        fmt::format("{}{:24}{:016X}", integer ? 'N' : 'W', format,
                    integer ? static_cast<std::uint64_t>(whole) : std::bit_cast<std::uint64_t>(value)));
    ours.push_back(integer ? written(format, whole) : written(format, value));
  }
  const std::vector<std::string> answers = ask_gfortran(questions);
  for (std::size_t i = 0; i < ours.size(); ++i)
    BOOST_TEST(ours[i] == answers[i] + '\n', questions[i] << " gave " << ours[i] << " for " << answers[i]);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::formats
