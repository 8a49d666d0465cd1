// Warnings about a valid model that can hardly be the machine that was meant.
#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/rotor/stages.hpp"
#include "formats/rotor/units.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

// Each in SI, and well outside what is built.
constexpr double longest_shaft = 200;  // a drill string is longer, but hangs in tension
constexpr Range shaft_diameters{.low = 2e-4, .high = 5};
constexpr Range shaft_moduli{.low = 1e8, .high = 2e12};    // soft plastics to diamond
constexpr Range shaft_densities{.low = 100, .high = 3e4};  // osmium has 22,590

// What the number would be if its unit were the one meant.
constexpr Range usual_lengths{.low = 0.05, .high = 200};
constexpr Range usual_diameters{.low = 0.003, .high = 2};
constexpr Range usual_moduli{.low = 4e10, .high = 7e11};
constexpr Range usual_densities{.low = 2500, .high = 9000};

class Doubter {
 public:
  Doubter(const Model& model, Units typed, formats::Faults& faults)
      : rotor_(model.rotor), typed_(typed), faults_(faults) {}

  void sizes() const {
    const double length = rotor_.positions().back();
    const auto widest = std::ranges::max_element(rotor_.elements, {}, &Element::outer_diameter);
    const bool hangs =
        std::ranges::any_of(rotor_.elements, [](const Element& e) { return e.axial_force > 0; });
    if (length > longest_shaft && !hangs) {
      faults_.warning("elements[0].length", fmt::format("the shaft is {:g} m long", length),
                      likely_unit(length, Quantity::length, "mm in", usual_lengths));
    }
    if (const double od = widest->outer_diameter; od > shaft_diameters.high || od < shaft_diameters.low) {
      faults_.warning(formats::indexed("elements", widest - rotor_.elements.begin()) + ".od",
                      fmt::format("the shaft's largest diameter is {:g} m", od),
                      likely_unit(od, Quantity::length, "mm m in", usual_diameters));
    }
  }

  // Only the stiffest layer of a span counts: a sleeve may add mass alone, and a few spans may be rigid.
  void materials() const {
    std::vector<const Material*> cores(rotor_.node_count() - 1);
    for (const Element& element : rotor_.elements) {
      const Material*& core = cores[element.node];
      if (core == nullptr || element.material.youngs_modulus > core->youngs_modulus) core = &element.material;
    }
    std::erase(cores, nullptr);  // at couplings, and between shafts
    const Material& softest = **std::ranges::min_element(cores, {}, &Material::youngs_modulus);
    if (const double modulus = softest.youngs_modulus;
        modulus < shaft_moduli.low || modulus > shaft_moduli.high) {
      faults_.warning("materials." + softest.name + ".E",
                      fmt::format("no shaft has E = {:g} Pa; steel has about 2e11", modulus),
                      likely_unit(modulus, Quantity::modulus, "Pa GPa MPa psi Mpsi ksi", usual_moduli));
    }
    if (softest.shear_modulus < softest.youngs_modulus / 500 && softest.youngs_modulus <= shaft_moduli.high) {
      faults_.warning(
          "materials." + softest.name + ".G",
          fmt::format("G = {:g} Pa is far below E = {:g} Pa", softest.shear_modulus, softest.youngs_modulus),
          likely_unit(softest.shear_modulus, Quantity::modulus, "GPa MPa psi",
                      {.low = 1.5e10, .high = 3e11}));
    }
    const Material& densest = **std::ranges::max_element(cores, {}, &Material::density);
    const std::string hint = likely_unit(densest.density, Quantity::density,
                                         "kg/m3 g/cm3 lb/in3 kg/mm3 t/mm3 lbf-s2/in4", usual_densities);
    // A density near zero that no unit explains is a massless shaft.
    if ((densest.density < shaft_densities.low || densest.density > shaft_densities.high) && !hint.empty()) {
      faults_.warning(
          "materials." + densest.name + ".rho",
          fmt::format("no shaft has a density of {:g} kg/m^3; steel has about 7850", densest.density), hint);
    }
  }

 private:
  std::string likely_unit(double value, Quantity quantity, std::string_view candidates, Range usual) const {
    const double number = value / deck_unit(quantity, typed_).size;
    for (const std::string_view unit : formats::words(candidates)) {
      const double meant = to_model_unit(unit, quantity)(number);
      if (meant >= usual.low && meant <= usual.high)
        return fmt::format("if {0:g} {1} is meant, write {1} after the number", number, unit);
    }
    return {};
  }

  const Rotor& rotor_;
  Units typed_;
  formats::Faults& faults_;
};

bool is_given(const Json& object, const std::string& key) {
  return object.contains(key) && !object[key].is_null();
}

bool acts(const Json& value) {
  if (value.is_string())
    return split_measurement(value.get<std::string>()).value_or(Measurement{}).number != 0;
  return value.is_array() ? std::any_of(value.begin(), value.end(), acts) : value.is_number() && value != 0;
}

// `given` is the support as it was typed, without defaults.
void doubt_directions(const Json& given, const std::string& path, formats::Faults& faults) {
  for (const std::string letter : {"k", "c", "m"}) {
    for (const auto& [has, lacks] :
         {std::pair(letter + "xx", letter + "yy"), {letter + "yy", letter + "xx"}}) {
      if (!is_given(given, has) || !acts(given[has]) || is_given(given, lacks)) continue;
      return faults.warning(fmt::format("{}.{}", path, lacks),
                            fmt::format("{} is given without {}, which is 0", has, lacks),
                            fmt::format("give {}, even if it is 0; on a card, {}= sets both", lacks, letter));
    }
  }
}

void doubt_support(const Json& given, const std::string& path, formats::Faults& faults) {
  doubt_directions(given, path, faults);
  const auto has_key = [](const Json& object, std::string_view initials) {
    bool found = false;
    for (const auto& item : object.items())
      found = found || (formats::contains(initials, item.key().front()) && acts(item.value()));
    return found;
  };
  const bool computed = is_given(given, "film") || is_given(given, "rolling") || is_given(given, "damper");
  if (!has_key(given, "kcm") && !computed)
    faults.warning(path, "this has no stiffness or damping, so it does nothing");
  if (!is_given(given, "pedestal")) return;
  doubt_directions(given["pedestal"], path + ".pedestal", faults);
  if (!has_key(given["pedestal"], "k")) {
    faults.warning(path + ".pedestal",
                   "the pedestal has no stiffness, so its bearing floats free of the ground",
                   "give it k, or leave it out for a rigid foundation");
  }
}

}  // namespace

void doubt_machine(const Model& model, Units typed, formats::Faults& faults) {
  const Doubter doubter(model, typed, faults);
  doubter.sizes();
  doubter.materials();
}

void doubt_supports(const Json& given, formats::Faults& faults) {
  for (const char* list : {"bearings", "seals"}) {
    for (std::size_t i = 0; is_given(given, list) && i < given[list].size(); ++i)
      doubt_support(given[list][i], formats::indexed(list, i), faults);
  }
}

}  // namespace rotordeck::rotor
