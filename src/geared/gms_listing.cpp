#include "geared/listing.hpp"

namespace rotordeck::geared {
namespace {

using formats::OutputList;
using report::Printer;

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

}  // namespace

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

}  // namespace rotordeck::geared
