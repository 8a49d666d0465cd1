// Computed bearings in whole runs, from the cards to the results, the notices and the danger.
#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "formats/rotor/deck.hpp"
#include "rotor/family.hpp"

namespace rotordeck::rotor {
namespace {

using boost::test_tools::tolerance;

const std::string steel_bar = "material steel E=211GPa rho=7810\nshaft length=1 od=0.06 elements=10\n";
// 50 kg at the middle of a massless shaft, whose stiffness there is 48 EI / L^3.
const std::string jeffcott =
    "material steel E=211GPa rho=0\nshaft length=1 od=0.05 elements=2 shear=no\ndisk node=1 mass=50\n";
const double jeffcott_stiffness = 48 * 211e9 * std::numbers::pi * std::pow(0.05, 4) / 64;
const std::string bore = " diameter=0.06 length=0.03 clearance=60um ";
const std::string plain_bore = " type=plain" + bore + "viscosity=0.02 ";
const std::string five_pads = " type=tilting pads=5 arc_deg=58" + bore + "viscosity=0.02 ";

std::unique_ptr<Solution> solved(const std::string& cards) {
  return family().programs.front().solve(formats::read_text(deck_format(), cards), {});
}

Json results_of(const std::string& cards) {
  const auto solution = solved(cards);
  BOOST_TEST_REQUIRE(solution->failure == "");
  return solution->results();
}

double at(const Json& results, const std::string& pointer) {
  return results.at(Json::json_pointer(pointer));
}

auto count_of(const Solution& solution, const char* id) {
  return std::ranges::count(solution.notices, id, &Notice::id);
}

std::string verdict_of(const Solution& solution, const std::string& check) {
  const report::Table table = solution.tables().front();
  for (const auto& row : table.rows) {
    if (table.name == "checks" && *row[0].text() == check) return *row[1].text();
  }
  return "absent";
}

std::string on_two(const std::string& design) {
  return steel_bar + "disk node=4 mass=80 Ip=0.8 Id=0.4\nbearing node=0" + design + "\nbearing node=10" +
         design + "\n";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(computed_bearings)

BOOST_AUTO_TEST_CASE(loads_follow_the_lever_rule) {
  const Json results =
      results_of(jeffcott + "force node=1 fx=600\nbearing node=0" + plain_bore +
                 "\nbearing node=2 type=ball count=9 ball_diameter=0.01\n"
                 "pedestal mass=7 k=1e7\nstatic gravity=16\nbearing_performance speeds=3000\n");
  for (const std::string bearing :
       {"/bearing_performance/0/bearings/0", "/bearing_performance/0/bearings/1"}) {
    BOOST_TEST(at(results, bearing + "/load") == 500, tolerance(1e-9));
    BOOST_TEST(at(results, bearing + "/load_angle_deg") == 270 + std::atan(0.75) * 180 / std::numbers::pi,
               tolerance(1e-9));
  }
  BOOST_TEST(std::abs(at(results, "/static/nodes/0/y")) < 1e-15);
  BOOST_TEST(at(results, "/static/nodes/2/y") == -(400 + 7 * 16) / 1e7, tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(three_bearings_carry_a_continuous_beam) {
  const auto solution =
      solved("material steel E=211GPa rho=7810\nshaft length=1 od=0.06 elements=10 shear=no\nbearing node=0" +
             plain_bore + "\nbearing node=5" + plain_bore + "\nbearing node=10" + plain_bore +
             "\nbearing_performance speeds=500\n");
  const Json results = solution->results();
  const double weight = 9.80665 * at(results, "/rotor/mass");
  BOOST_TEST(at(results, "/bearing_performance/0/bearings/0/load") == 3 * weight / 16, tolerance(1e-9));
  BOOST_TEST(at(results, "/bearing_performance/0/bearings/1/load") == 5 * weight / 8, tolerance(1e-9));
  BOOST_TEST(count_of(*solution, "loads-assume-alignment") == 1);
  BOOST_CHECK_THROW(solved(steel_bar + "bearing node=0" + plain_bore + "\nmodes\n"), FieldError);
}

BOOST_AUTO_TEST_CASE(modes_are_those_of_the_same_coefficients_typed) {
  const std::string designs[] = {plain_bore + "kxx=2e6 kyy=0", five_pads + "preload=0.3",
                                 " type=roller count=12 roller_length=0.01",
                                 " type=damper" + bore + "viscosity=0.002 orbit=0.4 cavitated=yes k=5e6"};
  for (const std::string& design : designs) {
    BOOST_TEST_INFO_SCOPE(design);
    const std::string modes = "modes speeds=2345 count=4 max_log_dec=4\n";
    const Json computed = results_of(
        on_two(design) + modes + "bearing_performance speeds=2345\ncampbell range=0,6000 points=3 modes=2\n");
    std::string typed = steel_bar + "disk node=4 mass=80 Ip=0.8 Id=0.4\n";
    for (const Json& bearing : computed["bearing_performance"][0]["bearings"]) {
      typed += "\nbearing node=" + bearing["node"].dump();
      for (const char* key : {"kxx", "kxy", "kyx", "kyy", "cxx", "cxy", "cyx", "cyy"})
        typed += fmt::format(" {}={}", key, bearing[key].dump());
    }
    const Json expected = results_of(fmt::format("{}\n{}", typed, modes));
    for (int i = 0; i < 4; ++i) {
      const std::string mode = fmt::format("/modes/0/modes/{}/", i);
      BOOST_TEST(at(computed, mode + "frequency") == at(expected, mode + "frequency"), tolerance(0.002));
      BOOST_TEST(at(computed, mode + "log_dec") == at(expected, mode + "log_dec"), tolerance(0.01));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_damper_under_a_pedestal_stiffens_with_speed) {
  const double u = 0.01 * 0.05 * std::pow(0.02 / 1e-4, 3);
  const auto on_pedestals = [](const std::string& keys) {
    return results_of(on_two(" k=1e8\npedestal mass=3 " + keys) +
                      "unbalance node=4 amount=1e-4\nunbalance_response nodes=4 speeds=300rad/s\nmodes "
                      "speeds=300rad/s count=2\n");
  };
  const Json computed = on_pedestals(
      "k=2e6 type=damper diameter=0.1 length=0.02 clearance=1e-4 viscosity=0.01 orbit=0.5 cavitated=yes");
  const Json typed = on_pedestals(fmt::format("k={} c={}", 2e6 + u * 300 / (0.75 * 0.75),
                                              std::numbers::pi * u / 2 / std::pow(0.75, 1.5)));
  for (const char* pointer :
       {"/unbalance_response/0/nodes/0/major", "/modes/0/modes/0/frequency", "/modes/0/modes/1/log_dec"})
    BOOST_TEST(at(computed, pointer) == at(typed, pointer), tolerance(1e-7));
}

BOOST_AUTO_TEST_CASE(every_analysis_runs_down_to_zero_speed_and_load) {
  for (const std::string& design : {plain_bore, five_pads + "preload=0.3",
                                    " type=lobed pads=2 arc_deg=160 preload=0.5" + bore + "viscosity=0.02"}) {
    for (const char* gravity : {"0", "9.8"}) {
      BOOST_TEST_INFO_SCOPE(design << gravity);
      const auto solution = solved(on_two(design) + "static gravity=" + gravity +
                                   "\nmodes count=2\ncampbell range=0,4000 points=5 modes=2\ncritical_speeds "
                                   "range=0,4000\ninstability_onset range=0,4000\n"
                                   "critical_speed_map stiffness=1e6,1e9 points=2\nprescribed_unbalance "
                                   "speed=4000\nunbalance_response nodes=4 range=0,4000 points=5\n"
                                   "margins range=3000,3100\nbearing_performance speeds=0,4000\n");
      BOOST_TEST(solution->failure == "");
      BOOST_TEST(count_of(*solution, "film-held") == 2);
      BOOST_TEST(count_of(*solution, "film-unloaded") == (gravity[0] == '0' ? 2 : 0));
      BOOST_TEST(count_of(*solution, "outside-bearing-table") == 0);
      for (const report::Figure& figure : solution->figures())
        BOOST_TEST(figure.svg.find("nan") == std::string::npos);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_film_without_equilibrium_fails_only_what_needs_it) {
  const auto solution =
      solved(on_two(" name=cap type=lobed pads=1 arc_deg=100 pad_angle_deg=90" + bore + "viscosity=0.02") +
             "static\nmodes speeds=3000\n");
  BOOST_TEST(solution->failure.starts_with("modes: in cap, at 3000 rev/min"));
  BOOST_TEST(solution->results()["static"].is_object());
  BOOST_TEST(verdict_of(*solution, "least film") == "not checked");
}

BOOST_AUTO_TEST_CASE(each_notice_comes_once_and_only_the_unsafe_are_a_danger) {
  struct Case {
    const char* id;
    std::string design;
    const char* speeds;
    bool danger;
  };
  const Case cases[] = {
      {"film-held", plain_bore + "load=2000", "0, 1, 3000", false},
      {"film-unloaded", plain_bore + "load=0", "2000, 3000", false},
      {"film-thin", plain_bore + "load=2000", "150, 3000", false},
      {"film-thin", plain_bore + "load=2000", "150", true},
      {"film-overloaded", plain_bore + "load=6500", "6000, 7000", true},
      {"film-turbulent", plain_bore + "load=2000", "70000", false},
      {"oil-hot", " type=plain" + bore + "oil=VG68 temperature_c=121 load=500", "3000, 4000", true},
      {"pad-floats", five_pads + "load=2000", "3000, 4000", false},
      {"not-short", " type=short" + bore + "viscosity=0.02 load=5000", "2000", false},
      {"not-short", " type=damper diameter=0.06 length=0.04 clearance=1e-4 viscosity=0.01", "3000", false}};
  for (const Case& one : cases) {
    BOOST_TEST_INFO_SCOPE(one.id << " at " << one.speeds);
    const auto solution =
        solved(fmt::format("bearing{}\nbearing_performance speeds={}\n", one.design, one.speeds));
    BOOST_TEST(count_of(*solution, one.id) == 1);
    BOOST_TEST(solution->danger.empty() != one.danger);
  }
  const auto sound = solved("bearing" + plain_bore + "load=2000\nbearing_performance speeds=3000\n");
  BOOST_TEST(sound->notices.empty());
  BOOST_TEST(!sound->results().contains("rotor"));
  BOOST_TEST(verdict_of(*sound, "least film") == "holds");
  BOOST_TEST(verdict_of(*sound, "oil temperature") == "not checked");
}

BOOST_AUTO_TEST_CASE(a_film_is_judged_at_the_lowest_operating_speed) {
  const std::string cards =
      on_two(five_pads + "preload=0.3 load=3000") + "campbell range=0,4000 points=3 modes=2\n";
  BOOST_TEST(verdict_of(*solved(cards + "margins range=3000,4000\n"), "least film") == "holds");
  const auto slow = solved(cards + "margins range=200,4000\n");
  BOOST_TEST(verdict_of(*slow, "least film") == "FAILS");
  BOOST_TEST(slow->danger.find("too thin at 200 rev/min") != std::string::npos);
}

// The response is linear, so the unbalance that just reaches a limit is known from one run.
BOOST_AUTO_TEST_CASE(an_orbit_is_held_against_the_least_film) {
  const auto shaken = [](double amount) {
    return solved(on_two(five_pads + "preload=0.3") +
                  fmt::format("unbalance node=4 amount={}\nunbalance_response nodes=0,10 "
                              "speeds=2000\nbearing_performance speeds=2000\n",
                              amount));
  };
  const Json results = shaken(1)->results();
  const auto closing = [&](int i) {
    return at(results, fmt::format("/bearing_performance/0/bearings/{}/min_film", i)) /
           at(results, fmt::format("/unbalance_response/0/nodes/{}/major", i));
  };
  const double closes = std::min(closing(0), closing(1));
  BOOST_TEST(count_of(*shaken(0.49 * closes), "orbit-large") == 0);
  BOOST_TEST(count_of(*shaken(0.51 * closes), "orbit-large") > 0);
  BOOST_TEST(shaken(0.98 * closes)->danger == "");
  BOOST_TEST(shaken(1.02 * closes)->danger != "");
}

// With a damper c at the mass, the threshold is c times the natural frequency.
BOOST_AUTO_TEST_CASE(the_screen_finds_the_threshold_of_a_jeffcott_rotor) {
  const double threshold = 800 * std::sqrt(jeffcott_stiffness / 50);
  const std::string cards =
      jeffcott + "bearing node=0 k=1e16\nbearing node=2 k=1e16\nbearing node=1 c=800\nseal node=1 c=5000\n";
  for (const std::string sense : {"", "rotation clockwise\n"}) {
    const auto met = solved(sense + cards +
                            "stage node=1 power=1e5 diameter=0.3 width=0.02 "
                            "density_ratio=1.2\nstability_screen speed=1000rad/s\n");
    BOOST_TEST(at(met->results(), "/stability_screen/anticipated") == 60000, tolerance(1e-12));
    BOOST_TEST(at(met->results(), "/stability_screen/threshold") == threshold, tolerance(1e-6));
    BOOST_TEST(met->danger == "");
    BOOST_TEST(count_of(*met, "screen-missed") == 0);
  }
  // The mode lies above this speed, and is then taken as the lowest.
  const auto missed = solved(
      cards + fmt::format("stability_screen speed=100rad/s node=1 anticipated={} points=2 min_log_dec=0.09\n",
                          threshold / 1.9));
  BOOST_TEST(at(missed->results(), "/stability_screen/ratio") == 1.9, tolerance(1e-6));
  const double light_damping =
      2 * std::numbers::pi * (threshold - threshold / 1.9) / (2 * jeffcott_stiffness);
  BOOST_TEST(at(missed->results(), "/stability_screen/log_dec") == light_damping, tolerance(0.002));
  BOOST_TEST(count_of(*missed, "screen-missed") == 1);
  BOOST_TEST(missed->danger != "");
  BOOST_TEST(verdict_of(*missed, "log decrement under cross-coupling") == "holds");
  BOOST_TEST(verdict_of(*missed, "threshold over anticipated") == "FAILS");
  BOOST_TEST(results_of(cards +
                        "stability_screen speed=9000 node=1 anticipated=1\n")["stability_screen"]["threshold"]
                 .is_null());
}

BOOST_AUTO_TEST_CASE(the_unbalance_goes_where_the_mode_moves) {
  const double bar_mass = 7810 * std::numbers::pi * 0.03 * 0.03;
  const std::string pinned =
      "material steel E=211GPa rho=7810\nshaft length=1 od=0.06 elements=12\nbearing node=0 k=1e12\nbearing "
      "node=12 k=1e12\n";
  const Json first = results_of(pinned + "prescribed_unbalance speed=30000\n")["prescribed_unbalance"];
  BOOST_TEST(at(first, "/unbalances/0/node") == 6);
  BOOST_TEST(at(first, "/unbalances/0/amount") == 2 * 6.35e-3 * bar_mass / 25000, tolerance(1e-12));
  const Json second =
      results_of(pinned + "prescribed_unbalance speed=5000 mode=2 factor=4\n")["prescribed_unbalance"];
  BOOST_TEST(at(second, "/unbalances/0/node") == 3);
  BOOST_TEST(at(second, "/unbalances/1/node") == 9);
  BOOST_TEST(at(second, "/unbalances/1/phase_deg") == 180);
  BOOST_TEST(at(second, "/unbalances/1/amount") == 4 * 6.35e-3 * bar_mass / 2 / 5000, tolerance(1e-12));
  const Json overhung = results_of(steel_bar +
                                   "disk node=10 mass=60\ndisk node=7 mass=5\nbearing node=7 k=1e9\nbearing "
                                   "node=0 k=1e9\nprescribed_unbalance speed=5000\n")["prescribed_unbalance"];
  BOOST_TEST(at(overhung, "/unbalances/0/node") == 10);
  BOOST_TEST(at(overhung, "/unbalances/0/mass") == 60 + 0.3 * bar_mass, tolerance(1e-12));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::rotor
