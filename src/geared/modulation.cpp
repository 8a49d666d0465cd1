#include "geared/modulation.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "formats/deck/item.hpp"
#include "formats/errors.hpp"
#include "geared/mesh_stiffness.hpp"

namespace rotordeck::geared {
namespace {

using Phasors = std::array<Phasor, 6>;

template <class OfAxis>
Phasors by_axis(OfAxis of_axis) {
  Phasors phasors;
  for (std::size_t i = 0; i < phasors.size(); ++i) phasors[i] = of_axis(i);
  return phasors;
}

// The phasor of harmonic h of one entry of the series.
template <class Pick>
Phasor harmonic(const MeshSeries& series, std::size_t h, std::size_t axis, Pick pick) {
  if (h == 0) return pick(series[0][axis]);
  return {pick(series[cosine_term(h)][axis]), -pick(series[sine_term(h)][axis])};
}

Phasors tooth_error_load(const MeshSeries& series, std::size_t h) {
  return by_axis(
      [&](std::size_t i) { return harmonic(series, h, i, [](const MeshRow& row) { return row.error; }); });
}

// ---- The full expansion

class Expansion {
 public:
  Expansion(const Train& train, std::size_t index, const FrequencyList& frequencies)
      : train_(train),
        index_(index),
        mesh_(train.meshes[index]),
        frequencies_(frequencies),
        sigma_(frequencies.tooth_passing(index)),
        harmonics_(harmonics_of_stiffness(mesh_.series)) {}

  MeshTerms terms() && {
    for (std::size_t h = 1; h <= harmonics_; ++h) {
      for (std::size_t from = 0; from < frequencies_.size(); ++from) {
        modulate(from, h, 1);
        modulate(from, h, -1);
      }
    }
    for (std::size_t h = 0; sine_term(h) < mesh_.series.size(); ++h) {
      load(h * sigma_, tooth_error_load(mesh_.series, h));
    }
    for (const auto [multiple, sine, cosine] : mesh_.tooth_errors)
      add_damping_loads(multiple * sigma_, {cosine, -sine});
    for (const auto& side : mesh_.sides) {
      if (side.error.given == 0) continue;
      const double epsilon = std::abs(radians_per_second(side.error.rpm));
      add_error_loads(epsilon, {side.error.cosine, -side.error.sine});
      add_damping_loads(epsilon, {side.error.cosine, -side.error.sine});
    }
    return std::move(terms_);
  }

 private:
  // (kc cos b + ks sin b)(c cos a + s sin a) has, at a + b (sense 1) or a - b (sense -1), the cosine
  // (kc c - sense ks s) / 2 and the sine (kc s + sense ks c) / 2.
  void modulate(std::size_t from, std::size_t h, double sense) {
    const double omega = frequencies_[from].omega + sense * h * sigma_;
    const auto to = frequencies_.find(omega);
    if (!to) return;
    const auto add = [&](bool to_sine, bool from_sine, std::size_t term, double factor) {
      if ((to_sine && *to == 0) || (from_sine && from == 0)) return;
      terms_.modulations.push_back(
          {{*to, to_sine}, {from, from_sine}, term, to_sine && omega < 0 ? -factor : factor});
    };
    add(false, false, cosine_term(h), 0.5);
    add(false, true, sine_term(h), -0.5 * sense);
    add(true, true, cosine_term(h), 0.5);
    add(true, false, sine_term(h), 0.5 * sense);
  }

  void load(double omega, Phasors phasors, bool viscous = false) {
    const auto to = frequencies_.find(omega);
    if (!to) return;
    for (Phasor& phasor : phasors) phasor = *to == 0 ? phasor.real() : omega < 0 ? std::conj(phasor) : phasor;
    terms_.loads.push_back({*to, phasors, viscous});
  }

  // The loads for a unit approach of the teeth, k g, follow from the column of the driver's rotation.
  Phasor unit_approach(std::size_t h, std::size_t axis) const {
    const double base_radius = std::sqrt(mesh_.series[0][2].stiffness[2] / line_stiffness(mesh_.series[0]));
    if (!std::isnormal(base_radius)) {
      throw FieldError(formats::indexed("meshes", index_),
                       fmt::format("mesh {} has a gear error, but no positive mean stiffness", index_ + 1));
    }
    return harmonic(mesh_.series, h, axis, [](const MeshRow& row) { return row.stiffness[2]; }) /
           std::copysign(base_radius, train_.line_of(mesh_.sides[0]).rpm);
  }

  void add_error_loads(double epsilon, Phasor error) {
    for (std::size_t h = 0; h <= harmonics_; ++h) {
      load(epsilon + h * sigma_, by_axis([&](std::size_t i) { return -0.5 * unit_approach(h, i) * error; }));
      load(epsilon - h * sigma_,
           by_axis([&](std::size_t i) { return -0.5 * std::conj(unit_approach(h, i)) * error; }));
    }
  }

  void add_damping_loads(double omega, Phasor error) {
    if (mesh_.damping == 0) return;
    const Phasor rate = Phasor(0, omega) * error * mesh_.damping / line_stiffness(mesh_.series[0]);
    load(omega, by_axis([&](std::size_t i) { return -unit_approach(0, i) * rate; }), true);
  }

