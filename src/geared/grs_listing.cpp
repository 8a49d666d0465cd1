#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geared/listing.hpp"

namespace rotordeck::geared {
namespace {

using formats::OutputList;
using report::Printer;

constexpr std::size_t most_state_rows = 1'500'000;

// Rows of numbers from 1 under a heading.
template <class RowOf>
void print_index(Printer& printer, std::string_view heading, std::size_t rows, RowOf row_of) {
  printer.write(heading);
  for (std::size_t i = 0; i < rows; ++i) {
    auto row = row_of(i);
    for (std::size_t& index : row) ++index;
    printer.write("I6,3I10", row);
  }
  printer.line();
}

void print_frequencies(Printer& printer, const Train& train, const FrequencyList& list) {
  printer.write("/' FREQUENCIES'//5X,'I',6X,'OME(I)',4X,'OID(I)'");
  for (std::size_t f = 0; f < list.size(); ++f)
    printer.write("I6,D14.4,3X,A", f + 1, list[f].omega, list[f].id);
  printer.line();
  print_index(printer, "/' RUNNING SPEEDS'//5X,'I',6X,'IRS(I)'", train.lines.size(), [&](std::size_t line) {
    return std::array{line, list.running_speed(line)};
  });
  const std::size_t meshes = train.meshes.size();
  if (meshes == 0) return;
  const auto side = [&](std::size_t i) { return list.of_mesh(i / 2).sides[i % 2]; };
  print_index(printer, "/' TOOTH PASSING FREQUENCIES'//5X,'I',6X,'ITP(I)'", meshes, [&](std::size_t m) {
    return std::array{m, list.of_mesh(m).tooth_passing};
  });
  print_index(printer, "/' ERROR FREQUENCIES'//5X,'I',9X,'J',5X,'IER(I,J)'", 2 * meshes, [&](std::size_t i) {
    return std::array{i % 2, i / 2, side(i).error};
  });
  print_index(printer, "/' TOOTH PASSING PLUS/MINUS RUN SPEED'//5X,'I',9X,'J',5X,'IML(I,J)',2X,'IPL(I,J)'",
              2 * meshes, [&](std::size_t i) {
                return std::array{i % 2, i / 2, side(i).lower_sideband, side(i).upper_sideband};
              });
  print_index(printer, "/' TWICE TOOTH PASSING'//5X,'I',6X,'ITT(I)'", meshes, [&](std::size_t m) {
    return std::array{m, list.of_mesh(m).twice_tooth_passing};
  });
  print_index(printer, "/' TOOTH PASSING PLUS/MINUS ERRORS'//5X,'I',9X,'J',5X,'IME(I,J)  IPE(I,J)'",
              2 * meshes, [&](std::size_t i) {
                return std::array{i % 2, i / 2, side(i).below_error, side(i).above_error};
              });
}

// In the original's five columns, which hold asterisks beyond that. Widened lists pass them often.
std::string rounded(double omega, bool corrected) {
  if (omega < 99'999.5) return fmt::format("{:5}", std::lround(omega));
  return corrected && omega < 9'999'500 ? fmt::format("{:4.0f}K", omega / 1000) : "*****";
}

// The motions (`first` is wx) or the loads (mx) of some lines.
void print_half(Printer& printer, const Vibration& vibration, std::size_t station,
                const std::vector<std::size_t>& lines, Variable first) {
  const Model& model = vibration.model;
  for (const std::size_t line : lines) {
    const std::string number = fmt::format("{:2}", line + 1);
    if (first == wx) {
      // The original made each O a theta by printing a dash over it, which on a screen wipes the line out.
      printer.write(
          "/' LINE',A,' RESPONSES,'/' W, RPS ID',4X,'WXC       WXS       WYC       WYS       WZC       WZS   "
          "    "
          "OXC       OXS       OYC       OYS       OZC       OZS'/",
          number);
    } else {
      printer.write(
          "/' LINE',A,' FORCES,'/' W, RPS ID',4X,'MXC       MXS       MYC       MYS       MZC       MZS      "
          " "
          "VXC       VXS       VYC       VYS       VZC       VZS'/",
          number);
    }
    const Cut cut = {line, model.route.position(line, station)};
    for (std::size_t f = 0; f < vibration.frequencies().size(); ++f) {
      OutputList values;
      for (const Phasor x : state_at(model, vibration.states(), f, cut).subspan(first, motion_size)) {
        values.add(cosine_of(x));
        if (f > 0) values.add(sine_of(x));
      }
      const auto& [omega, id] = vibration.frequencies()[f];
      // The first digit of a five-digit frequency stands where the printer looks for its control.
      const std::string text = rounded(omega, vibration.corrected);
      printer.write(f == 0 ? "A,1X,A,D11.3,5D20.3" : "A,1X,A,1X,12D10.3", text[0] == ' ' ? text : " " + text,
                    fmt::format("{:4}", id), values);
    }
  }
}

}  // namespace

void print_grs(Printer& printer, const Vibration& vibration) {
  const Route& route = vibration.model.route;
  const std::size_t rows =
      2 * route.stations.size() * route.lines.size() * (vibration.frequencies().size() + 5);
  const bool abridged = rows > most_state_rows;
  print_frequencies(printer, vibration.model.train, vibration.frequencies());
  printer.write("' ITERATION',I3,' - RMS RESIDUAL =',D26.18/", 0, vibration.spectrum.response.residual);
  if (abridged) printer.write("' THE TRAIN IS LARGE, SO EACH STEP SHOWS ONLY THE LINES THAT IT CHANGES'");
  for (std::size_t s = 0; s < route.stations.size(); ++s) {
    const Station& station = route.stations[s];
    switch (station.kind) {
      case Station::Kind::initial:
        printer.write("1H1,' INITIAL STATE VECTOR SOLUTION ITERATED',I2,' TIMES. IT IS :'", 0);
        break;
      case Station::Kind::element:
        printer.write("1H1,' AFTER ELEMENT',I3,' STATE VECTOR IS,'", station.number);
        break;
      case Station::Kind::mesh:
        printer.write("1H1,' AFTER MESH',A,' STATE VECTOR IS,'", fmt::format("{:3}", station.level));
        break;
      case Station::Kind::final:
        printer.write("1H1,' FINAL STATE VECTOR IS,'");
        break;
    }
    std::vector<std::size_t> lines;
    for (std::size_t line = 0; line < route.lines.size(); ++line) {
      if (!abridged || route.station(line, route.position(line, s)) == s) lines.push_back(line);
    }
    print_half(printer, vibration, s, lines, wx);
    if (s > 0) print_half(printer, vibration, s, lines, mx);
  }
}

}  // namespace rotordeck::geared
