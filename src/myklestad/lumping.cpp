#include "myklestad/lumping.hpp"

#include <cmath>
#include <utility>

#include "myklestad/modes.hpp"

namespace rotordeck::myklestad {

Model subdivided(const Model& model, int parts) {
  Model fine{.modulus = model.modulus, .density = model.density};
  for (std::size_t i = 0; i < model.sections.size(); ++i) {
    fine.sections.insert(fine.sections.end(), parts,
                         {model.sections[i].length / parts, model.sections[i].diameter});
    fine.stations.push_back(model.stations[i]);
    fine.stations.resize(fine.sections.size());
  }
  fine.stations.push_back(model.stations.back());
  return lumped(std::move(fine));
}

std::optional<LumpingError> lumping_error(const Model& model, int count) {
  constexpr std::size_t finely_cut =
      128;  // sections; halving so many is enough, and keeps a long shaft quick
  if (model.density == 0) return std::nullopt;
  const int parts = model.sections.size() < finely_cut ? 16 : 2;
  const std::vector<double> coarse = exact_speeds(model, count);
  const std::vector<double> fine = exact_speeds(subdivided(model, parts), static_cast<int>(coarse.size()));
  std::optional<LumpingError> worst;
  for (int i = 0; i < std::ssize(coarse); ++i) {
    // Richardson's extrapolation, for an error that falls as the square of the sections' length.
    const LumpingError error{
        .mode = i + 1,
        .lumped = coarse[i],
        .continuous = fine[i] * std::pow(fine[i] / coarse[i], 1.0 / (parts * parts - 1))};
    if (!worst || std::abs(error.fraction()) > std::abs(worst->fraction())) worst = error;
  }
  return worst;
}

}  // namespace rotordeck::myklestad
