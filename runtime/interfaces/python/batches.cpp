// The calculations for arrays of points. They call what the commands call, and run without the GIL.
#include "analysis/propagation.hpp"
#include "commands/errors.hpp"
#include "core/checks.hpp"
#include "core/parallel.hpp"
#include "interfaces/python/conversions.hpp"
#include "io/keys.hpp"
#include "io/scan_output.hpp"
#include "standard_model/match.hpp"
#include "standard_model/predictions.hpp"
#include "theory/spectrum.hpp"

namespace matchrun::python {
namespace {

using io::Request;
using io::operator+;  // NOLINT(misc-unused-using-decls): it is used, which clang-tidy does not see

/// Python sees Ctrl-C only between the chunks.
void in_chunks(std::size_t count, std::size_t chunk, int threads,
               const std::function<void(std::size_t, std::size_t)>& work) {
    for (std::size_t first = 0; first < count; first += chunk) {
        const auto shifted = [&](std::size_t i, std::size_t size) { work(first + i, size); };
        unlocked([&] { in_groups(std::min(chunk, count - first), shifted, threads); });
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
    }
}

std::size_t column_count(const Request& request) {
    return 1 + theory::columns_of(request.problem.running_theory(), request.problem.selector()).size();
}

/// Settings that are ready for any values of some keys.
class Matching {
public:
    Matching(const Request& request, const Words& keys)
        : shared_(request.problem), matcher_(shared_.matching, keys.empty() ? &shared_.inputs : nullptr) {
        if (!keys.empty()) varied_ = io::scan_of({.problem = shared_, .layer = request.layer}, keys, {}).varied;
        if (shared_.matching.method == Method::Best) predictions_ = sm::predicted(shared_.inputs);
        quantities_ = theory::columns_of(sm::theory(), shared_.selector()) + derived_quantities() + predictions_;
    }
    Matching(const Matching&) = delete;
    Matching& operator=(const Matching&) = delete;
    ~Matching() = default;

    [[nodiscard]] Words predicted() const {
        Words names;
        for (const theory::Quantity* quantity : predictions_) names.emplace_back(quantity->name);
        return names;
    }

    /// The values, the state, and whether there are notes.
    [[nodiscard]] nb::tuple of_one(const std::vector<double>& point) const {
        Notes notes;
        const theory::Scope found = unlocked([&] {
            const sm::Problem problem = at(point.data(), notes);
            theory::Scope scope = matcher_(problem.inputs, problem.matching.mu, notes);
            predict(problem, scope, notes);
            return scope;
        });
        std::vector<std::optional<double>> values{found.scale().gev()};
        for (const theory::Quantity* quantity : quantities_)
            values.emplace_back(theory::if_present(found[quantity->slot]));
        return nb::make_tuple(values, States{{found.state()}}, notes.begin() != notes.end());
    }

    [[nodiscard]] nb::tuple of_many(const Table& points, int threads) const {
        require_within("threads", threads, 0, 4096);
        Columns columns(1 + quantities_.size(), points.shape(0));
        States states{std::vector<theory::State>(points.shape(0))};
        std::vector<Notes> notes(points.shape(0));
        in_chunks(points.shape(0), 4096, threads, [&](std::size_t first, std::size_t count) {
            std::vector<sm::Problem> problems;
            problems.reserve(count);
            for (std::size_t i = first; i < first + count; ++i)
                problems.push_back(at(points.data() + i * varied_.size(), notes[i]));
            for (std::size_t i = first; sm::MatchTask & task : match_together(matcher_, problems)) {
                theory::Scope& found = task.result();
                notes[i].add(task.notes);
                predict(problems[i - first], found, notes[i]);
                auto add = columns.filler(i);
                add((states.list[i++] = found.state()).mu);
                for (const theory::Quantity* quantity : quantities_) add(found[quantity->slot]);
            }
        });
        return nb::make_tuple(std::move(columns).array(), std::move(states), to_python(notes));
    }

private:
    [[nodiscard]] sm::Problem at(const double* point, Notes& notes) const {
        sm::Problem problem = shared_;
        for (const sm::Input* input : varied_) problem.set(*input, as_written(*point++), notes);
        return problem;
    }

