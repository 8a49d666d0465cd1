#include "tension/report/report.hpp"

namespace rotordeck::tension {
namespace {

using report::Printer;

void print_card(const NatfrqDeck::Run& card, Printer& printer) {
  printer.write("'0','N  =',I4//1X,'MIT=',I4", card.last_term, card.iterations);
}

void print_terms(const GridPoint& point, Printer& printer) {
  const auto print_rows = [&](const std::vector<GridPoint::Row>& rows, std::size_t first) {
    for (std::size_t k = first; k < rows.size(); ++k) printer.write("I5,4D28.18", k, rows[k]);
  };
  printer.write(
      "'1 ENTERING SUBROUTINE COEFFC FOR Q=',D26.18//4X,'K',13X,'A(K)',24X,'B(K)',23X,'RA(K)',23X,'RB(K)'",
      point.trial.q);
  printer.write("'0   0',4D28.18", point.terms.front());
  print_rows(point.terms, 1);
  printer.write("'0 LEAVING SUBROUTINE COEFFC'");
  printer.write("'0   I',13X,'SUMA',24X,'SUMB',23X,'SUMDDA',22X,'SUMDDB'/");
  print_rows(point.sums, 0);
}

void print_frequency(double omega, Printer& printer) {
  printer.write("'0',12X,'OMEGAR=',D26.18//16X,'RPM=',D26.18", omega, rpm(omega));
}

void print_refinement(const Trial& low, const Trial& high, const SeriesRoot& root, Printer& printer) {
  printer.write(
      "'1 NATURAL FREQUENCY IN THE INTERVAL    QN1=',D26.18,8X,'FN1=',D26.18//39X,'QN2=',D26.18,8X,"
      "'FN2=',D26.18",
      low.q, low.value, high.q, high.value);
  printer.write("'0 EPS=',D26.18", root.tolerance);
  for (std::size_t i = 0; i < root.iterations.size(); ++i) {
    printer.write(i < 999 ? "'0 ITR=',I3,6X,'Q3=',D26.18,6X,'F3=',D26.18"
                          : "'0 ITR=',I4,5X,'Q3=',D26.18,6X,'F3=',D26.18",
                  i + 1, root.iterations[i].q, root.iterations[i].value);
  }
  if (root.converged) {
    printer.write("'0'//2X,'ROOT LOCATED, Q3=',D26.18,6X,'F3=',D26.18", root.q, root.iterations.back().value);
  } else {
    printer.write("'0 NO CONVERGENCE'");
  }
}

void print_scan(const Frequencies& frequencies, const Scan& scan, Printer& printer) {
  // The original sets these so that its first point has one before it; no root is sought against them.
  printer.write("'0 VALUES OF Q1 AND F1 FOR INITIALIZATION ONLY.  Q1=',D26.18,6X,'F1=',D26.18", -1.0, 10.0);
  Trial before;
  for (const auto& point : scan.points) {
    if (!point.terms.empty()) print_terms(point, printer);
    printer.write("'0 Q=',D26.18,6X,'FCTQ=',D26.18", point.trial.q, point.trial.value);
    if (point.root && point.root->iterations.empty()) {
      printer.write("'0 ROOT LOCATED, Q=',D26.18,6X,'FCTQ=',D26.18", point.trial.q, point.trial.value);
      print_frequency(frequencies.omega(point.root->q), printer);
    } else if (point.root) {
      print_refinement(before, point.trial, *point.root, printer);
      print_frequency(frequencies.omega(point.root->q), printer);
      printer.write("'1'");
    }
    before = point.trial;
  }
  printer.write("'0 VALUES OF Q EXAUSTED'");
}

// The two columns of the thesis's Table 1, which the original did not print.
void print_summary(const Frequencies& frequencies, const FrequencyRun& run, Printer& printer) {
  if (run.modes.empty()) {
    printer.write(frequencies.deck.modes_given
                      ? "'0 NO ROOT WAS FOUND'"
                      : "'0 NO ROOT UP TO Q=300. A MODES CARD ASKS FOR HIGHER ONES'");
    return;
  }
  printer.write(
      "'0 NATURAL FREQUENCIES (CPM)'//2X,'FREQUENCY',4X,'LINEARLY-VARYING',12X,'CONSTANT'/"
      "5X,'NUMBER',8X,'TENSION CASE',8X,'TENSION CASE'/");
  for (std::size_t i = 0; i < run.modes.size(); ++i) {
    const double varying = rpm(frequencies.omega(run.modes[i].q));
    const char* remark = run.modes[i].converged ? "" : "NO CONVERGENCE";
    if (const auto constant = frequencies.constant_tension_rpm(run.modes[i])) {
      printer.write("I11,4X,2G20.8,A", i + 1, varying, *constant, remark);
    } else {
      printer.write("I11,4X,G20.8,9X,'BUCKLES',4X,A", i + 1, varying, remark);
    }
  }
}

}  // namespace

void print_listing(const Frequencies& frequencies, Printer& printer) {
  const Shaft& shaft = frequencies.deck.shaft;
  printer.write(
      "'0'//1X,'GM=',D26.18//1X,'RL=',D26.18//1X,'T =',D26.18//1X,'RI=',D26.18//1X,'E =',D26.18//"
      "1X,'RM=',D26.18",
      shaft.weight, shaft.length, shaft.tension, shaft.second_moment, shaft.modulus, shaft.mass);
  for (const auto& run : frequencies.runs) {
    print_card(run.card, printer);
    printer.write("'0'//1X,'AF=',D26.18//1X,'BT=',D26.18", frequencies.beam.g, frequencies.beam.h);
    if (frequencies.mode == Mode::historical) {
      print_scan(frequencies, run.scan, printer);
    } else {
      for (const auto& mode : run.modes) {
        printer.write("'0 ROOT LOCATED, Q=',D26.18", mode.q);
        print_frequency(frequencies.omega(mode.q), printer);
      }
    }
    print_summary(frequencies, run, printer);
  }
  if (frequencies.failure.empty()) print_card({}, printer);  // the stop card is echoed before it is tested
}

}  // namespace rotordeck::tension
