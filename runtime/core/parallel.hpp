// Threads live for one call. So a host may fork, or call from its own threads, at any time.
#pragma once
#include <cstddef>
#include <functional>

namespace matchrun {

/// Calls work(0) to work(count - 1) on `threads` cores (0: all), and then throws what the first of them threw.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work, int threads = 0);

/// The same for work(first, size), in groups that fill the lanes.
void in_groups(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work, int threads = 0);

/// Calls `work`, which must not throw, once on each of `threads` threads (0: one for each core).
void on_each_thread(int threads, const std::function<void()>& work);

}  // namespace matchrun
