// A sweep's results against the first field that it varies: one plot for each chosen result and unit.
#pragma once

#include <string>
#include <vector>

#include "batch/summary/survey.hpp"
#include "report/plot.hpp"

namespace rotordeck::batch {

// "span, in"
std::string label_of(const report::Column& column);

class SweepPlots {
 public:
  SweepPlots(const Study& study, const Survey& survey);

  void add(const Row& row);
  // Named "plot", "plot-2" and so on. None for a batch, or for results that are no numbers.
  std::vector<report::Figure> draw() const;

 private:
  struct Point {
    double x = 0;
    std::string others{};     // the other fields' values
    std::vector<double> y{};  // for each column; NaN where there is none
  };

  report::Plot plot_of(const std::string& group, const std::string& unit) const;
  std::vector<std::string> curves() const;

  const Study& study_;
  const QuantityColumns& columns_;
  std::vector<report::Column> fields_;
  std::size_t abscissa_;  // the field along x; fields_.size() for the variant's number
  std::size_t stride_;    // of a huge sweep, only every so many variants are drawn
  std::vector<Point> points_;
};

}  // namespace rotordeck::batch
