#include "rotor/family.hpp"

#include <nlohmann/json.hpp>

#include "formats/rotor/deck.hpp"
#include "rotor/report.hpp"

namespace rotordeck::rotor {
namespace {

class RotorSolution final : public Solution {
 public:
  explicit RotorSolution(Results results) : results_(std::move(results)) {
    notices = rotor::notices(results_);
    failure = results_.failure;
  }

  void print(report::Printer& printer) const override { print_listing(results_, printer); }
  Json results() const override { return results_json(results_); }
  std::vector<Headline> headlines() const override { return rotor::headlines(results_); }
  std::vector<report::Figure> figures() const override { return rotor::figures(results_); }

  std::vector<report::Table> tables() const override {
    std::vector<report::Table> all = model_tables(results_);
    for (report::Table& table : result_tables(results_)) all.push_back(std::move(table));
    return all;
  }

 private:
  Results results_;
};

std::unique_ptr<Solution> solve(const formats::Document& document, const Request& request) {
  Model model = document.as<Deck>().model;
  if (request.has("euler-bernoulli")) {
    for (Element& element : model.rotor.elements)
      element.shear = element.rotary_inertia = element.gyroscopic = false;
  }
  return std::make_unique<RotorSolution>(analyse(std::move(model), request.threads));
}

}  // namespace

Family family() {
  return {
      .id = "rotor",
      .publication = "Our own program; its cases were computed with ROSS 2.3.0",
      .programs = {{.id = "rotor",
                    .summary = "lateral dynamics of a rotor: modes, Campbell diagram, stability, unbalance",
                    .format = &deck_format(),
                    .options = {{"euler-bernoulli", "",
                                 "leave out the shaft's shear, rotary inertia and gyroscopic moments"}},
                    .solve = solve,
                    .has_original = false}},
      .notices = notice_catalogue()};
}

}  // namespace rotordeck::rotor
