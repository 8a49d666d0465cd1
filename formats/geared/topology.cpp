#include "formats/geared/topology.hpp"

#include <algorithm>
#include <map>

namespace rotordeck::geared {
namespace {

class TopologyBuilder {
 public:
  explicit TopologyBuilder(const Train& train) : train_(train), spans_taken_(train.lines.size()) {
    topology_.stations.emplace_back();
    topology_.lines.resize(train.lines.size());
    topology_.gear_positions.resize(train.meshes.size());
  }

  void take_next_span(std::size_t line) {
    const auto& spans = train_.lines[line].spans;
    const std::size_t next = spans_taken_[line]++;
    if (next < spans.size() && spans[next] != 0) moving_.emplace_back(line, spans[next] - 1);
  }

  // Steps through the spans of a level together, a station for each slot, until a slot is empty in all.
  void advance(int level) {
    bool stopped = false;
    for (std::size_t slot = 0; slot < Span{}.slots.size(); ++slot) {
      bool filled = false;
      for (auto& [line, span] : moving_) {
        if (span == finished) continue;
        const auto [type, element] = train_.spans[span].slots[slot];
        if (type == 0) continue;
        filled = true;
        if (stopped) {
          topology_.unreached.push_back({span, slot});
          span = finished;
        } else {
          append(line, static_cast<Part>(type), element - 1);
        }
      }
      stopped = stopped || !filled;
      if (!stopped) topology_.stations.push_back({Station::Kind::element, level, static_cast<int>(slot) + 1});
    }
    moving_.clear();
  }

  void add_mesh(std::size_t index) {
    const Mesh& mesh = train_.meshes[index];
    for (std::size_t side = 0; side < 2; ++side) {
      const std::size_t line = mesh.sides[side].line - 1;
      topology_.gear_positions[index][side] = topology_.lines[line].size();
      append(line, Part::mesh, index);
    }
    topology_.stations.push_back({Station::Kind::mesh, mesh.level, static_cast<int>(index) + 1});
  }

  Topology finish(int level) {
    for (std::size_t line = 0; line < train_.lines.size(); ++line) take_next_span(line);
    advance(level);
    for (std::size_t line = 0; line < train_.lines.size(); ++line) append(line, Part::end, 0);
    topology_.stations.push_back({Station::Kind::final, level, 0});
    return std::move(topology_);
  }

 private:
  static constexpr std::size_t finished = -1;

  void append(std::size_t line, Part part, std::size_t index) {
    topology_.lines[line].push_back({part, index, topology_.stations.size()});
  }

  const Train& train_;
  std::vector<std::size_t> spans_taken_;
  std::vector<std::pair<std::size_t, std::size_t>> moving_;  // line and span
  Topology topology_;
};

}  // namespace

std::size_t Topology::position(std::size_t line, std::size_t station) const {
  const auto passed = [&](const LineElement& element) { return element.station <= station; };
  return std::partition_point(lines[line].begin(), lines[line].end(), passed) - lines[line].begin();
}

std::size_t Topology::station(std::size_t line, std::size_t position) const {
  return position == 0 ? 0 : lines[line][position - 1].station;
}

Topology topology_of(const Train& train) {
  std::map<int, std::vector<std::size_t>> levels;
  for (std::size_t m = 0; m < train.meshes.size(); ++m) levels[train.meshes[m].level].push_back(m);

  TopologyBuilder builder(train);
  for (const auto& [level, meshes] : levels) {
    for (const std::size_t m : meshes) {
      for (const auto& side : train.meshes[m].sides) builder.take_next_span(side.line - 1);
    }
    builder.advance(level);
    for (const std::size_t m : meshes) builder.add_mesh(m);
  }
  return builder.finish(levels.empty() ? 1 : levels.rbegin()->first + 1);
}

}  // namespace rotordeck::geared
