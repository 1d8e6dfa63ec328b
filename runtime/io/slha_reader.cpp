// The SUSY Les Houches Accord, as far as it holds the Standard Model.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <utility>

#include "core/checks.hpp"
#include "io/keys.hpp"
#include "io/layer.hpp"
#include "io/numbers.hpp"
#include "io/readers.hpp"
#include "io/selection.hpp"
#include "io/slha_mixing.hpp"

namespace matchrun::io {
namespace {

bool is_neutrino_entry(int index) { return index == 8 || index == 12 || index == 14; }

class SlhaReader {
public:
    SlhaReader(const std::string& name, Method method) : name_(name), method_(method) {}

    Card read(const std::string& text) && {
        const bool is_ours = text.starts_with(slha_title);
        for (std::size_t number = 0; const std::string& line : split(text, '\n')) {
            const std::vector<std::string> words = words_of(line.substr(0, line.find('#')));
            place_ = place_of(name_, ++number);
            if (!words.empty()) at_place({"", "", place_}, [&] { read_line(words); });
            if (words.empty() && is_ours) read_setting(words_of(line));
        }
        // A comment has the Z's pole mass, if that was the input.
        if (is_ours && std::ranges::count(file_.assignments, "MZ", &Assignment::key) > 0)
            std::erase_if(file_.assignments, [](const Assignment& a) { return a.key == "MZ_bw"; });
        merge_masses();
        if (is_ours) {
            drop_predictions();
            file_.assignments = card_of({std::move(file_.assignments), {}}).assignments;
            file_.start.clear();
        } else {
            add_mixing();
            choose_between_inputs_and_start();
        }
        if (!unused_.empty()) file_.notes.push_back(fmt::format("{}: not used: {}", name_, fmt::join(unused_, ", ")));
        return std::move(file_);
    }

private:
    [[nodiscard]] bool is_best() const { return method_ == Method::Best; }

    [[nodiscard]] bool is_running_block(const std::string& block) const {
        if (block == "vckm" || block == "imvckm") return is_best();
        return std::ranges::any_of(theory::columns_of(sm::theory()), [&](const theory::Quantity* quantity) {
            return !quantity->slha.empty() && lower_case(quantity->slha.front()).starts_with(block + " ");
        });
    }

    /// Our own files have both alpha and MW, and say which was the input.
    void drop_predictions() {
        if (!is_best() || std::ranges::count(file_.assignments, "ew_input", &Assignment::key) == 0) return;
        const std::string_view input = ew_input_of(layer_of(file_.assignments), {}).name;
        std::erase_if(file_.assignments, [&](const Assignment& a) {
            return (a.key == "MW_bw" || a.key == "inv_alpha_hat_MZ") && quantity_of(a.key) != input;
        });
    }

    void add_mixing() {
        const auto add = [](const Mixing& angles, const std::string& prefix, const std::string& place,
                            std::vector<Assignment>& to) {
            for (std::size_t i = 0; i < angles.size(); ++i)
                to.push_back({prefix + angle_names.at(i), exact_text(angles[i]), place});
        };
        if (!wolfenstein_.empty()) {
            if (wolfenstein_.size() < 4) throw InvalidInput(name_ + ": VCKMIN needs all of its entries 1 to 4");
            const Mixing given{wolfenstein_[1], wolfenstein_[2], wolfenstein_[3], wolfenstein_[4]};
            at_place({"", "", name_}, [&] { add(from_wolfenstein(given), "", name_, file_.assignments); });
        }
        if (ckm_.empty()) return;
        theory::Matrix<Real> matrix{};
        for (const auto& [index, value] : ckm_)
            matrix[index / 3 % 3][index % 3] += index < 9 ? value : std::complex<Real>(0, value);
        if (const std::optional<Mixing> angles = angles_of(matrix)) return add(*angles, "start.", name_, file_.start);
        unused_.insert("VCKM, which with IMVCKM is not unitary");
    }

