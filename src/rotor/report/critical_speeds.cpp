#include "rotor/analyses/critical_speeds.hpp"
#include "report/json.hpp"
#include "rotor/report/analysis_report.hpp"
#include "rotor/report/motion.hpp"
#include "rotor/report/notices.hpp"

namespace rotordeck::rotor {
namespace {

class CriticalSpeedsReport final : public ReportOn<CriticalSpeedsAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    Json values = Json::array();
    for (const ModeAtSpeed& critical : result()) {
      values.push_back(mode_at_speed_json(critical));
      values.back().erase("frequency");
      values.back()["order"] = critical.order;
    }
    results["critical_speeds"] = {
        {"count", result().size()}, {"values", std::move(values)}, {"orders", request_.orders}};
  }

  void add_tables(Tables& tables) const override {
    const bool several = request_.orders != std::vector{1.0};
    // A mode's own columns begin with its frequency in three units.
    const auto of_mode = [&]<class Item>(std::vector<Item> items, Item order) {
      items.erase(items.begin() + (several ? 1 : 0), items.begin() + 3);
      if (several) items.insert(items.begin(), std::move(order));
      return items;
    };
    TableMaker made("critical_speeds", "Critical speeds",
                    joined({{"number"}, {"speed", unit(Quantity::speed)}, {"speed", {"rad/s"}}},
                           of_mode(mode_headings(rotor_.motions), Heading{"order", {}, 4})));
    for (const auto& [spin, mode, order] : result())
      made.row(joined({made.table.rows.size() + 1, spin, spin},
                      of_mode(mode_cells(mode, rotor_.motions), Cell(order))));
    if (result().empty()) made.table.note = "There is none in the range.";
    made.table.leading = true;
    made.add_to(tables.main);
  }

  void add_headlines(Headlines& headlines) const override {
    headlines.main.push_back(headline("critical_speed_rpm", "first critical speed",
                                      result().empty() ? std::optional<double>() : result().front().speed,
                                      Quantity::speed));
  }

  void add_notices(std::vector<Notice>& found) const override {
    note_if_capped(run_.system, request_.max_log_dec, found);
  }
};

}  // namespace

AnalysisKind critical_speeds_kind() {
  return {.name = "critical_speeds", .add_to = add_analysis<CriticalSpeedsReport>};
}

}  // namespace rotordeck::rotor
