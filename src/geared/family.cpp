#include "geared/family.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "formats/geared/answers.hpp"
#include "formats/geared/layouts.hpp"
#include "geared/report/report.hpp"

namespace rotordeck::geared {
namespace {

using formats::Document;
using formats::TextFile;

constexpr int most_harmonics = 1000;
constexpr int most_stiffness_harmonics = 32;
constexpr double default_points = 200;
constexpr double most_points = 20'000;
constexpr double slowest_run_up = 0.1;  // rpm
constexpr double fastest_run_up = 1e7;

std::vector<double> run_up_speeds(const Request& request) {
  const bool range = request.text("run-up").value_or("").find(':') != std::string::npos;
  std::vector<double> numbers = request.numbers("run-up", range ? ':' : ',');
  const auto refuse = [] {
    return UsageError(
        fmt::format("--run-up takes FROM:TO, FROM:TO:POINTS or a list A,B,...: speeds of line 1 from {} to "
                    "{:.0f} rpm, with FROM below TO and 2 to {} points",
                    slowest_run_up, fastest_run_up, most_points));
  };
  if (range) {
    const double points = numbers.size() == 3 ? numbers[2] : default_points;
    if (numbers.size() < 2 || numbers.size() > 3 || numbers[0] < slowest_run_up || numbers[1] <= numbers[0] ||
        points < 2 || points > most_points || points != std::floor(points)) {
      throw refuse();
    }
    // In equal ratios, because a resonance's width is a fraction of its speed.
    const double from = numbers[0];
    const double to = numbers[1];
    numbers.assign(static_cast<std::size_t>(points), to);
    for (std::size_t i = 0; i + 1 < numbers.size(); ++i)
      numbers[i] = from * std::pow(to / from, i / (points - 1));
  }
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  if (numbers.empty() || numbers.front() < slowest_run_up || numbers.back() > fastest_run_up ||
      numbers.size() > most_points) {
    throw refuse();
  }
  return numbers;
}

double bounded(const Request& request, std::string_view name, double highest) {
  const double number = request.number(name).value_or(0);
  if (number < 0 || number > highest) {
    throw UsageError(fmt::format("--{} takes a number from 0 to {:g}", name, highest));
  }
  return number;
}

std::vector<OptionSpec> grs_options() {
  return {
      {"harmonics", "N|auto|original",
       "keep N multiples of tooth passing, or the original's list; auto, the default, converges", true},
      {"mesh-damping", "RATIO", "damp each mesh by this fraction of the critical damping of its gears", true},
      {"mesh-dashpot", "C", "damp each mesh by C lb s/in along its line of action", true},
      {"floquet", "", "run the Floquet test even where it takes long", true},
      {"run-up", "FROM:TO[:POINTS]", "scale all speeds so that line 1 runs through these rpm (or A,B,...)"},
      {"line", "N", "the line of the spectrum, the orbit and the run-up (default 1)"},
      {"station", "N", "their station, from 0 (default: the right end)"},
  };
}

std::vector<OptionSpec> grd_options() {
  std::vector<OptionSpec> options = grs_options();
  options.insert(options.begin() + 1,
                 {"stiffness-harmonics", "N", "keep only N harmonics of the exact mesh stiffness", true});
  return options;
}

Options options_of(const Request& request) {
  Options options{.corrected = request.corrected()};
  const bool automatic = request.text("harmonics") == "auto";
  options.settled_run_up = automatic && request.has("run-up");
  options.original_list = request.text("harmonics") == "original";
  if (request.has("harmonics") && !automatic && !options.original_list) {
    const double number = parse_number(request.text("harmonics").value_or("")).value_or(0);
    if (number < 1 || number > most_harmonics || number != std::floor(number)) {
      throw UsageError(
          fmt::format("--harmonics takes auto, original, or a whole number from 1 to {}", most_harmonics));
    }
    options.harmonics = static_cast<int>(number);
  }
  options.stiffness_harmonics = request.integer("stiffness-harmonics", 1, most_stiffness_harmonics);
  if (request.has("mesh-damping") && request.has("mesh-dashpot")) {
    throw UsageError("give --mesh-damping or --mesh-dashpot, not both");
  }
  options.damping_ratio = bounded(request, "mesh-damping", 10);
  options.dashpot = bounded(request, "mesh-dashpot", 1e12);
  options.always_floquet = request.has("floquet");
  if (request.has("run-up")) options.run_up = run_up_speeds(request);
  options.line = request.integer("line", 1, 1'000'000).value_or(1) - 1;
  options.station = request.integer("station", 0, 1'000'000);
  return options;
}

std::vector<TextFile> write_units(const formats::DeckFormat& format, Train train) {
  for (Mesh& mesh : train.meshes) mesh.level = std::max(mesh.level, 1);  // unit 1 has none
  return format.write_cards({.deck = std::move(train)}, formats::WriteStyle::original);
}

class GearedSolution final : public Solution {
 public:
  GearedSolution(Results results, const Request& request) : found(std::move(results)) {
    notices = notices_of(found, request.corrected());
    danger = danger_of(found);
  }

