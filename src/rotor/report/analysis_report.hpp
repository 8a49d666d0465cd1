// The base of each analysis's report. The JSON is in SI units; all else is in those of the deck.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "program/program.hpp"
#include "report/shaft_sketch.hpp"
#include "rotor/analyses/analysis.hpp"
#include "rotor/report/table_maker.hpp"

namespace rotordeck::rotor {

// An output holds the main items of every analysis, and then their appendices: long tables, mode shapes.
template <class Item>
struct Sections {
  std::vector<Item> main{};
  std::vector<Item> appendix{};
};

using Tables = Sections<report::Table>;
using Figures = Sections<report::Figure>;
using Headlines = Sections<Headline>;

class Report {
 public:
  explicit Report(const Run& run) : run_(run), rotor_(run.model.rotor) {}
  virtual ~Report() = default;

  virtual bool has_result() const { return true; }

  // Called only if there is a result.
  virtual void add_json(Json& results) const = 0;
  virtual void add_tables(Tables& tables) const = 0;
  virtual void add_figures(Figures&) const {}
  virtual void add_headlines(Headlines&) const {}
  // Why nobody should build from the result; empty if there is no such reason.
  virtual std::string danger() const { return {}; }

  // Called only if there is none.
  virtual void add_json_without_result(Json&) const {}
  // Called in both cases. A notice that several analyses give in the same words is shown once.
  virtual void add_notices(std::vector<Notice>&) const {}

 protected:
  Unit unit(Quantity quantity) const { return deck_unit(quantity, run_.model.units); }
  // "position, in"
  std::string label(std::string_view name, Quantity quantity) const;
  Headline headline(const char* key, const char* words, std::optional<double> value, Quantity quantity) const;
  // Of the nodes, in the deck's unit.
  std::vector<double> drawn_positions() const;
  // The same for the nodes of the mesh, through which curves are drawn.
  std::vector<double> drawn_mesh_positions() const;
  // `full` draws disks to the size that their inertia suggests, and names the fittings.
  report::ShaftSketch sketch(std::string name, std::string title, bool full) const;
  // An empty plot, with the operating range shaded if the deck gives one.
  report::Plot against_speed(std::string name, std::string title, std::string y_label) const;

  const Run& run_;
  const Rotor& rotor_;
};

template <class AnalysisType>
class ReportOn : public Report {
 public:
  using Subject = AnalysisType;

  ReportOn(const Run& run, const Subject& analysis)
      : Report(run), request_(analysis.request), result_(analysis.result) {}
  bool has_result() const final { return result_.has_value(); }

 protected:
  const auto& result() const { return result_.value(); }

  const decltype(Subject::request)& request_;
  const decltype(Subject::result)& result_;
};

// One entry of the list in family.cpp.
struct AnalysisKind {
  std::string_view name;  // its keyword in the schema
  // Adds the analysis to the run, unsolved, and returns its report.
  std::unique_ptr<Report> (*add_to)(Run&, const AnalysisKeys&);
  std::span<const NoticeEntry> notices{};  // those that only it gives; the shared ones are in notices.cpp
};

template <class ReportType>
std::unique_ptr<Report> add_analysis(Run& run, const AnalysisKeys& keys) {
  auto analysis = std::make_unique<typename ReportType::Subject>(keys, run.model.rotor);
  auto made = std::make_unique<ReportType>(run, *analysis);
  run.analyses.push_back(std::move(analysis));
  return made;
}

// The model as it was understood, which opens every output.
std::unique_ptr<Report> model_report(const Run& run);
std::unique_ptr<Report> train_report(const Run& run);

// The mesh and its error, which close it. `tolerance` is that of the mesh card, as a share.
std::unique_ptr<Report> mesh_report(const Run& run, std::optional<double> tolerance);

// Its own name, or else its place in the model: "bearings[1]", "seals[0]".
std::string support_name(const Rotor& rotor, std::size_t index);
std::string shaft_name(const Rotor& rotor, std::size_t index);
std::string mesh_name(const Rotor& rotor, std::size_t index);

inline double in_rpm(double speed) {
  return speed / units::per_minute;
}
inline std::string rpm_text(double speed, int digits = 5) {
  return report::readable(in_rpm(speed), digits);
}

inline void add_point(report::Series& series, double x, double y) {
  series.x.push_back(x);
  series.y.push_back(y);
}

}  // namespace rotordeck::rotor
