#include "parse/theory.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <regex>
#include <sstream>

namespace mrgen::theory {
namespace {

using Fields = std::span<const Field>;
using Names = std::vector<std::string>;
using Choices = std::map<std::string, std::string>;

constexpr std::string_view decimal = R"(-?\d{1,30}(?:\.\d{1,30})?(?:e-?\d{1,3})?)";

std::vector<std::string> items_of(const std::string& list) {
    std::vector<std::string> items;
    std::istringstream stream(list);
    for (std::string item; std::getline(stream >> std::ws, item, ',');)
        items.push_back(item.substr(0, item.find_last_not_of(' ') + 1));
    return items;
}

const std::string& choice_of(const Field& field, const Choices& choices) {
    const auto found = choices.find(joined_text(field));
    if (found != choices.end()) return found->second;
    Names names;
    for (const auto& choice : choices) names.push_back(choice.first);
    throw SourceError(field.where, fmt::format("'{}:' is one of: {}", field.key, fmt::join(names, ", ")));
}

bool is_set(const Entry& entry, const std::string& key) {
    return entry.has(key) && choice_of(entry[key], {{"yes", "yes"}, {"no", "no"}}) == "yes";
}

/// The groups of `pattern`, which is `shape` to a reader.
Names parts_of(const std::string& text, const std::string& pattern, const Field& field, std::string_view shape) {
    std::smatch found;
    if (text.size() > 200 || !std::regex_match(text, found, std::regex(pattern)))
        throw SourceError(field.where, fmt::format("'{}' is not of the form {}", text, shape));
    return {found.begin() + 1, found.end()};
}

std::string number_of(const Field& field) {
    return parts_of(joined_text(field), fmt::format("({})", decimal), field, "1.5e-3").front();
}

Measured measured_of(const std::string& text, const Field& field) {
    const Names parts =
        parts_of(text, fmt::format(R"((\w+) *= *({0})(?: *\+- *({0}))?)", decimal), field, "NAME = 1.5 +- 0.1");
    return {parts[0], parts[1], parts[2].empty() ? "0" : parts[2]};
}

template <class Items>
Names names_of(const Items& items) {
    Names names;
    for (const auto& item : items) names.push_back(item.name);
    return names;
}

std::string one_of(const Names& known, const std::string& name, const Field& field) {
    if (std::ranges::count(known, name) > 0) return name;
    throw SourceError(field.where, fmt::format("'{}' is not one of: {}", name, fmt::join(known, ", ")));
}

std::string domain_of(const Entry& entry, const std::string& usual) {
    if (!entry.has("domain")) return usual;
    return choice_of(entry["domain"],
                     {{"positive", "Positive"}, {"non-negative", "NonNegative"}, {"any", "Any"}, {"sine", "Sine"}});
}

Expression expression_of(const Field& field, const Names& known) {
    TokenStream tokens(field.fragments);
    Expression value = parse_expression(tokens, known, Language::Relation);
    tokens.expect(Token::Type::End, "an operator");
    return value;
}

class Reader {
public:
    /// Each kind of entry may refer to those that are read before it.
    Theory read(const std::string& name, const std::vector<Fields>& entries) && {
        theory_.name = name;
        for (const auto& [head, add] : kinds()) {
            for (const Fields fields : entries) {
                if (fields[0].key == head) (this->*add)(fields);
            }
        }
        std::ranges::stable_partition(theory_.parameters, [](const Parameter& p) { return p.kind != "Flavour"; });
        const std::vector<Preset> lenders = theory_.presets;
        for (std::size_t i = 0; i < lenders.size(); ++i) complete(theory_.presets[i], preset_entries_[i], lenders);
        return std::move(theory_);
    }

    static bool starts_entry(const Field& field) { return std::ranges::count(kinds(), field.key, &Kind::first) > 0; }

private:
    using Kind = std::pair<std::string_view, void (Reader::*)(Fields)>;

    static std::vector<Kind> kinds() {
        return {{"parameter", &Reader::add_parameter}, {"theory", &Reader::add_heading},
                {"input", &Reader::add_input},         {"constant", &Reader::add_constant},
                {"derived", &Reader::add_derived},     {"series", &Reader::add_series},
                {"relation", &Reader::add_relation},   {"preset", &Reader::add_preset}};
    }

