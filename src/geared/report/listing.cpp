#include <fmt/core.h>

#include <cmath>

#include "formats/geared/echo.hpp"
#include "geared/report/report.hpp"
#include "report/text_table.hpp"

namespace rotordeck::geared {
namespace {

using formats::OutputList;
using report::Printer;

// ---- GMS

// Each row comes after a row of zeros that carries its label. Those were to hold the same for deflected
// teeth, but the original never calls that part.
void print_row(Printer& printer, std::string_view format, std::string_view label, const OutputList& row) {
  printer.write(format, label, std::vector<double>(row.values().size()));
  printer.write(format, std::string(label.size(), ' '), row);
}

OutputList along(const ContactView& view, std::size_t axis) {
  return OutputList(view.location[0][axis], view.area[axis], view.force[axis], view.error[axis],
                    view.stiffness[axis]);
}

void print_compliances(Printer& printer, const std::vector<ToothPair>& pairs) {
  for (std::size_t gear = 0; gear < 2; ++gear) {
    for (std::size_t p = 0; p < pairs.size(); ++p) {
      const Compliance& compliance = pairs[p].compliance[gear];
      printer.write("/' COMPLIANCES'/' GEAR TOOTH       SHEAR         BENDING      COMPRESSION'/");
      printer.write("2I5,3D15.7", gear + 1, p + 1, compliance.shear, compliance.bending,
                    compliance.compression);
    }
  }
  printer.write("/' GEAR TOOTH  HERTZIAN CONT'/");
  for (std::size_t p = 0; p < pairs.size(); ++p) {
    for (std::size_t gear = 0; gear < 2; ++gear) {
      printer.write("2I5,D15.7", gear + 1, p + 1, pairs[p].compliance[gear].hertz);
    }
  }
}

void print_p_table(Printer& printer, const MeshStiffness& mesh, std::size_t increment) {
  printer.write(
      "1H1,' INCREMENTATION NUMBER',I3,'. ''P'' VARIABLES, GEAR COORDINATE (X,Y) DIRECTIONS'//"
      "7X,'PRESSURE     CENTER    ANGULAR VEL-  CONTACT     CONTACT     CONTACT      SUMMED    "
      "STIFFNESS TENSOR (LB/IN)'/"
      "5X,'ANGLE (RAD)   DIST (IN)  OCITY (1/S)   LOC (IN) AREA (SQ-IN) FORCE (LBF)  ERROR "
      "(IN)',7X,'X',11X,'Y'/",
      increment + 1);
  const std::vector<ToothPair>& pairs = mesh.increments[increment].pairs;
  for (std::size_t p = 0; p < 2; ++p) {
    const double there = p < pairs.size() ? 1 : 0;
    const ContactView view = p < pairs.size() ? pairs[p].gear_axes : ContactView{};
    print_row(printer, "A,9D12.4", p == 0 ? " LH:" : " RH:",
              OutputList(there * mesh.pressure_angle, there * mesh.center_distance,
                         there * mesh.angular_velocity[0], along(view, 0)));
    print_row(printer, "A,39X,6D12.4", " ", along(view, 1));
    print_row(printer, "A,24X,2D12.4",
              " G2:", OutputList(there * mesh.angular_velocity[1], view.location[1][0]));
    print_row(printer, "A,39X,D12.4", " ", OutputList(view.location[1][1]));
  }
}

void print_q_table(Printer& printer, const std::vector<ToothPair>& pairs) {
  printer.write(
      "/' ''Q'' VARIABLES, SYSTEM (GLOBAL) (X,Y)'//"
      "13X,'CONTACT       CONTACT       CONTACT',8X,'SUMMED      STIFFNESS TENSOR (LBF/IN)'/"
      "10X,'LOCATION (IN)  AREA (SQ-IN)  FORCE (LBF)    ERROR (IN)',9X,'X',13X,'Y'/");
  for (std::size_t p = 0; p < 2; ++p) {
    const ContactView view = p < pairs.size() ? pairs[p].global_axes : ContactView{};
    print_row(printer, "A,7D14.6", p == 0 ? " LH G1 X:" : " RH G1 X:", along(view, 0));
    print_row(printer, "A,7D14.6", "       Y:", along(view, 1));
    print_row(printer, "A,7D14.6", "    G2 X:", OutputList(view.location[1][0]));
    print_row(printer, "A,7D14.6", "       Y:", OutputList(view.location[1][1]));
  }
}

// The S and V tables.
void print_loads(Printer& printer, std::string_view extension_heading, const MeshTable& table) {
  constexpr std::array<std::string_view, 6> labels = {
      " G1 X:", "    Y:", "    Z:", " G2 X:", "    Y:", "    Z:"};
  printer.write(
      "/14X,'BLOCK STIFFNESS TERMS',15X,'BLOCK STIFFNESS TERMS',10X,A,'  EXT COL ERR''S NOT AT N*TPF'/"
      "11X,'G1 X',8X,'G1 Y',8X,'G1 Z',8X,'G2 X',8X,'G2 Y',8X,'G2 Z',5X,'ERR TERMS  FRICT "
      "TERMS',6X,'X',11X,'Y'/",
      extension_heading);
  for (std::size_t i = 0; i < table.size(); ++i) {
    const MeshRow& row = table[i];
    print_row(printer, "A,10D12.4", labels[i],
              OutputList(row.stiffness, row.error, row.friction, row.unit_error));
  }
}

// The columns that a harmonic was fitted for.
OutputList fitted(const MeshRow& row, std::size_t harmonic) {
  OutputList list(row.stiffness);
  if (harmonic <= load_harmonics) list.add(std::array{row.error, row.friction});
  if (harmonic <= unit_error_harmonics) list.add(row.unit_error);
  return list;
}

void print_t_table(Printer& printer, const MeshSeries& series) {
  for (std::size_t axis = 0; axis < series[0].size(); ++axis) {
    if (axis % 3 == 0) {
      printer.write(
          "1H1,' ''T'' VARIABLES, SYSTEM (GLOBAL) COORDINATE (X,Y,Z) DIRECTIONS. COEFFICIENTS OF HARMONIC "
          "FUNCTIONS AT N X TPF'//17X,'BLOCK STIFFNESS TERMS',15X,'BLOCK STIFFNESS TERMS',10X,"
          "'EXTENSION COL TERMS  EXT COL ERR NOT AT N*TPF'/14X,'G1 X',8X,'G1 Y',8X,'G1 Z',8X,'G2 X',8X,'G2 "
          "Y',"
          "8X,'G2 Z',3X,'ERR AT N*TPF  FRICTION',8X,'X',11X,'Y'/");
    }
    printer.write("' G',I1,1X,A1,' DC:',10D12.4", axis / 3 + 1, std::string_view("XYZ").substr(axis % 3, 1),
                  fitted(series[0][axis], 0));
    for (std::size_t h = 1; h <= stiffness_harmonics; ++h) {
      printer.write("6X,I1,'S:',10D12.4", h, fitted(series[sine_term(h)][axis], h));
      printer.write("6X,I1,'C:',10D12.4", h, fitted(series[cosine_term(h)][axis], h));
    }
  }
}

void print_gms(Printer& printer, const std::vector<MeshStiffness>& meshes) {
  for (const MeshStiffness& mesh : meshes) {
    for (std::size_t i = 0; i < mesh.increments.size(); ++i) {
      print_compliances(printer, mesh.increments[i].pairs);
      print_p_table(printer, mesh, i);
      print_q_table(printer, mesh.increments[i].pairs);
      printer.write("/' ''S'' VARIABLES, SYSTEM (GLOBAL) COORDINATE (X,Y,Z) DIRECTIONS'");
      print_loads(printer, "EXT COL     EXT COL", mesh.increments[i].loads);
    }
    print_t_table(printer, mesh.series);
    printer.write("1H1,' ''V'' VARIABLES, RMS ERROR IN SOLUTION, % OF MEAN VALUE'");
    print_loads(printer, " EXTENSION COLUMN  ", mesh.residual_percent);
  }
}

// ---- GRS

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

void print_frequencies(Printer& printer, const Train& train, const FrequencyList& list,
                       std::span<const std::size_t> listed) {
  printer.write("/' FREQUENCIES'//5X,'I',6X,'OME(I)',4X,'OID(I)'");
  for (const std::size_t f : listed) printer.write("I6,D14.4,3X,A", f + 1, list[f].omega, list[f].id);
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

// In the original's five columns, or asterisks if it does not fit. Corrected mode then writes thousands.
std::string rounded(double omega, bool corrected) {
  if (omega < 99'999.5) return fmt::format("{:5}", std::lround(omega));
  return corrected && omega < 9'999'500 ? fmt::format("{:4.0f}K", omega / 1000) : "*****";
}

// The motions (`first` is wx) or the loads (mx) of some lines.
void print_half(Printer& printer, const Vibration& vibration, std::size_t station,
                const std::vector<std::size_t>& lines, std::span<const std::size_t> listed, Variable first) {
  const Model& model = vibration.model;
  for (const std::size_t line : lines) {
    const std::string number = fmt::format("{:2}", line + 1);
    if (first == wx) {
      // The original made each O a theta by printing a dash over it, which on a screen wipes the line out.
      printer.write(
          "/' LINE',A,' RESPONSES,'/' W, RPS ID',4X,'WXC       WXS       WYC       WYS       WZC       "
          "WZS       OXC       OXS       OYC       OYS       OZC       OZS'/",
          number);
    } else {
      printer.write(
          "/' LINE',A,' FORCES,'/' W, RPS ID',4X,'MXC       MXS       MYC       MYS       MZC       "
          "MZS       VXC       VXS       VYC       VYS       VZC       VZS'/",
          number);
    }
    const Cut cut = {line, model.topology.position(line, station)};
    for (const std::size_t f : listed) {
      OutputList values;
      for (const Phasor x : state_at(model, vibration.states(), f, cut).subspan(first, motion_size)) {
        values.add(cosine_of(x));
        if (f > 0) values.add(sine_of(x));
      }
      const auto& [omega, id] = vibration.frequencies()[f];
      const std::string text = rounded(omega, vibration.corrected);
      if (text[0] == ' ') {
        printer.write(f == 0 ? "A,1X,A,D11.3,5D20.3" : "A,1X,A,1X,12D10.3", text, fmt::format("{:4}", id),
                      values);
      } else {
        // FORMAT 7 put a fifth digit in the column of the carriage control, where the printer swallowed it.
        // It is kept, in exchange for the blank after the id, so that the states stay in their columns.
        printer.write("1X,A,1X,A,12D10.3", text, fmt::format("{:4}", id), values);
      }
    }
  }
}

void print_grs(Printer& printer, const Vibration& vibration) {
  const Topology& topology = vibration.model.topology;
  const std::vector<std::size_t> listed = listed_frequencies(vibration);
  const std::size_t rows = 2 * topology.stations.size() * topology.lines.size() * (listed.size() + 5);
  const bool abridged = rows > most_state_rows;
  print_frequencies(printer, vibration.model.train, vibration.frequencies(), listed);
  if (listed.size() < vibration.solved_frequencies) {
    printer.line(
        fmt::format("THESE ARE {} OF {} FREQUENCIES: THE ORIGINAL'S, THEN THOSE OF THE LARGEST RESPONSE\n",
                    listed.size(), vibration.solved_frequencies));
  }
  printer.write("' ITERATION',I3,' - RMS RESIDUAL =',D26.18/", 0, vibration.spectrum.response.residual);
  if (abridged) printer.write("' THE TRAIN IS LARGE, SO EACH STEP SHOWS ONLY THE LINES THAT IT CHANGES'");
  for (std::size_t s = 0; s < topology.stations.size(); ++s) {
    const Station& station = topology.stations[s];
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
    for (std::size_t line = 0; line < topology.lines.size(); ++line) {
      if (!abridged || topology.station(line, topology.position(line, s)) == s) lines.push_back(line);
    }
    print_half(printer, vibration, s, lines, listed, wx);
    if (s > 0) print_half(printer, vibration, s, lines, listed, mx);
  }
}

}  // namespace

void print_listing(Printer& printer, const Results& results) {
  if (results.stored) printer.line(echo(*results.stored));
  if (results.meshes) print_gms(printer, *results.meshes);
  if (!results.vibration) return;
  const Vibration& vibration = *results.vibration;
  print_grs(printer, vibration);
  if (!vibration.corrected && !vibration.run_up) return;
  printer.write("1H1,' SUMMARY (NOT PART OF THE ORIGINAL REPORT)'/");
  if (vibration.run_up) printer.line(report::to_text(run_up_table(vibration, *vibration.run_up)) + "\n");
  for (const report::Table& table : leading_tables(vibration)) printer.line(report::to_text(table) + "\n");
}

}  // namespace rotordeck::geared
