#include "published/form_preprocessor.hpp"

#include <algorithm>
#include <array>
#include <list>

#include "published/form_calculator.hpp"

namespace mrgen::published::form {
namespace {

struct Line {
    std::string_view text;
    Location where;
};

using Lines = std::span<const Line>;
constexpr std::size_t none = std::string_view::npos;

std::vector<Line> lines_of(std::string_view text, Location where) {
    std::vector<Line> lines;
    for (; !text.empty(); ++where.line) {
        lines.push_back({text.substr(0, text.find('\n')), where});
        text.remove_prefix(std::min(lines.back().text.size() + 1, text.size()));
    }
    return lines;
}

/// FORM's banner, its messages, and the statistics between its results.
bool is_remark(const Line& line) {
    constexpr std::array marks{"Generated terms =", "Terms in output =", "Terms left ", "Bytes used ", "sec out of"};
    if (line.text.starts_with('*')) return false;
    return line.text.starts_with("FORM ") || line.text.starts_with("TFORM ") || line.text.starts_with("~~~") ||
           std::ranges::any_of(marks, [&](const char* mark) { return line.text.find(mark) != none; });
}

/// A log repeats the program four columns in, and starts each result three columns in.
void keep_results_of_log(std::vector<Line>& lines) {
    const auto starts_result = [](const Line& line) {
        return line.text.find_first_not_of(' ') == 3 && line.text.find(" =") != none;
    };
    const auto is_echo = [](const Line& line) {
        return line.text.starts_with("    #") || line.text.starts_with("    .");
    };
    if (std::erase_if(lines, is_remark) == 0 || std::ranges::none_of(lines, is_echo) ||
        std::ranges::none_of(lines, starts_result))
        return;
    bool in_result = false;
    for (Line& line : lines) {
        in_result = in_result || starts_result(line);
        if (!in_result) line.text = {};
        in_result = in_result && line.text.find(';') == none;
    }
}

/// "#define N "3"" as {"define", "N "3""}.
std::pair<std::string, std::string_view> instruction_of(std::string_view line) {
    line = trimmed(line);
    if (!line.starts_with('#')) return {};
    line = trimmed(line.substr(1));
    const auto* end = std::ranges::find_if_not(line, [](unsigned char c) { return std::isalpha(c) != 0; });
    const std::size_t length = end == line.begin() ? std::min<std::size_t>(1, line.size()) : end - line.begin();
    return {length == 0 ? "#" : lower_case(line.substr(0, length)), trimmed(line.substr(length))};
}

std::vector<std::string> split_outside_brackets(std::string_view text) {
    std::vector<std::string> parts(1);
    int depth = 0;
    for (const char c : text) {
        depth += c == '(' || c == '{' || c == '[' ? 1 : (c == ')' || c == '}' || c == ']' ? -1 : 0);
        c == ',' && depth == 0 ? void(parts.emplace_back()) : parts.back().push_back(c);
    }
    for (std::string& part : parts) part = std::string(trimmed(part));
    return parts;
}

/// "name(a,b)" as {"name", "a", "b"}.
std::vector<std::string> name_and_arguments(std::string_view text) {
    const std::size_t open = text.find('(');
    const std::size_t close = text.rfind(')');
    std::vector<std::string> words;
    if (open != none && close != none && close > open + 1)
        words = split_outside_brackets(text.substr(open + 1, close - open - 1));
    words.emplace(words.begin(), trimmed(text.substr(0, text.find_first_of("(;"))));
    return words;
}

class Preprocessor {
public:
    explicit Preprocessor(const Request& request) : request_(request), budget_(request.budget) {}

    std::vector<Source> run() && {
        std::vector<Line> lines = lines_of(request_.text, request_.start);
        keep_results_of_log(lines);
        read(lines);
        finish_statement();
        return std::move(sources_);
    }

private:
    using Variables = std::map<std::string, std::string>;

    struct Procedure {
        std::vector<std::string> parameters;
        std::vector<Line> body;
    };

    void read(Lines lines) {
        if (lines.empty()) return;
        const Budget::Level level(budget_, lines[0].where);
        for (std::size_t i = 0; i < lines.size(); ++i) {
            const Line& line = lines[i];
            budget_.spend(1 + line.text.size(), line.where);
            if (line.text.starts_with('*')) continue;
            if (has_ended_) return note_unread(lines.subspan(i));
            const auto [word, rest] = instruction_of(line.text);
            if (word.empty()) {
                add_text(line);
            } else if (word.starts_with("if") || word == "do" || word == "procedure") {
                const Lines block = block_at(lines.subspan(i), word.starts_with("if") ? "if" : word);
                word == "do" ? repeat(block) : (word == "procedure" ? remember(block) : branch(block));
                i += block.size() - 1;
            } else if (!request_.skips(line.where)) {
                follow(word, rest, line.where);
            }
        }
    }

