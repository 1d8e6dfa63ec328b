// The one file that knows nlohmann's JSON. Its event interface gives a number's own text, and so all its digits.
#include <fmt/format.h>

#include <algorithm>
#include <matchrun/errors.hpp>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "io/csv.hpp"
#include "io/keys.hpp"
#include "io/numbers.hpp"
#include "io/readers.hpp"

namespace matchrun::io {
namespace {

/// Beside "inputs", one of these marks the output of a command.
bool is_result_key(const std::string& key) {
    constexpr std::array keys{"parameters",   "trajectory", "poles", "verdict", "boundary",  "fitformulas",
                              "coefficients", "nf",         "re",    "masses",  "solutions", "potential"};
    return std::ranges::count(keys, key) > 0;
}

/// Turns objects into dotted keys, and arrays into lists with commas.
class Flattener : public nlohmann::json_sax<nlohmann::json> {
public:
    Flattener(const std::string& text, const std::string& name) : text_(text), name_(name), stream_(text) {}

    Card read() && {
        parse();
        if (has_inputs_ && has_results_) return as_output();
        if (top_keys_.contains("points") && results_.contains("settings"))
            throw InvalidInput(name_ + " is the output of a scan; 'matchrun scan --points' takes it");
        if (!fault_.empty()) throw InvalidInput(fault_);
        Card card;
        // Where there are notes beside the inputs, there may be an author or a date too.
        const bool has_remarks = has_inputs_ && top_keys_.contains("notes");
        for (Assignment& a : found_) {
            const std::string head = a.key.substr(0, a.key.find('.'));
            const bool is_foreign = simplified(head) != "inputs" && known_key(head).empty();
            if (simplified(a.key).starts_with("inputs.schemes.")) continue;
            if (head == "notes" || (has_remarks && is_foreign)) {
                card.notes.push_back(fmt::format("{}: {} is not used", a.place, head));
            } else {
                card.assignments.push_back(std::move(a));
            }
        }
        return card;
    }

    std::string scan_as_csv() && {
        parse();
        const std::size_t rows = results_["settings"].size();
        std::string text;
        for (std::size_t row = 0; row <= rows; ++row) {
            for (const std::string& name : columns_) {
                if (rows == 0 || results_[name].size() != rows)
                    throw InvalidInput(name_ + " is not the JSON of a scan");
                const std::string& cell = row == 0 ? name : results_[name][row - 1];
                text += (cell == "null" ? "" : csv_text(cell)) + (&name == &columns_.back() ? '\n' : ',');
            }
        }
        return text;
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
        if (path_.size() == 1) top_keys_.insert(path_.back());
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
    void parse() {
        nlohmann::json::sax_parse(stream_, this, nlohmann::json::input_format_t::json, true, /*ignore_comments=*/true);
    }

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
        const bool is_cell = path_.size() == 2 && arrays_ == 1 && (path_[0] == "points" || path_[0] == "boundary");
        if (is_cell || (path_.size() == 1 && arrays_ == 0)) {
            if (is_cell && !results_.contains(path_.back())) columns_.push_back(path_.back());
            results_[path_.back()].push_back(text);
        }
        if (path_.size() == 2 && path_[0] == "parameters" && text != "null")
            parameters_.push_back({path_[1], text, place()});
        if (is_cell || (has_inputs_ && has_results_ && !is_in_inputs())) return true;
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

    /// Its results are not read; what the user may have put beside them is named.
    Card as_output() {
        Output output{{}, std::move(results_)};
        bool is_ours = false;
        for (Assignment& a : found_) {
            const std::string key = simplified(a.key);
            is_ours = is_ours || key.starts_with("inputs.schemes.");
            if (!key.starts_with("inputs.") || key.starts_with("inputs.schemes.")) continue;
            a.key.erase(0, a.key.find('.') + 1);
            output.inputs.push_back(std::move(a));
        }
        Card card = card_of(std::move(output));
        for (const Assignment& a : parameters_) {
            if (a.key == "mu" ||
                std::ranges::count(theory::columns_of(sm::theory()), a.key, &theory::Quantity::name) > 0)
                card.start.push_back({"start." + a.key, a.value, a.place});
        }
        for (const std::string& key : top_keys_) {
            const bool is_result = key == "mu" || key == "uncertainty" ||
                                   (key == "error" && top_keys_.contains("re")) ||
                                   (key == "alphas" && top_keys_.contains("nf"));
            if (simplified(key) != "inputs" && (!is_ours || (!known_key(key).empty() && !is_result)))
                card.notes.push_back(fmt::format("{}: {} is not used; of an output, only the inputs are", name_, key));
        }
        return card;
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
    std::vector<Assignment> found_, parameters_;
    std::set<std::string> top_keys_;
    decltype(Output::results) results_;  ///< the values at the top, and the cells of a scan or a boundary
    std::vector<std::string> columns_;   ///< of those cells, in their order
};

}  // namespace

Card read_json(const std::string& text, const std::string& name) {
    return Flattener(with_plain_exponents(text), name).read();
}

std::string scan_as_csv(const std::string& json, const std::string& name) {
    return Flattener(json, name).scan_as_csv();
}

}  // namespace matchrun::io
