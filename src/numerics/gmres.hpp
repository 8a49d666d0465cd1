// GMRES (Saad and Schultz 1986) for a matrix that is known only by its product with a vector.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace rotordeck::numerics {

using LinearMap = std::function<std::vector<double>(const std::vector<double>&)>;

// Solves A x = b from x = 0, without restarts, until the residual is `tolerance` times b or the steps
// are used up; the caller judges the result. Memory grows with the steps taken, not with their limit.
std::vector<double> solve_by_gmres(const LinearMap& product, const std::vector<double>& b, double tolerance,
                                   std::size_t most_steps);

}  // namespace rotordeck::numerics
