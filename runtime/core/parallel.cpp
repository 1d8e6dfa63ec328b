#include "core/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "core/lanes.hpp"

#ifdef __ELF__
extern "C" [[gnu::weak]] int omp_in_parallel();  // null unless the host uses OpenMP
#endif

namespace matchrun {
namespace {

/// A batch within a batch stays on its thread.
thread_local bool is_in_batch = false;

/// As OpenMP counts them, whose variable clusters set.
int available_cores() {
#ifdef __ELF__
    if (omp_in_parallel != nullptr && omp_in_parallel() != 0) return 1;
#endif
    const char* text = std::getenv("OMP_NUM_THREADS");
    if (const long asked = text != nullptr ? std::strtol(text, nullptr, 10) : 0; asked > 0)
        return static_cast<int>(std::min(asked, 4096L));
#ifdef __linux__
    if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    return std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
}

int thread_count([[maybe_unused]] int asked) {
#ifndef MATCHRUN_ONE_THREAD
    if (!is_in_batch) return asked > 0 ? asked : available_cores();
#endif
    return 1;
}

}  // namespace

void on_each_thread(int threads, const std::function<void()>& work) {
    const auto marked = [&] {
        const bool before = std::exchange(is_in_batch, true);
        work();
        is_in_batch = before;
    };
    std::vector<std::thread> helpers;
    helpers.reserve(thread_count(threads) - 1);
    try {
        while (helpers.size() < helpers.capacity()) helpers.emplace_back(marked);
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): those that exist share the work
    }
    marked();
    for (std::thread& helper : helpers) helper.join();
}

void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work, int threads) {
    if (count == 0) return;
    if (count == 1) return work(0);
    std::mutex mutex;
    std::pair<std::size_t, std::exception_ptr> first_error{count, nullptr};
    std::atomic<std::size_t> next = 0;
    on_each_thread(static_cast<int>(std::min<std::size_t>(thread_count(threads), count)), [&] {
        for (std::size_t i = next++; i < count; i = next++) {
            try {
                work(i);
            } catch (...) {
                const std::lock_guard lock(mutex);
                if (i < first_error.first) first_error = {i, std::current_exception()};
            }
        }
    });
    if (first_error.second) std::rethrow_exception(first_error.second);
}

void in_groups(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work, int threads) {
    const std::size_t size = count >= std::size_t{128} * thread_count(threads) ? 8 * lane_count : lane_count;
    const auto of_group = [&](std::size_t group) { work(group * size, std::min(size, count - group * size)); };
    in_parallel((count + size - 1) / size, of_group, threads);
}

}  // namespace matchrun
