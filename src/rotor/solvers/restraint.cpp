// Which motions of a train meet no resistance.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/deck/item.hpp"
#include "formats/errors.hpp"
#include "rotor/solvers/system.hpp"

namespace rotordeck::rotor {
namespace {

// The rank of sparse linear constraints, by Gaussian elimination as they come.
class Constraints {
 public:
  using Row = std::map<int, double>;

  // False if it follows from those before it.
  bool add(Row row) {
    constexpr double rounding = 1e-6;  // of its largest weight; a train's ratios may be off by as much
    if (row.empty()) return false;
    const auto magnitude = [](const auto& entry) { return std::abs(entry.second); };
    const double size = magnitude(*std::ranges::max_element(row, {}, magnitude));
    for (const auto& [pivot, known] : rows_) {
      const auto found = row.find(pivot);
      if (found == row.end()) continue;
      const double factor = found->second / known.at(pivot);
      for (const auto& [unknown, weight] : known) row[unknown] -= factor * weight;
      row.erase(pivot);
    }
    const auto largest = std::ranges::max_element(row, {}, magnitude);
    if (largest == row.end() || magnitude(*largest) <= rounding * size) return false;
    rows_.emplace_back(largest->first, row);
    return true;
  }
  int rank() const { return static_cast<int>(rows_.size()); }

 private:
  std::vector<std::pair<int, Row>> rows_;
};

// The pieces that move as rigid bodies in one plane. Each has two unknowns: the deflection of its first node,
// and its slope times the mean length of a span.
class RigidPieces {
 public:
  explicit RigidPieces(const System& system) : system_(system), places_(system.nodes()) {
    for (int i = 0; i < std::ssize(system.spans); ++i) {
      const Span& span = system.spans[i];
      const auto& k = span.cantilever;
      const bool rigid = span.bending_stiffness > 0 || k[0][0] * k[1][1] > (1 + 1e-12) * k[0][1] * k[0][1];
      places_[i + 1] = rigid ? Place{.piece = places_[i].piece, .arm = places_[i].arm + span.length / unit_}
                             : Place{.piece = places_[i].piece + 1};
    }
  }

  // `direct` is the entry of the coefficients for this plane.
  bool are_held(double speed, int direct, bool with_links) const {
    Constraints constraints;
    for (int i = 0; i < std::ssize(system_.spans); ++i) {
      if (places_[i].piece == places_[i + 1].piece) continue;
      const Span& span = system_.spans[i];
      if (span.cantilever[0][0] > 0) {
        constraints.add(difference(deflection(i, span.length / 2), deflection(i + 1, -span.length / 2)));
      } else if (span.cantilever[1][1] > 0) {
        constraints.add(difference(slope(i), slope(i + 1)));
      }
    }
    for (const Support& support : system_.supports) {
      const Bearing& bearing = support.bearing;
      const auto& other = bearing.to_node;
      if (other && !with_links) continue;
      if (bearing.tilt_stiffness > 0)
        constraints.add(difference(slope(bearing.node), other ? slope(*other) : Constraints::Row{}));
      if (bearing.at(speed).stiffness[direct] == 0) continue;
      if (bearing.pedestal && bearing.pedestal->mount_at(speed).stiffness[direct] == 0) continue;
      constraints.add(difference(deflection(bearing.node), other ? deflection(*other) : Constraints::Row{}));
    }
    return constraints.rank() == 2 * (places_.back().piece + 1);
  }

 private:
  struct Place {
    int piece = 0;
    double arm = 0;
  };

  Constraints::Row deflection(int node, double beyond = 0) const {
    return {{2 * places_[node].piece, 1}, {2 * places_[node].piece + 1, places_[node].arm + beyond / unit_}};
  }
  Constraints::Row slope(int node) const { return {{2 * places_[node].piece + 1, 1}}; }
  static Constraints::Row difference(Constraints::Row first, const Constraints::Row& second) {
    for (const auto& [unknown, weight] : second) first[unknown] -= weight;
    return first;
  }

  const System& system_;
  double unit_ = system_.mean_span_length();
  std::vector<Place> places_;
};

void mark_bending(const System& system, std::vector<bool>& resisted) {
  const Freedoms& freedoms = system.freedoms;
  for (int i = 0; i < std::ssize(system.spans); ++i) {
    const Span& span = system.spans[i];
    for (int entry = 0; entry < 4; ++entry) {
      const bool damped = !system.span_damping.empty() && system.span_damping[i].rest[entry][entry] != 0;
      if (span.cantilever[entry % 2][entry % 2] == 0 && span.mass[entry][entry] == 0 &&
          span.springs[entry][entry] == 0 && !damped)
        continue;
      for (const Direction plane : {Direction::x, Direction::y})
        resisted[freedoms.in_span(i, plane, entry)] = true;
    }
  }
  for (const Support& support : system.supports) {
    for (const Coefficients& row : support.bearing.table) {
      for (const int direct : {0, 3}) {
        if (row.stiffness[direct] != 0 || row.damping[direct] != 0 || row.mass[direct] != 0)
          resisted[freedoms.at(support.bearing.node, direct == 0 ? Direction::x : Direction::y)] = true;
      }
    }
  }
}

// Springs between massless nodes resist nothing by themselves, so each piece is judged as a whole.
void mark_bars(const System& system, std::vector<bool>& resisted) {
  const std::vector<BarNode>& bars = system.train.bars;
  const auto marks = resisted.begin() + system.freedoms.first_bar();
  bool held = false;
  for (int first = 0, i = 0; i < std::ssize(bars); ++i) {
    held = held || marks[i] || bars[i].inertia > 0 || bars[i].ground != Spring{};
    if (bars[i].onward != Spring{}) continue;
    std::fill(marks + first, marks + i + 1, held);
    first = i + 1;
    held = false;
  }
}

}  // namespace

bool holds_in_bending(const System& system, double speed, bool with_links) {
  if (!system.freedoms.has(Direction::x)) return true;
  const RigidPieces pieces(system);
  return pieces.are_held(speed, 0, with_links) && pieces.are_held(speed, 3, with_links);
}

void check_freedoms(const System& system) {
  std::vector<bool> resisted(system.freedoms.on_shaft());
  Constraints rigid;
  for (std::size_t i = 0; i < system.train.links.size(); ++i) {
    const Link& link = system.train.links[i];
    Constraints::Row row;
    for (const auto [freedom, weight] : link.terms) {
      resisted[freedom] = true;
      row[freedom] = weight;
    }
    if (link.kind != Link::Kind::rigid || rigid.add(row)) continue;
    throw FieldError(formats::indexed("meshes", i),
                     row.empty() ? "this rigid mesh constrains nothing that is free; give it a stiffness"
                                 : "this rigid mesh repeats the constraint of others; give it a stiffness");
  }
  if (system.freedoms.has(Direction::x)) mark_bending(system, resisted);
  mark_bars(system, resisted);
  const auto free = std::find(resisted.begin(), resisted.end(), false);
  if (free == resisted.end()) return;
  const auto [node, direction] = system.freedoms.place_of(static_cast<int>(free - resisted.begin()));
  throw FieldError("motions",
                   fmt::format("'{}' of node {} is free, but meets no inertia, stiffness or damping",
                               direction_names[static_cast<int>(direction)], node));
}

}  // namespace rotordeck::rotor
