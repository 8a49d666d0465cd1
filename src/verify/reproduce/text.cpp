#include <fmt/core.h>

#include <algorithm>

#include "formats/text/strings.hpp"
#include "verify/reproduce/forms.hpp"

namespace rotordeck::verify {
namespace {

constexpr std::size_t most_points_printed = 17;  // of longer curves, only the extremes
constexpr std::size_t column_gap = 2;

// In characters, since headings have Greek letters.
std::size_t printed_width(std::string_view text) {
  return static_cast<std::size_t>(
      std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; }));
}

std::string hanging(std::string_view lead, std::string_view text) {
  return fmt::format("  {}{}", lead, formats::wrap(text, 2 + lead.size()));
}

// Columns under their headings and groups. Figures stand flush right, and labels flush left.
struct TextGrid {
  std::vector<Block::Heading> headings{};
  std::size_t label_columns = 0;
  std::vector<std::vector<std::string>> rows{};

  // The headings' lines, flush with the foot, and then the rows.
  std::vector<std::vector<std::string>> lines(std::size_t& depth) const {
    for (const auto& heading : headings) depth = std::max(depth, formats::split(heading.text, '\n').size());
    std::vector<std::vector<std::string>> all(depth, std::vector<std::string>(headings.size()));
    for (std::size_t i = 0; i < headings.size(); ++i) {
      const std::vector<std::string_view> parts = formats::split(headings[i].text, '\n');
      for (std::size_t k = 0; k < parts.size(); ++k) all[depth - parts.size() + k][i] = parts[k];
    }
    all.insert(all.end(), rows.begin(), rows.end());
    return all;
  }

  // Widens a group's first column if the group's name needs it.
  std::string group_line(std::vector<std::size_t>& widths) const {
    std::string line;
    for (std::size_t first = 0, end = 0; first < headings.size(); first = end) {
      const std::string& group = headings[first].group;
      std::size_t span = 0;
      for (; end < headings.size() && headings[end].group == group; ++end) span += widths[end] + column_gap;
      const std::size_t needed = group.empty() ? 0 : printed_width(group) + column_gap;
      if (needed > span) widths[first] += needed - span;
      const std::size_t spare = std::max(span, needed) - column_gap - printed_width(group);
      const bool spans = !group.empty() && end > first + 1;
      const std::size_t after = spans ? spare / 2 : 0;
      line.append(column_gap, ' ').append(spare - after, spans ? '_' : ' ').append(group).append(after, '_');
    }
    return std::string(formats::trim_right(line));
  }

  std::string text() const {
    std::size_t depth = 1;
    const auto all = lines(depth);
    std::vector<std::size_t> widths(headings.size());
    for (const auto& cells : all) {
      for (std::size_t i = 0; i < cells.size(); ++i)
        widths.at(i) = std::max(widths.at(i), printed_width(cells[i]));
    }
    std::string result = group_line(widths);
    if (!result.empty()) result += '\n';
    for (std::size_t r = 0; r < all.size(); ++r) {
      std::string line;
      for (std::size_t i = 0; i < all[r].size(); ++i) {
        const std::string padding(widths[i] - printed_width(all[r][i]), ' ');
        line.append(column_gap, ' ') += i < label_columns ? all[r][i] + padding : padding + all[r][i];
      }
      result.append(formats::trim_right(line)) += '\n';
      if (r + 1 == depth)
        result.append(column_gap, ' ').append(printed_width(line) - column_gap, '-') += '\n';
    }
    return result;
  }
};

void append_figures(std::vector<std::string>& cells, const Block::Row& row, const Version& version) {
  for (const Entry& entry : row.entries) {
    const bool marked = version.text == &Entry::published && !entry.mark.empty();
    cells.push_back((marked ? entry.mark + (entry.contradicts ? " " : "") : "") + entry.*version.text);
  }
}

std::string block_text(const Block& block) {
  TextGrid grid{.label_columns = block.label_headings.size()};
  for (const std::string& heading : block.label_headings) grid.headings.push_back({"", heading});
  const std::vector<Version> versions = versions_in(block.rows);
  if (stands_side_by_side(block)) {
    for (const Block::Row& row : block.rows) {
      std::vector<std::string>& cells = grid.rows.emplace_back(row.labels);
      for (const Version& version : versions) append_figures(cells, row, version);
    }
  } else {
    ++grid.label_columns;
    grid.headings.emplace_back();
    for (const Block::Row& row : block.rows) {
      std::vector<std::string> labels = row.labels;
      for (const Version& version : versions_in({&row, 1})) {
        grid.rows.push_back(labels);
        grid.rows.back().emplace_back(version.name);
        append_figures(grid.rows.back(), row, version);
        labels.assign(labels.size(), "");
      }
    }
  }
  for (Block::Heading& heading : headings_of(block)) grid.headings.push_back(std::move(heading));
  return (block.title.empty() ? "" : "  " + block.title + '\n') + grid.text();
}

