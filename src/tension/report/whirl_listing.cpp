#include <algorithm>
#include <cmath>
#include <limits>

#include "tension/modal_sum.hpp"
#include "tension/report/report.hpp"

namespace rotordeck::tension {
namespace {

using report::Printer;

constexpr int chart_columns = 101;

struct ChartPoint {
  double base = 0;   // runs down the page
  double value = 0;  // runs across it; a point that is not finite is left out
  int curve = 1;     // the digit that marks it; a later point prints over an earlier one
};

struct ChartRange {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double x) {
    low = std::min(low, x);
    high = std::max(high, x);
  }
  long cell(double x, int cells) const {
    return high > low ? std::lround((x - low) / (high - low) * (cells - 1)) : 0;
  }
  double at(int cell, int cells) const { return low + (high - low) * cell / (cells - 1); }
  bool suits_fixed_form() const { return std::max(-low, high) < 1e3 && (high == low || high - low > 0.01); }
};

// A line-printer chart in the manner of PLOT, from IBM's Scientific Subroutine Package.
void print_chart(Printer& printer, int number, const std::vector<ChartPoint>& points, int lines) {
  printer.write("1H1,60X,' CHART ',I3//", number);
  ChartRange bases;
  ChartRange values;
  for (const auto& point : points) {
    bases.include(point.base);
    if (std::isfinite(point.value)) values.include(point.value);
  }
  if (values.low > values.high) return;

  std::vector<std::string> rows(lines);
  std::vector<double> labels(lines);
  for (const auto& point : points) {
    if (!std::isfinite(point.value)) continue;
    const long row = bases.cell(point.base, lines);
    rows[row].resize(chart_columns, ' ');
    rows[row][values.cell(point.value, chart_columns)] = static_cast<char>('0' + point.curve);
    labels[row] = point.base;
  }
  for (int row = 0; row < lines; ++row) {
    if (rows[row].empty()) {
      printer.line();
    } else {
      printer.write(bases.high < 1e6 ? "1X,F11.4,5X,A" : "1X,1P,E11.4,5X,A", labels[row], rows[row]);
    }
  }

  std::vector<double> ticks;
  for (int tick = 0; tick <= 10; ++tick) ticks.push_back(values.at(tick, 11));
  printer.write("17X,10('.',9X),'.'");
  printer.write(values.suits_fixed_form() ? "1H0,9X,11F10.4" : "1H0,9X,1P,11E10.2", ticks);
}

int percent(int station) {
  return 100 * station / (station_count - 1);
}

// The stress by which the original's charts are made dimensionless.
double stress_unit(const SetResult& set) {
  return set.moment_unit() / std::pow(set.data.outer_diameter, 3);
}

void print_cards(const DataSet& data, double unit, Printer& printer) {
  const Shaft& shaft = data.shaft;
  const auto fits = [](int number) { return number > -1000 && number < 10000; };
  const bool narrow = fits(data.speeds) && fits(data.speed_offset) && fits(data.speed_divisor);
  printer.write(narrow ? "'1',A,I4/(/1X,A,I4)" : "'1',A,I11/(/1X,A,I11)", "KZ   =", data.stations,
                "KA   =", data.dampings, "KS   =", data.speeds, "KMODE=", data.modes, "KCASE=", data.output,
                "KPART=", data.loads, "INS  =", data.speed_offset, "IDS  =", data.speed_divisor);
  const auto print = [&](std::string_view name, double value) { printer.write("/1X,A,D26.18", name, value); };
  print("RL =", shaft.length);
  print("T  =", shaft.tension);
  print("RI =", shaft.second_moment);
  print("RM =", shaft.mass);
  print("OMG=", data.speed);
  print("DO =", data.outer_diameter);
  print("DI =", data.inner_diameter);
  print("E  =", shaft.modulus);
  print("ECC=", unit);
  printer.write("/1X,'JSTOP=',I5", data.proceed);
  print("RMO=", data.fluid_mass);
  print("GM =", shaft.weight);
}

void print_data(const SetResult& set, Printer& printer) {
  const DataSet& data = set.data;
  print_cards(data, set.unit, printer);
  printer.write("'0'//1X,'AF=',D26.18//1X,'BT=',D26.18//1X,'RMMS=',D24.18", set.beam.g, set.beam.h,
                1 + set.beam.fluid_mass);
  for (int j = 0; j < data.dampings && !set.speeds.empty(); ++j) {
    printer.write("/1X,'AFO(',I1,')=',D16.8", j + 1, set.speeds.front().dampings[j].alpha);
  }
  if (data.loads == DataSet::eccentricity_only) return;
  printer.write("'1  Z',6X,'INITIAL MOMENTS ON UOZ PLANE',4X,'INITIAL MOMENTS ON VOZ PLANE'/");
  for (int i = 0; i < station_count; ++i) {
    const Complex moment = -set.moment_unit() * set.beam.bow_curvature_at(station_place(i));
    printer.write("I4,2D32.18", percent(i), moment.real(), moment.imag());
  }
}

void print_shape(const SetResult& set, const Shape& shape, Printer& printer) {
  const Shape scaled = relative(shape);
  const double length = set.data.shaft.length;
  printer.write("//1X,'   CSI',13X,'PHI',15X,'PHIREL',12X,'PSIKZ',12X,'PSIREL'/");
  for (int i = 0; i < station_count; ++i) {
    printer.write("1X,D10.4,4D18.8", station_place(i), shape.deflection[i], scaled.deflection[i],
                  shape.curvature[i] / (length * length), scaled.curvature[i]);
  }
}

void print_weights(const SetResult& set, const BasisMode& mode, Printer& printer) {
  const Complex ab = set.eccentricity_factor(mode);
  const Complex cd = set.bow_factor(mode);
  if (set.data.loads != DataSet::bow_only) {
    printer.write("'0 AFCTR=',D26.18", ab.real());
    if (ab.imag() != 0) printer.write("'0 BFCTR=',D26.18", ab.imag());
  }
  if (set.data.loads != DataSet::eccentricity_only) {
    printer.write("'0 CFCTR=',D26.18/'0 DFCTR=',D26.18", cd.real(), cd.imag());
  }
}

void print_amplitude(const SetResult& set, const BasisMode& mode, int damping, Printer& printer) {
  const SpeedResult& speed = set.speeds.front();
  const Complex ab = set.eccentricity_factor(mode);
  const Complex cd = set.bow_factor(mode);
  const Complex amplitude = set.unit * modal_amplitude(set.beam, mode, set.speed_parameter(speed.omega),
                                                       speed.dampings[damping].alpha / speed.omega);
  printer.write(
      "12X,'J=',I1,2X,'AR=',D11.5,2X,'BR=',D11.5,2X,'CR=',D11.5,2X,'DR=',D11.5,2X,'PSS=',D11.5,2X,"
      "'QSS=',D11.5",
      damping + 1, ab.real(), ab.imag(), cd.real(), cd.imag(), amplitude.real(), amplitude.imag());
}

void print_maxima(const Response& response, Printer& printer) {
  printer.write(
      "//1X,'AFO=',D10.4/1X,'MAX. STRESS     BEND(',D10.4,')=',D16.8/"
      "1X,'MAX. DISPLACEMENT DPL(',D10.4,')=',D16.8/1X,'MAX. TOTAL STRESS SIG(',D10.4,')=',D16.8",
      response.alpha, response.bending_stress.at, response.bending_stress.value, response.displacement.at,
      response.displacement.value, response.total_stress.at, response.total_stress.value);
}

void print_stations(const Response& response, Printer& printer) {
  printer.write(
      "//3X,'Z',6X,'CU(Z)',11X,'CV(Z)',11X,'CRU(Z)',10X,'CRV(Z)',7X,'BENDING MOMENT',2X,"
      "'BENDING STRESS',2X,'TOTAL STRESS'/");
  for (int i = 0; i < station_count; ++i) {
    const auto& [displacement, moment, bending_stress, total_stress] = response.stations[i];
    printer.write("I4,7D16.8", percent(i), displacement.real(), displacement.imag(), moment.real(),
                  moment.imag(), std::abs(moment), bending_stress, total_stress);
  }
  printer.write("///1X,'AFO(',D10.4,')=',D10.4", response.alpha, response.equivalent_alpha);
}

// The original prints the response from within its loop over the modes, once it has summed the last.
void print_modes_and_response(const SetResult& set, Mode mode, Printer& printer) {
  const bool tables = set.data.output == DataSet::station_tables;
  const bool historical = mode == Mode::historical;
  const bool amplitudes = historical && set.data.speeds == 1 && !set.speeds.empty();
  for (std::size_t i = 0; i < set.modes.size(); ++i) {
    const BasisMode& basis = set.modes[i];
    const int last_term = historical && !set.beam.pinned_bottom ? set.data.mode_cards[i].last_term : 0;
    const std::string counts = i < 99 && last_term < 1000 ? "I2,4X,'N=',I3,4X" : "I4,2X,'N=',I4,3X";
    printer.write("/1X,'MODE NO.'," + counts + ",'QR=',D26.18,4X,'OMGR=',D12.6,4X,'OMGN=',D12.6", i + 1,
                  last_term, basis.q, set.omega(basis.q), rpm(set.omega(basis.q)));
    if (historical) printer.write("//1X,'HFCTR=',D26.18", set.data.shaft.length * basis.norm);
    if (tables) print_shape(set, basis.shape, printer);
    if (historical) print_weights(set, basis, printer);
    if (!amplitudes || i + 1 == set.modes.size()) continue;
    for (int j = 0; j < set.data.dampings; ++j) print_amplitude(set, basis, j, printer);
  }
  for (const auto& speed : set.speeds) {
    for (int j = 0; j < set.data.dampings; ++j) {
      if (amplitudes) print_amplitude(set, set.modes.back(), j, printer);
      if (!tables) continue;
      print_maxima(speed.dampings[j], printer);
      printer.write("//1X,'AFO(',I1,')=',D10.4,4X,'OMG=',D12.6", j + 1, speed.dampings[j].alpha, speed.omega);
      print_stations(speed.dampings[j], printer);
    }
    if (tables && speed.self_consistent) {
      printer.write("'1SELF-CONSISTENT DAMPING AT OMG=',D12.6", speed.omega);
      print_maxima(*speed.self_consistent, printer);
      print_stations(*speed.self_consistent, printer);
    }
  }
}

void print_station_charts(const SetResult& set, Printer& printer) {
  std::array<std::vector<ChartPoint>, 3> charts;
  for (int j = 0; j < set.data.dampings; ++j) {
    for (int i = 0; i < station_count; ++i) {
      const auto& station = set.speeds.back().dampings[j].stations[i];
      charts[0].push_back({station_place(i), station.displacement.real() / set.unit, j + 1});
      charts[1].push_back({station_place(i), station.displacement.imag() / set.unit, j + 1});
      charts[2].push_back({station_place(i), station.bending_stress / stress_unit(set), j + 1});
    }
  }
  for (int chart = 0; chart < 3; ++chart) print_chart(printer, 10 * (chart + 1), charts[chart], 101);
}

void print_speed_tables(const SetResult& set, Printer& printer) {
  const auto print_row = [&](double omega, const Response& response, auto... more) {
    printer.write("6D12.5", omega, response.bending_stress.at, response.bending_stress.value,
                  response.displacement.at, response.displacement.value, more...);
  };
  const std::string heading = "///6X,'OMG',8X,'ZBEND',4X,'BENDMAX',6X,'ZDPL',6X,'DPLMAX'";
  for (int j = 0; j < set.data.dampings; ++j) {
    printer.write("'1 AFO(',I1,')=',D10.4", j + 1, set.speeds.front().dampings[j].alpha);
    printer.write(heading + "/");
    for (const auto& speed : set.speeds) print_row(speed.omega, speed.dampings[j]);
  }
  for (const auto& speed : set.speeds) {
    if (!speed.self_consistent) return;
    if (&speed == set.speeds.data()) printer.write("'1 SELF-CONSISTENT DAMPING'" + heading + ",8X,'AFO'/");
    print_row(speed.omega, *speed.self_consistent, speed.self_consistent->alpha);
  }
}

// Logarithms of the maxima against rpm, at two lengths of paper.
void print_speed_charts(const SetResult& first, const SetResult& second, Printer& printer) {
  std::vector<ChartPoint> displacements;
  std::vector<ChartPoint> stresses;
  for (const SetResult* set : {&first, &second}) {
    for (const auto& speed : set->speeds) {
      for (int j = 0; j < set->data.dampings; ++j) {
        const Response& response = speed.dampings[j];
        displacements.push_back(
            {rpm(speed.omega), std::log10(response.displacement.value / set->unit), j + 1});
        stresses.push_back(
            {rpm(speed.omega), std::log10(response.bending_stress.value / stress_unit(*set)), j + 1});
      }
    }
  }
  print_chart(printer, 40, displacements, 88);
  print_chart(printer, 50, stresses, 88);
  print_chart(printer, 400, displacements, 120);
  print_chart(printer, 500, stresses, 120);
}

}  // namespace

void print_listing(const WhirlResults& results, Printer& printer) {
  for (std::size_t i = 0; i < results.sets.size(); ++i) {
    const SetResult& set = results.sets[i];
    print_data(set, printer);
    print_modes_and_response(set, results.options.mode, printer);
    if (set.speeds.empty()) continue;
    if (set.data.output == DataSet::station_tables) {
      print_station_charts(set, printer);
    } else {
      print_speed_tables(set, printer);
      if (i % 2 == 1) print_speed_charts(results.sets[i - 1], set, printer);
    }
  }
  if (results.failure.empty()) print_cards({}, 0, printer);  // the stop set is echoed before it is tested
}

}  // namespace rotordeck::tension
