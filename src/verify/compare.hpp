// Reruns cases, and sets what they give against what they should.
#pragma once

#include <functional>
#include <vector>

#include "engine/job.hpp"
#include "verify/cases.hpp"

namespace rotordeck::verify {

// What a case's own `args` say.
using SettingsOf = std::function<Settings(const std::vector<std::string>&)>;

// Fills in each figure's computed value and whether it holds.
void rerun(std::vector<Case>& cases, const SettingsOf& settings_of, unsigned threads);

}  // namespace rotordeck::verify
