#include "report/json.hpp"

#include "myklestad/report/report.hpp"

namespace rotordeck::myklestad {

// Unlike the rows of the tables, these objects are not numbered.
Json json_of(const Analysis& analysis) {
  const auto section = [](const Model::Section& s) -> Json {
    return {{"length", s.length}, {"diameter", s.diameter}, {"ei", s.rigidity}};
  };
  const auto station = [](const Model::Station& s) {
    return Json{{"position", s.position}, {"mass", s.mass}};
  };
  const auto mode = [](const CriticalSpeed& s) -> Json {
    return {{"omega", s.omega}, {"cps", units::hertz(s.omega)}, {"rpm", rpm(s.omega)}, {"shape", s.shape}};
  };
  return {{"sections", report::json_array(analysis.model.sections, section)},
          {"stations", report::json_array(analysis.model.stations, station)},
          {"rigid_body_modes", rigid_body_modes(analysis.model)},
          {"mode_count", analysis.speeds.size()},
          {"modes", report::json_array(analysis.speeds, mode)}};
}

}  // namespace rotordeck::myklestad
