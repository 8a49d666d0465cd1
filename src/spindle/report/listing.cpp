// The report on standard output. The originals printed none, so it follows the thesis's tables.
#include "formats/text/strings.hpp"
#include "report/text_table.hpp"
#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

void print_table(report::Printer& printer, const report::Table& table) {
  printer.line();
  printer.line(to_text(table, report::TableStyle::ruled));
}

}  // namespace

void print_listing(const Tables& tables, const std::vector<Headline>& headlines, report::Printer& printer) {
  printer.line(formats::upper(tables.title));
  for (const report::Table& table : tables.printed) print_table(printer, table);
  report::Table summary{"summary", "Summary", {{"result"}, {"value"}, {"unit"}}};
  for (const Headline& headline : headlines) {
    summary.rows.push_back(
        {headline.label, headline.value ? report::Cell(*headline.value) : "none", headline.unit});
  }
  print_table(printer, summary);
}

}  // namespace rotordeck::spindle
