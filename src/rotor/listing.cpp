// The line-printer report: every table in fixed columns, under its names and units.
#include "formats/text/strings.hpp"
#include "report/text_table.hpp"
#include "rotor/report.hpp"

namespace rotordeck::rotor {
namespace {

using report::Table;

void print_table(const Table& table, report::Printer& printer) {
  printer.line();
  printer.line(to_text(table, report::TableStyle::printer));
}

}  // namespace

void print_listing(const Results& results, report::Printer& printer) {
  printer.line("ROTOR - LATERAL DYNAMICS OF A ROTOR ON LINEAR BEARINGS");
  if (!results.model.title.empty()) printer.line(formats::printable(results.model.title));
  for (const Table& table : model_tables(results)) print_table(table, printer);
  const std::vector<Table> tables = result_tables(results);
  if (!tables.empty()) printer.write("1H1,'RESULTS'");
  for (const Table& table : tables) print_table(table, printer);
}

}  // namespace rotordeck::rotor
