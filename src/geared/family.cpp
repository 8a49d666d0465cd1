#include "geared/family.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/geared/answers.hpp"
#include "formats/geared/echo.hpp"
#include "formats/geared/layouts.hpp"
#include "geared/figures.hpp"
#include "geared/listing.hpp"
#include "geared/notices.hpp"
#include "geared/results.hpp"
#include "geared/summary.hpp"
#include "report/text_table.hpp"

namespace rotordeck::geared {
namespace {

using formats::Document;
using formats::TextFile;

constexpr std::size_t most_mesh_figures = 8;

template <class T>
void append(std::vector<T>& list, std::vector<T> more) {
  list.insert(list.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

std::vector<TextFile> write_units(const formats::DeckFormat& format, Train train) {
  for (Mesh& mesh : train.meshes) mesh.level = std::max(mesh.level, 1);  // unit 1 has none
  return format.write_cards({.deck = std::move(train)}, formats::WriteStyle::original);
}

// A run of any of the three programs: each fills its own part.
class Run final : public Solution {
 public:
  void print(report::Printer& printer) const override {
    if (stored) printer.line(echo(*stored));
    if (meshes) print_gms(printer, *meshes);
    if (!vibration) return;
    print_grs(printer, *vibration);
    if (!vibration->corrected && !vibration->run_up) return;
    printer.write("1H1,' SUMMARY (NOT PART OF THE ORIGINAL REPORT)'/");
    if (vibration->run_up) printer.line(report::to_text(run_up_table(*vibration, *vibration->run_up)) + "\n");
    for (const report::Table& table : leading_tables(*vibration)) printer.line(report::to_text(table) + "\n");
  }

  Json results() const override {
    return results_of(meshes ? &*meshes : nullptr, vibration ? &*vibration : nullptr);
  }

  std::vector<Headline> headlines() const override {
    return vibration ? grs_headlines(*vibration) : gms_headlines(meshes.value_or(Meshes{}));
  }

  std::vector<report::Table> tables() const override {
    std::vector<report::Table> all;
    if (vibration) all = leading_tables(*vibration);
    if (meshes && !meshes->empty()) append(all, gms_tables(*meshes));
    if (!all.empty()) all.front().leading = true;
    if (vibration && vibration->run_up) all.push_back(run_up_table(*vibration, *vibration->run_up));
    if (vibration) all.push_back(state_table(*vibration));
    return all;
  }

  std::vector<report::Figure> figures() const override {
    std::vector<report::Figure> all;
    if (vibration) {
      all.push_back(draw_train(vibration->model.train, vibration->model.route));
      append(all, draw_response(*vibration));
    }
    for (std::size_t m = 0; meshes && m < std::min(meshes->size(), most_mesh_figures); ++m) {
      const bool refined = vibration && vibration->refined_increments;
      all.push_back(
          draw_stiffness((*meshes)[m], m, refined ? &vibration->model.train.meshes[m].series : nullptr));
    }
    return all;
  }

  // GRD writes units 1 and 3, and GMS unit 9.
  std::vector<TextFile> files() const override {
    if (!meshes) return {};
    std::vector<TextFile> units = write_units(grs_format(), with_series(written, *meshes, Defects::all()));
    if (stored) {
      append(units, write_units(gms_format(), written));
    } else {
      std::erase_if(units, [](const TextFile& unit) { return unit.name != "unit9.dat"; });
    }
    return units;
  }

  using Meshes = std::vector<MeshStiffness>;
  std::optional<Train> stored;  // by GRD
  Train written;                // what GMS read
  std::optional<Meshes> meshes;
  std::optional<Vibration> vibration;
};

Defects defects_of(const Request& request) {
  return request.corrected() ? Defects::none() : Defects::all();
}

const Run::Meshes& run_gms(Run& run, Train train, const Request& request) {
  run.written = std::move(train);
  const Run::Meshes& meshes = run.meshes.emplace(mesh_stiffnesses(run.written, defects_of(request)));
  if (!request.corrected()) add_gms_notices(run.written, meshes, run.notices);
  return meshes;
}

void run_grs(Run& run, Train train, SeriesSource series, const Request& request) {
  const Vibration& vibration = run.vibration.emplace(analyse(std::move(train), series, options_of(request)));
  (request.corrected() ? add_cautions : add_grs_notices)(vibration, run.notices);
  run.danger = instability_of(vibration);
}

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
  const Defects defects = defects_of(request);
  const Train typed = train_of(document.as<Answers>());
  auto run = std::make_unique<Run>();
  if (!request.corrected()) add_grd_notices(typed, run->notices);
  const Train& stored = run->stored.emplace(as_stored(typed, defects));
  in_typed_names(document.as<Answers>(), [&] {
    const Run::Meshes& meshes = run_gms(*run, as_written(stored, defects), request);
    run_grs(*run, with_series(run->written, meshes, defects), SeriesSource::from_gears, request);
  });
  return run;
}

std::unique_ptr<Solution> solve_gms(const Document& document, const Request& request) {
  auto run = std::make_unique<Run>();
  run_gms(*run, document.as<Train>(), request);
  return run;
}

std::unique_ptr<Solution> solve_grs(const Document& document, const Request& request) {
  auto run = std::make_unique<Run>();
  run_grs(*run, document.as<Train>(), SeriesSource::given, request);
  return run;
}

void validate_grd(const Document& document, const Request& request) {
  const Defects defects = defects_of(request);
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

std::vector<std::string> verdict(const Audit& audit) {
  const auto* historical = static_cast<const Run*>(audit.historical);
  const auto* corrected = static_cast<const Run*>(audit.corrected);
  if (historical == nullptr || corrected == nullptr) return {};
  std::vector<std::string> sentences;
  if (historical->vibration && corrected->vibration) {
    sentences = compare_modes(*historical->vibration, *corrected->vibration);
  }
  if (historical->meshes && corrected->meshes && !corrected->meshes->empty()) {
    sentences.push_back(compare_modes(*historical->meshes, *corrected->meshes));
  }
  return sentences;
}

}  // namespace

Family family() {
  return {.id = "geared",
          .publication =
              "Blanding (1985), An Analytical Study and Computer Analysis of Three-Dimensional, Steady-State "
              "Vibration of Multishaft Geared-Rotor Systems",
          .programs = {{"grd", "geared rotors: the typed answers, through mesh stiffness to the response",
                        &grd_format(), grd_options(), solve_grd, validate_grd, verdict},
                       {"gms",
                        "stiffness of spur-gear meshes through one tooth",
                        &gms_format(),
                        {},
                        solve_gms,
                        validate_gms,
                        verdict},
                       {"grs", "steady vibration of shafts that spur gears couple", &grs_format(),
                        grs_options(), solve_grs, validate_grs, verdict}},
          .notices = notice_catalogue()};
}

}  // namespace rotordeck::geared
