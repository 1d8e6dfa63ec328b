#include "core/parallel.hpp"

#include <atomic>
#include <exception>
#include <vector>

namespace matchrun {

void on_each_thread([[maybe_unused]] int threads, const std::function<void()>& work) {
#ifdef _OPENMP
    if (threads > 0) {
#pragma omp parallel num_threads(threads)
        work();
        return;
    }
#pragma omp parallel
#endif
    work();
}

void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work, int threads) {
    std::vector<std::exception_ptr> errors(count);
    std::atomic<std::size_t> next = 0;
    on_each_thread(threads, [&] {
        for (std::size_t i = next++; i < count; i = next++) {
            try {
                work(i);
            } catch (...) {
                errors[i] = std::current_exception();
            }
        }
    });
    for (const std::exception_ptr& error : errors) {
        if (error) std::rethrow_exception(error);
    }
}

}  // namespace matchrun
