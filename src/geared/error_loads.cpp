#include "geared/error_loads.hpp"

namespace rotordeck::geared {
namespace {

constexpr std::size_t driver_torque = 2;

// Balanced loads are parallel to the columns of the stiffness, so all six agree in sign with one of those.
template <class Pick>
double agreement(const MeshSeries& series, Pick pick) {
  double sum = 0;
  for (const MeshTable& table : series) {
    for (std::size_t i = 0; i < table.size(); ++i) {
      if (i != driver_torque)
        sum += pick(table[driver_torque]) * pick(table[i]) * series[0][i].stiffness[driver_torque];
    }
  }
  return sum;
}

}  // namespace

bool tooth_error_loads_reversed(const MeshSeries& series) {
  return agreement(series, [](const MeshRow& row) { return row.error; }) < 0;
}

bool unit_error_loads_reversed(const MeshSeries& series) {
  return agreement(series, [](const MeshRow& row) { return row.unit_error[0]; }) +
             agreement(series, [](const MeshRow& row) { return row.unit_error[1]; }) <
         0;
}

void balance_error_loads(MeshSeries& series) {
  const bool of_teeth = tooth_error_loads_reversed(series);
  const bool of_unit = unit_error_loads_reversed(series);
  for (MeshTable& table : series) {
    for (std::size_t i = 0; i < table.size(); ++i) {
      if (i == driver_torque) continue;
      if (of_teeth) table[i].error = -table[i].error;
      if (of_unit) table[i].unit_error = {-table[i].unit_error[0], -table[i].unit_error[1]};
    }
  }
}

}  // namespace rotordeck::geared
