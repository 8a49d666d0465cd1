// The input of Reddy's five lathe-spindle programs, in inches, pounds and seconds.
// Every field starts at zero, because that is what a null value in a list-directed record leaves.
#pragma once

#include <array>

#include "formats/deck/format.hpp"

namespace rotordeck::formats {
class Faults;
}

namespace rotordeck::spindle {

inline constexpr int element_count = 12;
inline constexpr int workpiece_elements = 5;
inline constexpr int freedom_count = 2 * element_count + 1;
inline constexpr double spindle_bore = 2.5;
inline constexpr double design_pitch = 4.625;  // the length of each element of OPTM's built-in spindle
inline constexpr double design_reach = 6 * design_pitch;  // from its free end to the chuck

// The programs that analyse one given lathe.
enum class Analysis { fviba, fvibc, tvibi, tvibe };

struct SpindleSection {
  double diameter = 0;
  double length = 0;
};

struct Lathe {
  int elements = 0;
  int nodes_per_element = 0;
  int rear_bearing_element = 0;
  int damper_element = 0;  // outside 1 to 12: none
  double youngs_modulus = 0;
  double front_stiffness = 0;
  double rear_stiffness = 0;
  double front_damping = 0;
  double rear_damping = 0;
  double damper = 0;
  double workpiece_element_length = 0;
  double workpiece_diameter = 0;
  std::array<SpindleSection, element_count - workpiece_elements> sections{};
  double stiffness_ratio = 0;
};

// What any of the four analyses reads; each leaves the others' fields at zero.
struct LatheDeck {
  Lathe lathe;
  int slaves = 0;
  int freedoms = 0;
  std::array<double, 2> forces{};  // at joints 2 and 3
  double fit_weight = 0;
  int load_point = 0;
  double pulse_decay = 0;
};

// OPTM's variables. Both positions are measured from the free end.
using Design = std::array<double, 3>;
enum DesignVariable { rear_bearing_position, damper_position, stiffness_ratio };
inline constexpr std::array design_variable_names{"rear_bearing_position", "damper_position",
                                                  "stiffness_ratio"};

inline constexpr int vertex_count = 4;
using Vertices = std::array<Design, vertex_count>;

struct SearchDeck {
  int limited_variables = 0;
  int variables = 0;
  int complex_size = 0;
  int implicit_constraints = 0;
  int constraints = 0;
  int iteration_limit = 0;
  int print_interval = 0;
  int echo = 0;
  double tolerance = 0;
  double inset = 0;
  Design lower{}, upper{}, start{};
  int complex_given = 0;
  Vertices vertices{};
};

const formats::DeckFormat& deck_format(Analysis analysis);  // of a LatheDeck
const formats::DeckFormat& search_format();                 // of a SearchDeck

// These warn of the values of a valid deck that are absurd.
void screen_lathe(const LatheDeck& deck, Analysis analysis, formats::Faults& faults);
void screen_search(const SearchDeck& deck, formats::Faults& faults);

}  // namespace rotordeck::spindle
