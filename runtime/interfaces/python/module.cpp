// matchrun._core: the library for the package around it. Every calculation runs without the GIL.
#include <algorithm>
#include <iostream>
#include <sstream>
#ifdef _OPENMP
#include <omp.h>
#endif

#include "evaluation/parallel.hpp"
#include "interfaces/cli/program.hpp"
#include "interfaces/python/conversions.hpp"

namespace matchrun::python {
namespace {

using Words = std::vector<std::string>;
using Points = std::vector<std::vector<Real>>;

template <class Action>
auto unlocked(const Action& action) {
    const nb::gil_scoped_release released;
    return action();
}

void append(Words& notes, const Words& more) { notes.insert(notes.end(), more.begin(), more.end()); }

std::vector<Scale> scales_of(const std::vector<double>& values) {
    std::vector<Scale> scales;
    scales.reserve(values.size());
    for (const double value : values) scales.emplace_back(as_written(value));
    return scales;
}

/// A batch shares its preparation, but has only one scale.
std::vector<Matched> match_each(Settings settings, const Words& keys, const Points& points, int threads, Words& notes) {
    std::vector<Inputs> inputs;
    std::vector<std::optional<Scale>> scales;
    settings.notes.clear();
    for (const std::vector<Real>& point : points) {
        for (std::size_t k = 0; k < keys.size(); ++k) set_value(settings, keys[k], point.at(k));
        inputs.push_back(settings.inputs);
        scales.push_back(settings.matching.mu);
        append(notes, std::exchange(settings.notes, {}));
    }
    std::vector<Matched> matched(points.size());
    if (std::ranges::count(keys, "mu") > 0) {
        for (std::size_t i = 0; i < points.size(); ++i) {
            settings.matching.mu = scales[i];
            matched[i] = match(inputs[i], settings.matching);
        }
        return matched;
    }
    for (std::size_t i = 0; MatchOutcome & outcome : match_all(inputs, settings.matching, threads)) {
        if (outcome.error) std::rethrow_exception(outcome.error);
        matched[i++] = std::move(*outcome.matched);
    }
    return matched;
}

nb::tuple match_points(const Settings& settings, const Words& keys, const Table& points, int threads) {
    Words notes;
    const auto matched = unlocked([&] { return match_each(settings, keys, rows_of(points), threads, notes); });
    for (const Matched& point : matched) append(notes, point.notes);
    return nb::make_tuple(columns(matched, describe_matched), packed(matched).cast(), notes);
}

nb::tuple start_of(const Settings& settings) {
    const StartingPoint start = unlocked([&] { return starting_point(settings); });
    return nb::make_tuple(packed({{.parameters = start.parameters, .masses = {}, .notes = {}}}).cast(), start.notes);
}

nb::tuple run_points(const Settings& settings, const Table& packed_starts, const std::vector<double>& to) {
    const std::vector<Parameters> starts = unpacked(packed_starts);
    const std::vector<Scale> scales = scales_of(to);
    std::vector<Trajectory> trajectories(starts.size());
    const auto run_one = [&](std::size_t i) { trajectories[i] = run(starts[i], scales, settings.running); };
    unlocked([&] { starts.size() == 1 ? run_one(0) : in_parallel(starts.size(), run_one); });
    Trajectory all;
    for (const auto& [parameters, derivatives, notes] : trajectories) {
        all.parameters.insert(all.parameters.end(), parameters.begin(), parameters.end());
        all.derivatives.insert(all.derivatives.end(), derivatives.begin(), derivatives.end());
        append(all.notes, notes);
    }
    return nb::make_tuple(columns(all.parameters, describe_parameters), columns(all.derivatives, describe_parameters),
                          all.notes);
}

nb::list budgets(const Settings& settings, const std::optional<std::vector<double>>& to) {
    nb::list list;
    for (const ErrorBudget& budget : unlocked(
             [&] { return to ? uncertainties(settings, scales_of(*to)) : std::vector{uncertainties(settings)}; })) {
        list.append(to_python(budget));
    }
    return list;
}

nb::tuple stability_of(const Settings& settings) {
    const std::optional<Stability> found = unlocked([&] { return stability(settings); });
    return nb::make_tuple(name_of(found->verdict), columns(std::vector{found}, describe_stability),
                          found->uncertainty ? nb::object(to_python(*found->uncertainty)) : nb::none(), found->notes);
}

nb::tuple boundary(const Settings& settings, std::vector<double> higgs_masses) {
    std::vector<Real> masses(higgs_masses.size());
    std::ranges::transform(higgs_masses, masses.begin(), as_written);
    const std::vector<BoundaryPoint> points = unlocked([&] { return stability_boundary(settings, masses); });
    nb::list statuses;
    nb::list errors;
    for (const BoundaryPoint& point : points) {
        statuses.append(point.status);
        errors.append(to_python(point.uncertainty.value_or(Uncertainty{.quantity = "critical_Mt"})));
    }
    return nb::make_tuple(columns(points, describe_boundary), statuses, errors);
}

nb::dict fit(const Settings& settings, std::optional<double> at) {
    const FitFormulas found =
        unlocked([&] { return fit_formulas(settings, at ? std::optional(Scale(as_written(*at))) : std::nullopt); });
    nb::list list;
    for (const FitFormula& formula : found.formulas) list.append(to_python(formula));
    nb::dict range;
    for (const NamedInput& input : found.range) range[input.name.c_str()] = input.error;
    return record({"mu", "formulas", "range", "text", "latex", "notes"}, found.mu, list, range, as_text(found),
                  as_latex(found), found.notes);
}

std::string slha(const Settings& settings, const Table& packed_start, const std::vector<double>& to) {
    return unlocked([&] {
        const std::vector<Parameters> start = unpacked(packed_start);
        return as_slha(settings, to.empty() ? start : run(start.at(0), scales_of(to), settings.running).parameters);
    });
}

ScanOptions scan_options(std::optional<double> to, bool with_stability, bool critical, int threads) {
    return {to ? std::optional(Scale(as_written(*to))) : std::nullopt, with_stability, critical, threads};
}

nb::tuple scan_points(const Settings& settings, const Words& keys, const Table& points, const ScanOptions& options) {
    std::vector<std::optional<Parameters>> parameters;
    std::vector<std::optional<Stability>> stabilities;
    Words statuses;
    Words verdicts;
    Words notes;
    for (ScanResult& result : unlocked([&] { return scan(settings, keys, rows_of(points), options); })) {
        parameters.push_back(result.parameters);
        verdicts.push_back(result.stability ? name_of(result.stability->verdict) : "");
        stabilities.push_back(std::move(result.stability));
        statuses.push_back(std::move(result.status));
        append(notes, result.notes);
    }
    return nb::make_tuple(columns(parameters, describe_optional), columns(stabilities, describe_stability), verdicts,
                          statuses, notes);
}

nb::dict read_points(const std::string& path, const Words& keep) {
    const std::unique_ptr<PointSource> source = file_points(path, keep);
    Points values;
    std::vector<Words> texts;
    Words faults;
    while (std::optional<ScanPoint> point = source->next()) {
        point->values.resize(source->keys.size(), std::numeric_limits<Real>::quiet_NaN());
        point->texts.resize(source->text_columns.size());
        values.push_back(std::move(point->values));
        texts.push_back(std::move(point->texts));
        faults.push_back(std::move(point->fault));
    }
    return record({"keys", "values", "text_columns", "texts", "faults", "notes"}, source->keys, values,
                  source->text_columns, texts, faults, source->notes);
}

nb::tuple write_scan(const Settings& settings, const Words& grid, const std::optional<std::string>& points,
                     const Words& keep, const ScanOptions& options, const std::string& path, bool resume) {
    std::optional<nb::python_error> interruption;
    const auto go_on = [&](const ScanProgress& /*progress*/) {
        const nb::gil_scoped_acquire acquired;
        if (!interruption && PyErr_CheckSignals() != 0) interruption.emplace();
        return !interruption;
    };
    Words notes;
    const ScanProgress done = unlocked([&] {
        const std::unique_ptr<PointSource> source = points ? file_points(*points, keep) : grid_points(grid);
        notes = source->notes;
        return scan_to_file(settings, *source, options, path, resume, {.on_row = go_on});
    });
    if (interruption) throw std::move(*interruption);
    append(notes, done.notes);
    if (!done.first_note.empty()) notes.push_back(done.first_note);
    return nb::make_tuple(done.rows, done.resumed, done.failed, notes);
}

std::string command(const Words& words) {
    std::ostringstream out;
    std::ostringstream err;
    std::exception_ptr cause;
    if (unlocked([&] { return cli::run_program(words, out, err, &cause); }) == cli::Done) return out.str();
    if (cause) std::rethrow_exception(cause);
    throw InvalidInput(err.str());
}

Settings settings_from(const std::vector<std::tuple<std::string, std::string, std::string>>& given) {
    std::vector<Assignment> assignments;
    assignments.reserve(given.size());
    for (const auto& [key, value, place] : given) assignments.push_back({key, value, place});
    return unlocked([&] { return read_settings(assignments); });
}

template <class... More>
void raise(const char* name, const Error& error, More... more) {
    // A message may quote a file that is not UTF-8.
    const nb::object message = nb::bytes(error.what()).attr("decode")("utf-8", "replace");
    const nb::object exception = nb::module_::import_("matchrun.errors").attr(name)(message, more...);
    PyErr_SetObject(exception.type().ptr(), exception.ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const InvalidInput& error) {
        raise("InvalidInput", error);
    } catch (const LandauPole& error) {
        raise("LandauPole", error, static_cast<double>(error.scale()));
    } catch (const Singularity& error) {
        raise("Singularity", error);
    } catch (const PrecisionLoss& error) {
        raise("PrecisionLoss", error);
    } catch (const NoResult& error) {
        raise("NoResult", error);
    } catch (const Error& error) {
        raise("Error", error);
    }
}

void define(nb::module_& module) {
    using namespace nb::literals;
    nb::register_exception_translator(translate);
#ifdef _OPENMP
    // Otherwise a child of multiprocessing waits forever for its parent's threads.
    nb::module_::import_("os").attr("register_at_fork")(
        "before"_a = nb::cpp_function([] { omp_pause_resource_all(omp_pause_hard); }));
#endif
    module.attr("version") = MATCHRUN_VERSION;
    module.attr("planck_mass") = static_cast<double>(planck_mass);

    nb::class_<Settings>(module, "Settings")
        .def(nb::new_(&settings_from))
        .def("describe", [](const Settings& settings) { return to_python(settings); })
        .def("methods", [](const Settings& settings) {
            return std::pair{experimental_method(settings), theory_method()};
        });
    nb::class_<ScanOptions>(module, "ScanOptions")
        .def(nb::new_(&scan_options), "to"_a.none(), "stability"_a, "critical"_a, "threads"_a);

    module.def("suggested_key", [](const std::string& word) { return suggested_key(word); });
    module.def("match", match_points);
    module.def("start", start_of);
    module.def("run", run_points);
    module.def("uncertainties", budgets, "settings"_a, "to"_a.none());
    module.def("stability", stability_of);
    module.def("criteria", stability_criteria);
    module.def("boundary", boundary);
    module.def("fit", fit, "settings"_a, "at"_a.none());
    module.def("slha", slha);
    module.def("scan", scan_points);
    module.def("read_points", read_points);
    module.def("write_scan", write_scan, "settings"_a, "grid"_a, "points"_a.none(), "keep"_a, "options"_a, "path"_a,
               "resume"_a);
    module.def("command", command);
    module.def("main", [](const Words& words) {
        return unlocked([&] { return static_cast<int>(cli::run_program(words, std::cout, std::cerr)); });
    });
}

}  // namespace
}  // namespace matchrun::python

NB_MODULE(_core, module) { matchrun::python::define(module); }
