// The files that the originals wrote, under their names and with their headings, misspellings included.
#include <cmath>

#include "numerics/condensation.hpp"
#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

using formats::TextFile;
using report::Printer;
using Complex = std::complex<double>;

TextFile file(const char* name, const Printer& out) {
  return {name, out.text(report::Carriage::raw)};
}

template <class... Values>
void headed_list(Printer& out, std::string_view heading, const Values&... values) {
  out.write("12X,A,/", heading);
  out.write_list(values...);
}

// List-directed output of complex numbers, `per_record` at a time.
void complex_list(Printer& out, std::span<const Complex> values, std::size_t per_record) {
  while (!values.empty()) {
    formats::OutputList record;
    const std::size_t count = std::min(per_record, values.size());
    for (const Complex value : values.first(count)) record.add(std::array{value.real() + 0.0, value.imag()});
    out.write("1X,1P,2(:,'(',G14.7,',',G14.7,')')", record);
    values = values.subspan(count);
  }
}

std::vector<Complex> all_eigenvalues(std::span<const numerics::DampedMode> modes) {
  std::vector<Complex> values;
  for (const numerics::DampedMode& mode : modes) {
    values.push_back(mode.eigenvalue);
    if (mode.eigenvalue.imag() != 0) values.push_back(std::conj(mode.eigenvalue));
  }
  return values;
}

void print_signed_frequencies(Printer& out, const FreeVibration& result) {
  std::vector<Complex> values = all_eigenvalues(result.modes);
  for (Complex& value : values) value = value.imag() / (2 * result.structure.model.pi);
  complex_list(out, values, 1);
}

std::vector<double> by_rows(const Eigen::MatrixXd& matrix) {
  const auto entries = matrix.reshaped<Eigen::RowMajor>();
  return {entries.begin(), entries.end()};
}

std::vector<double> arranged_diagonal(const Eigen::MatrixXd& matrix, const Arrangement& arrangement) {
  std::vector<double> values;
  values.reserve(arrangement.order.size());
  for (const int freedom : arrangement.order) values.push_back(matrix(freedom - 1, freedom - 1));
  return values;
}

// Where each ranked freedom stands once those ranked before it have been moved to the end.
std::vector<int> places_when_moved(const std::vector<int>& ranking) {
  std::vector<int> places = ranking;
  for (std::size_t i = 0; i < ranking.size(); ++i) {
    for (std::size_t j = i + 1; j < ranking.size(); ++j) places[j] -= ranking[i] < ranking[j] ? 1 : 0;
  }
  return places;
}

void print_bearing_stiffness(Printer& out, const Structure& structure, const Lathe& lathe) {
  headed_list(out, "FRONT & REAR BEARING STIFFNESS VALUES", structure.model.front_stiffness(),
              lathe.rear_stiffness);
}

void print_rear_bearing_place(Printer& out, const Lathe& lathe) {
  out.write("12X,'LOCATION OF REAR BEARING AT ',I4,' ELEMENT',/", lathe.rear_bearing_element);
}

void print_supports(Printer& out, const Structure& structure, const Lathe& lathe) {
  print_bearing_stiffness(out, structure, lathe);
  print_rear_bearing_place(out, lathe);
  out.write("12X,'LOCATION OF THE EXTERNAL DAMPER AT ',I4,'ELEMENT',/", lathe.damper_element);
}

void print_choice_of_masters(Printer& out, const Structure& structure) {
  const Arrangement& arrangement = structure.arrangement;
  const std::size_t slaves = arrangement.order.size() - arrangement.masters.size();
  headed_list(out, "STIFFNESS MATRIX", by_rows(structure.full->stiffness.diagonal()));
  headed_list(out, "MASS MATRIX", by_rows(structure.full->mass.diagonal()));
  out.write("12X,'MASTERS = ',I4,//", arrangement.masters.size());
  out.write("12X,'MASTER DEGREES OF FREEDOM',/");
  for (const int master : std::span(arrangement.ranking).subspan(slaves)) out.write_list(master);
  out.write("12X,'SLAVES ',I4,/", slaves);
  headed_list(out, "*** DIAGNOL RATIOS ******", arrangement.ranking);
  out.write_list(places_when_moved(arrangement.ranking));
  headed_list(out, "ARRANGED MASS MATRIX", arranged_diagonal(structure.full->mass, arrangement));
  headed_list(out, "ARRANGED STIFFNESS MATRIX", arranged_diagonal(structure.full->stiffness, arrangement));
  headed_list(out, "ARRANGED DAMPING MATRIX", arranged_diagonal(structure.full->damping, arrangement));
}

