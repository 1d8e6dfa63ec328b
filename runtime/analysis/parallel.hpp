#pragma once
#include <cstddef>
#include <functional>

namespace matchrun::analysis {

/// Calls work(0) to work(count - 1) on all cores, and then throws what the first of them threw.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work);

/// Calls `work`, which must not throw, once on each of `threads` threads (0: one for each core).
void on_each_thread(int threads, const std::function<void()>& work);

}  // namespace matchrun::analysis