    std::string declare(const Field& head) {
        std::string name = read_word(head);
        if (is_reserved(name)) throw SourceError(head.where, "'" + name + "' is a reserved name");
        if (std::ranges::count(known_, name) > 0)
            throw SourceError(head.where, fmt::format("the theory {} has '{}' already", theory_.name, name));
        return known_.emplace_back(std::move(name));
    }

    Quantity quantity_of(const Entry& entry, const Field& head) {
        Quantity quantity{head.where, declare(head), entry.text("unit"), joined_text(entry["meaning"])};
        quantity.latex = entry.has("latex") ? entry.text("latex") : "\\mathit{" + quantity.name + "}";
        quantity.spellings = items_of(entry.text("spellings"));
        quantity.slha = items_of(entry.text("slha"));
        for (const std::string& place : quantity.slha) parts_of(place, R"([A-Z]+( \d+)+)", entry["slha"], "YU 3 3");
        quantity.smdr = items_of(entry.text("smdr"));
        return quantity;
    }

    void add_heading(Fields fields) {
        const Entry entry(fields, "theory", {"theory", "generations", "fastest", "fixed points", "matrices"});
        if (entry.has("generations")) theory_.generations = read_word(entry["generations"]);
        if (entry.has("fastest")) theory_.fastest = one_of(couplings(), entry.text("fastest"), entry["fastest"]);
        theory_.has_fixed_points = theory_.has_fixed_points || is_set(entry, "fixed points");
        if (!entry.has("matrices")) return;
        theory_.matrices = items_of(entry.text("matrices"));
        for (const std::string& name : theory_.matrices) one_of(names_of(theory_.parameters), name, entry["matrices"]);
        if (theory_.matrices.size() != 13)
            throw SourceError(entry["matrices"].where, "'matrices:' lists nine couplings, three sines and a phase");
    }

    [[nodiscard]] Names couplings() const {
        std::vector<Parameter> found = theory_.parameters;
        std::erase_if(found, [](const Parameter& parameter) { return !parameter.is_coupling(); });
        return names_of(found);
    }

    void add_parameter(Fields fields) {
        const Entry entry(fields, "parameter",
                          {"parameter", "meaning", "unit", "latex", "spellings", "slha", "smdr", "kind", "variable",
                           "equation", "optional", "driven by", "default", "method", "matrix equation", "domain"});
        Parameter parameter{quantity_of(entry, fields[0])};
        const std::string& kind = parameter.kind = choice_of(entry["kind"], {{"gauge", "Gauge"},
                                                                             {"yukawa", "Yukawa"},
                                                                             {"quartic", "Quartic"},
                                                                             {"strength", "Strength"},
                                                                             {"mass", "Mass"},
                                                                             {"squared mass", "SquaredMass"},
                                                                             {"vev", "Vev"},
                                                                             {"fixed", "Fixed"},
                                                                             {"flavour", "Flavour"}});
        const bool has_sign = kind == "Quartic" || kind == "Fixed", is_flavour = kind == "Flavour";
        parameter.domain = domain_of(entry, kind == "Vev" ? "Positive" : (has_sign ? "Any" : "NonNegative"));
        if (!kind.ends_with("Mass") && kind != "Vev" && !is_flavour) parameter.variable = read_word(entry["variable"]);
        if (kind != "Fixed" && !is_flavour) parameter.equation = read_word(entry["equation"]);
        parameter.matrix_equation = entry.text("matrix equation");
        parameter.optional = is_set(entry, "optional");
        parameter.method = entry.text("method");
        for (const std::string& name : items_of(entry.text("driven by")))
            parameter.driven_by.push_back(one_of(couplings(), name, entry["driven by"]));
        if (kind == "Vev") {
            parameter.fallback = expression_of(entry["default"], names_of(theory_.parameters));
            if (parameter.driven_by.size() != 1 || std::ranges::count(theory_.parameters, kind, &Parameter::kind) > 0)
                throw SourceError(parameter.where, "a theory has at most one vev, which is driven by one quartic");
        }
        const auto refuse_if = [&](bool is_idle, const std::string& key) {
            if (is_idle && entry.has(key))
                throw SourceError(entry[key].where, fmt::format("a parameter of this kind has no '{}:'", key));
        };
        refuse_if(parameter.variable.empty(), "variable");
        refuse_if(parameter.equation.empty(), "equation");
        refuse_if(parameter.equation.empty(), "matrix equation");
        refuse_if(!is_flavour, "domain");
        refuse_if(kind != "Vev", "default");
        refuse_if(kind != "Mass" && !is_flavour, "method");
        theory_.parameters.push_back(std::move(parameter));
    }

