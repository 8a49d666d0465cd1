#include "verify/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>

#include "engine/outputs.hpp"
#include "engine/registry.hpp"
#include "report/text_table.hpp"
#include "verify/evidence.hpp"
#include "verify/reproduce/forms.hpp"

namespace rotordeck::verify {
namespace {

using report::Table;
using FigureNames = std::set<std::pair<std::string, std::string>>;  // by case and pointer

constexpr std::array<const char*, kinds_of_evidence> evidence_headings = {
    "as printed", "within round-off", "repaired",   "second-hand",
    "errata",     "unexplained",      "recomputed", "off"};
constexpr std::array<const char*, kinds_of_evidence> verdicts = {
    "matched", "round-off", "repaired", "second-hand", "erratum", "unexplained", "recomputed", "OFF"};

struct Counts {
  std::array<std::size_t, kinds_of_evidence> by_kind{};

  std::size_t operator[](Evidence kind) const { return by_kind[static_cast<std::size_t>(kind)]; }
  bool empty() const { return by_kind == Counts{}.by_kind; }
};

Counts counts_of(const std::vector<Case>& cases,
                 const std::function<bool(const Case&, const ExpectedFigure&)>& counted) {
  Counts counts;
  for (const Case& one : cases) {
    for (const ExpectedFigure& figure : one.figures) {
      if (counted(one, figure)) ++counts.by_kind[static_cast<std::size_t>(evidence_of(figure, *one.program))];
    }
  }
  return counts;
}

Counts total_of(const std::vector<Case>& cases) {
  return counts_of(cases, [](const Case&, const ExpectedFigure&) { return true; });
}

bool is_among(const FigureNames& names, const Case& one, const ExpectedFigure& figure) {
  return figure.origin == Origin::published && names.contains({one.name, figure.pointer});
}

FigureNames figures_in_tables(const Verification& verification) {
  FigureNames names;
  for (const PublishedTables& publication : verification.publications) {
    for (const Exhibit& table : publication.tables)
      names.insert(table.figures_shown.begin(), table.figures_shown.end());
  }
  return names;
}

// The families in the registry's order, each followed by the other folders of its cases.
std::vector<std::string> groups_of(const std::vector<Case>& cases, bool with_original) {
  std::vector<std::string> groups;
  for (const Family& family : families()) {
    for (const bool own_name : {true, false}) {
      for (const Case& one : cases) {
        if (&family_of(*one.program) == &family && one.program->has_original == with_original &&
            (one.group == family.id) == own_name &&
            std::count(groups.begin(), groups.end(), one.group) == 0) {
          groups.push_back(one.group);
        }
      }
    }
  }
  return groups;
}

Table counts_table(const std::vector<Case>& cases) {
  Table table{.title = "Figures by kind of evidence", .columns = {{"cases"}}};
  for (const char* name : evidence_headings) table.columns.push_back({name});
  const auto add = [&](std::string_view name, const Counts& counts) {
    table.rows.push_back({name});
    table.rows.back().insert(table.rows.back().end(), counts.by_kind.begin(), counts.by_kind.end());
  };
  for (const bool with_original : {true, false}) {
    const std::vector<std::string> groups = groups_of(cases, with_original);
    const auto of_this_kind = [&](const Case& one, const ExpectedFigure&) {
      return one.program->has_original == with_original;
    };
    for (const std::string& group : groups) {
      add(group, counts_of(cases, [&](const Case& one, const ExpectedFigure& figure) {
            return one.group == group && of_this_kind(one, figure);
          }));
    }
    if (with_original && groups.size() > 1 && !groups_of(cases, false).empty())
      add("publications", counts_of(cases, of_this_kind));
  }
  if (table.rows.size() > 1) add("all", total_of(cases));
  table.note =
      "As printed: to one unit of the last digit. Repaired figures were garbled in the scan, and second-hand "
      "ones are quoted from other works; both are weaker evidence. Errata and unexplained figures are "
      "reported, not checked. Recomputed figures were never published.";
  return table;
}

Table line_per_table(const Verification& verification) {
  constexpr std::array kinds = {Evidence::as_printed, Evidence::round_off,   Evidence::repaired,
                                Evidence::erratum,    Evidence::unexplained, Evidence::off};
  Table table{.title = "Published tables (`rotordeck verify FAMILY` lays them out)",
              .columns = {{"family"}, {"table"}}};
  for (const Evidence kind : kinds)
    table.columns.push_back({evidence_headings[static_cast<std::size_t>(kind)]});
  const FigureNames in_tables = figures_in_tables(verification);
  for (const PublishedTables& publication : verification.publications) {
    const auto add = [&](const std::string& label, const Counts& counts) {
      if (counts.empty()) return;
      table.rows.push_back({publication.family, publication.name + ", " + label});
      for (const Evidence kind : kinds) table.rows.back().emplace_back(counts[kind]);
    };
    // The parts of a table, such as 5.2(a) and 5.2(b), share a line.
    const auto whole = [](const Exhibit& part) {
      return part.item.label.substr(0, part.item.label.find('('));
    };
    for (auto part = publication.tables.begin(); part != publication.tables.end();) {
      const std::string label = whole(*part);
      FigureNames names;
      for (; part != publication.tables.end() && whole(*part) == label; ++part)
        names.insert(part->figures_shown.begin(), part->figures_shown.end());
      add(label, counts_of(verification.cases, [&](const Case& one, const ExpectedFigure& figure) {
            return is_among(names, one, figure);
          }));
    }
    add("text and repeats", counts_of(verification.cases, [&](const Case& one, const ExpectedFigure& figure) {
          return one.group == publication.family && figure.origin == Origin::published &&
                 !is_among(in_tables, one, figure);
        }));
  }
  return table;
}

std::string conclusion(const std::vector<Case>& cases) {
  const Counts counts =
      counts_of(cases, [](const Case&, const ExpectedFigure& figure) { return figure.checked(); });
  std::size_t checked = 0;
  for (const std::size_t count : counts.by_kind) checked += count;
  return fmt::format("{} of {} checked figures hold, in {} case{}.", checked - counts[Evidence::off], checked,
                     cases.size(), cases.size() == 1 ? "" : "s");
}

// Figure by figure, leaving out what a table shows. `notes` adds the notes of repaired figures.
Table case_table(const Case& one, Detail detail, const FigureNames& in_tables, bool notes) {
  Table table{.title = one.name + (one.title.empty() ? "" : ": " + one.title),
              .columns = {{"figure"}, {"published"}, {"computed"}, {"difference"}, {"verdict"}, {"source"}}};
  for (const ExpectedFigure& figure : one.figures) {
    const Evidence kind = evidence_of(figure, *one.program);
    const bool published = figure.origin == Origin::published;
    const bool wanted = detail == Detail::all ||
                        (detail == Detail::published && published && !is_among(in_tables, one, figure));
    if (kind != Evidence::off && !wanted) continue;
    if (!published) table.columns[1].name = "expected";
    const std::optional<double> expected = parse_number(figure.expected);
    std::string source =
        (published ? "" : fmt::format("{} mode: ", to_string(figure.mode()))) + figure.source;
    if (kind == Evidence::off) source += fmt::format("; tolerance {}", figure.tolerance);
    if (!figure.note.empty() && (!figure.checked() || (notes && kind == Evidence::repaired)))
      source += "; " + figure.note;
    table.rows.push_back(
        {figure.pointer, figure.expected, figure.computed_text.empty() ? "nothing" : figure.computed_text,
         expected && figure.computed ? fmt::format("{:.2g}", *figure.computed - *expected) : "",
         verdicts[static_cast<std::size_t>(kind)], source});
  }
  return table;
}

}  // namespace

PublishedTables published_tables_of(const Statement& publication) {
  PublishedTables result{publication.own_text("family"), publication.own_text("name"),
                         publication.own_text("citation")};
  for (const Statement& item : publication.parts("items")) {
    if (!item.has("blocks")) continue;
    Exhibit table = make_exhibit(item, Mode::historical);
    if (!table.figures_shown.empty() || !table.holds()) result.tables.push_back(std::move(table));
  }
  return result;
}

bool Verification::holds() const {
  const auto tables_hold = [](const PublishedTables& publication) {
    return std::all_of(publication.tables.begin(), publication.tables.end(), std::mem_fn(&Exhibit::holds));
  };
  return total_of(cases)[Evidence::off] == 0 &&
         std::all_of(cases.begin(), cases.end(), [](const Case& one) { return one.failures.empty(); }) &&
         std::all_of(publications.begin(), publications.end(), tables_hold);
}

std::string summary_text(const Verification& verification, Detail detail) {
  std::string text;
  for (const PublishedTables& publication : verification.publications) {
    for (const Exhibit& table : publication.tables) {
      if (detail >= Detail::published || !table.holds())
        text += fmt::format("{}, {}\n", publication.name, exhibit_text(table));
    }
  }
  const FigureNames in_tables = figures_in_tables(verification);
  for (const Case& one : verification.cases) {
    for (const std::string& failure : one.failures) text += fmt::format("{}: {}\n\n", one.name, failure);
    if (const Table table = case_table(one, detail, in_tables, false); !table.rows.empty())
      text += to_text(table) + '\n';
  }
  if (detail == Detail::line_per_table) text += to_text(line_per_table(verification)) + '\n';
  return text + to_text(counts_table(verification.cases)) + '\n' + conclusion(verification.cases) + '\n';
}

std::string summary_page(const Verification& verification, Detail detail) {
  using Tone = report::Page::Tone;
  constexpr std::size_t most_cases_unfolded = 8;
  const std::vector<Case>& cases = verification.cases;
  report::Page page("Published beside computed", fmt::format("rotordeck {} verify", version()));
  const bool holds = verification.holds();
  page.remark(holds ? "passed" : "failed", conclusion(cases), holds ? Tone::plain : Tone::fault);
  page.table(counts_table(cases));
  if (!verification.publications.empty()) add_key(page, Mode::historical);
  for (const PublishedTables& publication : verification.publications) {
    page.heading(publication.citation);
    for (const Exhibit& table : publication.tables) add_exhibit(page, table);
  }
  page.heading("Case by case");
  for (const Case& one : cases) {
    for (const std::string& failure : one.failures) page.remark(one.name, failure, Tone::fault);
    if (const Table faults = case_table(one, Detail::counts, {}, true); !faults.rows.empty())
      page.table(faults);
    const Table table = case_table(one, std::max(detail, Detail::published), {}, true);
    if (!table.rows.empty())
      cases.size() <= most_cases_unfolded ? page.table(table) : page.folded_table(table);
  }
  return page.finish();
}

}  // namespace rotordeck::verify
