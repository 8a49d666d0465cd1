// The reports of GMS and GRS, as the originals printed them.
#pragma once

#include <vector>

#include "geared/analysis.hpp"
#include "report/printer.hpp"

namespace rotordeck::geared {

void print_gms(report::Printer& printer, const std::vector<MeshStiffness>& meshes);

void print_grs(report::Printer& printer, const Vibration& vibration);

}  // namespace rotordeck::geared
