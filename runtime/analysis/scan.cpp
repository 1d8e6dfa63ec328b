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

void compute(const sm::Problem& problem, const ScanOptions& options, sm::MatchTask& task, PointResult& result) {
    result.notes.add(task.notes);
    const theory::State matched = problem.matched(task);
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

void set_point(const Scan& scan, const ScanPoint& point, sm::Problem& problem, Notes& notes) {
    if (point.values.size() != scan.varied.size())
        throw InvalidInput(fmt::format("the point has {} values for {} keys", point.values.size(), scan.varied.size()));
    Notes slips;
    for (std::size_t k = 0; k < scan.varied.size(); ++k) problem.set(*scan.varied[k], point.values[k], slips);
    std::vector<Note> sorted(slips.begin(), slips.end());  // the same for any order of the keys
    std::ranges::sort(sorted, {}, &Note::text);
    for (const auto& [kind, text] : sorted) notes.add(kind, text);
}

std::vector<PointResult> results_at(const Scan& scan, const sm::Matcher& matcher, std::span<const ScanPoint> points) {
    std::vector<PointResult> results(points.size());
    std::vector<sm::Problem> problems(points.size(), scan.problem);
    std::vector<sm::MatchTask> tasks(points.size());
    const auto guarded = [&](std::size_t i, const auto& action) {
        try {
            action();
        } catch (const Error& error) {
            results[i].status = error.what();
        }
    };
    for (std::size_t i = 0; i < points.size(); ++i) {
        guarded(i, [&] {
            if (!points[i].fault.empty()) throw InvalidInput(points[i].fault);
            set_point(scan, points[i], problems[i], results[i].notes);
            tasks[i] = {&problems[i].inputs, problems[i].matching.mu};
        });
    }
    matcher(tasks);
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (tasks[i].inputs != nullptr) guarded(i, [&] { compute(problems[i], scan.options, tasks[i], results[i]); });
    }
    return results;
}

/// Hands groups of points to the threads, and their results to the sink in the order of the points.
class Pipeline {
public:
    Pipeline(const Scan& scan, PointSource& source, const Scan::Sink& sink, const Scan::Describe& describe)
        : scan_(scan), source_(source), sink_(sink), describe_(describe), matcher_(scan.problem.matching) {}

    void run() {
        on_each_thread(scan_.options.threads, [this] { work(); });
        if (error_) std::rethrow_exception(error_);
    }

private:
    /// Bounds the memory when one point is slow.
    static constexpr std::size_t most_waiting = 64;

    struct Group {
        std::size_t index = 0;
        std::vector<ScanPoint> points;
        std::vector<PointResult> results;
    };

    void work() {
        try {
            for (Group group = take(); !group.points.empty(); group = take()) {
                group.results = results_at(scan_, matcher_, group.points);
                for (std::size_t i = 0; describe_ && i < group.points.size(); ++i)
                    group.results[i].text = describe_(group.points[i], group.results[i]);
                deliver(std::move(group));
            }
        } catch (...) {
            fail();
        }
    }

    void fail() {
        const std::lock_guard lock(mutex_);
        if (!error_) error_ = std::current_exception();
        room_.notify_all();
    }

    /// After an error no point is started, but those under way are still delivered.
    Group take() {
        {
            std::unique_lock lock(mutex_);
            room_.wait(lock, [&] { return stopped_ || error_ || waiting_.size() < most_waiting; });
            if (stopped_ || error_) return {};
        }
        const std::lock_guard lock(source_mutex_);
        // A source of unknown size may wait for its next point, and the rows before that must not.
        const std::size_t size = !source_.size ? 1 : (*source_.size > 1024 ? 4 * lane_count : lane_count);
        Group group{taken_, {}, {}};
        while (group.points.size() < size && !std::exchange(exhausted_, true)) {
            try {
                std::optional<ScanPoint> point = source_.next();
                exhausted_ = !point;
                if (point) group.points.push_back(std::move(*point));
            } catch (...) {
                fail();
            }
        }
        taken_ += group.points.empty() ? 0 : 1;
        return group;
    }

    /// One thread at a time feeds the sink, and the others do not wait for it.
    void deliver(Group&& finished) {
        std::unique_lock lock(mutex_);
        waiting_.try_emplace(finished.index, std::move(finished));
        while (!stopped_ && waiting_.contains(delivered_)) {
            const Group group = std::move(waiting_.extract(delivered_).mapped());
            lock.unlock();
            bool go_on = true;  // if the sink throws, no later group gets its turn
            for (std::size_t i = 0; go_on && i < group.points.size(); ++i)
                go_on = sink_(group.points[i], group.results[i]);
            lock.lock();
            stopped_ = !go_on;
            ++delivered_;
            room_.notify_all();
        }
    }

    const Scan& scan_;
    PointSource& source_;
    const Scan::Sink& sink_;
    const Scan::Describe& describe_;
    sm::Matcher matcher_;

    std::mutex source_mutex_;
    std::size_t taken_ = 0;
    bool exhausted_ = false;

    std::mutex mutex_;
    std::condition_variable room_;
    std::map<std::size_t, Group> waiting_;
    std::size_t delivered_ = 0;
    bool stopped_ = false;
    std::exception_ptr error_;
};

}  // namespace

PointResult Scan::at(const ScanPoint& point) const {
    return results_at(*this, sm::Matcher(problem.matching), {&point, 1}).front();
}

void Scan::run(PointSource& source, const Sink& sink, const Describe& describe) const {
    Pipeline(*this, source, sink, describe).run();
}

std::vector<PointResult> Scan::run(const std::vector<std::vector<Real>>& points) const {
    const sm::Matcher matcher(problem.matching);
    std::vector<PointResult> results(points.size());
    const auto compute_group = [&](std::size_t first, std::size_t count) {
        std::vector<ScanPoint> group(count);
        for (std::size_t i = 0; i < count; ++i) group[i].values = points[first + i];
        std::ranges::move(results_at(*this, matcher, group), &results[first]);
    };
    in_groups(points.size(), compute_group, options.threads);
    return results;
}

}  // namespace matchrun::analysis
