// The row formats are the original's. The scan has lost the blanks within headings. Their first and last
// words stand where the counts of the nX and nH put them, and the others over their columns.
#include <string>

#include "shaft1/report/report.hpp"

namespace rotordeck::shaft1 {
namespace {

using report::Printer;

void echo_points(Printer& printer, std::string_view heading, std::string_view row,
                 const std::vector<AtPoint>& cards) {
  if (cards.empty()) return;
  printer.write(heading);
  for (const AtPoint& card : cards) printer.write(row, card.x, card.value);
}

void echo_stretches(Printer& printer, std::string_view title, std::string_view heading,
                    const std::vector<OverStretch>& cards) {
  if (cards.empty()) return;
  printer.write(std::string(title) + ",//," + std::string(heading));
  for (const OverStretch& card : cards) printer.write("//,6X,2F13.3,F13.0", card.from, card.to, card.value);
}

void echo_deck(Printer& printer, const Deck& deck) {
  constexpr std::string_view force = "/,10X,F9.3,F13.0";
  constexpr std::string_view spread = "15X,'X START',T31,'X END',T44,'FORCE'";
  constexpr std::string_view size = "/,10X,F9.3,F13.3";
  printer.write(
      "1H1,////,20X,'SHAFT DESIGN OPTIMIZATION',/,20X,'*************************',////,"
      "20X,'INPUT DATA',/,20X,'**********',//");
  printer.write("10X,'LENGTH OF FIRST SPAN',F10.3,' IN',//,10X,'LENGTH OF SC''ND SPAN',F10.3,' IN',//",
                deck.span, deck.overhang);
  echo_points(printer, "///,10X,'WEIGHTS ATTACHED TO SHAFT',//,15X,'X         WEIGHT'", force, deck.weights);
  echo_points(printer, "///,10X,'VERTICAL FORCES',//,15X,'X          FORCE'", force, deck.vertical_forces);
  echo_points(printer, "///,10X,'HORIZONTAL FORCES',//,15X,'X          FORCE'", force,
              deck.horizontal_forces);
  echo_stretches(printer, "///,10X,'UNIFORMLY DISTRIBUTED WEIGHTS'", "15X,'X START',T31,'X END',T43,'WEIGHT'",
                 deck.distributed_weights);
  echo_stretches(printer, "///,10X,'VERTICAL UNIFORMLY DISTRIBUTED FORCES'", spread,
                 deck.distributed_vertical);
  echo_stretches(printer, "///,10X,'HORIZONTAL UNIFORMLY DISTRIBUTED FORCES'", spread,
                 deck.distributed_horizontal);
  echo_stretches(printer, "//,10X,'TORSIONAL MOMENTS'", "T13,'X START',T28,'X END',T40,'MOMENT'",
                 deck.torques);
  echo_points(printer, "//,10X,'DIAMETERS',//,15X,'X            DIA'", size, deck.diameters);
  echo_points(printer, "//,10X,'STRESS CONCENTRATION FACTORS',//,15X,'X            FACTOR'", size,
              deck.stress_factors);
  echo_points(printer, "//,10X,'RADII',//,15X,'X            RAD'", size, deck.radii);
}

// A table's title, then its headings between two rules.
void print_heading(Printer& printer, std::string_view title, std::size_t width,
                   std::initializer_list<std::string_view> lines) {
  const std::string rule(width, '=');
  printer.write(title);
  printer.write("/,10X,A", rule);
  for (const std::string_view line : lines) printer.write(line);
  printer.write("10X,A", rule);
}

void print_loading(Printer& printer, const Study& run) {
  print_heading(
      printer, "1H1,////,10X,'DIMENSIONS AND LOADING'", 127,
      {"T11,'POINT',T20,'X',T29,'DIA',T37,'RADII',T45,'STRESS',T62,'CONC.FORCE',T89,'UNIF.DISTR.FORCE',T112,"
       "'TORS.MOM.',T124,'REMARKS'",
       "T13,'NO',T43,'CONC.FCT.',T55,'WEIGHT',T66,'VERT.',T75,'HORIZ.',T85,'WEIGHT',T96,'VERT.',"
       "T105,'HORIZ.'",
       "T20,'IN',T29,'IN',T38,'IN',T58,'LB',T68,'LB',T78,'LB',T86,'LB/IN',T96,'LB/IN',"
       "T106,'LB/IN',T116,'LBIN'"});
  for (std::size_t i = 0; i < run.loading.size(); ++i) {
    const Row& row = run.loading[i];
    const bool support = i == 0 || row.x == run.shaft.span;
    const std::string_view remark = i + 1 == run.loading.size() ? "END OF SHAFT"
                                    : support                   ? "SUPPORT POINT"
                                                                : "";
    printer.write("10X,I4,3F9.3,F9.2,7F10.0,3X,A,/", i + 1, row.x,
                  run.shaft.sections[row.section].card_diameter, row.radius, row.factor, row.point.weight,
                  row.point.vertical, row.point.horizontal, row.distributed.weight, row.distributed.vertical,
                  row.distributed.horizontal, row.torque, remark);
  }
}

void print_limits(Printer& printer, const Deck& deck) {
  const Limits& limits = deck.limits;
  printer.write("1H1,/////,10X,'ALLOWABLE STRESS',T51,F10.0,' LB/SQIN',/", limits.stress);
  printer.write("10X,'ALLOWABLE BENDING DEFLECTION',T51,F10.5,' IN',/", limits.deflection);
  printer.write("10X,'ALLOWABLE SLOPE IN BEARINGS',T51,F10.5,' RAD',/", limits.slope);
  printer.write("10X,'ALLOWABLE TORSIONAL DEFLECTION',T51,F10.5,' RAD',/", limits.twist);
  printer.write("10X,'MINIMUM CRITICAL SPEED',T51,F10.0,' RPM',///", limits.critical_speed_rpm);
  printer.write("///,10X,'DIAMETERS OF FIXED SIZE',//,T17,'X',T27,'DIA',//");
  for (const AtPoint& card : deck.fixed_diameters) printer.write("10X,2F10.3,//", card.x, card.value);
  printer.write("///,10X,'MINIMUM DIAMETER INCREASE/DECREASE',//,15X,'X',T27,'DIA.INCR.',//");
  for (const AtPoint& card : deck.least_steps) printer.write("10X,2F10.3,//", card.x, card.value);
}

void print_search(Printer& printer, const PatternSearch& search, std::size_t margins) {
  const auto whole = [&](std::string_view caption, std::string_view name, std::size_t value) {
    printer.write("1H0,A,T54,A,T61,'=',I6", caption, name, value);
  };
  const auto real = [&](std::string_view caption, std::string_view name, const auto& values) {
    printer.write("1H0,A,T54,A,T61,'=',4E16.8,:,/,(61X,4E16.8)", caption, name, values);
  };
  printer.write("1H1,'OPTIMIZATION USING DIRECT SEARCH METHOD SEEK3',/");
  whole("NUMBER OF INDEPENDENT VARIABLES", "N", search.start.size());
  whole("INTERMEDIATE OUTPUT EVERY IPRINT(TH) CYCLE", "IPRINT", 1);
  whole("INPUT DATA IS PRINTED OUT FOR IDATA=1 ONLY", "IDATA", 1);
  whole("NUMBER OF INEQUALITY (.GE.) CONSTRAINTS", "NCONS", margins);
  whole("NUMBER OF EQUALITY CONSTRAINTS", "NEQUS", 0);
  real("ESTIMATED LOWER BOUND ON RANGE OF X(I)", "RMIN", search.lower);
  real("ESTIMATED UPPER BOUND ON RANGE OF X(I)", "RMAX", search.upper);
  real("STARTING VALUES OF X(I)", "XSTRT", search.start);
  real("FRACTION OF RANGE USED AS STEP SIZE", "F", seek3::step_fraction);
  real("STEP SIZE FRACTION USED AS CONVERGENCE CRITERION", "G", seek3::last_step);
  whole("MAXIMUM NUMBER OF MOVES PERMITTED", "MAXM", seek3::most_moves);
  real("PENALTY MULTIPLIER USED IN SEEK3", "R", seek3::first_barrier);
  real("REDUCTION FACTOR FOR (R) AFTER EACH MINIMIZATION", "REDUCE", seek3::barrier_reduction);

  printer.write("///,T44,'INDEPENDENT VARIABLES X(I)'");
  for (const SearchCycle& cycle : search.cycles) {
    printer.write("1H0,'R =',E16.8", cycle.barrier);
    printer.write("1X,'U =',E16.8,4X,5E16.8,:,/,(24X,5E16.8)", cycle.weight, cycle.free_diameters);
  }
}

void print_design(Printer& printer, const Study& run) {
  const bool optimum = run.origin == Origin::searched;
  const std::string_view outcome = optimum                       ? "OPTIMUM SOLUTION FOUND"
                                   : run.origin == Origin::given ? "DIAMETERS AS GIVEN, NO SEARCH"
                                                                 : "NO FEASIBLE SOLUTION FOUND";
  if (run.mode == Mode::corrected && run.origin != Origin::given) {
    printer.write("1H1,'OPTIMIZATION USING SEQUENTIAL QUADRATIC PROGRAMMING'");
  }
  printer.write("///,20X,A,//,20X,A7,' U =',E16.8,/", outcome, optimum ? "MINIMUM" : "", run.analysis.weight);
  // The original's two digits are widened only for a deck that it could not have held.
  const bool wide = run.free_diameters.size() > 99 || run.analysis.margins.size() > 99;
  const std::string_view entry = wide ? "18X,A4,I6,') =',E16.8" : "22X,A4,I2,') =',E16.8";
  for (std::size_t i = 0; i < run.free_diameters.size(); ++i)
    printer.write(entry, "X(", i + 1, run.free_diameters[i]);
  printer.write("/,20X,'INEQUALITY CONSTRAINTS',/");
  for (std::size_t i = 0; i < run.analysis.margins.size(); ++i)
    printer.write(entry, "PHI(", i + 1, run.analysis.margins[i]);
}

void print_reactions(Printer& printer, const Study& run) {
  printer.write(
      "1H1,/////,19X,'OUTPUT DATA',/,19X,'***********',////,10X,'REACTIONS',//,"
      "T16,'X',T24,'VERTICAL',T34,'HORIZONTAL',T47,'REZULTANT'");
  for (std::size_t i = 0; i < 2; ++i) {
    const Planes reaction = in_planes(run.analysis.beam.reactions()[i]);
    printer.write("/,10X,F9.3,3F12.0", i == 0 ? 0 : run.shaft.span, reaction.vertical, reaction.horizontal,
                  reaction.resultant());
  }
  printer.write("/");
}

void print_stations(Printer& printer, const std::vector<Station>& stations) {
  print_heading(printer, "////,11X,'BENDING MOMENTS AND TORSIONAL MOMENTS'", 68,
                {"T13,'NO',T21,'X',T40,'BENDING MOMENT',T63,'TORSION MOMENT'",
                 "T34,'VERT',T45,'HORIZ',T55,'RES'", "T21,'IN',T46,'LBIN',T70,'LBIN'"});
  for (std::size_t number = 0; const Station& s : stations) {
    printer.write("/,10X,I4,F10.3,2X,4F12.0", ++number, s.x, s.moment.vertical, s.moment.horizontal,
                  s.moment.resultant(), s.torque);
  }

  print_heading(printer, "1H1,////,10X,'DEFLECTIONS,SLOPES AND ROTATIONS'", 95,
                {"T12,'NR',T21,'X',T31,'DIA',T46,'DEFLECTION',T79,'SLOPE',T97,'ROTATION'",
                 "T40,'VERT',T49,'HORIZ',T60,'RES',T70,'VERT',T79,'HORIZ',T90,'RES'",
                 "T21,'IN',T31,'IN',T41,'IN',T51,'IN',T61,'IN',T70,'RAD',T80,'RAD',T90,'RAD',T100,'RAD'"});
  for (std::size_t number = 0; const Station& s : stations) {
    printer.write("/,10X,I4,2F10.3,7F10.6", ++number, s.x, s.diameter, s.deflection.vertical,
                  s.deflection.horizontal, s.deflection.resultant(), s.slope.vertical, s.slope.horizontal,
                  s.slope.resultant(), s.twist);
  }

  print_heading(
      printer, "1H1,////,10X,'STRESSES'", 116,
      {"T13,'NR',T21,'X',T33,'BENDING STRESSES',T58,'TORSION',T67,'COMBINED',"
       "T84,'INT FCT',T102,'INTENSIFIED STRESS'",
       "T30,'VERT',T39,'HORIZ',T50,'RES',T58,'STRESS',T68,'STRESS',T81,'BEND',T91,'TORS',T100,'BEND',"
       "T110,'TORS',T120,'COMB'",
       "T21,'IN',T30,'PSI',T40,'PSI',T50,'PSI',T60,'PSI',T70,'PSI',T100,'PSI',T110,'PSI',T120,'PSI'"});
  for (std::size_t number = 0; const Station& s : stations) {
    printer.write("/,10X,I4,11F10.3", ++number, s.x, s.bending_stress.vertical, s.bending_stress.horizontal,
                  s.bending_stress.resultant(), s.torsion_stress, s.combined(), s.factors.bending,
                  s.factors.torsion, s.intensified_bending(), s.intensified_torsion(), s.intensified());
  }
}

}  // namespace

void print_listing(const Study& run, Printer& printer) {
  const Analysis& analysis = run.analysis;
  printer.set_leading_zero(formats::LeadingZero::omitted);
  echo_deck(printer, run.deck);
  print_loading(printer, run);
  print_limits(printer, run.deck);
  if (run.search) print_search(printer, *run.search, analysis.margins.size());
  print_design(printer, run);
  print_reactions(printer, run);
  print_stations(printer, analysis.stations);
  printer.write("////,10X,'WEIGHT OF SHAFT=',F10.0,' LBS',//", analysis.weight);
  printer.write(
      "10X,'ANGULAR FREQUENCY OF FUNDAMENTAL MODE OF VIBRATIONS=',F10.3,'RAD/SEC',//,"
      "10X,'CRITICAL SPEED=',F10.3,'RPM'",
      analysis.angular_frequency, analysis.extremes.critical_speed_rpm);
  if (run.mode == Mode::historical) return;
  // These may lie between the rows, where no table shows them.
  printer.write("//,10X,'LARGEST STRESS    =',F12.3,' PSI AT X=',F10.3", analysis.extremes.stress,
                analysis.max_stress_x);
  printer.write("/,10X,'LARGEST DEFLECTION=',F12.6,' IN  AT X=',F10.3", analysis.extremes.deflection,
                analysis.max_deflection_x);
}

}  // namespace rotordeck::shaft1
