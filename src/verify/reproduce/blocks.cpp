#include "verify/reproduce/blocks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/deck/field_path.hpp"
#include "formats/text/strings.hpp"
#include "verify/evidence.hpp"

namespace rotordeck::verify {
namespace {

// "F3" has three decimals. "D3" and "E3" have three digits as the old printers set them: 0.428D 01, .428E+01.
struct NumberForm {
  char letter = 'F';
  int digits = 0;

  std::string of(double value) const {
    if (!std::isfinite(value)) return {};
    if (letter == 'F') {
      const std::string text = fmt::format("{:.{}f}", value, digits);
      return text.front() == '-' && !formats::contains_any(text, "123456789") ? text.substr(1) : text;
    }
    std::string figures = fmt::format("{:.{}e}", std::abs(value), digits - 1);
    const int exponent = value == 0 ? 0 : std::stoi(figures.substr(figures.find('e') + 1)) + 1;
    figures.erase(figures.find('e'));
    std::erase(figures, '.');
    const char plus = letter == 'D' ? ' ' : '+';
    return fmt::format("{}{}.{}{}{}{:02}", value < 0 ? "-" : "", letter == 'D' ? "0" : "", figures, letter,
                       exponent < 0 ? '-' : plus, std::abs(exponent));
  }

  // In fixed notation, takes the decimals of a figure whose last digit is worth 10^place.
  void follow(int place) {
    if (letter == 'F') digits = std::max(0, -place);
  }
};

std::vector<std::string> clauses_of(const std::string& note) {
  std::vector<std::string> clauses;
  for (const std::string_view clause : formats::split(note, ';')) clauses.emplace_back(formats::trim(clause));
  return clauses;
}

class BlockMaker {
 public:
  BlockMaker(Exhibit& exhibit, bool with_corrected) : exhibit_(exhibit), with_corrected_(with_corrected) {}

  void add(const Statement& stated) {
    Block block{.title = stated.own_text("title"), .label_headings = stated.own_texts("label_headings")};
    const std::vector<Statement> columns = stated.parts("columns");
    for (const Statement& column : columns)
      block.headings.push_back({column.own_text("group"), column.own_text("heading")});
    const std::vector<std::string> printed_rows = stated.own_texts("printed");
    for (const Statement& row : stated.parts("rows")) {
      std::vector<std::string_view> printed;
      if (block.rows.size() < printed_rows.size()) printed = formats::words(printed_rows[block.rows.size()]);
      printed.resize(columns.size(), "-");
      block.rows.push_back({row.own_texts("labels")});
      for (std::size_t i = 0; i < columns.size(); ++i)
        block.rows.back().entries.push_back(entry_of(row.cell(columns[i], i), printed[i]));
    }
    exhibit_.blocks.push_back(std::move(block));
  }

  // A case's note also holds what is true of the whole table, and our figure in the deck's units.
  void finish() {
    for (Footnote& footnote : exhibit_.footnotes) {
      std::vector<std::string> clauses = clauses_of(footnote.text);
      std::erase_if(clauses, [&](const std::string& clause) { return common_clauses_.contains(clause); });
      footnote.text = formats::join(clauses, "; ");
      if (!footnote.text.ends_with('.')) footnote.text += '.';
    }
    const auto order = [](const Footnote& footnote) { return footnote.mark.starts_with('['); };
    std::stable_sort(exhibit_.footnotes.begin(), exhibit_.footnotes.end(),
                     [&](const Footnote& a, const Footnote& b) { return order(a) < order(b); });
  }

