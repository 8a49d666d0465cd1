#include "rotor/bearings/reynolds.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::rotor::bearings {
namespace {

double cubed(double x) {
  return x * x * x;
}

// From the mid-plane to the end. Cells shrink in a geometric series, the faster the longer the pad is, since
// the pressure of a long pad falls only near its ends.
std::vector<double> axial_nodes(const PadShape& shape, int rows) {
  const double grading = 0.8 + std::log1p(2 * shape.length / std::min(shape.arc(), 1.0));
  std::vector<double> nodes(rows + 1);
  for (int j = 0; j <= rows; ++j) {
    nodes[j] = shape.length / 2 * std::expm1(-grading * j / rows) / std::expm1(-grading);
  }
  return nodes;
}

// The top of the parabola through the highest point and its neighbours.
double peak_of(const Profile& profile) {
  const auto top = std::ranges::max_element(profile, {}, &ProfilePoint::pressure);
  if (top->pressure <= 0) return 0;
  const double before = top->angle - top[-1].angle;
  const double after = top[1].angle - top->angle;
  const double rise = (top->pressure - top[-1].pressure) / before;
  const double fall = (top->pressure - top[1].pressure) / after;
  const double curvature = (rise + fall) / (before + after);
  const double slope = rise - curvature * before;
  return top->pressure + slope * slope / (4 * curvature);
}

}  // namespace

Grid usual_grid(const PadShape& shape, int fineness) {
  return {.cells = fineness * static_cast<int>(44 + 20 * shape.arc()),
          .rows = fineness * FlowNetwork::usual_rows};
}

Grid rough_grid(const PadShape& shape) {
  return {.cells = usual_grid(shape).cells / 4, .rows = FlowNetwork::rough_rows};
}

Vector2 thinnest_place(const PadShape& shape, const Gap& gap) {
  const double angle = std::atan2(gap.shift[1], gap.shift[0]);
  const double middle = (shape.leading + shape.trailing) / 2;
  return direction(
      std::clamp(middle + std::remainder(angle - middle, 2 * pi), shape.leading, shape.trailing));
}

void FilmFigures::add(const FilmFigures& pad, const Vector2& pivot) {
  load = plus(load, 1, turned(pad.load, pivot));
  stiffness = plus(stiffness, 1, turned(pad.stiffness, pivot));
  damping = plus(damping, 1, turned(pad.damping, pivot));
  min_film = min_film > 0 ? std::min(min_film, pad.min_film) : pad.min_film;
  peak_pressure = std::max(peak_pressure, pad.peak_pressure);
  power_loss += pad.power_loss;
  side_flow += pad.side_flow;
  inlet_flow += pad.inlet_flow;
}

PadSolver::PadSolver(const PadShape& shape, const Grid& grid)
    : shape_(shape),
      cells_(grid.cells),
      rows_(grid.rows),
      weights_(rows_ + 1),
      survey_(2 * cells_ + 1),
      stations_(cells_ + 1),
      columns_(cells_ + 1),
      influence_((cells_ + 1) * rows_) {
  const std::vector<double> z = axial_nodes(shape, rows_);
  for (int j = 0; j < rows_; ++j) {
    row_.push_back({.width = (z[j + 1] - z[std::max(j - 1, 0)]) / 2, .link = 1 / (z[j + 1] - z[j])});
  }
  end_width_ = (z[rows_] - z[rows_ - 1]) / 2;
  // Simpson's rule on unequal steps, which is exact for a short bearing.
  for (int j = 0; j < rows_; j += 2) {
    const double first = z[j + 1] - z[j];
    const double second = z[j + 2] - z[j + 1];
    const double both = first + second;
    weights_[j] += both / 3 * (2 - second / first);
    weights_[j + 1] += both / 3 * both * both / (first * second);
    weights_[j + 2] += both / 3 * (2 - first / second);
  }
  network_ = FlowNetwork(cells_, row_);

  // The survey is closer at the edges, where the pressure of a short pad falls steeply, and so are the cells.
  constexpr double crowding = 0.6;
  for (int k = 0; k <= 2 * cells_; ++k) {
    const double turn = pi * k / cells_;
    survey_[k].angle = shape.leading + shape.arc() * (turn - crowding * std::sin(turn)) / (2 * pi);
    survey_[k].place = direction(survey_[k].angle);
  }
}

// Cells are short where the film changes by much of itself. They move smoothly with the gap.
void PadSolver::place_stations() {
  const double amplitude = norm(gap_.shift);
  const auto need = [&](const Station& at) {
    const double inverse = 1 / gap_.at(at.place);
    const double slope = cross(gap_.shift, at.place) * inverse;
    return std::sqrt(0.3 * slope * slope + amplitude * inverse);
  };
  const double even_share = (1.0 + 0.3 * shape_.arc()) / cells_;
  std::vector<double> total(survey_.size());
  double before = need(survey_[0]);
  for (std::size_t k = 1; k < survey_.size(); ++k) {
    const double here = need(survey_[k]);
    total[k] = total[k - 1] + even_share + (before + here) * (survey_[k].angle - survey_[k - 1].angle);
    before = here;
  }
  std::size_t k = 1;
  for (int i = 0; i <= cells_; ++i) {
    const double wanted = total.back() * i / cells_;
    while (k + 1 < total.size() && total[k] < wanted) ++k;
    const double share = (wanted - total[k - 1]) / (total[k] - total[k - 1]);
    stations_[i].angle = survey_[k - 1].angle + share * (survey_[k].angle - survey_[k - 1].angle);
    stations_[i].place = direction(stations_[i].angle);
  }
  for (int i = 0; i < cells_; ++i) {
    const Vector2 between = plus(stations_[i].place, 1, stations_[i + 1].place);
    stations_[i].face = plus({}, 1 / norm(between), between);
    if (i > 0) stations_[i].width = (stations_[i + 1].angle - stations_[i - 1].angle) / 2;
  }
}

