#include <boost/test/unit_test.hpp>
#include <limits>

#include "formats/errors.hpp"
#include "report/axis_scale.hpp"
#include "report/page.hpp"
#include "report/printer.hpp"
#include "report/shaft_sketch.hpp"

namespace rotordeck::report {
namespace {

bool holds(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

std::string labels(const Axis& axis, double low, double high) {
  std::string text;
  for (const auto& tick : AxisScale(axis, {axis.logarithmic, low, high}, 0, 400, true).ticks()) {
    if (!tick.label.empty()) text += tick.label + ' ';
  }
  return text;
}

}  // namespace

BOOST_AUTO_TEST_CASE(carriage_control_becomes_paper_motion) {
  Printer printer;
  printer.write("1H1,'TOP'/1H0,'DOUBLE'/1H+,'______'//1X,'LAST'");
  BOOST_TEST(printer.text(Carriage::form_feeds) == "\fTOP\n\nDOUBLE\r______\n\nLAST\n");
  BOOST_TEST(printer.text(Carriage::raw) == "1TOP\n0DOUBLE\n+______\n\n LAST\n");
}

BOOST_AUTO_TEST_CASE(text_stays_text_in_csv) {
  BOOST_TEST(csv_record({"=1+1", " @a", "a,\"b\"", -1.5, Cell(), 0.1}) ==
             "'=1+1,' @a,\"a,\"\"b\"\"\",-1.5,,0.1\n");
  BOOST_CHECK_THROW(csv_record({std::nan("")}), NoResult);
}

BOOST_AUTO_TEST_CASE(text_stays_text_in_markup) {
  const std::string title = "<script>\"&\x01\xFF";
  Page page(title, title);
  page.table({title, title, {{title, title}}, {{title}}, title}, {"javascript:x"});
  page.figure(
      draw(Plot{.title = title, .x = {title}, .series = {{title, {0, 1}, {0, 1}}}, .caption = title}));
  const std::string html = page.finish();
  BOOST_TEST(holds(html, "&lt;script&gt;&quot;&amp; \uFFFD"));
  BOOST_TEST(!holds(html, "<script"));
  BOOST_TEST(!holds(html, "javascript:"));
}

BOOST_AUTO_TEST_CASE(numbers_are_readable) {
  BOOST_TEST(readable(25701.84) == "25,701.8");
  BOOST_TEST(readable(-1234567.8) == "-1,234,568");
  BOOST_TEST(readable(0.0647) == "0.0647");
  BOOST_TEST(readable(999.9999) == "1,000");
  BOOST_TEST(readable(1.2e-9) == "1.2e-09");
}

BOOST_AUTO_TEST_CASE(ticks_fall_on_round_values) {
  BOOST_TEST(labels({}, 0.3, 9.1) == "0 2 4 6 8 10 ");
  BOOST_TEST(labels({}, -1e-6, 3e-6) == "-1e-6 0 1e-6 2e-6 3e-6 ");
  BOOST_TEST(labels({.logarithmic = true}, 2, 900) == "1 10 100 1,000 ");
}

BOOST_AUTO_TEST_CASE(degenerate_data_still_give_a_valid_picture) {
  const double huge = std::numeric_limits<double>::max();
  for (const std::vector<double>& values : std::vector<std::vector<double>>{
           {}, {0, 0}, {5, 5}, {std::nan(""), 1}, {-huge, huge}, {1e-320, 2e-320}}) {
    for (const bool logarithmic : {false, true}) {
      const Series series{"", values, values};
      const std::string plot =
          draw(Plot{.title = "", .x = {"", logarithmic}, .y = {"", logarithmic}, .series = {series}}).svg;
      const std::string sketch =
          draw(ShaftSketch{
                   .name = "", .title = "", .axis_label = "", .segments = {{0, 1, 0.1}}, .curves = {series}})
              .svg;
      BOOST_TEST(!(holds(plot + sketch, "nan") || holds(plot + sketch, "inf")));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_long_curve_is_thinned_but_keeps_its_spike) {
  Series series;
  for (int i = 0; i < 200'000; ++i) {
    series.x.push_back(i);
    series.y.push_back(i == 123'457 ? 1 : 0);
  }
  const std::string svg = draw(Plot{.title = "", .series = {series}}).svg;
  BOOST_TEST(svg.size() < 100'000U);
  BOOST_TEST(holds(svg.substr(svg.find("<polyline")), ",34 "));  // the top of the frame
}

}  // namespace rotordeck::report