void print_reduced_matrices(Printer& out, const Structure& structure) {
  const numerics::VibratingSystem& reduced = structure.reduced->system;
  headed_list(out, "REDUCED MASS MATRIX", by_rows(reduced.mass));
  headed_list(out, "REDUCED STIFFNESS MATRIX", by_rows(reduced.stiffness));
  headed_list(out, "REDUCED DAMPING MATRIX", by_rows(reduced.damping));
}

// A thousand samples from `first` on: FVIBA leaves out time 0, FVIBC the last one.
TextFile history_file(const char* name, const FreeVibration& result, int first) {
  Printer out;
  for (int i = first; i < first + history_steps; ++i)
    out.write_list(result.midspan_history[i], i * history_step);
  return file(name, out);
}

std::vector<TextFile> fviba_files(const FreeVibration& result) {
  const Lathe& lathe = result.deck.lathe;
  const numerics::VibratingSystem& system = *result.structure.full;
  Printer out;
  out.write("12X,'WORK PIECE DIAMETER IN INCHES ',F10.3,/", lathe.workpiece_diameter);
  headed_list(out, "STIFFNESS VALUES OF FRONT & REAR BEARINGS", lathe.front_stiffness, lathe.rear_stiffness);
  out.write("12X,'RATIO OF FRONT BRG STIFF TO REAR BRG STIFF ',F10.6,/", result.stiffness_ratio);
  out.write("12X,'REAR BEARING LOCATION AT ',I3,' ELEMENT',/", lathe.rear_bearing_element);
  out.write("12X,'INITIAL DISPLACEMENTS IN INCHES DUE TO FORCES',F10.2,2X,F10.2,/", result.forces);
  out.write_list(result.initial_displacements);
  headed_list(out, "DIAGNOL VALUES OF MASS MATRIX", by_rows(system.mass.diagonal()));
  headed_list(out, "DIAGNOL VALUES OF STIFFNESS MATRIX", by_rows(system.stiffness.diagonal()));
  headed_list(out, "DIAGNOL VALUES OF DAMPING MATRIX", by_rows(system.damping.diagonal()));
  out.write("12X,'EIGEN VALUES',/");
  print_signed_frequencies(out, result);
  return {file("ZKL.DAT", out), history_file("X30.DAT", result, 1)};
}

std::vector<TextFile> fit_files(const std::vector<Sample>& points, const DecayLine& line) {
  constexpr int degree = 1;
  const std::array coefficients{line.slope, line.intercept, 0.0, 0.0};
  Printer summary;
  summary.write_list(points[0].value, points[1].value, points[2].value);
  summary.write_list(degree);
  summary.write_list(coefficients);
  Printer comparison;
  for (const Sample& point : points) {
    comparison.write_list(line.intercept + line.slope * point.time, std::log(point.value));
  }
  comparison.write_list(coefficients);
  return {file("FOR007.DAT", summary), file("FOR009.DAT", comparison)};
}

