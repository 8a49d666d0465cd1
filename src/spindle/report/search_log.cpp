// OPTM's log, VER3.DAT. In corrected mode there is no complex, so it holds only the data and the optimum.
#include "report/printer.hpp"
#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

using report::Printer;

constexpr int variable_count = std::tuple_size_v<Design>;
constexpr std::string_view column_format = "10X,G15.8";
constexpr std::string_view completed_heading = "///,20X,'*COMPLETED COMPLEX*',///";

void echo_data(Printer& out, const SearchDeck& deck) {
  out.write("1H1,////25X,'MULTIPLE PARAMETER OPTIMIZATION',////");
  out.write("///,25X,'*N=*',I2,25X,'*M=*',I2,25X,'*NP=*',I2", deck.limited_variables,
            deck.implicit_constraints, deck.variables);
  out.write("///,25X,'*INITIAL PARAMETERS*'");
  out.write("25X,G15.8/", deck.start);
  out.write("//25X,'*LOWER BOUND*',//");
  out.write("25X,G15.8/", deck.lower);
  out.write("///,25X,'*UPPER BOUND*',//");
  out.write("25X,G15.8/", deck.upper);
  out.write("//,25X,'*EPSI=*',5X,G25.10,//", deck.tolerance);
}

void print_vertices(Printer& out, std::string_view heading, const Vertices& points) {
  out.write(heading);
  out.write_list(vertex_count, variable_count);
  out.write(column_format, points);
}

void print_vertex_values(Printer& out, const VertexValues& values) {
  out.write("/,25X,'*VALUES OF FUNCTION*',/");
  out.write_list(vertex_count);
  out.write("10X,G15.8/", values);
}

void print_iteration(Printer& out, std::size_t number, const Iteration& step) {
  out.write("10X,'ITERATION NUMBER ',I10", number);
  print_vertex_values(out, step.values);
  for (const Reflection& reflection : step.reflections) {
    out.write("/,25X,'*MAXIMUM FUNCTION VALUE=*',G15.8/,25X,'*VERTEX NUMBER AT MAXIMUM=*',I2",
              step.values[reflection.vertex], reflection.vertex + 1);
    out.write("/,'* CENTROID*'");
    out.write_list(variable_count);
    out.write(column_format, reflection.centroid);
    print_vertices(out, completed_heading, reflection.before);
    out.write("/,25X,'*NEW VERTEX=*',I2,/", variable_count);
    out.write("15X,G15.8,/", reflection.trial);
  }
  if (step.accepted) {
    out.write("/,25X,'*ACCEPTABLE VERTEX*',I2,/", variable_count);
    out.write("15X,G15.8,/", *step.accepted);
  }
}

void print_progress(Printer& out, const ComplexSearch& search, std::size_t interval) {
  print_vertices(out, completed_heading, search.drawn);
  print_vertices(out, "///,20X,' COMPLETED AND CHECKED COMPLEX'", search.initial);
  for (std::size_t number = interval; number <= search.log.size(); number += interval) {
    print_iteration(out, number, search.log[number - 1]);
  }
}

void print_optimum(Printer& out, int vertex, const Evaluation& best) {
  out.write("////,'* VECTOR *',I4,'* OPTIMAL VALUE= *',G15.8,///", vertex, best.objective);
  out.write("///,25X,'*OPTIMAL VECTOR*',I2", variable_count);
  out.write("//,10X,G15.8,//", best.design);
}

void print_success(Printer& out, const Optimum& result, const ComplexSearch& search) {
  constexpr double untimed = 0;  // equal input must give equal bytes
  print_vertex_values(out, search.values);
  print_optimum(out, search.best + 1, result.best);
  print_vertices(out, "///,'*  FINAL COMPLEX *',/////", search.vertices);
  out.write(
      "///5X,'NUMBER OF FUNCTION EVALUATIONS = ',I5,/5X,'TOTAL COMPUTATION TIME ',F10.4,' SECONDS',"
      "/5X,'TOTAL NUMBER OF ITERATIONS = ',I5",
      result.evaluations.size(), untimed, search.iterations);
}

void print_failure(Printer& out, const ComplexSearch& search) {
  if (search.status == SearchStatus::stuck) {
    out.write("///10X,'*** ERROR IN COMPLEX OPTIMIZATION',/10X,'ALL VERTICES ARE UNSATISFIED'");
  }
  out.write(
      "//5X,'PROGRAM FAILED TO FIND OPTIMAL SOLUTION IN ',I6,' STEPS',"
      "/5X,'BEST FUNCTION VALUE WAS AT VERTEX ',I3,' = ',G15.8,//20X,'FINAL COMPLEX'",
      search.iterations, search.best + 1, search.values[search.best]);
  out.write("5X,3G15.8", search.vertices);
}

}  // namespace

std::string search_log(const Optimum& result) {
  Printer out;
  if (result.deck.echo == 1) echo_data(out, result.deck);
  if (result.search) {
    const ComplexSearch& search = *result.search;
    if (result.deck.print_interval > 0) print_progress(out, search, result.deck.print_interval);
    if (search.status == SearchStatus::converged) {
      print_success(out, result, search);
    } else {
      print_failure(out, search);
    }
  } else {
    print_optimum(out, 1, result.best);
  }
  return out.text(report::Carriage::raw);
}

}  // namespace rotordeck::spindle
