#include "rotor/family.hpp"

#include <algorithm>
#include <numeric>

#include "formats/rotor/deck.hpp"
#include "formats/text/strings.hpp"
#include "report/json.hpp"
#include "report/text_table.hpp"
#include "rotor/analyses/computed_bearings.hpp"
#include "rotor/analyses/usual.hpp"
#include "rotor/report/analysis_report.hpp"
#include "rotor/report/computed_bearings.hpp"
#include "rotor/report/notices.hpp"

namespace rotordeck::rotor {

// Every analysis, in the order in which they are solved and reported. Each line names the function that ends
// its file in report/; the macro both declares it and lists it.
// clang-format off
#define ROTORDECK_ANALYSES(EACH) \
  EACH(statics_kind) \
  EACH(bearing_performance_kind) \
  EACH(modes_kind) \
  EACH(campbell_kind) \
  EACH(critical_speeds_kind) \
  EACH(onset_kind) \
  EACH(speed_map_kind) \
  EACH(stability_screen_kind) \
  EACH(prescribed_unbalance_kind) \
  EACH(unbalance_response_kind) \
  EACH(harmonic_response_kind) \
  EACH(margins_kind)
// clang-format on
#define ROTORDECK_DECLARE(kind) AnalysisKind kind();
#define ROTORDECK_LIST(kind) kind(),

ROTORDECK_ANALYSES(ROTORDECK_DECLARE)

namespace {

std::vector<AnalysisKind> analysis_kinds() {
  return {ROTORDECK_ANALYSES(ROTORDECK_LIST)};
}

const std::vector<NoticeEntry>& notice_catalogue() {
  static const std::vector<NoticeEntry> catalogue = [] {
    std::vector<NoticeEntry> all(shared_notices().begin(), shared_notices().end());
    for (const AnalysisKind& kind : analysis_kinds())
      all.insert(all.end(), kind.notices.begin(), kind.notices.end());
    return all;
  }();
  return catalogue;
}

Model model_of(const formats::Document& document, const Request& request) {
  Model model = document.as<Deck>().model;
  if (request.has("euler-bernoulli")) {
    for (Element& element : model.rotor.elements)
      element.shear = element.rotary_inertia = element.gyroscopic = false;
  }
  return model;
}

class RotorSolution final : public Solution {
 public:
  // Solves nothing yet.
  RotorSolution(const formats::Document& document, const Request& request, Divisions divisions = {})
      : run_{.model = model_of(document, request), .divisions = std::move(divisions)} {
    const Rotor& rotor = run_.model.rotor;
    // A computed bearing has no coefficients yet.
    if (is_train(rotor)) check_freedoms(has_designs(rotor) ? assemble(on_rigid_bearings(run_)) : run_.system);
    const Json& asked = document.as<Deck>().tree->at("analyses");
    if (asked.contains("mesh")) tolerance_ = AnalysisKeys(asked.at("mesh")).get("tolerance") / 100;
    reports_.push_back(model_report(run_));
    reports_.push_back(train_report(run_));
    add_analyses(asked);
    asked_for_none_ = names_.empty();
  }

  void validate() {
    if (designed_) return check_bearing_loads(run_);  // the analyses can be judged only on the coefficients
    for_each_analysis([&](Analysis& analysis) { analysis.validate(run_); });
  }

  void solve(unsigned threads) {
    if (asked_for_none_)
      attempt("modes", [&] {
        add_analyses(designed_ ? usual_on_computed_bearings(run_)
                               : usual_analyses(run_.model.rotor, run_.system));
      });
    if (designed_) compute_bearings(run_);
    // validate() has seen only the deck's own analyses, on its own mesh.
    const bool validated = !asked_for_none_ && run_.divisions.empty() && !designed_;
    for_each_analysis([&](Analysis& analysis) {
      require_coefficients(run_, analysis);
      if (!validated) analysis.validate(run_);
      analysis.solve(run_, threads);
      analysis.amend(run_.model.rotor);
    });
    if (designed_) reports_.push_back(computed_bearings_report(run_));
    if (run_.has_shaft()) reports_.push_back(mesh_report(run_, tolerance_));
    const Instability met = instability_of(run_);
    gather_notices(met);
    danger = danger_of(met);
    for (const auto& part : reports_) {
      if (part->has_result()) add_reason(danger, part->danger());
    }
  }

  // Nothing if there is no mesh card, or its tolerance is met, or no finer mesh can be afforded.
  std::optional<Divisions> finer_mesh() const {
    if (!tolerance_ || run_.error_of_mesh() <= *tolerance_) return std::nullopt;
    Divisions finer = divisions_for(run_.model.rotor, run_.divisions, run_.demand(), *tolerance_);
    if (std::reduce(finer.begin(), finer.end()) == std::ssize(run_.system.spans)) return std::nullopt;
    return finer;
  }

