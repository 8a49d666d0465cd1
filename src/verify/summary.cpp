#include "verify/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "engine/outputs.hpp"
#include "engine/registry.hpp"
#include "report/page.hpp"
#include "report/text_table.hpp"

namespace rotordeck::verify {
namespace {

using report::Table;

enum Kind { as_printed, repaired, erratum, unexplained, recomputed, off, kinds };

constexpr std::array<const char*, kinds> kind_names = {
    "matched as printed", "repaired from the scan", "errata", "unexplained", "recomputed", "off"};
constexpr std::array<const char*, kinds> verdicts = {"matched",     "repaired",   "erratum",
                                                     "unexplained", "recomputed", "OFF"};

Kind kind_of(const ExpectedFigure& figure) {
  if (!figure.checked()) return figure.status == "erratum" ? erratum : unexplained;
  if (!figure.holds) return off;
  if (figure.origin != Origin::published) return recomputed;
  return figure.status == "misread" ? repaired : as_printed;
}

using Counts = std::array<std::size_t, kinds>;

// Of one family, or of all for a null one.
Counts counts_of(const std::vector<Case>& cases, const Family* family) {
  Counts counts{};
  for (const Case& one : cases) {
    if (family != nullptr && &family_of(*one.program) != family) continue;
    for (const ExpectedFigure& figure : one.figures) ++counts[kind_of(figure)];
  }
  return counts;
}

Table counts_table(const std::vector<Case>& cases) {
  Table table{.title = "Figures by kind of evidence", .columns = {{"family"}}};
  for (const char* name : kind_names) table.columns.push_back({name});
  const auto add = [&](std::string_view name, const Counts& counts) {
    table.rows.push_back({name});
    table.rows.back().insert(table.rows.back().end(), counts.begin(), counts.end());
  };
  for (const Family& family : families()) {
    if (const Counts counts = counts_of(cases, &family); counts != Counts{}) add(family.id, counts);
  }
  if (table.rows.size() > 1) add("all", counts_of(cases, nullptr));
  table.note =
      "Repaired figures were garbled in the scan; their reading leans on recomputation, so they are weaker "
      "evidence. "
      "Errata and unexplained figures are reported, not checked. Recomputed figures were never published.";
  return table;
}

std::string conclusion(const std::vector<Case>& cases) {
  const Counts counts = counts_of(cases, nullptr);
  const std::size_t held = counts[as_printed] + counts[repaired] + counts[recomputed];
  return fmt::format("{} of {} checked figures hold, in {} case{}.", held, held + counts[off], cases.size(),
                     cases.size() == 1 ? "" : "s");
}

// `notes` gives every figure's note, rather than only those that explain a disagreement.
Table case_table(const Case& one, Detail detail, bool notes) {
  Table table{.title = one.name + (one.title.empty() ? "" : ": " + one.title),
              .columns = {{"figure"}, {"published"}, {"computed"}, {"difference"}, {"verdict"}, {"source"}}};
  for (const ExpectedFigure& figure : one.figures) {
    const Kind kind = kind_of(figure);
    const bool published = figure.origin == Origin::published;
    if (kind != off && (detail == Detail::faults || (detail == Detail::published && !published))) continue;
    if (!published) table.columns[1].name = "expected";
    const std::optional<double> expected = parse_number(figure.expected);
    std::string source =
        (published ? "" : fmt::format("{} mode: ", to_string(figure.mode()))) + figure.source;
    if (kind == off) source += fmt::format("; tolerance {}", figure.tolerance);
    if (!figure.note.empty() && (!figure.checked() || (notes && kind == repaired)))
      source += "; " + figure.note;
    table.rows.push_back(
        {figure.pointer, figure.expected, figure.computed_text.empty() ? "nothing" : figure.computed_text,
         expected && figure.computed ? fmt::format("{:.2g}", *figure.computed - *expected) : "",
         verdicts[kind], source});
  }
  return table;
}

std::vector<Table> published_tables(const std::vector<Case>& cases, const Family& family) {
  std::vector<CheckedFigure> figures;
  for (const Case& one : cases) {
    if (&family_of(*one.program) != &family) continue;
    std::copy_if(one.figures.begin(), one.figures.end(), std::back_inserter(figures),
                 [](const ExpectedFigure& figure) { return figure.origin == Origin::published; });
  }
  return family.published_tables == nullptr || figures.empty() ? std::vector<Table>()
                                                               : family.published_tables(figures);
}

}  // namespace

bool all_hold(const std::vector<Case>& cases) {
  return counts_of(cases, nullptr)[off] == 0 &&
         std::all_of(cases.begin(), cases.end(), [](const Case& one) { return one.failures.empty(); });
}

std::string summary_text(const std::vector<Case>& cases, Detail detail) {
  std::string text;
  for (const Case& one : cases) {
    for (const std::string& failure : one.failures) text += fmt::format("{}: {}\n\n", one.name, failure);
    if (const Table table = case_table(one, detail, false); !table.rows.empty())
      text += to_text(table) + '\n';
  }
  for (const Family& family : families()) {
    if (detail == Detail::faults) break;
    for (const Table& table : published_tables(cases, family)) text += to_text(table) + '\n';
  }
  return text + to_text(counts_table(cases)) + '\n' + conclusion(cases) + '\n';
}

std::string summary_page(const std::vector<Case>& cases, Detail detail) {
  using Tone = report::Page::Tone;
  report::Page page("Published beside computed", fmt::format("rotordeck {} verify", version()));
  page.remark(all_hold(cases) ? "passed" : "failed", conclusion(cases),
              all_hold(cases) ? Tone::plain : Tone::fault);
  page.table(counts_table(cases));
  for (const Family& family : families()) {
    if (counts_of(cases, &family) == Counts{}) continue;
    page.heading(family.publication);
    for (const Table& table : published_tables(cases, family)) page.table(table);
    for (const Case& one : cases) {
      if (&family_of(*one.program) != &family) continue;
      for (const std::string& failure : one.failures) page.remark(one.name, failure, Tone::fault);
      if (const Table faults = case_table(one, Detail::faults, true); !faults.rows.empty())
        page.table(faults);
      const Table table = case_table(one, std::max(detail, Detail::published), true);
      if (!table.rows.empty()) cases.size() <= 8 ? page.table(table) : page.folded_table(table);
    }
  }
  return page.finish();
}

}  // namespace rotordeck::verify
