// The model files of SMDR: assignments such as "SMDR_Mt_pole = 173.1;", on-shell or MS-bar.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <utility>

#include "io/keys.hpp"
#include "io/layer.hpp"
#include "io/numbers.hpp"
#include "io/readers.hpp"

namespace matchrun::io {
namespace {

struct Name {
    std::string smdr;
    std::string key = {};  ///< empty if we have no use for it
    bool needs_best = false;
};

std::vector<Name> all_names() {
    std::vector<Name> names{{"Q_in", "start.mu"}, {"m2_in", "start.m2"}, {"alpha", "inv_alpha0", true}};
    const auto add = [&](const theory::Quantity* quantity, const char* prefix, bool needs_best) {
        for (const std::string_view smdr : quantity->smdr)
            names.push_back({std::string(smdr), prefix + std::string(quantity->name), needs_best});
    };
    for (const sm::Input* input : sm::variables()) add(input, "", !is_number_key(input->name, Method::Paper));
    for (const theory::Quantity* parameter : theory::columns_of(sm::theory()))
        add(parameter, "start.",
            parameter->slot >= sm::theory().scalar_count && parameter->slot < sm::theory().parameters.size());
    for (const std::string& unused : words_of(
             "Lambda_in MZ_pole MW_pole Mb_pole Mc_pole Gammat_pole Gammah_pole GammaZ_pole GammaW_pole GammaZ_PDG "
             "GammaW_PDG GammaZ_BreitWigner GammaW_BreitWigner alphaS_MZ alpha_MZ s2W_MZ"))
        names.push_back({unused});
    return names;
}

/// Letter case matters only between lambda_in and Lambda_in, the vacuum energy.
const Name& look_up(std::string_view word) {
    static const std::vector<Name> names = all_names();
    const std::string lower = lower_case(word);
    const std::size_t prefix = lower.starts_with("smdr_") ? 5 : 0;
    if (const auto exact = std::ranges::find(names, word.substr(prefix), &Name::smdr); exact != names.end())
        return *exact;
    const auto distance = [&](const Name& name) {
        return edit_distance(lower.substr(prefix, 40), lower_case(name.smdr));
    };
    const Name& nearest = *std::ranges::min_element(names, {}, distance);
    if (distance(nearest) == 0) return nearest;
    throw InvalidInput(fmt::format("unknown key '{}'; did you mean 'SMDR_{}'?", excerpt(word), nearest.smdr));
}

/// SMDR writes alpha as 1/137.036, and we take its inverse.
std::string value_of(std::string_view name, std::string_view text) {
    std::vector<std::string> parts = split(text, '/');
    if (name == "alpha" && parts.size() < 3)
        parts = {parts.size() == 2 ? parts[1] : "1", parts.empty() ? "" : parts[0]};
    if (parts.size() != 2) return with_decimal_point(text);
    const Real quotient =
        parse_number(name, with_decimal_point(parts[0])) / parse_number(name, with_decimal_point(parts[1]));
    return std::isfinite(quotient) ? exact_text(quotient) : std::string(text);
}

/// With blanks in the place of #, // and /* */ comments, so that the lines keep their numbers.
std::string without_comments(std::string text, const std::string& name) {
    for (std::size_t i = 0; i < text.size(); ++i) {
        const std::string_view rest = std::string_view(text).substr(i);
        const bool block = rest.starts_with("/*");
        if (!block && !rest.starts_with('#') && !rest.starts_with("//")) continue;
        const std::size_t close = block ? text.find("*/", i + 2) : text.find('\n', i);
        if (close == std::string::npos) {
            const auto line = 1 + std::ranges::count(std::string_view(text).substr(0, i), '\n');
            throw InvalidInput(place_of(name, line) + ": this comment is never closed");
        }
        for (const std::size_t end = close + (block ? 1 : 0); i <= end; ++i) text[i] = text[i] == '\n' ? '\n' : ' ';
        --i;
    }
    return text;
}

class SmdrReader {
public:
    SmdrReader(const std::string& name, Method method) : name_(name), method_(method) {}

