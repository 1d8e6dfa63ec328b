#include "analysis/scan.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <utility>

#include "evaluation/checks.hpp"
#include "evaluation/parallel.hpp"

namespace matchrun {
namespace {

/// Hands the points to the threads, and their results to the sink in the order of the points.
class Pipeline {
public:
    Pipeline(const Settings& settings, PointSource& source, const ScanOptions& options, const ScanSink& sink)
        : settings_(settings), source_(source), options_(options), sink_(sink) {}

    void run() {
        on_each_thread(options_.threads, [this] { work(); });
        if (error_) std::rethrow_exception(error_);
    }

private:
    /// Bounds the memory when one point is slow.
    static constexpr std::size_t most_waiting = 1024;

    void work() {
        try {
            while (std::optional<std::pair<std::size_t, ScanPoint>> task = take()) {
                ScanResult result = analysis::scan_point(settings_, source_.keys, task->second, options_);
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

    void deliver(std::size_t index, ScanPoint&& point, ScanResult&& result) {
        const std::lock_guard lock(output_mutex_);
        waiting_.try_emplace(index, std::move(point), std::move(result));
        while (!stopped_ && waiting_.contains(delivered_)) {
            const auto row = waiting_.extract(delivered_++);
            stopped_ = true;  // and so it stays if the sink throws
            stopped_ = !sink_(row.mapped().first, row.mapped().second);
        }
        room_.notify_all();
    }

    const Settings& settings_;
    PointSource& source_;
    const ScanOptions& options_;
    const ScanSink& sink_;

    std::mutex source_mutex_;
    std::size_t taken_ = 0;
    bool exhausted_ = false;

    std::mutex output_mutex_;
    std::condition_variable room_;
    std::map<std::size_t, std::pair<ScanPoint, ScanResult>> waiting_;
    std::size_t delivered_ = 0;
    bool stopped_ = false;
    std::exception_ptr error_;
};

class ListedPoints : public PointSource {
public:
    explicit ListedPoints(const std::vector<std::vector<Real>>& points) : points_(points) {}

    std::optional<ScanPoint> next() override {
        return taken_ < points_.size() ? std::optional(ScanPoint{points_[taken_++]}) : std::nullopt;
    }

private:
    const std::vector<std::vector<Real>>& points_;
    std::size_t taken_ = 0;
};

/// The same for all forms of one quantity.
std::string quantity_of(const std::string& key) {
    if (key == "mt_msbar") return "Mt";
    if (key == "mb_msbar") return "Mb";
    return key.substr(0, key.find('_'));
}

void add_notes(std::vector<std::string>& notes, const std::vector<std::string>& more) {
    for (const std::string& note : more) {
        if (std::ranges::count(notes, note) == 0) notes.push_back(note);
    }
}

void compute(const Settings& settings, const ScanOptions& options, ScanResult& result) {
    const Matched matched = match(settings.inputs, settings.matching);
    add_notes(result.notes, matched.notes);
    if (!options.to) result.parameters = matched.parameters;
    if (options.stability || options.critical) {
        result.stability = options.critical ? stability(settings) : stability(matched.parameters, settings.running);
        add_notes(result.notes, result.stability->notes);
        if (result.stability->verdict == Verdict::NonPerturbative)
            result.status = nonperturbative_message(*result.stability);
    }
    if (options.to) {
        const Trajectory trajectory = run(matched.parameters, std::vector{*options.to}, settings.running);
        add_notes(result.notes, trajectory.notes);
        result.parameters = trajectory.parameters.front();
    }
}

}  // namespace

namespace analysis {

void check_scan(const Settings& settings, const std::vector<std::string>& keys, const ScanOptions& options) {
    require_within("threads", options.threads, 0, 1024);
    if (settings.start) throw InvalidInput("a scan varies measured inputs, and start replaces them; leave it out");
    (void)resolved(settings.matching.order);
    Settings trial = settings;
    for (auto key = keys.begin(); key != keys.end(); ++key) {
        set_value(trial, *key, 0.5L);
        const auto same = [&](const std::string& other) { return quantity_of(other) == quantity_of(*key); };
        if (const auto other = std::find_if(keys.begin(), key, same); other != key)
            throw InvalidInput(fmt::format("{} and {} vary the same quantity; give one of them", *other, *key));
        for (const auto& [given, place] : settings.given) {
            if (place.empty() && same(given))
                throw InvalidInput(
                    fmt::format("{} is given one value, but the scan varies {}; leave out one", given, *key));
        }
    }
}

ScanResult scan_point(const Settings& settings, const std::vector<std::string>& keys, const ScanPoint& point,
                      const ScanOptions& options) {
    if (!point.fault.empty()) return {.status = point.fault};
    ScanResult result;
    try {
        if (point.values.size() != keys.size())
            throw InvalidInput(fmt::format("the point has {} values for {} keys", point.values.size(), keys.size()));
        Settings here = settings;
        here.uncertainty = false;
        here.notes.clear();
        for (std::size_t k = 0; k < keys.size(); ++k) set_value(here, keys[k], point.values[k]);
        result.notes = here.notes;
        std::ranges::sort(result.notes);  // the same for any order of the keys
        compute(here, options, result);
    } catch (const Error& error) {
        result.status = error.what();
    }
    return result;
}

}  // namespace analysis

void scan(const Settings& settings, PointSource& source, const ScanOptions& options, const ScanSink& sink) {
    analysis::check_scan(settings, source.keys, options);
    Pipeline(settings, source, options, sink).run();
}

std::vector<ScanResult> scan(const Settings& settings, const std::vector<std::string>& keys,
                             const std::vector<std::vector<Real>>& points, const ScanOptions& options) {
    ListedPoints source(points);
    source.keys = keys;
    std::vector<ScanResult> results;
    results.reserve(points.size());
    scan(settings, source, options, [&](const ScanPoint& /*point*/, const ScanResult& result) {
        results.push_back(result);
        return true;
    });
    return results;
}

}  // namespace matchrun
