#include "formats/rotor/station_table.hpp"

#include <boost/test/unit_test.hpp>

namespace rotordeck::rotor {

BOOST_AUTO_TEST_CASE(a_station_table_is_known_by_its_headings) {
  BOOST_TEST(is_station_table("Length (mm),OD (mm)\n100,50\n"));
  BOOST_TEST(is_station_table("Fan shaft\n\nL\tDiameter\nin\tin\n4\t2\n"));
  BOOST_TEST(is_station_table("sep=;\nx_mm;Outer diameter, mm\n0;50,5\n100;\n"));
  BOOST_TEST(!is_station_table("disks[0].mass,bearings[0].kxx\n30,1e6\n"));
  BOOST_TEST(!is_station_table("Speed,Kxx\n1000,1e6\n"));
  BOOST_TEST(!is_station_table("# length, od\nshaft length=1 od=0.1\n"));
  BOOST_TEST(!is_station_table("PK\x03\x04"));
}

}  // namespace rotordeck::rotor
