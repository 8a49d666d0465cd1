#include "formats/deck/fixed_card.hpp"

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

// How the card is read, and its values; "a|b" where trailing blanks allow two readings.
std::string reading_of(std::string_view text, std::string_view format) {
  const SplitCard card = split_card(text, card_fields(format), Fit::exact);
  if (card.by == SplitCard::By::nothing) return "refused";
  std::string result = card.by == SplitCard::By::columns ? "columns" : "separators";
  for (const CardValue& value : card.values) {
    result += value.original ? fmt::format(" {}", *value.original) : " ?";
    if (value.plain && value.plain != value.original) result += fmt::format("|{}", *value.plain);
  }
  return card.doubtful ? result + " doubtful" : result;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fixed_card)

BOOST_AUTO_TEST_CASE(numbers_within_their_fields_are_read_by_columns) {
  BOOST_TEST(reading_of("   226.375    61.000", "2F10.3") == "columns 226.375 61");
  BOOST_TEST(reading_of("226.375   61.0", "2F10.3") == "columns 226.375 61");
  BOOST_TEST(reading_of("    226375     61000", "2F10.3") == "columns 226.375 61");
  BOOST_TEST(reading_of("              61.000", "2F10.3") == "columns 0 61");
  BOOST_TEST(reading_of("   226.375", "2F10.3") == "columns 226.375 0");
  BOOST_TEST(reading_of("   226.375    61.000 SPAN, 2 BEARINGS", "2F10.3") == "columns 226.375 61");
  BOOST_TEST(reading_of("   226.375    61.000SPAN", "2F10.3") == "columns 226.375 61");
  BOOST_TEST(reading_of("   226.375    61.000          10", "2F10.3") == "columns 226.375 61");
  BOOST_TEST(reading_of("  0.30D 02  0.50E-01", "2E10.2") == "columns 30 0.05");
}

BOOST_AUTO_TEST_CASE(full_fields_may_touch) {
  BOOST_TEST(reading_of("   25132.76.06017D-4", "2D10.4") == "columns 25132.7 0.000606017");
  BOOST_TEST(reading_of("1234.567891.5", "2F10.3") == "columns 1234.56789 1.5");
  BOOST_TEST(reading_of(" 2001000", "2I4") == "columns 200 1000");
  BOOST_TEST(reading_of(" 2001000            20", "2I4") == "columns 200 1000 doubtful");
}

BOOST_AUTO_TEST_CASE(retyped_cards_are_read_by_separators) {
  for (const char* card : {"226.375 61.000", "226.375,61", "226.375\t61.", " 226.375 , 61 ! span",
                           "226.375 61 span", "226.375,61,,,"}) {
    BOOST_TEST(reading_of(card, "2F10.3") == "separators 226.375 61",
               card << ": " << reading_of(card, "2F10.3"));
  }
  BOOST_TEST(reading_of("0 16", "2F10.3") == "separators 0 16");
  BOOST_TEST(reading_of("2 2 2", "3I10") == "separators 2 2 2");
  BOOST_TEST(reading_of("1,,3", "3I10") == "separators 1 0 3");
  BOOST_TEST(reading_of("0.12345678901234567890 5", "2F10.3") == "separators 0.12345678901234568 5");
}

BOOST_AUTO_TEST_CASE(a_card_that_fits_neither_way_is_refused) {
  BOOST_TEST(reading_of("170.625 198.625", "2F10.3,F10.0") == "refused");
  BOOST_TEST(reading_of("10 20", "2F10.3,F10.0") == "refused");
  BOOST_TEST(reading_of("1.5 2.5 3.5", "2F10.3") == "refused");
  BOOST_TEST(reading_of("226,375 61,000", "2F10.3") == "refused");
  BOOST_TEST(reading_of("    60,625", "2F10.3") == "refused");
  BOOST_TEST(reading_of("     226375     61000", "2F10.3") == "refused");  // shifted, and with implied points
}

BOOST_AUTO_TEST_CASE(blanks_can_be_zeros) {
  BOOST_TEST(reading_of("8000", "F10.0") == "columns 8000000000|8000");
  BOOST_TEST(reading_of("226", "F10.3") == "columns 2260000|226");
  BOOST_TEST(reading_of("    12500", "F10.3") == "columns 125|12.5");
  BOOST_TEST(reading_of("     1 000", "F10.0") == "columns 10000 doubtful");
  BOOST_TEST(reading_of("4.32D9", "D15.4") == "columns ?|4320000000");
}

BOOST_AUTO_TEST_CASE(a_shift_is_noticed) {
  BOOST_TEST(split_card("    226.375    61.125", card_fields("2F10.3"), Fit::exact).shift == 1);
  BOOST_TEST(reading_of("    226.375    61.125", "2F10.3") == "separators 226.375 61.125");
  BOOST_TEST(reading_of("         13", "I10") == "separators 13");
  BOOST_TEST(reading_of("          2", "I10") == "separators 2");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::formats
