#include "spindle/listing.hpp"

#include "formats/text/strings.hpp"
#include "report/text_table.hpp"

namespace rotordeck::spindle {
namespace {

void print_table(report::Printer& printer, const report::Table& table) {
  printer.line();
  printer.line(to_text(table, report::TableStyle::ruled));
}

}  // namespace

void print_listing(report::Printer& printer, const Report& report, const std::vector<Headline>& headlines) {
  printer.line(formats::upper(report.title));
  for (const report::Table& table : report.printed) print_table(printer, table);
  report::Table summary{"summary", "Summary", {{"result"}, {"value"}, {"unit"}}};
  for (const Headline& headline : headlines) {
    summary.rows.push_back(
        {headline.label, headline.value ? report::Cell(*headline.value) : "none", headline.unit});
  }
  print_table(printer, summary);
}

}  // namespace rotordeck::spindle
