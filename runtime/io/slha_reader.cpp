// The SUSY Les Houches Accord, as far as it holds the Standard Model.
#include <fmt/format.h>

#include <set>
#include <utility>

#include "io/keys.hpp"
#include "io/layer.hpp"
#include "io/numbers.hpp"
#include "io/readers.hpp"

namespace matchrun::io {
namespace {

bool is_light_fermion_entry(int index) {
    return index == 8 || (index >= 11 && index <= 14) || (index >= 21 && index <= 24);
}

bool is_running_block(const std::string& block) {
    return std::ranges::any_of(theory::columns_of(sm::theory()), [&](const theory::Quantity* quantity) {
        return !quantity->slha.empty() && lower_case(quantity->slha.front()).starts_with(block + " ");
    });
}

class SlhaReader {
public:
    explicit SlhaReader(const std::string& name) : name_(name) {}

    Card read(const std::string& text) && {
        const bool is_ours = text.starts_with(slha_title);
        for (std::size_t number = 0; const std::string& line : split(text, '\n')) {
            const std::vector<std::string> words = words_of(line.substr(0, line.find('#')));
            place_ = place_of(name_, ++number);
            if (!words.empty()) at_place({"", "", place_}, [&] { read_line(words); });
            if (words.empty() && is_ours) read_setting(words_of(line));
        }
        merge_masses();
        if (is_ours) {
            file_.assignments = card_of({std::move(file_.assignments), {}}).assignments;
            file_.start.clear();
        } else {
            choose_between_inputs_and_start();
        }
        if (!unused_.empty()) file_.notes.push_back(fmt::format("{}: not used: {}", name_, fmt::join(unused_, ", ")));
        return std::move(file_);
    }

private:
    /// Our own files have, in comments, what the accord has no place for.
    void read_setting(const std::vector<std::string>& words) {
        if (words.size() < 4 || words[2] != "=") return;
        if (words[1] == "alpha_s") file_.assignments.push_back({"alphas_mu", words[3], place_});
        if (known_key(words[1]) == words[1] && words.size() == 4)
            file_.assignments.push_back({words[1], words[3], place_});
    }

    void choose_between_inputs_and_start() {
        for (const std::string& block : further_blocks_) unused_.insert("block " + block + " at further scales");
        if (file_.assignments.empty() && !file_.start.empty()) {
            file_.assignments = std::exchange(file_.start, {});
            file_.notes.push_back(name_ + ": " + start_remark);
            return;
        }
        for (const std::string& block : running_blocks_) unused_.insert("block " + block);
        if (std::ranges::any_of(file_.assignments, [](const Assignment& a) { return a.key.ends_with("_bw"); })) {
            file_.notes.push_back(name_ +
                                  ": the W and Z masses of an SLHA file are read as Breit-Wigner masses, and "
                                  "converted to pole masses");
        }
    }

    void read_line(const std::vector<std::string>& words) {
        const std::string first = lower_case(words.front());
        if (first == "block") return open_block(words);
        if (first == "decay" || first == "xsection") {
            block_ = first;
            unused_.insert(first + " tables");
        } else if (first.starts_with('<')) {  // as in the header of an event file
            block_ = first == "<slha>" ? "" : "<";
        } else if (block_ == "<") {
            unused_.insert("the text outside <slha>");
        } else if (block_ == "sminputs" || block_ == "mass") {
            read_entry(words);
        } else if (block_.empty() && words.size() == 2 && try_number(first) && try_number(words[1])) {
            throw InvalidInput("an entry before the first Block");
        } else if (block_.empty()) {
            unused_.insert("the text before the first Block");
        } else if (first.size() > 2 && first.size() < 8 && edit_distance(first, "block") == 1) {
            throw InvalidInput(fmt::format("'{}' is unknown; did you mean 'Block'?", excerpt(words.front())));
        } else if (block_ == "spinfo" && (first == "3" || first == "4")) {
            file_.notes.push_back(fmt::format("{}: the program that wrote this file reports {}: {}", place_,
                                              first == "3" ? "a warning" : "that its spectrum must not be used",
                                              excerpt(fmt::format("{}", fmt::join(std::span(words).subspan(1), " ")))));
        } else if (is_running_block(block_)) {
            read_parameter(words);
        }
    }

