// Which of the originals' defects touch a deck, and the cautions of corrected mode.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "geared/analysis.hpp"
#include "program/program.hpp"

namespace rotordeck::geared {

std::span<const NoticeEntry> notice_catalogue();

// The defects of each program in turn. A notice that is in the list already is not added again.
void add_grd_notices(const Train& typed, std::vector<Notice>& notices);
void add_gms_notices(const Train& train, const std::vector<MeshStiffness>& meshes,
                     std::vector<Notice>& notices);
void add_grs_notices(const Vibration& vibration, std::vector<Notice>& notices);

void add_cautions(const Vibration& vibration, std::vector<Notice>& notices);
// Empty unless the Floquet test fails, at the deck's speed or in the run-up.
std::string instability_of(const Vibration& vibration);

}  // namespace rotordeck::geared