  void print(report::Printer& printer) const override { print_listing(printer, found); }
  Json results() const override { return json_of(found); }
  std::vector<Headline> headlines() const override { return headlines_of(found); }
  std::vector<report::Table> tables() const override { return tables_of(found); }
  std::vector<report::Figure> figures() const override { return figures_of(found); }

  // GRD writes units 1 and 3, and GMS unit 9.
  std::vector<TextFile> files() const override {
    if (!found.meshes) return {};
    auto units = write_units(grs_format(), with_series(found.written, *found.meshes, Defects::all()));
    if (found.stored) {
      for (TextFile& unit : write_units(gms_format(), found.written)) units.push_back(std::move(unit));
    } else {
      std::erase_if(units, [](const TextFile& unit) { return unit.name != "unit9.dat"; });
    }
    return units;
  }

  Results found;
};

// The solvers name the fields of a train; the user typed answers.
template <class Work>
void in_typed_names(const Answers& answers, Work work) {
  try {
    work();
  } catch (const FieldError& error) {
    throw FieldError(typed_field(answers, error.field()), error.what());
  }
}

std::unique_ptr<Solution> solve_grd(const Document& document, const Request& request) {
  const Defects defects = Defects::of_mode(request.corrected());
  Results results;
  results.written =
      as_written(results.stored.emplace(as_stored(train_of(document.as<Answers>()), defects)), defects);
  in_typed_names(document.as<Answers>(), [&] {
    const auto& meshes = results.meshes.emplace(mesh_stiffnesses(results.written, defects));
    results.vibration =
        analyse(with_series(results.written, meshes, defects), SeriesSource::from_gears, options_of(request));
  });
  return std::make_unique<GearedSolution>(std::move(results), request);
}

std::unique_ptr<Solution> solve_gms(const Document& document, const Request& request) {
  const auto& train = document.as<Train>();
  return std::make_unique<GearedSolution>(
      Results{.written = train, .meshes = mesh_stiffnesses(train, Defects::of_mode(request.corrected()))},
      request);
}

std::unique_ptr<Solution> solve_grs(const Document& document, const Request& request) {
  return std::make_unique<GearedSolution>(
      Results{.vibration = analyse(document.as<Train>(), SeriesSource::given, options_of(request))}, request);
}

void validate_grd(const Document& document, const Request& request) {
  const Defects defects = Defects::of_mode(request.corrected());
  const Train train = as_stored(train_of(document.as<Answers>()), defects);
  in_typed_names(document.as<Answers>(), [&] {
    check_analysis(with_series(train, mesh_stiffnesses(train, defects), defects), options_of(request));
  });
}

void validate_gms(const Document& document, const Request&) {
  check_gears(document.as<Train>());
}

void validate_grs(const Document& document, const Request& request) {
  check_analysis(document.as<Train>(), options_of(request));
}

std::vector<std::string> audit_verdict(const Audit& audit) {
  if (audit.historical == nullptr || audit.corrected == nullptr) return {};
  return verdict(static_cast<const GearedSolution*>(audit.historical)->found,
                 static_cast<const GearedSolution*>(audit.corrected)->found);
}

}  // namespace

Family family() {
  return {.id = "geared",
          .publication =
              "Blanding (1985), An Analytical Study and Computer Analysis of Three-Dimensional, Steady-State "
              "Vibration of Multishaft Geared-Rotor Systems",
          .programs = {{"grd", "geared rotors: the typed answers, through mesh stiffness to the response",
                        &grd_format(), grd_options(), solve_grd, validate_grd, audit_verdict},
                       {"gms",
                        "stiffness of spur-gear meshes through one tooth",
                        &gms_format(),
                        {},
                        solve_gms,
                        validate_gms,
                        audit_verdict},
                       {"grs", "steady vibration of shafts that spur gears couple", &grs_format(),
                        grs_options(), solve_grs, validate_grs, audit_verdict}},
          .notices = notice_catalogue()};
}

}  // namespace rotordeck::geared
