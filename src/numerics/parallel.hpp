// Independent pieces of work on several threads.
#pragma once

#include <cstddef>
#include <functional>

namespace rotordeck::numerics {

// Calls `work(i)` for each i below `count`. If any call throws, the exception of the lowest i is passed on,
// so that even a failure does not depend on the number of threads.
void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work);

}  // namespace rotordeck::numerics