    void open_block(const std::vector<std::string>& words) {
        if (words.size() < 2) throw InvalidInput("the Block has no name");
        block_ = lower_case(excerpt(words[1]));
        if (block_ == "sminputs" || block_ == "mass") return;
        if ((block_.starts_with("sm") && edit_distance(block_, "sminputs") == 1) || block_ == "masses" ||
            block_ == "mas") {
            throw InvalidInput(fmt::format("unknown block '{}'; did you mean {}?", excerpt(words[1]),
                                           block_.starts_with("mas") ? "MASS" : "SMINPUTS"));
        }
        const std::string rest = lower_case(fmt::format("{}", fmt::join(std::span(words).subspan(2), "")));
        const Real scale = rest.starts_with("q=") ? try_number(rest.substr(2)).value_or(0) : 0;
        if (!is_running_block(block_) || scale == 0) {
            unused_.insert("block " + excerpt(words[1]));
            block_ += is_running_block(block_) ? " without a scale" : "";
            return;
        }
        if (file_.start.empty()) file_.start.push_back({"mu", exact_text(scale), place_});
        const bool is_first = exact_text(scale) == file_.start.front().value;
        (is_first ? running_blocks_ : further_blocks_).insert(excerpt(words[1]));
        if (!is_first) block_ += " at a further scale";
    }

    void read_parameter(const std::vector<std::string>& words) {
        const std::string entry = fmt::format("{} {}", block_, fmt::join(words.begin(), words.end() - 1, " "));
        for (const theory::Quantity* quantity : theory::columns_of(sm::theory())) {
            if (std::ranges::count(quantity->slha, entry, lower_case) == 0) continue;
            file_.start.push_back({"start." + std::string(quantity->name), with_decimal_point(words.back()), place_});
            return;
        }
        unused_.insert("the other entries of the blocks of running parameters");
    }

    void read_entry(const std::vector<std::string>& words) {
        if (words.size() != 2) {
            throw InvalidInput(fmt::format("'{}' is not an index and a value; a comment starts with #",
                                           excerpt(fmt::format("{}", fmt::join(words, " ")))));
        }
        const int index = parse_integer("the index", words[0]);
        const bool is_mass = block_ == "mass";
        const std::string entry = fmt::format("{} {}", is_mass ? "MASS" : "SMINPUTS", index);
        const auto is_there = [&](const sm::Input* input) { return std::ranges::count(input->slha, entry) > 0; };
        if (const auto input = std::ranges::find_if(sm::variables(), is_there); input != sm::variables().end()) {
            (is_mass ? masses_ : file_.assignments)
                .push_back({std::string((*input)->name), with_decimal_point(words[1]), place_});
        } else if (is_mass) {
            unused_.insert("the masses of other particles");
        } else if (index == 1) {
            unused_.insert("alpha (SMINPUTS 1), for which MW stands");
        } else if (is_light_fermion_entry(index)) {
            unused_.insert("the light fermions' masses");
        } else {
            throw InvalidInput(fmt::format("SMINPUTS has no entry {}", index));
        }
    }

    void merge_masses() {
        const Layer inputs = layer_of(file_.assignments);
        for (const auto& [key, mass] : layer_of(masses_)) {
            const std::string quantity = quantity_of(key);
            const auto rival = std::ranges::find(inputs, quantity, [](const auto& e) { return quantity_of(e.first); });
            if (rival == inputs.end()) {
                file_.assignments.push_back(mass);
            } else if (rival->first != key || try_number(rival->second.value) != try_number(mass.value)) {
                file_.notes.push_back(fmt::format("{}: {} = {} in MASS is not used, since SMINPUTS gives {}",
                                                  mass.place, key, excerpt(mass.value), rival->first));
            }
        }
    }

    const std::string& name_;
    std::string place_;
    std::string block_;
    Card file_;
    std::vector<Assignment> masses_;
    std::set<std::string> running_blocks_, further_blocks_, unused_;
};

}  // namespace

Card read_slha(const std::string& text, const std::string& name) { return SlhaReader(name).read(text); }

}  // namespace matchrun::io
