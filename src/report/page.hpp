// A self-contained HTML page: no script, and nothing fetched. All text is escaped.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/svg.hpp"
#include "report/table.hpp"

namespace rotordeck::report {

class Page {
 public:
  struct Tile {
    std::string label;
    std::string value;
    std::string unit{};
  };
  enum class Tone { plain, caution, fault };

  Page(std::string_view title, std::string_view subtitle);

  void heading(std::string_view text);
  void paragraph(std::string_view text);
  // A boxed remark that opens with `tag`, such as a notice and its id.
  void remark(std::string_view tag, std::string_view text, Tone tone);
  void tiles(const std::vector<Tile>& tiles);
  void figure(const Figure& figure);
  // `links[row]`, if there and not empty, is a relative path that the row's first cell leads to.
  void table(const Table& table, const std::vector<std::string>& links = {});
  // Under a heading that opens on a click.
  void folded_table(const Table& table);
  void folded_text(std::string_view title, std::string_view text);

  std::string finish() const;

 private:
  void table_body(const Table& table, const std::vector<std::string>& links);

  std::string text_;
};

}  // namespace rotordeck::report