FilmFigures PadSolver::solve(const Gap& gap) {
  gap_ = gap;
  place_stations();
  for (int i = 0; i < cells_; ++i) {
    const Station& at = stations_[i];
    columns_[i] = {.source = i > 0 ? dot(gap.shift, plus(at.face, -1, stations_[i - 1].face)) : 0,
                   .along = cubed(gap.at(at.face)) / (stations_[i + 1].angle - at.angle),
                   .across = cubed(gap.at(at.place)) * at.width};
  }
  network_.solve(columns_);
  return load_and_coefficients();
}

// The network is symmetric, so its response to the weights of a load's integral tells what a source at any
// node adds to that load. Two such responses give all eight coefficients.
FilmFigures PadSolver::load_and_coefficients() {
  FilmFigures figures;
  for (int axis = 0; axis < 2; ++axis) {
    for (int i = 1; i < cells_; ++i) {
      const double area = stations_[i].place[axis] * stations_[i].width;
      const double* p = &network_.pressure()[i * rows_];
      double sum = 0;
      for (int j = 0; j < rows_; ++j) {
        influence_[i * rows_ + j] = area * weights_[j];
        sum += weights_[j] * p[j];
      }
      figures.load[axis] += area * sum;
    }
    network_.respond(influence_);
    for (int i = 0; i < cells_; ++i) {
      const Station& at = stations_[i];
      const double* p = &network_.pressure()[i * rows_];
      const double* g = &influence_[i * rows_];
      const double opening = 3 * columns_[i].along / gap_.at(at.face);  // of the conductance, by the film
      double along = 0;
      double across = row_.back().link * g[rows_ - 1] * p[rows_ - 1];
      double squeeze = 0;
      for (int j = 0; j < rows_; ++j) {
        along += row_[j].width * (g[j + rows_] - g[j]) * (opening * (p[j + rows_] - p[j]) - 1);
        squeeze += row_[j].width * g[j];
        if (j > 0) across += row_[j - 1].link * (g[j] - g[j - 1]) * (p[j] - p[j - 1]);
      }
      across *= 3 * columns_[i].across / gap_.at(at.place);
      for (int by = 0; by < 2; ++by) {
        figures.stiffness[2 * axis + by] += along * at.face[by] + across * at.place[by];
        figures.damping[2 * axis + by] += 2 * squeeze * at.width * at.place[by];
      }
    }
  }
  return figures;
}

// Flows come from the cells' balance, which is an order more accurate than a gradient at the boundary.
void PadSolver::add_flows(FilmFigures& figures) const {
  const FlowNetwork::Field& p = network_.pressure();
  for (int i = 1; i < cells_; ++i) {
    const double outflow = columns_[i].across * row_.back().link * p[(i + 1) * rows_ - 1];
    figures.side_flow += 2 * std::max(0.0, outflow + columns_[i].source * end_width_);
  }
  const double inlet = gap_.at(stations_[0].place);
  const double wedge = inlet - gap_.at(stations_[0].face);
  figures.inlet_flow = inlet * shape_.length;
  for (int j = 0; j < rows_; ++j) {
    figures.inlet_flow -= weights_[j] * std::max(0.0, columns_[0].along * p[rows_ + j] + wedge);
  }
}

FilmFigures PadSolver::finish() {
  network_.resolve_rupture();
  FilmFigures figures = load_and_coefficients();
  figures.min_film = gap_.at(thinnest_place(shape_, gap_));
  figures.peak_pressure = peak_of(profile());
  add_flows(figures);
  // The pressure's part of the shear, integrated by parts; then the sliding part, by Simpson's rule.
  figures.power_loss = 3 * cross(figures.load, gap_.shift);
  for (int i = 0; i < cells_; ++i) {
    const Station& from = stations_[i];
    const Station& to = stations_[i + 1];
    figures.power_loss += shape_.length * (to.angle - from.angle) / 6 *
                          (1 / gap_.at(from.place) + 4 / gap_.at(from.face) + 1 / gap_.at(to.place));
  }
  return figures;
}

Profile PadSolver::profile() const {
  Profile points(cells_ + 1);
  for (int i = 0; i <= cells_; ++i) {
    points[i] = {.angle = stations_[i].angle,
                 .film = gap_.at(stations_[i].place),
                 .pressure = std::max(0.0, network_.pressure()[i * rows_])};
  }
  return points;
}

}  // namespace rotordeck::rotor::bearings
