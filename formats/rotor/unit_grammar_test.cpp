#include "formats/rotor/unit_grammar.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <tuple>

namespace rotordeck::rotor {

// The factors are those of NIST Special Publication 811 (2008), appendix B, to its seven digits.
BOOST_AUTO_TEST_CASE(units_have_their_published_sizes) {
  const std::tuple<const char*, const char*, double> cases[] = {{"MM", "m", 1e-3},
                                                                {"\u00B5m", "m", 1e-6},
                                                                {"mils", "m", 2.54e-5},
                                                                {"lb", "kg", 0.4535924},
                                                                {"lbf", "kg", 0.4535924},
                                                                {"N", "kg", 1 / 9.80665},
                                                                {"lb", "N", 4.448222},
                                                                {"Mg", "kg", 1e3},
                                                                {"N/mm2", "Pa", 1e6},
                                                                {"PSI", "Pa", 6894.757},
                                                                {"kg/cm\u00B2", "Pa", 98066.5},
                                                                {"lb/in", "N/m", 175.1268},
                                                                {"MN/m", "N/m", 1e6},
                                                                {"N/um", "N/m", 1e6},
                                                                {"Ns/mm", "N s/m", 1e3},
                                                                {"N/(m/s)", "N s/m", 1},
                                                                {"lb-s/in", "N s/m", 175.1268},
                                                                {"lb-s**2/in", "kg", 175.1268},
                                                                {"lbm-in2", "kg m^2", 2.926397e-4},
                                                                {"lb-in-s^2", "kg m^2", 0.1129848},
                                                                {"kgm2", "kg m^2", 1},
                                                                {"lb/in3", "kg/m^3", 27679.90},
                                                                {"g/cm3", "kg/m^3", 1e3},
                                                                {"gmm", "kg m", 1e-6},
                                                                {"gm-mm", "kg m", 1e-6},
                                                                {"RPM", "rad/s", 0.1047198},
                                                                {"1/min", "rad/s", 0.1047198},
                                                                {"kHz", "rad/s", 6283.185},
                                                                {"rad", "deg", 57.29578},
                                                                {"Nm/deg", "N m/rad", 57.29578},
                                                                {"ft-lbf", "N m", 1.355818},
                                                                {"hp", "W", 745.6999},
                                                                {"cP", "Pa s", 1e-3},
                                                                {"mPa s", "Pa s", 1e-3},
                                                                {"gpm", "m^3/s", 6.309020e-5},
                                                                {"L/min", "m^3/s", 1e-3 / 60}};
  for (const auto& [typed, wanted, size] : cases) {
    const Conversion found = conversion(typed, wanted);
    BOOST_TEST(found.fault == "");
    BOOST_TEST(std::abs(found.size / size - 1) < 5e-7, typed << " is " << found.size);
  }
  BOOST_TEST(conversion("\u00B0F", "degC")(212) == 100, boost::test_tools::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(a_unit_in_doubt_or_of_another_kind_is_refused) {
  const std::pair<const char*, const char*> cases[] = {{"mn/m", "N/m"}, {"1/s", "rad/s"}, {"kg-mm", "kg m^2"},
                                                       {"kg", "m"},     {"ton", "kg"},    {"N/", "N"},
                                                       {"(m", "m"},     {"mm", ""},       {"m^", "m"}};
  for (const auto& [typed, wanted] : cases) BOOST_TEST(!conversion(typed, wanted).ok(), typed);
}

BOOST_AUTO_TEST_CASE(a_number_is_split_from_its_unit) {
  const Measurement found = split_measurement("-1.5D3 kg/m3").value_or(Measurement{});
  BOOST_TEST(found.number == -1500);
  BOOST_TEST(found.unit == "kg/m3");
  BOOST_TEST(split_measurement("45deg").value_or(Measurement{}).unit == "deg");
  for (const char* text : {"", "-", "mm", "0-3000", "1,500", "1.2.3", "3 000"})
    BOOST_TEST(!split_measurement(text), text);
}

}  // namespace rotordeck::rotor
