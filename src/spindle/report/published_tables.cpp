// The tables of Reddy (1984), regrouped from the figures that `verify` checked. A figure's place comes from
// its source, such as "Table 4.1, diameter 2.0 in, joint 3".
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

struct TableForm {
  std::string_view number;
  std::string_view title;
  std::string_view row_name;
  std::string_view column_name;  // "{}" stands for the column's number
  double scale = 1;              // from the results' units to the figures as printed
  double row_scale = 1;
  bool falling = false;       // the first number of the source runs downwards
  bool column_first = false;  // and names the column, not the row
  double datum_row = 0;       // if not 0, each figure is followed by its deviation from this row's
};

constexpr TableForm table_forms[] = {
    {.number = "3.2",
     .title = "natural frequencies (Hz) by the number of masters",
     .row_name = "masters",
     .column_name = "frequency {}",
     .datum_row = 25},
    {.number = "3.3",
     .title = "static deflection of the workpiece (in x 1e5)",
     .row_name = "freedom",
     .column_name = "{} freedoms",
     .scale = 1e5,
     .falling = true,
     .column_first = true},
    {"3.5", "effect of the workpiece diameter on T*", "diameter (in)", "T* (ms)", 1e3},
    {"3.6", "effect of the front bearing stiffness on T*", "stiffness ratio", "T* (ms)", 1e3},
    {.number = "3.7",
     .title = "effect of the external damper's location on T*",
     .row_name = "element",
     .column_name = "T* (ms)",
     .scale = 1e3,
     .falling = true},
    {"4.1", "maximum displacement due to a unit impulse (in x 1e4)", "diameter (m)", "joint {}", 1e4,
     units::inch},
    {"4.2", "maximum displacement due to an exponential pulse (in x 1e8)", "diameter (m)", "joint {}", 1e8,
     units::inch},
};

// Takes the next comma-separated part off `text`, and gives the first number in it, or 0.
double take_number(std::string_view& text) {
  const std::string_view part = text.substr(0, text.find(','));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  double number = 0;
  std::from_chars(part.data() + std::min(part.find_first_of("0123456789"), part.size()),
                  part.data() + part.size(), number);
  return number;
}

std::string remark(const CheckedFigure& figure) {
  if (figure.status == "erratum") return "(erratum) ";
  if (figure.status == "open") return "(unexplained) ";
  if (!figure.holds) return "(OFF) ";
  return figure.status == "misread" ? "*" : "";
}

std::string scaled(std::optional<double> value, double scale) {
  return value ? fmt::format("{:.8g}", *value * scale) : "none";
}

// A case writes "12.916380e-5" for a printed 12.916380; that keeps its trailing zeros.
std::string as_printed(const std::string& expected, double scale) {
  const std::string digits = expected.substr(0, expected.find_first_of("eE"));
  const std::string value = scaled(parse_number(expected), scale);
  return scaled(parse_number(digits), 1) == value ? digits : value;
}

// Keys sort as the table is printed; a falling one is kept negative.
struct Grid {
  std::map<double, std::map<double, const CheckedFigure*>> rows;
  std::set<double> columns;

  const CheckedFigure* at(double row, double column) const {
    const auto cells = rows.find(row);
    return cells != rows.end() && cells->second.contains(column) ? cells->second.at(column) : nullptr;
  }
};

Grid collect_figures(const TableForm& form, std::span<const CheckedFigure> figures) {
  const std::string prefix = fmt::format("Table {},", form.number);
  Grid grid;
  for (const CheckedFigure& figure : figures) {
    if (!figure.source.starts_with(prefix)) continue;
    std::string_view place = std::string_view(figure.source).substr(prefix.size());
    double row = take_number(place) * (form.falling ? -1 : 1);
    double column = take_number(place);
    if (form.column_first) std::swap(row, column);
    grid.rows[row][column] = &figure;
    grid.columns.insert(column);
  }
  return grid;
}

std::string difference(std::optional<double> value, std::optional<double> datum) {
  return value && datum ? fmt::format("{:.4f}", *value - *datum) : "";
}

report::Table grid_table(const TableForm& form, const Grid& grid) {
  const bool deviations = form.datum_row != 0 && grid.rows.contains(form.datum_row);
  report::Table table{fmt::format("reddy-table-{}", form.number),
                      fmt::format("Reddy (1984), Table {}: {}", form.number, form.title),
                      {{std::string(form.row_name)}, {"figure"}}};
  for (const double column : grid.columns) {
    table.columns.push_back({fmt::format(fmt::runtime(form.column_name), std::abs(column))});
    if (deviations) table.columns.push_back({"deviation"});
  }
  bool repaired = false;
  for (const auto& [row, cells] : grid.rows) {
    std::vector<report::Cell> published{fmt::format("{:g}", std::abs(row) * form.row_scale), "published"};
    std::vector<report::Cell> computed{"", "computed"};
    for (const double column : grid.columns) {
      const CheckedFigure* figure = grid.at(row, column);
      published.emplace_back(figure ? remark(*figure) + as_printed(figure->expected, form.scale) : "");
      computed.emplace_back(figure ? scaled(figure->computed, form.scale) : "");
      repaired = repaired || (figure && figure->status == "misread");
      if (!deviations) continue;
      const CheckedFigure* datum = figure ? grid.at(form.datum_row, column) : nullptr;
      published.emplace_back(datum ? difference(parse_number(figure->expected), parse_number(datum->expected))
                                   : "");
      computed.emplace_back(datum ? difference(figure->computed, datum->computed) : "");
    }
    table.rows.push_back(std::move(published));
    table.rows.push_back(std::move(computed));
  }
  if (repaired) table.note = "* Repaired: the scan is garbled. ";
  if (deviations) {
    table.note +=
        "Each deviation is formed here from the frequency beside it and that of the last row; a few of the "
        "thesis's own contradict its frequencies. ";
  }
  table.note += "The thesis's last digits differ because it was computed in single precision.";
  return table;
}

}  // namespace

std::vector<report::Table> published_tables(std::span<const CheckedFigure> figures) {
  std::vector<report::Table> tables;
  for (const TableForm& form : table_forms) {
    const Grid grid = collect_figures(form, figures);
    if (!grid.rows.empty()) tables.push_back(grid_table(form, grid));
  }
  return tables;
}

}  // namespace rotordeck::spindle
