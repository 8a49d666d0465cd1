#include "rotor/bearings/oil.hpp"

#include <cmath>
#include <stdexcept>

#include "formats/errors.hpp"

namespace rotordeck::rotor::bearings {

double viscosity_at(const Oil& oil, double temperature_c) {
  constexpr double shift = 0.7;  // mm^2/s
  const auto log_log = [](double nu) { return std::log(std::log(nu + shift)); };
  const auto log_kelvin = [](double celsius) { return std::log(celsius + 273.15); };
  const std::optional<double> nu100 = oil.nu100 ? oil.nu100 : usual_nu100(oil.grade);
  if (!nu100) throw std::invalid_argument("this grade of oil needs its viscosity at 100 C");
  const double share = (log_kelvin(temperature_c) - log_kelvin(40)) / (log_kelvin(100) - log_kelvin(40));
  const double nu = std::exp(std::exp(std::lerp(log_log(oil.grade), log_log(*nu100), share))) - shift;
  if (!std::isfinite(nu)) throw NumericalError("the oil's grade gives no viscosity at this temperature");
  return oil.density * nu * 1e-6;
}

double stated_viscosity(const Oil& oil) {
  if (oil.viscosity) return *oil.viscosity;
  if (!oil.temperature_c) throw std::invalid_argument("the oil needs a viscosity or a temperature");
  return viscosity_at(oil, *oil.temperature_c);
}

double temperature_rise(const Oil& oil, double power_loss, double side_flow) {
  return oil.heat_share * power_loss /
         (oil.density * oil.specific_heat * oil.supply_flow.value_or(side_flow));
}

}  // namespace rotordeck::rotor::bearings
