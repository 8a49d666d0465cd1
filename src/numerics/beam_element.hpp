// The uniform two-node beam element in one plane of bending, in any consistent units.
// Freedoms, in order: deflection and section rotation at the left end, then at the right end.
// The shape functions solve the static Timoshenko equations; with phi = 0 they are Euler-Bernoulli's cubics.
#pragma once

#include <array>
#include <numbers>

namespace rotordeck::numerics {

using ElementVector = std::array<double, 4>;
using ElementMatrix = std::array<ElementVector, 4>;

struct Section {
  double area = 0;
  double second_moment = 0;  // about a diameter
};

// A solid or hollow circle. Old programs may bring their own value of pi.
Section circular_section(double outer_diameter, double inner_diameter, double pi = std::numbers::pi);

// The shear coefficient of a hollow circle (Cowper 1966).
double cowper_coefficient(double outer_diameter, double inner_diameter, double poisson_ratio);

struct BeamElement {
  double length = 0;
  double bending_stiffness = 0;   // EI
  double mass_per_length = 0;     // rho A
  double inertia_per_length = 0;  // rho I, about a diameter
  double shear_ratio = 0;         // phi = 12 EI / (k G A L^2); 0 for no shear deformation
};

// phi of an element whose shear stiffness is k G A.
double shear_ratio(double bending_stiffness, double shear_stiffness, double length);

ElementMatrix stiffness_matrix(const BeamElement& element);

// The consistent mass of translation alone.
ElementMatrix mass_matrix(const BeamElement& element);

// The consistent mass of the sections' rotation, R. For a round shaft spinning at W about +z, with rotations
// in the sense of dx/dz and dy/dz, the x equations gain 2 W R dy/dt and the y equations -2 W R dx/dt.
ElementMatrix rotary_inertia_matrix(const BeamElement& element);

// The stiffness added by an axial force, positive in tension.
ElementMatrix axial_force_matrix(const BeamElement& element, double tension);

// The weights of the four freedoms in the deflection at `fraction` (0 to 1) of the length.
ElementVector deflection_shape(const BeamElement& element, double fraction);

}  // namespace rotordeck::numerics