    Card read(const std::string& text) && {
        for (std::size_t number = 0; const std::string& line : split(without_comments(text, name_), '\n')) {
            const std::string place = place_of(name_, ++number);
            for (const std::string& statement : split(line, ';')) {
                if (!statement.empty()) at_place({"", "", place}, [&] { read_statement(statement, place); });
            }
        }
        const auto is_heavy = [](const Assignment& a) { return is_number_key(a.key, Method::Paper); };
        if (std::ranges::any_of(file_.assignments, is_heavy) || (msbar_.empty() && !file_.assignments.empty())) {
            note_on_shell_gaps();
        } else {
            for (const Assignment& a : std::exchange(file_.assignments, {})) unused_.insert(a.key);
            const bool has_vev = method_ == Method::Best && std::ranges::count(msbar_, "start.v", &Assignment::key) > 0;
            has_vev ? use_landau_vev() : use_msbar_parameters();
        }
        const auto note = [&](const std::set<std::string>& names, const char* remark) {
            if (!names.empty())
                file_.notes.push_back(fmt::format("{}: not used: {}{}", name_, fmt::join(names, ", "), remark));
        };
        note(unused_, "");
        note(for_best_, "; the method best takes these");
        return std::move(file_);
    }

private:
    void read_statement(const std::string& statement, const std::string& place) {
        std::vector<std::string> sides = split(statement, '=');
        const bool at_top = file_.assignments.empty() && msbar_.empty();
        if (sides.size() == 1 && at_top && !lower_case(statement).starts_with("smdr_")) {
            unused_.insert("the text at the top");
            return;
        }
        if (sides.size() == 1) sides = words_of(statement);
        if (sides.size() != 2)
            throw InvalidInput(fmt::format("'{}' is not of the form SMDR_Mt_pole = 173.1;", excerpt(statement)));
        const Name& name = look_up(sides[0]);
        if (name.key.empty()) {
            unused_.emplace(name.smdr);
        } else if (name.needs_best && method_ == Method::Paper) {
            for_best_.emplace(name.smdr);
        } else {
            (name.key.starts_with("start.") ? msbar_ : file_.assignments)
                .push_back({name.key, value_of(name.smdr, sides[1]), place});
        }
    }

    void note_on_shell_gaps() {
        const auto has = [&](std::string_view key) {
            return std::ranges::count(file_.assignments, key, &Assignment::key) > 0;
        };
        for (const std::string boson : {"MW", "MZ"}) {
            if (!unused_.contains(boson + "_pole") || has(boson + "_bw") || (boson == "MW" && has("inv_alpha0")))
                continue;
            throw InvalidInput(fmt::format(
                "{0}: the meaning of SMDR_{1}_pole depends on SMDR's version; give SMDR_{1}_PDG", name_, boson));
        }
        if (has("inv_alpha0")) {
            if (std::erase_if(file_.assignments, [](const Assignment& a) { return a.key == "MW_bw"; }) > 0)
                unused_.insert("MW_PDG, which follows from alpha");
        } else if (has("MW_bw") || method_ == Method::Paper) {
            file_.notes.push_back(name_ + ": SMDR predicts MW from alpha; here " +
                                  (has("MW_bw")
                                       ? "that of the file is taken as a measurement, which it is not if SMDR wrote it"
                                       : "MW is the preset's, and alpha is not used"));
        }
        if (!msbar_.empty()) unused_.insert("the MS-bar parameters");
    }

    /// In the method best, mphi follows from SMDR's vev.
    void use_landau_vev() {
        for (const Assignment& a : msbar_) {
            if (a.key == "start.m2")
                file_.notes.push_back(a.place + ": m2_in is not used, since mphi follows from v_in");
            if (a.key != "start.m2")
                file_.assignments.push_back({a.key == "start.v" ? "start.v_landau" : a.key, a.value, a.place});
        }
    }

    /// SMDR's vev minimises the effective potential in Landau gauge, and is not ours.
    void use_msbar_parameters() {
        const auto last = [&](std::string_view key) {
            std::optional<Real> value;
            for (const Assignment& a : msbar_) {
                if (a.key == key) at_place(a, [&] { value = parse_number(a.key, a.value); });
            }
            return value;
        };
        const std::optional<Real> m2 = last("start.m2");
        const std::optional<Real> v = last("start.v");
        const Real squared_mass = m2 ? -2 * *m2 : 2 * last("start.lambda").value_or(0) * v.value_or(0) * v.value_or(0);
        if (!msbar_.empty() && (squared_mass <= 0 || !std::isfinite(squared_mass)))
            throw InvalidInput(name_ +
                               ": mphi needs a negative SMDR_m2_in, or SMDR_v_in with a positive SMDR_lambda_in");
        if (m2 && v) unused_.insert("v_in, the vev in Landau gauge, which the method best takes");
        if (!m2 && v)
            file_.notes.push_back(name_ +
                                  ": without SMDR_m2_in, mphi is taken as v sqrt(2 lambda), which is some 5% too low; "
                                  "the method best finds it");
        for (const Assignment& a : msbar_) {
            if (a.key == (m2 ? "start.m2" : "start.v")) {
                file_.assignments.push_back({"start.mphi", exact_text(std::sqrt(squared_mass)), a.place});
            } else if (a.key != "start.v") {
                file_.assignments.push_back(a);
            }
        }
    }

    const std::string& name_;
    Method method_;
    Card file_;
    std::vector<Assignment> msbar_;
    std::set<std::string> unused_, for_best_;
};

}  // namespace

Card read_smdr(const std::string& text, const std::string& name, Method method) {
    return SmdrReader(name, method).read(text);
}

}  // namespace matchrun::io
