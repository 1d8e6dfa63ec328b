// The one file that knows nlohmann's JSON. Its event interface gives a number's own text, and so all its digits.
#include <fmt/core.h>

#include <algorithm>
#include <matchrun/errors.hpp>
#include <nlohmann/json.hpp>
#include <sstream>

#include "io/keys.hpp"
#include "io/numbers.hpp"
#include "io/readers.hpp"

namespace matchrun::io {
namespace {

/// What a command writes beside "inputs".
bool is_result_key(const std::string& key) {
    constexpr std::array keys{"notes", "parameters", "trajectory", "poles", "verdict", "boundary", "fit_formulas"};
    return std::ranges::count(keys, key) > 0;
}

/// Turns objects into dotted keys, and arrays into lists with commas.
class Flattener : public nlohmann::json_sax<nlohmann::json> {
public:
    Flattener(const std::string& text, const std::string& name) : text_(text), name_(name), stream_(text) {}

    InputFile read() && {
        nlohmann::json::sax_parse(stream_, this, nlohmann::json::input_format_t::json, true,
                                  /*ignore_comments=*/true);
        if (has_inputs_ && has_results_) keep_inputs_only();
        if (!fault_.empty()) throw InvalidInput(fault_);
        return {std::move(found_), {}};
    }

    bool null() override { return value("null"); }
    bool boolean(bool truth) override { return value(truth ? "true" : "false"); }
    bool number_integer(number_integer_t number) override { return value(std::to_string(number)); }
    bool number_unsigned(number_unsigned_t number) override { return value(std::to_string(number)); }
    bool number_float(number_float_t /*number*/, const string_t& digits) override {
        return value(with_decimal_point(digits));  // the library puts in the locale's
    }
    bool string(string_t& text) override { return value(text); }
    bool binary(binary_t& /*bytes*/) override { return false; }

    bool start_object(std::size_t /*size*/) override {
        if (arrays_ > 0) fail_unless_result("a list of objects is not one point; a scan takes many, from CSV");
        path_.emplace_back();
        return check_depth();
    }
    bool key(string_t& word) override {
        path_.back() = excerpt(word);
        has_inputs_ = has_inputs_ || (path_.size() == 1 && simplified(word) == "inputs");
        has_results_ = has_results_ || (path_.size() == 1 && is_result_key(simplified(word)));
        return true;
    }
    bool end_object() override {
        path_.pop_back();
        return true;
    }
    bool start_array(std::size_t /*size*/) override {
        if (arrays_ == 0) value("");
        ++arrays_;
        return check_depth();
    }
    bool end_array() override {
        --arrays_;
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override {
        const std::string_view what = error.what();
        const std::size_t colon = what.find(": ");
        const std::string_view reason =
            what.substr(colon == std::string_view::npos ? what.find(']') + 2 : colon + 2, 200);
        throw InvalidInput(fmt::format("{}: not valid JSON: {}", place(), reason));
    }

private:
    std::string place() {
        // The parser may be one character ahead, which can be a line's end.
        const auto read = static_cast<std::size_t>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
        for (; counted_ + 1 < read; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
        return place_of(name_, line_);
    }

    bool check_depth() {
        if (static_cast<int>(path_.size()) + arrays_ <= deepest_nesting) return true;
        throw InvalidInput(fmt::format("{}: nested deeper than the limit of {} levels", place(), deepest_nesting));
    }

    [[nodiscard]] bool is_in_inputs() const { return !path_.empty() && simplified(path_.front()) == "inputs"; }

    /// Whether this is a result shows only at the end.
    void fail_unless_result(std::string_view message) {
        if (is_in_inputs()) throw InvalidInput(fmt::format("{}: {}", place(), message));
        if (fault_.empty()) fault_ = fmt::format("{}: {}", place(), message);
    }

    bool value(const std::string& text) {
        if (path_.empty()) fail_unless_result("the JSON must be an object, such as {\"Mt\": 172.5}");
        if (has_inputs_ && has_results_ && !is_in_inputs()) return true;
        if (arrays_ > 0) {
            std::string& list = found_.back().value;
            list += list.empty() ? text : "," + text;
            return true;
        }
        std::string dotted;
        for (const std::string& part : path_) dotted += (dotted.empty() ? "" : ".") + part;
        found_.push_back({dotted, text, place()});
        return true;
    }

    /// Our own output also names each scheme, and spells out a matching scale that was left at Mt.
    void keep_inputs_only() {
        fault_.clear();
        std::erase_if(found_, [](const Assignment& a) {
            const std::string key = simplified(a.key);
            return !key.starts_with("inputs.") || key.starts_with("inputs.schemes.");
        });
        const auto find = [&](std::string_view key) { return std::ranges::find(found_, key, &Assignment::key); };
        const auto mu = find("inputs.mu");
        const auto top = find("inputs.Mt");
        if (mu != found_.end() && top != found_.end() && mu->value == top->value) found_.erase(mu);
    }

    const std::string& text_;
    const std::string& name_;
    std::istringstream stream_;
    std::size_t counted_ = 0;
    std::size_t line_ = 1;
    std::vector<std::string> path_;
    int arrays_ = 0;
    bool has_inputs_ = false;
    bool has_results_ = false;
    std::string fault_;
    std::vector<Assignment> found_;
};

}  // namespace

InputFile read_json(const std::string& text, const std::string& name) {
    return Flattener(with_plain_exponents(text), name).read();
}

}  // namespace matchrun::io