 private:
  // `printed` is "-", or a figure that no case holds, perhaps with ":KEY" for the reason why it differs.
  Entry entry_of(const Statement& cell, std::string_view printed) {
    Entry entry;
    if (cell.number("only_if", 1) == 0) return entry;
    const std::string form_name = cell.has("format") ? cell.text("format") : "F3";
    const NumberForm stated{form_name.at(0), std::stoi(form_name.substr(1))};
    NumberForm form = stated;
    const double scale = cell.number("scale", 1);
    const double offset = cell.number("offset", 0);
    const double result = cell.number("value", NAN);
    entry.computed_value = result * scale + offset;

    if (printed != "-") {
      const std::size_t colon = printed.find(':');
      entry.published = printed.substr(0, colon);
      form.follow(last_digit_place(entry.published));
      const std::string reason =
          cell.text(colon == std::string_view::npos ? "reason" : std::string(printed.substr(colon + 1)));
      if (cell.has("value") && !agrees_to_last_digit(entry.published, entry.computed_value))
        reason == "~" ? mark(entry, reason, cell.text("round_off")) : explain(entry, reason);
      if (form.letter != 'F') entry.published = form.of(parse_number(entry.published).value_or(NAN));
    } else if (const auto figure = judge_published(entry, cell, result)) {
      const double shift = std::log10(scale);
      if (std::abs(shift - std::round(shift)) < 1e-9)
        form.follow(last_digit_place(*figure) + static_cast<int>(std::lround(shift)));
      entry.published = form.of(parse_number(*figure).value_or(NAN) * scale + offset);
    }
    if (entry.contradicts) form.digits = std::max(form.digits, stated.digits);  // 0.04 beside a printed 0.4
    entry.computed = form.of(entry.computed_value);
    if (const Statement right = cell.in(Mode::corrected); with_corrected_ && right.number("only_if", 1) != 0)
      entry.corrected_value = right.number("value", NAN) * scale + offset;
    entry.corrected = form.of(entry.corrected_value);
    return entry;
  }

  // Finds the cell's figure in a published.csv, and marks the entry as `verify` would judge it.
  std::optional<std::string> judge_published(Entry& entry, const Statement& cell, double result) {
    // A case's own figures are not those of its deck with changes.
    const std::string name = cell.text(cell.has("published_in") || cell.has("set") ? "published_in" : "case");
    const auto field = cell.field(cell.has("published_as") ? "published_as" : "value");
    if (name.empty() || !field) return std::nullopt;
    const Case& source = cell.runner().shipped_case(name);
    if (!fields_.contains(name)) {
      for (const ExpectedFigure& figure : source.figures) {
        if (figure.origin == Origin::published)
          fields_[name][formats::canonical_field(figure.pointer)] = &figure;
      }
    }
    if (!fields_[name].contains(*field)) return std::nullopt;
    ExpectedFigure figure = *fields_[name][*field];
    set_computed(figure, result);
    exhibit_.figures_shown.emplace_back(name, figure.pointer);
    entry.remark = figure.note;

    std::vector<std::string> clauses = clauses_of(figure.note);
    std::erase_if(clauses, [](const std::string& c) {
      return c.starts_with("recomputed ") || c.starts_with("tolerance: ");
    });
    const Evidence evidence = evidence_of(figure, *source.program);
    if (figure.status == "match") common_clauses_.insert(clauses.begin(), clauses.end());
    if (evidence == Evidence::round_off) mark(entry, "~", cell.text("round_off"));
    if (evidence == Evidence::repaired)
      mark(entry, "*", "The scan is garbled here, and this is the repaired reading.");
    if (evidence == Evidence::erratum) explain(entry, "Erratum: " + formats::join(clauses, "; "));
    if (evidence == Evidence::unexplained) explain(entry, "Unexplained: " + formats::join(clauses, "; "));
    if (evidence == Evidence::off) explain(entry, "");
    return figure.expected;
  }

  void explain(Entry& entry, const std::string& reason) {
    entry.contradicts = true;
    if (reason.empty()) {
      exhibit_.off = true;
      mark(entry, "OFF", "This figure should agree, and does not.");
    } else {
      mark(entry, fmt::format("[{}]", reasons_.try_emplace(reason, reasons_.size() + 1).first->second),
           reason);
    }
  }

  void mark(Entry& entry, const std::string& sign, const std::string& text) {
    entry.mark = sign;
    std::vector<Footnote>& footnotes = exhibit_.footnotes;
    if (std::none_of(footnotes.begin(), footnotes.end(), [&](const Footnote& f) { return f.mark == sign; }))
      footnotes.push_back({sign, text});
  }

  Exhibit& exhibit_;
  bool with_corrected_;
  std::map<std::string, std::map<std::string, const ExpectedFigure*>> fields_;  // by case
  std::map<std::string, std::size_t> reasons_;                                  // with their numbers
  std::set<std::string> common_clauses_;
};

}  // namespace

void add_blocks(Exhibit& exhibit, const Statement& item, bool with_corrected) {
  BlockMaker maker(exhibit, with_corrected);
  for (const Statement& block : item.parts("blocks")) maker.add(block);
  maker.finish();
}

}  // namespace rotordeck::verify