    void add_input(Fields fields) {
        const Entry entry(fields, "input",
                          {"input", "meaning", "unit", "latex", "spellings", "slha", "smdr", "likely names", "scheme",
                           "domain", "form of", "breit wigner", "typical", "default", "needs"});
        // An angle is both measured at one scale, and a parameter at any.
        const auto twin = std::ranges::find(theory_.parameters, entry.text("input"), &Parameter::name);
        if (twin != theory_.parameters.end() && twin->kind == "Flavour" &&
            std::ranges::count(quantities_, twin->name) == 0)
            std::erase(known_, twin->name);
        Input input{quantity_of(entry, fields[0])};
        input.domain = domain_of(entry, "Positive");
        if (entry.has("needs")) input.needs = choice_of(entry["needs"], {{"best", "Best"}, {"flavour", "Flavour"}});
        if (entry.has("form of")) input.form_of = one_of(quantities_, entry.text("form of"), entry["form of"]);
        if (!entry.has("form of")) quantities_.push_back(input.name);
        input.scheme = entry.text("scheme");
        input.breit_wigner = is_set(entry, "breit wigner");
        if (entry.has("typical")) input.typical = number_of(entry["typical"]);
        input.likely_names = items_of(entry.text("likely names"));
        if (entry.has("default"))
            defaults_.push_back(measured_of(input.name + " = " + entry.text("default"), entry["default"]));
        theory_.inputs.push_back(std::move(input));
    }

    void add_constant(Fields fields) {
        const Entry entry(fields, "constant", {"constant", "source", "value"});
        (void)entry["source"];
        theory_.constants.push_back({declare(fields[0]), number_of(entry["value"])});
    }

    void add_derived(Fields fields) {
        const Entry entry(
            fields, "derived quantity",
            {"derived", "meaning", "unit", "latex", "spellings", "slha", "smdr", "form of", "group", "value"});
        Names known = names_of(theory_.parameters);
        std::string form_of;
        if (entry.has("form of")) {
            form_of = one_of(known, entry.text("form of"), entry["form of"]);
            known = {form_of};
        } else {
            for (const Names& more : {names_of(theory_.constants), names_of(theory_.derived)})
                known.insert(known.end(), more.begin(), more.end());
        }
        theory_.derived.push_back(
            {quantity_of(entry, fields[0]), expression_of(entry["value"], known), form_of, entry.text("group")});
    }

    void add_series(Fields fields) {
        const Entry entry(fields, "series", {"series", "momentum", "imaginary", "further"});
        Series series{fields[0].where, declare(fields[0]), entry.text("momentum")};
        if (entry.has("imaginary")) series.imaginary = declare(entry["imaginary"]);
        if (entry.has("further")) {
            for (const std::string& index : parts_of(entry.text("further"), R"((\d), *(\d))", entry["further"], "1, 3"))
                series.further.push_back(std::stoi(index));
        }
        theory_.series.push_back(std::move(series));
    }

