#include "rotor/analyses/bearing_performance.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/rotor/schema.hpp"
#include "report/json.hpp"
#include "rotor/report/computed_bearings.hpp"

namespace rotordeck::rotor {
namespace {

double coefficient(const Coefficients& row, int index) {
  return index < 4 ? row.stiffness[index] : row.damping[index - 4];
}

void add_coefficients(Json& object, const Coefficients& row) {
  for (int i = 0; i < 8; ++i) report::add_member(object, coefficient_names[i], coefficient(row, i) + 0.0);
}

void add_film(Json& object, const bearings::OperatingPoint& film) {
  const std::pair<const char*, double> figures[] = {{"x", film.x},
                                                    {"y", film.y},
                                                    {"eccentricity", film.eccentricity},
                                                    {"attitude_deg", film.attitude_deg},
                                                    {"sommerfeld", film.sommerfeld},
                                                    {"min_film", film.min_film},
                                                    {"peak_pressure", film.peak_pressure},
                                                    {"power_loss", film.power_loss},
                                                    {"side_flow", film.side_flow},
                                                    {"inlet_flow", film.inlet_flow},
                                                    {"viscosity", film.viscosity}};
  for (const auto& [key, value] : figures) report::add_member(object, key, value + 0.0);
  report::add_member(object, "temperature_c", report::or_null(film.temperature_c));
}

class PerformanceReport final : public ReportOn<PerformanceAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    results["bearing_performance"] = report::json_array(result(), [&](const PerformanceAtSpeed& row) {
      Json all = Json::array();
      for (std::size_t i = 0; i < row.bearings.size(); ++i) all.push_back(bearing_json(i, row.bearings[i]));
      return Json{{"speed", row.speed}, {"bearings", std::move(all)}};
    });
  }

  void add_tables(Tables& tables) const override {
    add_films(tables);
    Headings headings{{"name"}, {"speed", unit(Quantity::speed)}};
    for (int i = 0; i < 8; ++i)
      headings.push_back(
          {std::string(coefficient_names[i]), unit(i < 4 ? Quantity::stiffness : Quantity::damping)});
    TableMaker made("bearing_coefficients", "Coefficients of the bearings", headings);
    TableMaker pedestals("pedestal_coefficients", "Coefficients of the pedestals", headings);
    for_each_state([&](const std::string& name, double speed, const BearingAtSpeed& state) {
      const auto add_row = [&](TableMaker& table, const Coefficients& row) {
        Cells cells{name, speed};
        for (int i = 0; i < 8; ++i) cells.emplace_back(coefficient(row, i));
        table.row(std::move(cells));
      };
      add_row(made, state.coefficients);
      if (state.pedestal) add_row(pedestals, *state.pedestal);
    });
    made.table.note = "Typed and computed parts together.";
    made.table.leading = !run_.has_shaft();
    made.add_to(tables.main);
    pedestals.add_to(tables.main);
  }

  // At the highest speed. Without a shaft a sweep has nothing else to show, so it gets the coefficients too.
  void add_headlines(Headlines& headlines) const override {
    const PerformanceAtSpeed& top = *std::ranges::max_element(result(), {}, &PerformanceAtSpeed::speed);
    const bearings::OperatingPoint* thinnest = nullptr;
    double loss = 0;
    std::optional<double> hottest;
    for (const BearingAtSpeed& state : top.bearings) {
      if (!state.film) continue;
      if (thinnest == nullptr || state.film->min_film < thinnest->min_film) thinnest = &*state.film;
      loss += state.film->power_loss;
      hottest = std::max(hottest, state.film->temperature_c);
    }
    if (thinnest != nullptr) {
      const std::string_view power = shown_.power.name;
      headlines.main.push_back(
          headline("min_film", "least film at the top speed", thinnest->min_film, Quantity::amplitude));
      headlines.main.push_back(
          {"power_loss", "loss in the films at the top speed", loss / shown_.power.size, std::string(power)});
    }
    if (hottest)
      headlines.main.push_back(
          headline("oil_temperature", "hottest film at the top speed", hottest, Quantity::temperature));
    for (int i = 0; i < 8 && !run_.has_shaft() && top.bearings.size() == 1; ++i) {
      const std::string name(coefficient_names[i]);
      headlines.main.push_back(headline(name.c_str(), name.c_str(),
                                        coefficient(top.bearings[0].coefficients, i),
                                        i < 4 ? Quantity::stiffness : Quantity::damping));
    }
  }

 private:
  template <class Visit>
  void for_each_state(const Visit& visit) const {
    for (std::size_t i = 0; i < result().front().bearings.size(); ++i) {
      for (const PerformanceAtSpeed& row : result())
        visit(support_name(rotor_, i), row.speed, row.bearings[i]);
    }
  }

  Json bearing_json(std::size_t index, const BearingAtSpeed& state) const {
    Json made = report::json_object(25);
    report::add_member(made, "name", support_name(rotor_, index));
    report::add_member(made, "node", run_.has_shaft() ? Json(rotor_.bearings[index].node) : Json());
    add_coefficients(made, state.coefficients);
    if (state.pedestal) add_coefficients(made["pedestal"] = Json::object(), *state.pedestal);
    if (state.load) {
      report::add_member(made, "load", state.load->size);
      report::add_member(made, "load_angle_deg", state.load->angle_deg);
    }
    if (state.film) add_film(made, *state.film);
    return made;
  }

  void add_films(Tables& tables) const {
    TableMaker journals("journal_positions", "Positions of the journals",
                        {{"name"},
                         {"speed", unit(Quantity::speed)},
                         {"load", unit(Quantity::force)},
                         {"sommerfeld", {}, 4},
                         {"eccentricity", {}, 3},
                         {"attitude", unit(Quantity::degrees), 1},
                         {"x", shown_.film, 2},
                         {"y", shown_.film, 2}});
    TableMaker films("bearing_performance", "Performance of the films",
                     {{"name"},
                      {"speed", unit(Quantity::speed)},
                      {"min_film", shown_.film, 2},
                      {"peak_pressure", shown_.pressure},
                      {"power_loss", shown_.power},
                      {"side_flow", shown_.flow},
                      {"inlet_flow", shown_.flow},
                      {"viscosity", shown_.viscosity},
                      {"temperature", unit(Quantity::temperature), 1}});
    for_each_state([&](const std::string& name, double speed, const BearingAtSpeed& state) {
      if (!state.film) return;
      const bearings::OperatingPoint& film = *state.film;
      journals.row({name, speed, film.load.size, film.sommerfeld, film.eccentricity, film.attitude_deg,
                    film.x, film.y});
      films.row({name, speed, film.min_film, film.peak_pressure, film.power_loss, film.side_flow,
                 film.inlet_flow, film.viscosity, film.temperature_c});
      if (film.held())
        films.table.note = "Below the speed at which a film forms, the figures are those of that speed.";
    });
    films.table.leading = !run_.has_shaft();
    films.add_to(tables.main);
    journals.add_to(tables.main);
  }

  FilmUnitsShown shown_ = film_units(run_.model.units);
};

}  // namespace

AnalysisKind bearing_performance_kind() {
  return {
      .name = "bearing_performance", .add_to = add_analysis<PerformanceReport>, .notices = bearing_notices()};
}

}  // namespace rotordeck::rotor