    void predict(const sm::Problem& problem, theory::Scope& found, Notes& notes) const {
        if (!predictions_.empty()) sm::add_predictions(found, problem.inputs, problem.matching, notes);
    }

    sm::Problem shared_;
    sm::Matcher matcher_;
    std::vector<const sm::Input*> varied_;
    std::vector<const theory::Quantity*> predictions_, quantities_;
};

nb::tuple start(const Request& request) {
    Notes notes;
    const theory::State state = unlocked([&] { return starting_state(request, notes); });
    return nb::make_tuple(States{{state}}, static_cast<double>(state.mu), to_python(notes));
}

/// A run warns once, and not again in each block of scales.
void add_new_kinds(const Notes& found, Notes& notes) {
    const Notes earlier = notes;
    for (const auto& [kind, text] : found) {
        if (std::ranges::count(earlier, kind, &Note::kind) == 0) notes.add(kind, text);
    }
}

/// There is one start, or one for each point. Of the points' values it takes those of the model.
nb::tuple run(const Request& request, const States& starts, const Numbers& to, const Words& keys, const Table& points) {
    constexpr std::size_t block = 1 << 16;  // a path in long double is much larger than its part of the result
    const std::vector<Scale> scales = scales_of(to);
    Columns values(column_count(request), points.shape(0) * to.size()), derivatives = values;
    std::vector<Notes> notes(points.shape(0));
    const auto run_one = [&](std::size_t i) {
        const theory::State& start = starts.list.at(starts.list.size() == 1 ? 0 : i);
        sm::Problem problem = request.problem;
        for (std::size_t k = 0; problem.model && k < keys.size(); ++k) {
            if (const sm::Input* setting = problem.model->model->setting(keys[k]))
                problem.set(*setting, as_written(points(i, k)), notes[i]);
        }
        for (std::size_t first = 0; first < scales.size(); first += block) {
            const auto part = std::span(scales).subspan(first, std::min(block, scales.size() - first));
            Notes found;
            const theory::Path path = problem.path(start, part, found);
            add_new_kinds(found, notes[i]);
            for (std::size_t row = 0, point = i * scales.size() + first; row < part.size(); ++row, ++point) {
                values.fill(point, *path.theory, request.problem.selector(), path.scales[row], path.value(row));
                derivatives.fill(point, *path.theory, request.problem.selector(), path.scales[row],
                                 path.derivative(row));
            }
        }
        if (!problem.model) return;
        model::Tower tower = problem.tower(start, notes[i]);
        analysis::noted_mismatches(tower, notes[i]);
    };
    in_chunks(points.shape(0), 2048, 0, [&](std::size_t first, std::size_t count) {
        for (std::size_t i = first; i < first + count; ++i) run_one(i);
    });
    return nb::make_tuple(std::move(values).array(), std::move(derivatives).array(), to_python(notes));
}

nb::tuple uncertainties(const Request& request, const Numbers& to) {
    nb::list budgets;
    Notes notes;
    const auto propagate = [&](const Request& given) { return analysis::uncertainties(given.problem, scales_of(to)); };
    for (const ErrorBudget& budget : interruptible(request, propagate)) {
        budgets.append(to_python(commands::error_record(budget, {}, request.problem)));
        notes.add(NoteKind::NoError, budget.notes);
    }
    return nb::make_tuple(budgets, to_python(notes));
}

/// For each scale, or without scales for the matching: the quantities, the inputs and the rows.
nb::object jacobians(const Request& request, const Numbers& to, bool of_stability, bool critical) {
    const std::vector<Scale> scales = scales_of(to);
    const auto find = [&] {
        return of_stability ? std::vector{analysis::stability_jacobian(request.problem, critical)}
                            : analysis::jacobians(request.problem, scales);
    };
    io::Value::List all;
    for (const auto& [quantities, inputs, rows] : unlocked(find))
        all.emplace_back(io::Value::List{quantities, inputs, rows});
    return to_python(all);
}

std::string slha(const Request& request, const States& start, const Numbers& to) {
    if (request.problem.model) throw InvalidInput("SLHA has no place for a model's couplings");
    Notes ignored;
    const theory::Path path = theory::run(start.list.at(0), scales_of(to), request.problem.running, ignored);
    return io::slha_of(request.problem, to.size() == 0 ? start.list : path.states());
}

nb::tuple scan(const Request& request, const Words& keys, const Table& points, std::optional<double> to, bool stability,
               bool critical, int threads) {
    const ScanOptions options{to ? std::optional(Scale(as_written(*to))) : std::nullopt, stability, critical, threads};
    const analysis::Scan scan = io::scan_of({.problem = request.problem, .layer = request.layer}, keys, options);
    std::vector<std::vector<Real>> rows(points.shape(0), std::vector<Real>(keys.size()));
    Columns parameters(column_count(request), rows.size()), fates(analysis::observables().size() + 1, rows.size());
    Words verdicts, causes, statuses;
    std::vector<Notes> notes;
    for (const double* cell = points.data(); std::vector<Real> & row : rows)
        std::ranges::generate(row, [&] { return as_written(*cell++); });
    for (const analysis::PointResult& result : unlocked([&] { return scan.run(rows); })) {
        if (const auto& state = result.state)
            parameters.fill(notes.size(), *state->theory, request.problem.selector(), state->mu, state->values.data());
        auto add = fates.filler(notes.size());
        for (const analysis::Observable& observable : analysis::observables())
            add(result.stability ? observable.of(*result.stability).value_or(NAN) : NAN);
        const ModelStability of_model = result.model_stability.value_or(ModelStability{""});
        add(of_model.scale.value_or(NAN));
        verdicts.push_back(result.stability ? name_of(result.stability->verdict) : of_model.verdict);
        causes.push_back(of_model.cause);
        statuses.push_back(result.status);
        notes.push_back(result.notes);
    }
    return nb::make_tuple(std::move(parameters).array(), std::move(fates).array(), verdicts, causes, statuses,
                          to_python(notes));
}

nb::object read_points(const std::string& path, const Words& keep, const Request& request) {
    const std::unique_ptr<PointSource> source =
        file_points(path, keep, request.problem.matching.method, request.problem.model_keys());
    io::Value::List values, texts, faults;
    while (std::optional<ScanPoint> point = source->next()) {
        values.emplace_back(std::move(point->values));
        texts.emplace_back(std::move(point->texts));
        faults.emplace_back(std::move(point->fault));
    }
    return to_python(io::Record{{"keys", source->keys},
                                {"values", std::move(values)},
                                {"text_columns", source->text_columns},
                                {"texts", std::move(texts)},
                                {"faults", std::move(faults)},
                                {"notes", source->notes}});
}

/// From the real and imaginary parts of three matrices, row by row.
nb::object decompose(const Numbers& parts) {
    theory::Yukawas matrices;
    if (parts.size() != 54) throw InvalidInput("three matrices have 54 real numbers");
    for (std::size_t i = 0; i < 27; ++i) matrices[i / 9][i / 3 % 3][i % 3] = {parts(2 * i), parts(2 * i + 1)};
    io::Record fields;
    for (const Real value : theory::decomposed(matrices))
        fields.push_back({std::string(sm::theory().names[sm::theory().matrices[fields.size()]]), value});
    return to_python(fields);
}

/// Of a row of four angles for each point, in the same layout.
nb::object mixing(const Table& angles) {
    Columns parts(18, angles.shape(0));
    for (std::size_t point = 0; point < angles.shape(0); ++point) {
        theory::Spectrum spectrum{};
        for (std::size_t k = 0; k < 4; ++k) spectrum[theory::first_angle + k] = angles(point, k);
        if (std::isnan(theory::invariants_of(spectrum).back())) continue;
        for (auto add = parts.filler(point); const auto& row : theory::mixing_of(spectrum)) {
            for (const std::complex<Real>& entry : row) {
                add(entry.real());
                add(entry.imag());
            }
        }
    }
    return std::move(parts).array();
}

}  // namespace

void define_batches(nb::module_& module) {
    module.def("start", start).def("run", run).def("uncertainties", uncertainties);
    module.def("jacobians", jacobians);
    nb::class_<Matching>(module, "Matching")
        .def(nb::init<const Request&, const Words&>())
        .def("of_one", &Matching::of_one)
        .def("of_many", &Matching::of_many)
        .def("predicted", &Matching::predicted);
    module.def("slha", slha).def("read_points", read_points).def("decompose", decompose).def("mixing", mixing);
    module.def("scan", scan, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg());
}

}  // namespace matchrun::python
