#include "tension/family.hpp"

#include <algorithm>

#include "tension/defects.hpp"
#include "tension/programs.hpp"

namespace rotordeck::tension {
namespace {

// Joins the figures whose sources read "Table 1, 400 ft, frequency 3, varying tension" or "constant
// tension".
std::vector<report::Table> published_tables(std::span<const CheckedFigure> figures) {
  constexpr std::string_view prefix = "Table 1, ";
  constexpr std::string_view before_number = ", frequency ";
  report::Table table{"table-1",
                      "Prodonoff, Table 1: natural frequencies, cpm",
                      {{"length"},
                       {"mode"},
                       {"varying_tension"},
                       {"computed"},
                       {"remark"},
                       {"constant_tension"},
                       {"computed"}}};
  for (const auto& figure : figures) {
    const std::string& source = figure.source;
    const std::size_t place = source.find(before_number);
    if (!source.starts_with(prefix) || place == std::string::npos || place < prefix.size()) continue;
    const std::size_t start = place + before_number.size();
    const std::string length = source.substr(prefix.size(), place - prefix.size());
    const std::string mode = source.substr(start, source.find(',', start) - start);

    auto row = std::find_if(table.rows.begin(), table.rows.end(), [&](const auto& cells) {
      return *cells[0].text() == length && *cells[1].text() == mode;
    });
    if (row == table.rows.end()) row = table.rows.insert(row, {length, mode, {}, {}, {}, {}, {}});
    const std::size_t column = source.ends_with("constant tension") ? 5 : 2;
    (*row)[column] = figure.expected;
    (*row)[column + 1] = figure.computed;
    if (figure.status != "match" || !figure.holds)
      (*row)[4] = figure.status == "match" ? "off" : figure.status;
  }
  if (table.rows.empty()) return {};
  return {table};
}

}  // namespace

Family family() {
  return {.id = "tension",
          .publication =
              "Prodonoff, 1972, The Effect of Tension on the Dynamic Behavior of Eccentric Shafts "
              "Rotating in Fluid Medium",
          .programs = {natfrq_program(), whirl_program()},
          .notices = notice_catalogue(),
          .published_tables = published_tables};
}

}  // namespace rotordeck::tension