    void note_unread(Lines lines) {
        const auto is_code = [](const Line& line) {
            return !line.text.starts_with('*') && line.text.find('=') != none;
        };
        const auto found = std::ranges::find_if(lines, is_code);
        if (found != lines.end())
            request_.surroundings.note(found->where, "this stands after .end, and FORM does not read it");
    }

    /// From #if, #do or #procedure through its end.
    Lines block_at(Lines lines, const std::string& kind) {
        int depth = 0;
        for (std::size_t i = 0; i < lines.size(); ++i) {
            budget_.spend(1, lines[i].where);
            const std::string word = instruction_of(lines[i].text).first;
            depth += word == kind || (kind == "if" && word.starts_with("if")) ? 1 : (word == "end" + kind ? -1 : 0);
            if (depth == 0) return lines.first(i + 1);
        }
        throw SourceError(lines[0].where, "this #" + kind + " lacks its #end" + kind);
    }

    bool is_taken(const Line& line) {
        const auto [word, rest] = instruction_of(line.text);
        if (word == "else") return true;
        if (word == "ifdef" || word == "ifndef") {
            const bool is_quoted = rest.size() > 2 && rest.find_first_of("`'") == 0 && rest.ends_with('\'');
            if (is_quoted)
                return (scope_of(expanded(rest.substr(1, rest.size() - 2), line.where)) != nullptr) ==
                       (word == "ifdef");
        } else if (const std::optional<bool> truth = decide(expanded(rest, line.where))) {
            return *truth;
        }
        throw SourceError(line.where, "this condition is not read");
    }

    void branch(Lines block) {
        std::size_t first = 0;
        for (std::size_t i = 1; i < block.size(); ++i) {
            const std::string word = instruction_of(block[i].text).first;
            if (word.starts_with("if")) i += block_at(block.subspan(i), "if").size() - 1;
            if (word != "else" && word != "elseif" && word != "endif") continue;
            if (is_taken(block[first])) return read(block.subspan(first + 1, i - first - 1));
            first = i;
        }
    }

    std::vector<std::string> loop_values(std::string_view text, const Location& where) {
        if (text.starts_with('{') && text.ends_with('}') && split_outside_brackets(text).size() == 1 &&
            text.find("...") == none && text.find('|') == none) {
            return split_outside_brackets(text.substr(1, text.size() - 2));
        }
        std::vector<long> bounds;
        for (const std::string& part : split_outside_brackets(text)) {
            const std::optional<long> bound = calculate(part);
            if (!bound) throw SourceError(where, "the bounds of this loop are not read");
            bounds.push_back(*bound);
        }
        const long step = bounds.size() == 3 ? bounds[2] : 1;
        if (bounds.size() < 2 || bounds.size() > 3 || step == 0)
            throw SourceError(where, "expected '#do i = first, last'");
        std::vector<std::string> values;
        for (long value = bounds[0]; step > 0 ? value <= bounds[1] : value >= bounds[1]; value += step) {
            budget_.spend(10, where);
            values.push_back(std::to_string(value));
        }
        return values;
    }

    void repeat(Lines block) {
        const Location& where = block[0].where;
        const std::string head = expanded(instruction_of(block[0].text).second, where);
        const std::string name(trimmed(std::string_view(head).substr(0, head.find('='))));
        for (const std::string& value :
             loop_values(trimmed(std::string_view(head).substr(head.find('=') + 1)), where)) {
            const std::optional<std::string> outer =
                scopes_.back().contains(name) ? std::optional(scopes_.back()[name]) : std::nullopt;
            scopes_.back()[name] = value;
            read(block.subspan(1, block.size() - 2));
            if (scopes_.back()[name] != value)
                throw SourceError(where, "a loop that changes its own variable is not read");
            outer ? void(scopes_.back()[name] = *outer) : void(scopes_.back().erase(name));
        }
    }

    void remember(Lines block) {
        const std::vector<std::string> words = name_and_arguments(instruction_of(block[0].text).second);
        procedures_[words[0]] = {{words.begin() + 1, words.end()}, {block.begin() + 1, block.end() - 1}};
    }

    bool call(const std::string& text) {
        const std::vector<std::string> words = name_and_arguments(text);
        const auto found = procedures_.find(words[0]);
        if (found == procedures_.end() || found->second.parameters.size() + 1 != words.size()) return false;
        const Procedure procedure = found->second;
        scopes_.emplace_back();
        for (std::size_t i = 1; i < words.size(); ++i) scopes_.back()[procedure.parameters[i - 1]] = words[i];
        read(procedure.body);
        scopes_.pop_back();
        return true;
    }

    bool include(std::string_view name, const Location& where) {
        if (name.starts_with('-') || name.starts_with('+')) name = trimmed(name.substr(1));
        if (name.size() > 1 && name.starts_with('"') && name.ends_with('"')) name = name.substr(1, name.size() - 2);
        auto file = request_.load(std::string(name), where);
        if (file) read(lines_of(included_.emplace_back(std::move(file->first)), file->second));
        return file.has_value();
    }

