#include "verify/reproduce/exhibit.hpp"

#include <fmt/core.h>

#include "formats/text/strings.hpp"
#include "verify/reproduce/blocks.hpp"

namespace rotordeck::verify {
namespace {

report::Trace trace_named(const std::string& name) {
  using report::Trace;
  if (name == "points") return Trace::markers;
  if (name == "joined") return Trace::line_and_markers;
  return name == "dashed" ? Trace::dashed : Trace::line;
}

report::Plot plot_of(const Statement& figure, const std::string& title) {
  report::Plot plot{
      .title = title, .x = {figure.text("x_axis")}, .y = {figure.text("y_axis"), figure.has("logarithmic")}};
  for (const Statement& curve : figure.parts("curves")) {
    if (!curve.has("y")) continue;
    report::Series series{.label = curve.own_text("label"), .trace = trace_named(curve.text("trace"))};
    for (const Statement& point : curve.repeated("points")) {
      series.x.push_back(point.number("x", NAN));
      series.y.push_back(point.number("y", NAN));
    }
    plot.series.push_back(std::move(series));
  }
  for (const Statement& mark : figure.parts("marks"))
    plot.x_marks.push_back({mark.number("at", NAN), mark.own_text("label")});
  return plot;
}

void add_picture(Exhibit& exhibit, const Statement& figure, Mode mode) {
  const Statement statement = figure.in(mode);
  const std::string title = fmt::format("{}, {} mode", exhibit.item.label, to_string(mode));
  if (statement.has("curves")) exhibit.plots.push_back(plot_of(statement, title));
  if (!statement.has("drawing")) return;
  if (auto drawing = statement.runner().drawing(statement.run(), statement.text("drawing"))) {
    drawing->caption = fmt::format("{}. {}", title, drawing->caption);
    exhibit.drawings.push_back(std::move(*drawing));
  }
}

}  // namespace

bool Item::answers_to(std::string_view wanted) const {
  std::string asked = formats::upper(wanted);
  std::erase_if(asked, [](char c) { return c == '(' || c == ')'; });
  const std::string mine = formats::upper(number);
  return asked == mine || (label.ends_with(')') && asked == mine.substr(0, mine.size() - 1));
}

std::string Item::heading() const {
  return fmt::format("{}. {}{}", label, title, page.empty() ? "" : fmt::format(" (p. {})", page));
}

Item item_of(const Statement& statement) {
  Item item{.is_figure = statement.has("figure"),
            .label = statement.own_text("label"),
            .title = statement.own_text("title"),
            .page = statement.own_text("page"),
            .not_redone = statement.own_text("not_redone")};
  item.number = statement.own_text(item.is_figure ? "figure" : "table");
  if (item.label.empty()) item.label = (item.is_figure ? "Fig. " : "Table ") + item.number;
  return item;
}

Exhibit make_exhibit(const Statement& statement, Mode mode) {
  Exhibit exhibit{item_of(statement)};
  Runner& runner = statement.runner();
  try {
    exhibit.notes = statement.own_texts("notes");
    if (mode == Mode::corrected) {
      for (std::string& note : statement.own_texts("corrected_notes"))
        exhibit.notes.push_back(std::move(note));
    }
    const bool corrects = mode == Mode::corrected && !statement.has("historical_only");
    add_blocks(exhibit, statement, corrects);
    add_picture(exhibit, statement, Mode::historical);
    if (corrects) add_picture(exhibit, statement, Mode::corrected);
    if (statement.has("shows_deck")) exhibit.deck = runner.deck_text(statement.run());
    exhibit.log = runner.take_log();
    exhibit.commands = command_lines(exhibit.log, statement.has("listed"), runner);
  } catch (const std::exception& error) {
    exhibit.log = runner.take_log();
    exhibit.log.failures.insert(error.what());
  }
  return exhibit;
}

}  // namespace rotordeck::verify
