#include "batch/summary/plots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace rotordeck::batch {
namespace {

constexpr std::size_t most_values = 200'000;
constexpr std::size_t most_plots = 12;
constexpr std::size_t most_labelled_curves = 12;
constexpr std::size_t most_marked_points = 60;

// The first field whose values are all numbers, and not all the same.
std::size_t abscissa_of(const Study& study, std::size_t fields) {
  if (fields == 0) return 0;
  const std::vector<std::string> first = study.values(0);
  std::vector<bool> numeric(fields, true);
  std::vector<bool> varies(fields, study.size() == 1);
  for (std::size_t item = 0; item < study.size(); ++item) {
    const std::vector<std::string> values = study.values(item);
    for (std::size_t i = 0; i < fields; ++i) {
      numeric[i] = numeric[i] && parse_number(values[i]).has_value();
      varies[i] = varies[i] || values[i] != first[i];
    }
  }
  std::size_t field = 0;
  while (field < fields && !(numeric[field] && varies[field])) ++field;
  return field;
}

// `x` is in order. Points that share an x belong to different curves, and are not joined.
report::Trace trace_for(const std::vector<double>& x) {
  if (std::adjacent_find(x.begin(), x.end()) != x.end()) return report::Trace::markers;
  return x.size() <= most_marked_points ? report::Trace::line_and_markers : report::Trace::line;
}

}  // namespace

std::string label_of(const report::Column& column) {
  return column.unit.empty() ? column.name : fmt::format("{}, {}", column.name, column.unit);
}

SweepPlots::SweepPlots(const Study& study, const Survey& survey)
    : study_(study),
      columns_(survey.plotted),
      fields_(study.fields()),
      abscissa_(abscissa_of(study, fields_.size())),
      stride_(study.size() * columns_.all().size() / most_values + 1) {}

void SweepPlots::add(const Row& row) {
  if (fields_.empty() || columns_.all().empty() || row.item % stride_ != 0) return;
  Point point{.x = row.item + 1.0};
  const std::vector<std::string> values = study_.values(row.item);
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    if (i == abscissa_) {
      point.x = parse_number(values[i]).value_or(NAN);
    } else {
      point.others += fmt::format("{}{} = {}", point.others.empty() ? "" : ", ", fields_[i].name, values[i]);
    }
  }
  // The figures of a run that failed are in the table, beside its status; a curve could not say so.
  const bool ok = row.record.status == Status::ok;
  for (const report::Cell& cell : columns_.cells(row.record)) {
    point.y.push_back(ok && cell.number() != nullptr ? *cell.number() : NAN);
  }
  points_.push_back(std::move(point));
}

// The combinations of the other fields, if they are few and make curves; otherwise one that stands for all.
std::vector<std::string> SweepPlots::curves() const {
  std::vector<std::string> distinct;
  for (const Point& point : points_) {
    if (std::find(distinct.begin(), distinct.end(), point.others) == distinct.end())
      distinct.push_back(point.others);
    if (distinct.size() > most_labelled_curves) return {""};
  }
  if (distinct.size() == 1 || 2 * distinct.size() > points_.size()) return {""};
  return distinct;
}

report::Plot SweepPlots::plot_of(const std::string& group, const std::string& unit) const {
  std::vector<const Point*> in_order;
  for (const Point& point : points_) in_order.push_back(&point);
  std::stable_sort(in_order.begin(), in_order.end(),
                   [](const Point* a, const Point* b) { return a->x < b->x; });

  const auto& all = columns_.all();
  const auto belongs = [&](const auto& column) { return column.group == group && column.unit == unit; };
  const bool several = std::count_if(all.begin(), all.end(), belongs) > 1;
  const report::Column along = abscissa_ < fields_.size() ? fields_[abscissa_] : report::Column{"variant"};
  const std::vector<std::string> combinations = curves();
  report::Plot plot{.title = fmt::format("{} against {}", group, along.name), .x = {label_of(along)}};
  for (std::size_t column = 0; column < all.size(); ++column) {
    if (!belongs(all[column])) continue;
    plot.y.label = label_of({group, all[column].unit});
    for (const std::string& others : combinations) {
      report::Series series{.label =
                                several ? all[column].key + (others.empty() ? "" : ", ") + others : others};
      for (const Point* point : in_order) {
        if (!others.empty() && point->others != others) continue;
        series.x.push_back(point->x);
        series.y.push_back(point->y[column]);
      }
      series.trace = trace_for(series.x);
      const auto is_number = [](double y) { return !std::isnan(y); };
      if (std::any_of(series.y.begin(), series.y.end(), is_number)) plot.series.push_back(std::move(series));
    }
  }
  if (plot.series.size() > most_labelled_curves) {
    for (report::Series& series : plot.series) series.label.clear();
  }
  if (stride_ > 1) plot.title += fmt::format(" (one variant in {})", report::readable(stride_));
  return plot;
}

std::vector<report::Figure> SweepPlots::draw() const {
  std::vector<report::Figure> figures;
  const auto& all = columns_.all();
  for (std::size_t i = 0; i < all.size() && !points_.empty() && figures.size() < most_plots; ++i) {
    const auto is_kin = [&](const auto& one) { return one.group == all[i].group && one.unit == all[i].unit; };
    if (&*std::find_if(all.begin(), all.end(), is_kin) != &all[i]) continue;
    report::Plot plot = plot_of(all[i].group, all[i].unit);
    plot.name = figures.empty() ? "plot" : fmt::format("plot-{}", figures.size() + 1);
    if (!plot.series.empty()) figures.push_back(report::draw(plot));
  }
  return figures;
}

}  // namespace rotordeck::batch