    void add_relation(Fields fields) {
        const Entry entry(fields, "relation", {"relation", "source", "takes", "positive", "value"});
        (void)entry["source"];
        Relation relation{read_word(fields[0]), items_of(entry.text("takes"))};
        if (std::ranges::count(theory_.relations, relation.name, &Relation::name) > 0)
            throw SourceError(fields[0].where, "duplicate relation " + relation.name);
        Names known = known_;
        known.insert(known.end(), relation.takes.begin(), relation.takes.end());
        const Names positive = items_of(entry.text("positive"));
        TokenStream tokens(entry["value"].fragments);
        do {
            const std::string name = tokens.expect(Token::Type::Name, "the name of what is defined").text;
            tokens.expect("=");
            relation.assignments.push_back(
                {name, parse_expression(tokens, known, Language::Relation), std::ranges::count(positive, name) > 0});
            known.push_back(name);
        } while (tokens.accept(";"));
        tokens.expect(Token::Type::End, "an operator or ';'");
        for (const std::string& name : positive) one_of(names_of(relation.assignments), name, entry["positive"]);
        theory_.relations.push_back(std::move(relation));
    }

    [[nodiscard]] std::vector<Measured> measured_in(const Entry& entry, const std::string& key) const {
        std::vector<Measured> list;
        for (const std::string& item : items_of(entry.text(key)))
            one_of(names_of(theory_.inputs), list.emplace_back(measured_of(item, entry[key])).input, entry[key]);
        return list;
    }

    [[nodiscard]] std::string quantity_named(const std::string& input) const {
        const std::string& other = std::ranges::find(theory_.inputs, input, &Input::name)->form_of;
        return other.empty() ? input : other;
    }

    void add_preset(Fields fields) {
        const Entry& entry = preset_entries_.emplace_back(
            Entry(fields, "preset", {"preset", "source", "values", "widths", "other forms", "borrows"}));
        theory_.presets.push_back({read_word(fields[0]), joined_text(entry["source"]), measured_in(entry, "values"),
                                   measured_in(entry, "widths"), measured_in(entry, "other forms")});
    }

    /// Adds what the preset lacks, from those that it borrows from and then from the inputs' defaults.
    void complete(Preset& preset, const Entry& entry, const std::vector<Preset>& lenders) const {
        const auto count = [&](const std::string& quantity) {
            return std::ranges::count(preset.values, quantity,
                                      [&](const Measured& m) { return quantity_named(m.input); });
        };
        for (const std::string& name : items_of(entry.text("borrows"))) {
            one_of(names_of(lenders), name, entry["borrows"]);
            for (const Measured& lent : std::ranges::find(lenders, name, &Preset::name)->values) {
                if (count(quantity_named(lent.input)) == 0)
                    preset.values.push_back({lent.input, lent.value, lent.error, name});
            }
        }
        for (const Measured& fallback : defaults_) {
            if (count(quantity_named(fallback.input)) == 0) preset.values.push_back(fallback);
        }
        for (const std::string& quantity : quantities_) {
            if (count(quantity) == 1) continue;
            throw SourceError(entry["preset"].where, fmt::format("the preset {} has {} values for {}, and needs one",
                                                                 preset.name, count(quantity), quantity));
        }
        for (const Input& input : theory_.inputs) {
            if (input.breit_wigner && std::ranges::count(preset.widths, input.name, &Measured::input) != 1)
                throw SourceError(entry["preset"].where, "this preset needs one width for " + input.name);
        }
    }

    Theory theory_;
    Names known_{"mu"};
    Names quantities_;  ///< the inputs that are no form of another
    std::vector<Measured> defaults_;
    std::vector<Entry> preset_entries_;
};

}  // namespace

std::vector<Theory> read_theories(const std::vector<SourceFile>& files) {
    std::map<std::string, std::vector<Fields>> entries;
    for (const SourceFile& file : files) {
        const std::vector<Field>& fields = file.declarations;
        if (fields.empty()) continue;
        if (fields.size() == 1 || fields[1].key != "theory")
            throw SourceError(fields[fields.size() > 1 ? 1 : 0].where,
                              "a theory file names its 'theory:' after its format");
        for (auto first = fields.begin() + 1; first != fields.end();) {
            const auto last = std::find_if(first + 1, fields.end(), Reader::starts_entry);
            if (last != fields.end() && last->key == "theory") throw SourceError(last->where, "a file has one theory");
            entries[read_word(fields[1])].emplace_back(first, last);
            first = last;
        }
    }
    std::vector<Theory> theories;
    theories.reserve(entries.size());
    for (const auto& [name, own] : entries) theories.push_back(Reader().read(name, own));
    return theories;
}

}  // namespace mrgen::theory