  void print(report::Printer& printer) const override {
    printer.line(is_train(run_.model.rotor) ? "ROTOR - DYNAMICS OF A DRIVE TRAIN"
                                            : "ROTOR - LATERAL DYNAMICS OF A ROTOR ON LINEAR BEARINGS");
    if (!run_.model.title.empty()) printer.line(formats::printable(run_.model.title));
    const auto print_tables = [&](const std::vector<report::Table>& list) {
      for (const report::Table& table : list) {
        printer.line();
        printer.line(to_text(table, report::TableStyle::printer));
      }
    };
    print_tables(gather(&Report::add_tables, std::span(reports_).first(model_reports)));
    const std::vector<report::Table> found =
        gather(&Report::add_tables, std::span(reports_).subspan(model_reports));
    if (!found.empty()) printer.write("1H1,'RESULTS'");
    print_tables(found);
  }

  Json results() const override {
    Json made = report::json_object(2 * reports_.size());
    for (const auto& part : reports_)
      part->has_result() ? part->add_json(made) : part->add_json_without_result(made);
    return made;
  }

  std::vector<Headline> headlines() const override { return gather(&Report::add_headlines, reports_); }
  std::vector<report::Table> tables() const override { return gather(&Report::add_tables, reports_); }
  std::vector<report::Figure> figures() const override { return gather(&Report::add_figures, reports_); }

 private:
  static constexpr std::size_t model_reports = 2;  // of the rotor, and of the parts of a train

  static void add_reason(std::string& reasons, const std::string& reason) {
    if (!reason.empty()) reasons += (reasons.empty() ? "" : "; ") + reason;
  }

  template <class Item>
  static std::vector<Item> gather(void (Report::*add)(Sections<Item>&) const,
                                  std::span<const std::unique_ptr<Report>> parts) {
    Sections<Item> all;
    for (const auto& part : parts) {
      if (part->has_result()) ((*part).*add)(all);
    }
    std::move(all.appendix.begin(), all.appendix.end(), std::back_inserter(all.main));
    return std::move(all.main);
  }

  void add_analyses(const Json& asked) {
    for (const AnalysisKind& kind : analysis_kinds()) {
      const auto keys = asked.find(std::string(kind.name));
      if (keys == asked.end()) continue;
      names_.emplace_back(kind.name);
      reports_.push_back(kind.add_to(run_, AnalysisKeys(*keys)));
    }
  }

  // An analysis that is too large refuses the deck, if the deck asked for it on this mesh. One that fails
  // leaves the others to run.
  template <class Step>
  void attempt(const std::string& name, const Step& step) {
    try {
      step();
    } catch (const TooLarge& error) {
      if (!asked_for_none_ && run_.divisions.empty()) throw FieldError("analyses." + name, error.what());
      add_reason(failure, name + ": " + error.what());
    } catch (const NoResult& error) {
      add_reason(failure, name + ": " + error.what());
    }
  }

  template <class Step>
  void for_each_analysis(const Step& step) {
    for (std::size_t i = 0; i < names_.size(); ++i) attempt(names_[i], [&] { step(*run_.analyses[i]); });
  }

  // In the order of the catalogue.
  void gather_notices(const Instability& met) {
    note_uncovered_tables(run_, notices);
    note_instability(met, notices);
    std::vector<Notice> found;
    for (const auto& part : reports_) part->add_notices(found);
    for (Notice& notice : found) {
      if (std::ranges::find(notices, notice.message, &Notice::message) == notices.end())
        notices.push_back(std::move(notice));
    }
    std::ranges::stable_sort(notices, {}, [](const Notice& notice) {
      return std::ranges::find(notice_catalogue(), notice.id, &NoticeEntry::id);
    });
  }

  Run run_;
  std::vector<std::string> names_;                // of the run's analyses
  std::vector<std::unique_ptr<Report>> reports_;  // the model's, one for each analysis, and the mesh's
  std::optional<double> tolerance_;               // of the mesh card
  bool asked_for_none_ = false;
  bool designed_ = has_designs(run_.model.rotor);  // some bearing is computed from its geometry
};

void validate(const formats::Document& document, const Request& request) {
  RotorSolution(document, request).validate();
}

std::unique_ptr<Solution> solve(const formats::Document& document, const Request& request) {
  auto solution = std::make_unique<RotorSolution>(document, request);
  solution->solve(request.threads);
  // A finer mesh may bring modes that the coarser one lacked, and these may need a finer one still.
  constexpr int most_refinements = 5;
  for (int round = 0; round < most_refinements; ++round) {
    std::optional<Divisions> divisions = solution->finer_mesh();
    if (!divisions) break;
    auto finer = std::make_unique<RotorSolution>(document, request, std::move(*divisions));
    finer->solve(request.threads);
    if (!finer->failure.empty() && solution->failure.empty()) break;  // the coarser one tells its error
    solution = std::move(finer);
  }
  return solution;
}

}  // namespace

Family family() {
  return {.id = "rotor",
          .publication = "Our own program, against ROSS 2.3.0 and published figures of bearings and trains",
          .programs = {{.id = "rotor",
                        .summary = "rotors and drive trains: modes, Campbell diagram, stability, response",
                        .format = &deck_format(),
                        .options = {{"euler-bernoulli", "",
                                     "leave out the shaft's shear, rotary inertia and gyroscopic moments"}},
                        .solve = solve,
                        .validate = validate,
                        .has_original = false}},
          .notices = notice_catalogue()};
}

}  // namespace rotordeck::rotor
