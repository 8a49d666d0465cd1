// The headers that most files include, compiled once. Eigen and the JSON library are left out: loading them
// would cost the other files more than it saves. Each file still includes what it uses, which
// scripts/lint checks by compiling without this header.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <numbers>
#include <numeric>
#include <optional>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>
