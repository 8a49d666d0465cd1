#include <fmt/core.h>

#include <algorithm>

#include "engine/outputs.hpp"
#include "formats/text/strings.hpp"
#include "verify/reproduce/forms.hpp"

namespace rotordeck::verify {
namespace {

using report::escape_markup;

constexpr std::size_t most_digits_in_full_type = 70;  // across a row; more need smaller type to fit the page

constexpr std::string_view exhibit_styles = R"(<style>
.redone th{text-align:right;white-space:pre-line}
.redone th[colspan]{text-align:center;border-color:#c4cad2}
.redone td{text-align:right;white-space:nowrap;line-height:1.3;padding-block:.25rem}
.redone .label{text-align:left;white-space:pre-line}
.redone caption{text-align:left;font-weight:600;padding:.2rem 0;white-space:nowrap}
.redone div{min-height:1.3em}
.redone th,.redone td{padding-inline:.4rem 1.1rem}
.small{font-size:.68rem}.small th,.small td{padding-inline:0 .6rem}
.computed{color:#0060a0}.corrected{color:#00734f;font-style:italic}
.differs{background:#fdf0d5}
.sign{color:#9a5b00}
td .sign{display:inline-block;width:0;font-size:.8em;line-height:1;vertical-align:.35em}
.footnote{font-size:.85rem;margin:.2rem 0}
pre.command{white-space:pre-wrap;overflow-wrap:anywhere;font-size:12px;margin:.3rem 0;padding:.4rem .8rem}
</style>)";

// A page's plain tables have one value to a cell, so these go in as finished figures.
void add_markup(report::Page& page, std::string markup) {
  page.figure({.name = "", .title = "", .svg = std::move(markup)});
}

std::string headings_markup(const Block& block) {
  const std::vector<Block::Heading> headings = headings_of(block);
  std::string text;
  if (std::any_of(headings.begin(), headings.end(),
                  [](const auto& heading) { return !heading.group.empty(); })) {
    text += fmt::format("<tr><td colspan=\"{}\"></td>", block.label_headings.size());
    for (auto first = headings.begin(); first != headings.end();) {
      const auto end =
          std::find_if(first, headings.end(), [&](const auto& next) { return next.group != first->group; });
      text += fmt::format("<th colspan=\"{}\">{}</th>", end - first, escape_markup(first->group));
      first = end;
    }
    text += "</tr>\n";
  }
  const auto lines = [](const std::string& heading) {
    std::vector<std::string> parts;
    for (const std::string_view line : formats::split(heading, '\n')) parts.push_back(escape_markup(line));
    return formats::join(parts, "<br>");
  };
  text += "<tr>";
  for (const std::string& heading : block.label_headings)
    text += fmt::format("<th class=\"label\">{}</th>", lines(heading));
  for (const Block::Heading& heading : headings) text += fmt::format("<th>{}</th>", lines(heading.text));
  return text + "</tr>\n";
}

std::string entry_markup(const Entry& entry, const std::vector<Version>& versions) {
  const bool shaded = entry.contradicts && versions.front().text != &Entry::corrected;
  std::string text = shaded ? "<td class=\"differs\"" : "<td";
  if (!entry.mark.empty() && !entry.remark.empty())
    text += fmt::format(" title=\"{}\"", escape_markup(entry.remark));
  text += '>';
  for (const Version& version : versions) {
    text += fmt::format("<div class=\"{}\">{}", version.name, escape_markup(entry.*version.text));
    if (version.text == &Entry::published && !entry.mark.empty())
      text += fmt::format("<span class=\"sign\">{}</span>", escape_markup(entry.mark));
    text += "</div>";
  }
  return text + "</td>";
}

bool needs_small_type(const Block& block) {
  const std::size_t repeats = stands_side_by_side(block) ? versions_in(block.rows).size() : 1;
  return std::any_of(block.rows.begin(), block.rows.end(), [&](const Block::Row& row) {
    std::size_t digits = 0;
    for (const Entry& entry : row.entries) digits += entry.computed.size() + 1;
    return digits * repeats > most_digits_in_full_type;
  });
}

std::string block_markup(const Block& block) {
  std::string text = fmt::format("<div class=\"scroll\"><table class=\"redone{}\">\n",
                                 needs_small_type(block) ? " small" : "");
  if (!block.title.empty()) text += fmt::format("<caption>{}</caption>\n", escape_markup(block.title));
  text += headings_markup(block);
  for (const Block::Row& row : block.rows) {
    text += "<tr>";
    for (const std::string& label : row.labels)
      text += fmt::format("<td class=\"label\">{}</td>", escape_markup(label));
    if (stands_side_by_side(block)) {
      for (const Version& version : versions_in(block.rows)) {
        for (const Entry& entry : row.entries) text += entry_markup(entry, {version});
      }
    } else {
      const std::vector<Version> versions = versions_in({&row, 1});
      for (const Entry& entry : row.entries) text += entry_markup(entry, versions);
    }
    text += "</tr>\n";
  }
  return text + "</table></div>\n";
}

}  // namespace

void add_key(report::Page& page, Mode mode) {
  const char* corrected = ", and then the <span class=\"corrected\">corrected one</span>";
  add_markup(
      page,
      fmt::format("{}<p class=\"footnote\">The published figure comes first. Beside or under it stands the "
                  "one <span class=\"computed\">computed by the original's method</span>{}. A published "
                  "figure without a mark agrees to one unit of its last digit.</p>\n",
                  exhibit_styles, mode == Mode::corrected ? corrected : ""));
}

void add_exhibit(report::Page& page, const Exhibit& exhibit) {
  using Tone = report::Page::Tone;
  if (exhibit.item.not_redone.empty() || !exhibit.blocks.empty()) page.heading(exhibit.item.heading());
  if (!exhibit.item.not_redone.empty()) {
    add_markup(page, fmt::format("<figcaption>{}<b>Not redone:</b> {}</figcaption>\n",
                                 exhibit.blocks.empty() ? escape_markup(exhibit.item.heading()) + ". " : "",
                                 escape_markup(exhibit.item.not_redone)));
  }
  for (const std::string& failure : exhibit.log.failures) page.remark("failed", failure, Tone::fault);
  for (const std::string& danger : exhibit.log.dangers) page.remark("danger", danger, Tone::fault);
  for (const Block& block : exhibit.blocks) add_markup(page, block_markup(block));
  for (const report::Plot& plot : exhibit.plots) page.figure(draw(plot));
  for (const report::Figure& drawing : exhibit.drawings) page.figure(drawing);

  std::string foot;
  if (!exhibit.deck.empty()) {
    foot += "<pre>";
    for (const std::string_view line : formats::split(exhibit.deck, '\n')) foot += escape_markup(line) + '\n';
    foot += "</pre>\n";
  }
  for (const auto& [mark, text] : exhibit.footnotes)
    foot += fmt::format("<p class=\"footnote\"><span class=\"sign\">{}</span> {}</p>\n", escape_markup(mark),
                        escape_markup(text));
  for (const std::string& note : exhibit.notes)
    foot += fmt::format("<p class=\"footnote\">{}</p>\n", escape_markup(note));
  if (!exhibit.log.notices.empty())
    foot += fmt::format("<p class=\"footnote note\">{}</p>\n", escape_markup(defects_sentence(exhibit)));
  for (const CommandLine& command : exhibit.commands)
    foot += fmt::format("<pre class=\"command\">{}</pre>\n", escape_markup(command.text));
  if (!foot.empty()) add_markup(page, std::move(foot));
}

std::string publication_page(const Statement& publication, const std::vector<Exhibit>& exhibits, Mode mode) {
  report::Page page(publication.own_text("citation"),
                    fmt::format("Computed afresh by rotordeck {}", version()));
  for (const std::string& note : publication.own_texts("notes")) page.paragraph(note);
  add_key(page, mode);
  for (const Exhibit& exhibit : exhibits) add_exhibit(page, exhibit);
  return page.finish();
}

}  // namespace rotordeck::verify
