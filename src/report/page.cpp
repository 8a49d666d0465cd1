#include "report/page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/fortran/input.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::report {
namespace {

constexpr std::size_t most_folded_rows = 2000;
constexpr std::size_t most_folded_bytes = 1 << 20;

constexpr std::string_view head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body{font:15px/1.5 system-ui,sans-serif;color:#1c2430;background:#fff;max-width:920px;margin:2rem auto;padding:0 1rem}
h1{font-size:1.6rem;line-height:1.25;margin:0;overflow-wrap:anywhere}
h2{font-size:1.2rem;margin:2rem 0 .6rem;border-bottom:1px solid #e2e6eb}
h3{font-size:1rem;margin:1.2rem 0 .3rem}
.subtitle,figcaption,.note,th small,.tile small{color:#59636f;font-weight:400}
.subtitle{margin:.3rem 0 1.2rem;overflow-wrap:anywhere}
.tiles{display:grid;grid-template-columns:repeat(auto-fill,minmax(200px,1fr));gap:.6rem;margin:1rem 0}
.tile{border:1px solid #e2e6eb;border-radius:6px;padding:.5rem .8rem;font-size:.85rem}
.tile b{display:block;font-size:1.3rem}
.remark{border-left:4px solid #0072b2;background:#f1f6fa;padding:.35rem .8rem;margin:.4rem 0;font-size:.9rem;overflow-wrap:anywhere}
.caution{border-color:#e69f00;background:#fdf7ea}
.fault{border-color:#c62828;background:#fcefef}
.remark code{font-weight:600;margin-right:.4rem}
figure{margin:1.2rem 0;break-inside:avoid}
svg{max-width:100%;height:auto}
figcaption,.note{font-size:.85rem}
.scroll,pre{overflow-x:auto}
pre{font-size:11px;line-height:1.3;background:#f7f8fa;padding:.8rem}
table{border-collapse:collapse;font-size:.82rem;font-variant-numeric:tabular-nums}
th,td{padding:.15rem .6rem;text-align:left;vertical-align:top;border-bottom:1px solid #eceff2}
th{vertical-align:bottom;border-color:#66707d}
th small{display:block}
.n{text-align:right}
td.n{white-space:nowrap}
summary{cursor:pointer;padding:.25rem 0;font-weight:600}
</style>
)";

// Everything but letters, digits and the path's own punctuation, so that no name can become a scheme.
std::string link_target(std::string_view path) {
  std::string target;
  for (const char c : path) {
    const bool plain = formats::is_letter(c) || formats::is_digit(c) || formats::contains("/._-", c);
    target += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return target;
}

std::string cell_text(const Cell& cell) {
  if (cell.number() != nullptr) return readable(*cell.number());
  return cell.text() != nullptr ? escape_markup(*cell.text()) : "";
}

}  // namespace

Page::Page(std::string_view title, std::string_view subtitle) : text_(head) {
  text_ += fmt::format("<title>{0}</title>\n</head>\n<body>\n<h1>{0}</h1>\n<p class=\"subtitle\">{1}</p>\n",
                       escape_markup(title), escape_markup(subtitle));
}

void Page::heading(std::string_view text) {
  text_ += "<h2>" + escape_markup(text) + "</h2>\n";
}

void Page::paragraph(std::string_view text) {
  text_ += "<p>" + escape_markup(text) + "</p>\n";
}

void Page::remark(std::string_view tag, std::string_view text, Tone tone) {
  const char* kind = tone == Tone::fault ? " fault" : tone == Tone::caution ? " caution" : "";
  text_ += fmt::format("<p class=\"remark{}\"><code>{}</code> {}</p>\n", kind, escape_markup(tag),
                       escape_markup(text));
}

void Page::tiles(const std::vector<Tile>& tiles) {
  text_ += "<div class=\"tiles\">\n";
  for (const Tile& tile : tiles) {
    text_ += fmt::format("<div class=\"tile\">{}<b>{} <small>{}</small></b></div>\n",
                         escape_markup(tile.label), escape_markup(tile.value), escape_markup(tile.unit));
  }
  text_ += "</div>\n";
}

void Page::figure(const Figure& figure) {
  text_ += "<figure>\n" + figure.svg;
  if (!figure.caption.empty()) text_ += "<figcaption>" + escape_markup(figure.caption) + "</figcaption>\n";
  text_ += "</figure>\n";
}

void Page::table_body(const Table& table, const std::vector<std::string>& links) {
  if (table.rows.empty()) {
    text_ += "<p class=\"note\">None. " + escape_markup(table.note) + "</p>\n";
    return;
  }
  std::vector<const char*> alignment(table.columns.size(), "");
  for (const auto& row : table.rows) {
    for (std::size_t i = 0; i < std::min(row.size(), alignment.size()); ++i) {
      if (row[i].number() != nullptr || (row[i].text() != nullptr && formats::read_number(*row[i].text()))) {
        alignment[i] = " class=\"n\"";
      }
    }
  }
  text_ += "<div class=\"scroll\"><table>\n<tr>";
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    std::string name = escape_markup(table.columns[i].name);
    std::replace(name.begin(), name.end(), '_', ' ');
    text_ += fmt::format("<th{}>{}<small>{}</small></th>", alignment[i], name,
                         escape_markup(table.columns[i].unit));
  }
  text_ += "</tr>\n";
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    text_ += "<tr>";
    for (std::size_t i = 0; i < std::min(table.rows[r].size(), alignment.size()); ++i) {
      std::string content = cell_text(table.rows[r][i]);
      if (i == 0 && r < links.size() && !links[r].empty()) {
        content = fmt::format("<a href=\"{}\">{}</a>", link_target(links[r]), content);
      }
      text_ += fmt::format("<td{}>{}</td>", alignment[i], content);
    }
    text_ += "</tr>\n";
  }
  text_ += "</table></div>\n";
  if (!table.note.empty()) text_ += "<p class=\"note\">" + escape_markup(table.note) + "</p>\n";
}

void Page::table(const Table& table, const std::vector<std::string>& links) {
  if (!table.title.empty()) text_ += "<h3>" + escape_markup(table.title) + "</h3>\n";
  table_body(table, links);
}

void Page::folded_table(const Table& table) {
  text_ += "<details><summary>" + escape_markup(table.title) + "</summary>\n";
  if (table.rows.size() <= most_folded_rows) {
    table_body(table, {});
  } else {
    const std::string note =
        fmt::format("The first {} of {} rows. {}", most_folded_rows, table.rows.size(), table.note);
    table_body({table.name,
                table.title,
                table.columns,
                {table.rows.begin(), table.rows.begin() + most_folded_rows},
                note},
               {});
  }
  text_ += "</details>\n";
}

void Page::folded_text(std::string_view title, std::string_view text) {
  const std::string_view shown =
      text.size() > most_folded_bytes ? text.substr(0, text.rfind('\n', most_folded_bytes)) : text;
  text_ += fmt::format("<details><summary>{}{}</summary>\n<pre>{}</pre></details>\n", escape_markup(title),
                       shown.size() < text.size() ? " (the first megabyte)" : "", escape_markup(shown));
}

std::string Page::finish() const {
  return text_ + "</body>\n</html>\n";
}

}  // namespace rotordeck::report