    bool define(const std::string& word, std::string_view text) {
        const std::string name(text.substr(0, text.find_first_of(" \t\"")));
        const std::string_view value = trimmed(text.substr(name.size()));
        const std::size_t close = value.rfind('"');
        if (name.find('(') != none || (!value.empty() && (value[0] != '"' || close == 0))) return false;
        Variables* scope = word == "define" ? nullptr : scope_of(name);
        if (word != "undefine") {
            (scope != nullptr ? *scope : scopes_.back())[name] = value.empty() ? "1" : value.substr(1, close - 1);
        } else if (scope != nullptr) {
            scope->erase(name);
        }
        return true;
    }

    void follow(const std::string& word, std::string_view rest, const Location& where) {
        static const std::set<std::string> harmless{"-",      "+",     "message", "write",     "create",
                                                    "append", "close", "show",    "printtimes"};
        static const std::set<std::string> jumps{"switch", "breakdo", "terminate", "commentchar",
                                                 "else",   "elseif",  "endif",     "enddo"};
        if (harmless.contains(word) || (word == ":" && lower_case(rest).find("comment") == none)) return;
        if (jumps.contains(word) || word == ":") throw SourceError(where, "#" + word + " is not read here");
        std::string reason = "#" + word + " is not followed";
        if (word == "define" || word == "redefine" || word == "undefine") {
            if (!define(word, expanded(rest, where)))
                throw SourceError(where, "expected '#" + word + " NAME \"value\"'");
            return;
        }
        if (word == "call") {
            if (call(expanded(rest, where))) return;
            reason = "this file has no such procedure with that many arguments";
        } else if (word == "include") {
            if (include(expanded(rest, where), where)) return;
            reason = "there is no file " + std::string(rest) + " beside this one";
        }
        sources_.push_back({"", where, Refusal(where, reason)});
    }

    Variables* scope_of(const std::string& name) {
        const auto found = std::find_if(scopes_.rbegin(), scopes_.rend(),
                                        [&](const Variables& scope) { return scope.contains(name); });
        return found == scopes_.rend() ? nullptr : &*found;
    }

    /// With `name' and {1+2} replaced, the innermost first.
    std::string expanded(std::string_view text, const Location& where) {
        std::string result;
        for (const char c : text) {
            const std::size_t open = c == '\'' ? result.rfind('`') : (c == '}' ? result.rfind('{') : none);
            if (c == '\'' || c == '}') budget_.spend(result.size(), where);
            const std::string inside = open == none ? "" : result.substr(open + 1);
            if (open != none && c == '\'') {
                const Variables* scope = scope_of(inside);
                if (scope == nullptr)
                    throw SourceError(where, "the preprocessor variable " + inside + " is not defined");
                budget_.spend(scope->at(inside).size(), where);
                result.replace(open, none, scope->at(inside));
            } else if (const std::optional<long> value = open == none ? std::nullopt : calculate(inside)) {
                result.replace(open, none, std::to_string(*value));
            } else {
                result += c;
            }
        }
        return result;
    }

    void finish_statement() {
        if (statement_) sources_.push_back(*std::exchange(statement_, {}));
    }

    void add_text(const Line& line) {
        const std::string text = expanded(line.text, line.where);
        const std::string_view start = trimmed(text);
        if (start.size() > 1 && start[0] == '.' && std::isalpha(static_cast<unsigned char>(start[1])) != 0) {
            finish_statement();
            sources_.push_back({lower_case(start.substr(0, start.find_first_of(" \t:;("))), line.where});
            has_ended_ = sources_.back().text == ".end";
            return;
        }
        // Comments and skipped lines within a statement stay as empty lines, for the places in messages.
        if (statement_) statement_->text.append(std::clamp(line.where.line - last_line_, 1, 1000), '\n');
        last_line_ = line.where.line;
        bool in_string = false;
        for (std::size_t i = 0; i < text.size(); ++i) {
            if (!statement_ && text[i] == '*') break;
            if (!statement_ && (text[i] == ' ' || text[i] == '\t' || text[i] == ';')) continue;
            if (!statement_) statement_ = {"", {line.where.file, line.where.line, static_cast<int>(i) + 1}};
            in_string = in_string != (text[i] == '"');
            text[i] == ';' && !in_string ? finish_statement() : statement_->text.push_back(text[i]);
        }
    }

    const Request& request_;
    Budget& budget_;
    std::vector<Variables> scopes_{1};
    std::map<std::string, Procedure> procedures_;
    std::list<std::string> included_;
    std::vector<Source> sources_;
    std::optional<Source> statement_;
    int last_line_ = 0;
    bool has_ended_ = false;
};

}  // namespace

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return lower;
}

std::vector<Source> preprocess(const Request& request) { return Preprocessor(request).run(); }

}  // namespace mrgen::published::form
