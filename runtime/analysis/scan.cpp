#include "analysis/scan.hpp"

#include <condition_variable>
#include <mutex>
#include <utility>

#include "analysis/bounds.hpp"
#include "analysis/stability.hpp"
#include "core/checks.hpp"
#include "core/parallel.hpp"

namespace matchrun::analysis {
namespace {

/// Hands the points to the threads, and their results to the sink in the order of the points.
class Pipeline {
public:
    Pipeline(const Scan& scan, PointSource& source, const Scan::Sink& sink)
        : scan_(scan), source_(source), sink_(sink) {}

    void run() {
        on_each_thread(scan_.options.threads, [this] { work(); });
        if (error_) std::rethrow_exception(error_);
    }

private:
    /// Bounds the memory when one point is slow.
    static constexpr std::size_t most_waiting = 1024;

    void work() {
        try {
            while (std::optional<std::pair<std::size_t, ScanPoint>> task = take()) {
                PointResult result = scan_.at(task->second);
                deliver(task->first, std::move(task->second), std::move(result));
            }
        } catch (...) {
            const std::lock_guard lock(output_mutex_);
            if (!error_) error_ = std::current_exception();
            room_.notify_all();
        }
    }

    /// After an error no point is started, but those under way are still delivered.
    std::optional<std::pair<std::size_t, ScanPoint>> take() {
        {
            std::unique_lock lock(output_mutex_);
            room_.wait(lock, [&] { return stopped_ || error_ || waiting_.size() < most_waiting; });
            if (stopped_ || error_) return std::nullopt;
        }
        const std::lock_guard lock(source_mutex_);
        if (std::exchange(exhausted_, true)) return std::nullopt;
        std::optional<ScanPoint> point = source_.next();
        if (!point) return std::nullopt;
        exhausted_ = false;
        return std::pair{taken_++, std::move(*point)};
    }

    void deliver(std::size_t index, ScanPoint&& point, PointResult&& result) {
        const std::lock_guard lock(output_mutex_);
        waiting_.try_emplace(index, std::move(point), std::move(result));
        while (!stopped_ && waiting_.contains(delivered_)) {
            const auto row = waiting_.extract(delivered_++);
            stopped_ = true;  // and so it stays if the sink throws
            stopped_ = !sink_(row.mapped().first, row.mapped().second);
        }
        room_.notify_all();
    }

    const Scan& scan_;
    PointSource& source_;
    const Scan::Sink& sink_;

    std::mutex source_mutex_;
    std::size_t taken_ = 0;
    bool exhausted_ = false;

    std::mutex output_mutex_;
    std::condition_variable room_;
    std::map<std::size_t, std::pair<ScanPoint, PointResult>> waiting_;
    std::size_t delivered_ = 0;
    bool stopped_ = false;
    std::exception_ptr error_;
};

void compute(const sm::Problem& problem, const ScanOptions& options, PointResult& result) {
    const theory::State matched = problem.matched(result.notes);
    if (!options.to) result.state = problem.model ? widened(matched, *problem.model->model) : matched;
    if (options.stability && problem.model) {
        result.model_stability = model_stability(problem, matched, result.notes);
    } else if (options.stability || options.critical) {
        result.stability = options.critical ? stability(problem, false, result.notes)
                                            : stability(matched, problem.running, result.notes);
        if (result.stability->verdict == Verdict::NonPerturbative)
            result.status = nonperturbative_message(*result.stability);
    }
    if (options.to) result.state = problem.path(matched, {&*options.to, 1}, result.notes).states().front();
}

}  // namespace

PointResult Scan::at(const ScanPoint& point) const {
    if (!point.fault.empty()) return {.status = point.fault};
    PointResult result;
    try {
        if (point.values.size() != varied.size())
            throw InvalidInput(fmt::format("the point has {} values for {} keys", point.values.size(), varied.size()));
        sm::Problem here = problem;
        Notes slips;
        for (std::size_t k = 0; k < varied.size(); ++k) here.set(*varied[k], point.values[k], slips);
        std::vector<Note> sorted(slips.begin(), slips.end());  // the same for any order of the keys
        std::ranges::sort(sorted, {}, &Note::text);
        for (const auto& [kind, text] : sorted) result.notes.add(kind, text);
        compute(here, options, result);
    } catch (const Error& error) {
        result.status = error.what();
    }
    return result;
}

void Scan::run(PointSource& source, const Sink& sink) const { Pipeline(*this, source, sink).run(); }

std::vector<PointResult> Scan::run(const std::vector<std::vector<Real>>& points) const {
    std::vector<PointResult> results(points.size());
    const auto compute_one = [&](std::size_t i) { results[i] = at({points[i]}); };
    in_parallel(points.size(), compute_one, options.threads);
    return results;
}

}  // namespace matchrun::analysis