    void store_once(std::map<int, Real>& entries, int index, const std::string& text) const {
        const Real value = parse_number("the entry", with_decimal_point(text));
        if (entries.try_emplace(index, value).first->second != value)
            throw InvalidInput(fmt::format("the block {} has another value for this entry already", block_));
    }

    void read_mixing(const std::vector<std::string>& words) {
        const bool is_input = block_ == "vckmin";
        if (words.size() != (is_input ? 2 : 3))
            throw InvalidInput(
                fmt::format("an entry of this block is {} and a value", is_input ? "an index" : "two indices"));
        const auto index = [&](std::size_t k) {
            const int found = parse_integer("the index", words[k]);
            require_within("the index", found, 1, is_input ? 4 : 3);
            return found;
        };
        if (is_input) return store_once(wolfenstein_, index(0), words[1]);
        store_once(ckm_, (block_ == "imvckm" ? 9 : 0) + 3 * (index(0) - 1) + index(1) - 1, words[2]);
    }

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
        } else if (is_best() && (block_ == "vckmin" || block_ == "vckm" || block_ == "imvckm")) {
            read_mixing(words);
        } else if (is_running_block(block_)) {
            read_parameter(words);
        }
    }

    void open_block(const std::vector<std::string>& words) {
        if (words.size() < 2) throw InvalidInput("the Block has no name");
        block_ = lower_case(excerpt(words[1]));
        if (block_ == "sminputs" || block_ == "mass" || (block_ == "vckmin" && is_best())) return;
        if ((block_.starts_with("sm") && edit_distance(block_, "sminputs") == 1) || block_ == "masses" ||
            block_ == "mas") {
            throw InvalidInput(fmt::format("unknown block '{}'; did you mean {}?", excerpt(words[1]),
                                           block_.starts_with("mas") ? "MASS" : "SMINPUTS"));
        }
        const std::string rest = lower_case(fmt::format("{}", fmt::join(std::span(words).subspan(2), "")));
        const Real scale = rest.starts_with("q=") ? try_number(rest.substr(2)).value_or(0) : 0;
        if (!is_running_block(block_) || scale == 0) {
            unused_.insert("block " + excerpt(words[1]) + (block_ == "vckmin" ? for_best : ""));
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
        for (const theory::Quantity* quantity : theory::columns_of(sm::theory(), {.with_matrices = is_best()})) {
            if (std::ranges::count(quantity->slha, entry, lower_case) == 0) continue;
            file_.start.push_back({"start." + std::string(quantity->name), with_decimal_point(words.back()), place_});
            return;
        }
        if (is_best() && block_.starts_with('y') && try_number(with_decimal_point(words.back())) == 0) return;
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
        const auto input = std::ranges::find_if(sm::variables(), is_there);
        if (input != sm::variables().end() && is_number_key((*input)->name, method_)) {
            (is_mass ? masses_ : file_.assignments)
                .push_back({std::string((*input)->name), with_decimal_point(words[1]), place_});
        } else if (input != sm::variables().end()) {
            unused_.insert((index == 1 ? "alpha (SMINPUTS 1)" : "the light fermions' masses") + std::string(for_best));
        } else if (is_mass) {
            unused_.insert("the masses of other particles");
        } else if (is_neutrino_entry(index)) {
            if (try_number(with_decimal_point(words[1])) != 0) unused_.insert("the neutrinos' masses");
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

    static constexpr const char* for_best = ", which the method best takes";

    const std::string& name_;
    Method method_;
    std::map<int, Real> wolfenstein_, ckm_;  ///< the second has the real parts, and then the imaginary ones
    std::string place_;
    std::string block_;
    Card file_;
    std::vector<Assignment> masses_;
    std::set<std::string> running_blocks_, further_blocks_, unused_;
};

}  // namespace

Card read_slha(const std::string& text, const std::string& name, Method method) {
    return SlhaReader(name, method).read(text);
}

}  // namespace matchrun::io
