// Reads *.audit files: values that a formula must have, with their origins, and exemptions from identities.
#include <cln/integer.h>

#include <algorithm>
#include <sstream>

#include "audit/check.hpp"
#include "interpret/evaluate.hpp"

namespace mrgen::audit {
namespace {

using interpret::Real;

constexpr int shown_digits = 20;

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \t\r");
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t\r") + 1 - first);
}

class PinReader {
public:
    PinReader(const Library& library, Checks& checks, std::vector<Exemption>& exemptions)
        : constants_(library, *functions_), checks_(checks), exemptions_(exemptions) {}

    void read(const std::string& line, const Location& where) {
        where_ = where;
        const std::string key = line.substr(0, line.find(':'));
        const std::string rest = key.size() < line.size() ? trimmed(line.substr(key.size() + 1)) : "";
        if (!has_format_) {
            if (key != "format" || rest != "1") throw SourceError(where, "an audit file starts with 'format: 1'");
            has_format_ = true;
        } else if (key == "independent" || key == "own") {
            if (rest.empty()) throw SourceError(where, "say where the values below come from");
            kind_ = {key == "own" ? Kind::Evidence::OwnValue : Kind::Evidence::IndependentValue, key + " value"};
            origin_ = rest;
        } else if (key == "at") {
            point_ = interpret::read_point(constants_, rest,
                                           {where.file, where.line, static_cast<int>(line.size() - rest.size()) + 1});
        } else if (key == "exempt") {
            const auto [label, tail] = split(rest, " from ", "exempt: FORMULA from CHECK: REASON");
            const auto [kind, reason] = split(tail, ":", "exempt: FORMULA from CHECK: REASON");
            exemptions_.push_back({label, kind, reason});
        } else {
            add_value(line);
        }
    }

private:
    [[nodiscard]] std::pair<std::string, std::string> split(const std::string& text, const std::string& mark,
                                                            const char* form) const {
        const std::size_t position = text.find(mark);
        if (position == std::string::npos || trimmed(text.substr(position + mark.size())).empty()) {
            throw SourceError(where_, std::string("expected '") + form + "'");
        }
        return {trimmed(text.substr(0, position)), trimmed(text.substr(position + mark.size()))};
    }

    Real number(const std::string& text) {
        return cln::realpart(interpret::read_point(constants_, "value=" + text, where_).at("value").constant());
    }

    void add_value(const std::string& line) {
        constexpr const char* form = "FORMULA = VALUE +- ERROR";
        const auto [subject, numbers] = split(line, "=", form);
        const auto [value, error] = split(numbers, "+-", form);
        if (origin_.empty()) throw SourceError(where_, "a value needs an 'independent:' or 'own:' line above it");
        const std::string label = subject.substr(0, subject.find('@'));
        interpret::Setting setting;
        if (label.size() < subject.size()) setting.variants.insert(subject.substr(label.size() + 1));
        const auto test = [label, variants = setting.variants, point = point_, expected = number(value),
                           tolerance = number(error), where = where_,
                           origin = origin_](Interpreter& interpreter) -> std::string {
            for (const std::string& variant : variants) {
                const auto has_it = [&](const auto& entry) { return entry.second.contains(variant); };
                if (std::ranges::none_of(interpreter.library().formulas(), has_it))
                    throw interpret::Unavailable("there is no variant " + variant);
            }
            const Real found = cln::realpart(interpreter.value(label, point).constant());
            if (cln::abs(found - expected) <= tolerance) return "";
            return "it is " + interpret::decimal(found, shown_digits) + ", not " +
                   interpret::decimal(expected, shown_digits) + " (" + origin + "; " + where.text() + ")";
        };
        checks_.push_back({kind_, subject, test, setting, true, label});
    }

    std::unique_ptr<interpret::Functions> functions_ = interpret::numeric_functions(60);
    Interpreter constants_;
    Checks& checks_;
    std::vector<Exemption>& exemptions_;
    bool has_format_ = false;
    Location where_;
    Kind kind_{};
    std::string origin_;
    Point point_;
};

}  // namespace

void add_pinned_values(const std::filesystem::path& file, const Library& library, Checks& checks,
                       std::vector<Exemption>& exemptions) {
    PinReader reader(library, checks, exemptions);
    Location where{std::make_shared<const std::string>(file.string())};
    const std::string text = read_text(file);
    if (text.size() > max_file_size)
        throw SourceError(where, "an audit file has at most " + std::to_string(max_file_size >> 20) + " MiB");
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line); ++where.line) {
        line = trimmed(line.substr(0, line.find('#')));
        if (!line.empty()) reader.read(line, where);
    }
}

std::string unless_close(const Jet& found, const Jet& expected, const std::string& complaint) {
    const Real distance = cln::abs(((found - expected) * Jet(10).power(shown_digits)).constant());
    return distance <= cln::abs(expected.constant()) ? "" : complaint;
}

}  // namespace mrgen::audit
