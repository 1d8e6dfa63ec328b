// matchrun._core: the declarations, the settings and the commands, for the package around it.
#include "analysis/decay.hpp"
#include "interfaces/cli/program.hpp"
#include "interfaces/python/conversions.hpp"
#include "io/keys.hpp"

namespace matchrun::python {
namespace {

using io::Record, io::Request, io::Value;
using Texts = std::vector<std::pair<std::string, std::string>>;

Record described(const io::Options& options) {
    Record all;
    using enum io::Option::Arity;
    for (const auto& [key, placeholder, help, arity, needs, apply, value, remark] : options)
        all.push_back({key, Record{{"placeholder", placeholder}, {"help", help}, {"repeated", arity == Repeated}}});
    return all;
}

Record described(const std::vector<const theory::Quantity*>& quantities) {
    Record all;
    for (const theory::Quantity* q : quantities)
        all.push_back({std::string(q->name), Record{{"unit", q->unit}, {"meaning", q->meaning}, {"latex", q->latex}}});
    return all;
}

/// All from which the package, its type stubs and the manual's tables follow.
nb::object declarations() {
    Record variables, observables, commands, couplings;
    for (const sm::Input* v : sm::variables())
        variables.push_back({std::string(v->name),
                             Record{{"unit", v->unit}, {"latex", v->latex}, {"quantity", sm::quantity_of(*v).name}}});
    for (const auto& [name, unit, of, criterion, is_critical] : analysis::observables())
        observables.push_back({name, Record{{"unit", unit}, {"meaning", criterion}, {"critical", is_critical}}});
    for (const commands::Command& c : commands::all_commands())
        commands.push_back({c.name, Record{{"summary", c.summary}, {"options", described(c.options)}}});
    for (const theory::Parameter& p : sm::theory().parameters) {
        if (p.is_coupling()) couplings.push_back({std::string(p.name), p.optional});
    }
    Record all{{"variables", variables}, {"observables", observables}, {"commands", commands}};
    all.push_back({"settings", described(io::settings())});
    all.push_back({"columns", described({&theory::scale_quantity}) + described(theory::columns_of(sm::theory()))});
    all.push_back({"derived", described(derived_quantities())});
    all.push_back({"is_optional_coupling", couplings});
    all.push_back({"usual_scales", std::vector(io::usual_high_scales.begin(), io::usual_high_scales.end())});
    all.push_back({"hash", declared::hash_of_theories()});
    return to_python(all);
}

/// Every setting in full: the errors always, and the matching scale only if it is fixed.
Record settings_in(const Request& request) {
    static const io::Options options = [] {
        io::Options all = io::settings({"preset"});
        std::ranges::copy_if(io::settings(), std::back_inserter(all),
                             [](const io::Option& o) { return o.key != "preset"; });
        const auto option = [&](const char* key) { return std::ranges::find(all, key, &io::Option::key); };
        option("mu")->value = [](const Request& r) {
            return r.problem.start ? r.problem.start->mu
                                   : (r.problem.matching.mu ? r.problem.matching.mu->gev() : Value());
        };
        option("error")->value = [errors = option("error")->value](const Request& r) {
            return errors({r.problem, {}, true});
        };
        option("model_text")->value = [](const Request& r) {
            return r.problem.model ? r.problem.model->model->text : Value();
        };
        return all;
    }();
    return repeated(request, options);
}

Words column_names(const Request& request, bool with_model) {
    Words names{std::string(theory::scale_quantity.name)};
    const theory::Theory& theory = with_model ? request.problem.running_theory() : sm::theory();
    for (const theory::Quantity* column : theory::columns_of(theory, request.problem.selector()))
        names.emplace_back(column->name);
    return names;
}

nb::object model_quantities(const Request& request) {
    std::vector<const theory::Quantity*> all;
    for (const std::string& key : request.problem.model_keys()) all.push_back(request.problem.variable(key));
    return to_python(described(all));
}

void read_settings_into(Request* self, const Texts& given) {
    std::vector<Assignment> assignments;
    for (const auto& [key, value] : given) assignments.push_back({key, value});
    new (self) Request(unlocked([&] { return io::read_request(assignments); }));
}

/// A scan ends after the row at which Python has a signal.
nb::tuple command(const std::string& name, const std::map<std::string, Words>& arguments, const Request* request) {
    std::optional<nb::python_error> interruption;
    const auto go_on = [&](const ScanProgress& /*progress*/) {
        const nb::gil_scoped_acquire acquired;
        if (!interruption && PyErr_CheckSignals() != 0) interruption.emplace();
        return !interruption;
    };
    const commands::Console console{.start_rows = [&](auto /*total*/, bool /*to_file*/) { return go_on; }};
    const auto& chosen = theory::named(std::span(commands::all_commands()), name);
    const auto with = [&](std::optional<Request> given) {
        return execute(chosen, {arguments}, console, std::move(given));
    };
    const io::Report report = request != nullptr ? interruptible(*request, with) : unlocked([&] { return with({}); });
    if (interruption) throw std::move(*interruption);
    return nb::make_tuple(to_python(report.merged(io::Python)), to_python(report.inputs), to_python(report.notes));
}

template <class... More>
void raise(const char* name, const Error& error, More... more) {
    const nb::object exception =
        nb::module_::import_("matchrun.errors").attr(name)(to_python(std::string(error.what())), more...);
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

/// Settings and states are pickled as text with all digits, so that another process needs none of the user's files.
nb::tuple reduce_settings(nb::handle_t<Request> self) {
    Texts texts;
    for (const io::Field& field : settings_in(nb::cast<const Request&>(self)))
        texts.emplace_back(field.key, exact_text(field.value));
    return nb::make_tuple(self.type(), nb::make_tuple(texts));
}

nb::tuple reduce_states(nb::handle_t<States> self) {
    std::vector<Words> rows;
    for (const theory::State& state : nb::cast<const States&>(self).list) {
        Words& row = rows.emplace_back(1, io::exact_text(state.mu));
        for (const Real value : state.values) row.push_back(std::isnan(value) ? "" : io::exact_text(value));
    }
    return nb::make_tuple(self.type(), nb::make_tuple(rows));
}

void restore_states(States* self, const std::vector<Words>& rows) {
    new (self) States{std::vector(rows.size(), theory::State::absent(sm::theory()))};
    for (auto row = rows.begin(); auto& [theory, mu, values] : self->list) {
        values.resize(std::max<std::size_t>(row->size(), 1) - 1);
        for (std::size_t i = 0; i < row->size(); ++i)
            (i == 0 ? mu : values.at(i - 1)) = io::try_number((*row)[i]).value_or(NAN);
        ++row;
    }
}

void define(nb::module_& module) {
    nb::register_exception_translator(translate);
    // Python need not free all at exit, and other extensions, such as iminuit's, hold on to what they were given.
    nb::set_leak_warnings(false);
    module.attr("version") = MATCHRUN_VERSION;
    module.attr("planck_mass") = static_cast<double>(planck_mass);
    module.attr("light_cone_volume") = analysis::vacuum_value("light_cone_volume");
    nb::class_<Request>(module, "Settings")
        .def("__init__", read_settings_into)
        .def("__reduce__", reduce_settings)
        .def("values", [](const Request& r) { return to_python(settings_in(r)); })
        .def("columns", column_names)
        .def("of_model", model_quantities)
        .def("varying", io::for_varied)
        .def("scale",
             [](const Request& r, const std::string& text) {
                 return static_cast<double>(io::scale_in(r.problem, "to", text).gev());
             })
        .def("notes", [](const Request& r) { return to_python(r.notes); });
    nb::class_<States>(module, "States").def("__init__", restore_states).def("__reduce__", reduce_states);
    define_batches(module);
    module.def("declarations", declarations).def("criteria", stability_criteria);
    module.def("suggested_key", [](const std::string& word) { return suggested_key(word); });
    module.def("command", command, nb::arg(), nb::arg(), nb::arg().none());
    module.def("main",
               [](const Words& words) { return unlocked([&] { return static_cast<int>(cli::run_program(words)); }); });
}

}  // namespace
}  // namespace matchrun::python

NB_MODULE(_core, module) { matchrun::python::define(module); }