  const Train& train_;
  std::size_t index_;
  const Mesh& mesh_;
  const FrequencyList& frequencies_;
  double sigma_;
  std::size_t harmonics_;
  MeshTerms terms_;
};

// ---- The original's links

struct Link {
  bool plus = true;
  std::size_t target = 0;
  std::optional<std::size_t> lower_sideband{};  // if the target is an upper one
};

// Later links overwrite earlier ones, and the mean has none.
std::map<std::size_t, Link> links_of(const Mesh& mesh, const FrequencyList::OfMesh& entries,
                                     const FrequencyList& frequencies) {
  std::map<std::size_t, Link> links;
  links[entries.tooth_passing] = {false, entries.twice_tooth_passing};
  links[entries.twice_tooth_passing] = {true, entries.tooth_passing};
  for (std::size_t s = 0; s < 2; ++s) {
    const FrequencyList::OfSide& side = entries.sides[s];
    const std::size_t speed = frequencies.running_speed(mesh.sides[s].line - 1);
    links[side.upper_sideband] = {true, speed};
    links[side.lower_sideband] = {false, speed};
    links[speed] = {true, side.upper_sideband, side.lower_sideband};
    if (mesh.sides[s].error.given == 0) continue;
    links[side.error] = {true, side.above_error, side.below_error};
    links[side.above_error] = {true, side.error};
    links[side.below_error] = {false, side.error};
  }
  links.erase(0);
  return links;
}

void add_link(std::vector<Modulation>& modulations, std::size_t row, Link link,
              const FrequencyList& frequencies, const Defects& defects) {
  constexpr std::size_t kc = cosine_term(1);
  constexpr std::size_t ks = sine_term(1);
  // Half of [[kc, upper ks], [lower ks, last kc]].
  const auto block = [&](std::size_t target, double upper, double lower, double last) {
    // Past the last entry are stored the mean and the first cosine of the next variable.
    const bool overrun = target == frequencies.size();
    const Component cosine = {overrun ? 0 : target, false};
    const Component sine = {overrun ? 1 : target, !overrun};
    modulations.push_back({{row, false}, cosine, kc, 0.5, overrun});
    modulations.push_back({{row, false}, sine, ks, 0.5 * upper, overrun});
    modulations.push_back({{row, true}, cosine, ks, 0.5 * lower, overrun});
    modulations.push_back({{row, true}, sine, kc, 0.5 * last, overrun});
  };
  if (!frequencies.derived(link.target)) {
    return link.plus ? block(link.target, -1, 1, 1) : block(link.target, 1, 1, -1);
  }
  block(link.target, 1, -1, 1);
  if (link.plus) {
    // The original takes the next entry for the lower sideband, which is stored before.
    const std::size_t next = link.target + 1;
    block(defects.sideband_column ? next : link.lower_sideband.value_or(next), 1, 1, -1);
  } else {
    modulations.push_back({{row, false}, {}, kc, 1});
    modulations.push_back({{row, true}, {}, ks, 1});
  }
}

// The original takes an error's cosine as an offset in x and its sine as one in y. Only the first kind of
// load that a frequency has counts.
std::vector<MeshLoad> linked_loads(const Mesh& mesh, const FrequencyList::OfMesh& entries) {
  const MeshSeries& series = mesh.series;
  std::vector<MeshLoad> loads = {{0, tooth_error_load(series, 0)},
                                 {entries.tooth_passing, tooth_error_load(series, 1)},
                                 {entries.twice_tooth_passing, tooth_error_load(series, 2)}};
  const auto add = [&](std::size_t FrequencyList::OfSide::*entry, std::size_t h, double weight,
                       double sense) {
    const std::size_t earlier_kinds = loads.size();
    for (std::size_t s = 0; s < 2; ++s) {
      const GearError& error = mesh.sides[s].error;
      const std::size_t frequency = entries.sides[s].*entry;
      bool taken = error.given == 0;
      for (std::size_t k = 0; k < earlier_kinds; ++k) taken = taken || loads[k].frequency == frequency;
      if (taken) continue;
      loads.push_back({frequency, by_axis([&](std::size_t i) {
                         const Phasor x =
                             harmonic(series, h, i, [](const MeshRow& row) { return row.unit_error[0]; });
                         const Phasor y =
                             harmonic(series, h, i, [](const MeshRow& row) { return row.unit_error[1]; });
                         return weight * (error.cosine * x + Phasor(0, -sense * error.sine) * y);
                       })});
    }
  };
  add(&FrequencyList::OfSide::error, 0, 1, 1);
  add(&FrequencyList::OfSide::above_error, 1, 0.5, 1);
  add(&FrequencyList::OfSide::below_error, 1, 0.5, -1);
  return loads;
}

}  // namespace

MeshTerms full_mesh_terms(const Train& train, std::size_t mesh, const FrequencyList& frequencies) {
  return Expansion(train, mesh, frequencies).terms();
}

MeshTerms mesh_terms(const Train& train, std::size_t mesh, const FrequencyList& frequencies,
                     const Defects& defects) {
  const FrequencyList::OfMesh& entries = frequencies.of_mesh(mesh);
  MeshTerms terms;
  if (!defects.error_axes || !defects.mesh_couplings_incomplete)
    terms = full_mesh_terms(train, mesh, frequencies);
  if (defects.error_axes) terms.loads = linked_loads(train.meshes[mesh], entries);
  if (!defects.mesh_couplings_incomplete) return terms;
  terms.modulations = {{{}, {entries.tooth_passing, false}, cosine_term(1), 0.5},
                       {{}, {entries.tooth_passing, true}, sine_term(1), 0.5}};
  for (const auto& [row, link] : links_of(train.meshes[mesh], entries, frequencies)) {
    add_link(terms.modulations, row, link, frequencies, defects);
  }
  return terms;
}

std::size_t harmonics_of_stiffness(const MeshSeries& series) {
  for (std::size_t term = series.size() - 1; term > 0; --term) {
    for (const MeshRow& row : series[term]) {
      if (row.stiffness != Vector6{}) return (term + 1) / 2;
    }
  }
  return 0;
}

}  // namespace rotordeck::geared