// The curves' points if they are few and share their abscissae; otherwise the extremes of each.
std::string plot_text(const report::Plot& plot) {
  const auto figure = [](double value) {
    return std::isfinite(value) ? fmt::format("{:.5g}", value + 0.0) : "";
  };
  const auto few_and_shared = [&](const report::Series& series) {
    return series.x.size() <= most_points_printed && series.x == plot.series.front().x;
  };
  TextGrid grid{.label_columns = 1};
  if (!plot.series.empty() && std::all_of(plot.series.begin(), plot.series.end(), few_and_shared)) {
    grid.headings.push_back({"", plot.x.label});
    for (const double x : plot.series.front().x) grid.rows.push_back({figure(x)});
    for (const report::Series& series : plot.series) {
      grid.headings.push_back({plot.y.label, series.label});
      for (std::size_t i = 0; i < series.y.size(); ++i) grid.rows[i].push_back(figure(series.y[i]));
    }
  } else {
    grid.headings = {{"", "curve"},
                     {plot.y.label, "least"},
                     {plot.y.label, "greatest"},
                     {plot.x.label, "of least"},
                     {plot.x.label, "of greatest"}};
    for (const report::Series& series : plot.series) {
      if (series.y.empty()) continue;
      const auto [least, greatest] = std::minmax_element(series.y.begin(), series.y.end());
      grid.rows.push_back({series.label, figure(*least), figure(*greatest),
                           figure(series.x[least - series.y.begin()]),
                           figure(series.x[greatest - series.y.begin()])});
    }
  }
  return "  " + plot.title + '\n' + grid.text();
}

}  // namespace

std::vector<Version> versions_in(std::span<const Block::Row> rows) {
  std::vector<Version> versions = {
      {"published", &Entry::published}, {"computed", &Entry::computed}, {"corrected", &Entry::corrected}};
  std::erase_if(versions, [&](const Version& version) {
    return std::all_of(rows.begin(), rows.end(), [&](const Block::Row& row) {
      return std::all_of(row.entries.begin(), row.entries.end(),
                         [&](const Entry& entry) { return (entry.*version.text).empty(); });
    });
  });
  return versions;
}

std::vector<Block::Heading> headings_of(const Block& block) {
  if (!stands_side_by_side(block)) return block.headings;
  std::vector<Block::Heading> headings;
  for (const Version& version : versions_in(block.rows)) {
    for (const Block::Heading& heading : block.headings) headings.push_back({version.name, heading.text});
  }
  return headings;
}

std::string defects_sentence(const Exhibit& exhibit) {
  const std::vector<std::string> ids(exhibit.log.notices.begin(), exhibit.log.notices.end());
  return ids.empty() ? ""
                     : fmt::format("Notices of historical mode (rotordeck explain ID): {}.",
                                   formats::join(ids, ", "));
}

std::string exhibit_text(const Exhibit& exhibit) {
  std::string text = formats::wrap(exhibit.item.heading(), 2);
  if (!exhibit.item.not_redone.empty()) text += hanging("Not redone: ", exhibit.item.not_redone);
  for (const Block& block : exhibit.blocks) text += '\n' + block_text(block);
  for (const report::Plot& plot : exhibit.plots) text += '\n' + plot_text(plot);
  if (!exhibit.deck.empty()) text += '\n' + exhibit.deck;
  if (!exhibit.commands.empty()) text += '\n';
  for (const Footnote& footnote : exhibit.footnotes) text += hanging(footnote.mark + ' ', footnote.text);
  for (const std::string& note : exhibit.notes) text += hanging("", note);
  if (!exhibit.plots.empty() || !exhibit.drawings.empty()) text += "  --html FILE and --out DIR draw it.\n";
  if (!exhibit.log.notices.empty()) text += hanging("", defects_sentence(exhibit));
  for (const std::string& danger : exhibit.log.dangers) text += hanging("DANGER, ", danger);
  for (const std::string& failure : exhibit.log.failures) text += hanging("FAILED: ", failure);
  for (const CommandLine& command : exhibit.commands) text += "  $ " + command.text + '\n';
  return text;
}

std::string contents_text(const Statement& publication) {
  constexpr std::size_t title_column = 24;
  std::string text = fmt::format("{}: {}", publication.own_text("author"),
                                 formats::wrap(publication.own_text("citation"), 2));
  std::vector<std::pair<std::string, std::vector<std::string>>> left_out;  // by reason
  for (const Statement& statement : publication.parts("items")) {
    const Item item = item_of(statement);
    if (item.not_redone.empty()) {
      const std::string option = fmt::format("--{} {}", item.is_figure ? "figure" : "table", item.number);
      text += hanging(fmt::format("{:{}}", option, title_column - 2), item.title);
      continue;
    }
    auto same = std::find_if(left_out.begin(), left_out.end(),
                             [&](const auto& known) { return known.first == item.not_redone; });
    if (same == left_out.end()) same = left_out.insert(same, {item.not_redone, {}});
    same->second.push_back(item.label);
  }
  for (const auto& [reason, labels] : left_out)
    text += hanging(fmt::format("{:{}}", "not redone", title_column - 2),
                    formats::join(labels, "; ") + ": " + reason);
  return text;
}

std::string publication_text(const Statement& publication, const std::vector<Exhibit>& exhibits) {
  std::string text = formats::wrap(publication.own_text("citation"), 0);
  for (const std::string& note : publication.own_texts("notes")) text += formats::wrap(note, 0);
  text += "A published figure without a mark agrees with the computed one to one unit of its last digit.\n";
  for (const Exhibit& exhibit : exhibits)
    text += (exhibit.commands.empty() ? "\n" : "\n\n") + exhibit_text(exhibit);
  return text;
}

}  // namespace rotordeck::verify