std::vector<TextFile> fvibc_files(const FreeVibration& result) {
  Printer out;
  print_supports(out, result.structure, result.deck.lathe);
  print_choice_of_masters(out, result.structure);
  headed_list(out, "INITIAL DEFLECTIONS OF THE MASTERS", result.initial_displacements);
  out.write("12X,'DEFL AT THE CENTER OF THE WORK PIECE = ',E20.10,/", result.midspan_history.front());
  print_reduced_matrices(out, result.structure);
  out.write("12X,'EIGEN VALUES',/");
  complex_list(out, all_eigenvalues(result.modes), 2);
  out.write("12X,'EIGEN VALUES- IN HERTZ',/");
  print_signed_frequencies(out, result);

  std::vector<TextFile> files;
  if (result.fit) files = fit_files(result.fit_points, *result.fit);
  files.insert(files.begin(), {file("RED.DAT", out), history_file("FOR060.DAT", result, 0)});
  return files;
}

void print_peaks(Printer& out, const Motion& motion) {
  out.write("12X,'MAX RESPONSES AT 2,4,6,8,10, DEGREES OF FREEDOM',/");
  for (const JointMotion& joint : motion.joints) out.write_list(joint.peak.value, joint.peak.time);
}

TextFile impulse_reduction_file(const Structure& structure, const Lathe& lathe) {
  Printer out;
  print_supports(out, structure, lathe);
  out.write("12X,' DIAMETER OF THE WORK PIECE ',F10.5,/", lathe.workpiece_diameter);
  print_choice_of_masters(out, structure);
  print_reduced_matrices(out, structure);
  return file("RED.DAT", out);
}

std::vector<TextFile> tvibi_files(const ForcedResponse& result) {
  const Lathe& lathe = result.deck.lathe;
  Printer out;
  out.write("12X,'UNIT IMPULSE APPLIED AT ',I4,'TH DEGREE OF FREEDOM',/", result.deck.load_point);
  out.write("12X,'WORKPIECE DIAMETER = ',F7.4,/", lathe.workpiece_diameter);
  out.write("12X,'REAR BEARING LOCATION AT ',I5,' ELEMENT',/", lathe.rear_bearing_element);
  out.write("12X,'EXTERNAL DAMPER AT ',I4,' D.O.F',/", lathe.damper_element);
  print_peaks(out, result.motion);
  return {impulse_reduction_file(result.motion.structure, lathe), file("FOR015.DAT", out)};
}

std::vector<TextFile> tvibe_files(const ForcedResponse& result) {
  const Lathe& lathe = result.deck.lathe;
  const Structure& structure = result.motion.structure;
  Printer reduction;
  print_choice_of_masters(reduction, structure);
  print_reduced_matrices(reduction, structure);
  Printer out;
  out.write("12X,'PULSE APPLIED AT ',I4,'ELEMENT',/", result.deck.load_point);
  print_bearing_stiffness(out, structure, lathe);
  out.write("12X,'DIAMETER OF THE WORKPIECE ',F8.5,/", lathe.workpiece_diameter);
  print_rear_bearing_place(out, lathe);
  out.write("12X,'LOCATION OF THE EXTERNAL DAMPER AT',I5,'ELEMENT',/", lathe.damper_element);
  print_peaks(out, result.motion);
  return {file("RED.DAT", reduction), file("BR.DAT", out)};
}

}  // namespace

std::vector<TextFile> files_of(const FreeVibration& result) {
  return result.analysis == Analysis::fviba ? fviba_files(result) : fvibc_files(result);
}

std::vector<TextFile> files_of(const ForcedResponse& result) {
  return result.analysis == Analysis::tvibi ? tvibi_files(result) : tvibe_files(result);
}

std::vector<TextFile> files_of(const Optimum& result) {
  // The original wrote RED.DAT anew at each evaluation, so what it left behind is the last one's.
  const Evaluation& last = result.evaluations.back();
  Lathe lathe = thesis_lathe();
  lathe.rear_bearing_element = last.bearing.element;
  lathe.damper_element = station_at(last.design[damper_position]).element;
  const Structure structure = result.corrected()
                                  ? result.motion.structure
                                  : historical_motion(last.bearing, last.design[stiffness_ratio]).structure;
  const std::string log = search_log(result);
  return {{"VER3.DAT", log}, {"VER33.DAT", log}, impulse_reduction_file(structure, lathe)};
}

}  // namespace rotordeck::spindle
