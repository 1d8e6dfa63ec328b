#include "elimination.hpp"

#include <algorithm>
#include <stdexcept>

namespace reducer {

std::optional<int> Elimination::number_of(const Integral& integral) {
    const Key key = integral.key();
    if (const auto known = numbers_.find(key); known != numbers_.end()) return known->second;
    if (integral.is_scaleless()) return numbers_[key] = std::nullopt;
    const auto [least, is_new] = numbers_.try_emplace(symmetries_.least(integral), unknowns_.size());
    if (is_new) unknowns_.push_back({least->first});
    const std::optional<int> number = least->second;
    return numbers_[key] = number;
}

Row Elimination::substituted(const Row& row) {
    const auto is_solved = [&](const auto& term) { return unknowns_[term.first].solution.has_value(); };
    for (const auto& term : row) {
        std::optional<Row>& solution = unknowns_[term.first].solution;
        if (solution && std::ranges::any_of(*solution, is_solved)) solution = substituted(*solution);
    }
    sums_.resize(unknowns_.size());
    const std::size_t recorded = tape_.size();
    std::vector<int> touched;
    const auto so_far = [&](int number) {
        touched.push_back(number);
        return sums_[number].is_zero() ? Number{} : sums_[number];
    };
    for (const auto& [number, factor] : row) {
        if (const std::optional<Row>& solution = unknowns_[number].solution) {
            for (const auto& [other, c] : *solution) sums_[other] = tape_.multiply_add(factor, c, so_far(other));
        } else {
            const Number sum = so_far(number);
            sums_[number] = sum.is_zero() ? factor : tape_.add(factor, sum);
        }
    }
    Row result;
    for (const int number : touched) {
        if (!sums_[number].is_zero()) result.emplace_back(number, sums_[number]);
        sums_[number] = {};
    }
    if (result.empty()) tape_.rewind(recorded);
    return result;
}

/// The integral of d/dk_i . k_j times the seed, where 2 k_j . (k_a - k_b) is a sum of four squares.
Row Elimination::identity(const Integral& seed, int i, int j) {
    std::map<int, Linear> terms;
    const auto add = [&](const Integral& integral, int power, int factor) {
        if (const std::optional<int> number = number_of(integral)) terms[*number][power] += factor;
    };
    if (i == j) {
        add(seed, 0, 4);
        add(seed, 1, -2);
    }
    for (int line = 0; line < line_count; ++line) {
        const auto [a, b] = ends[line];
        const int factor = -seed.index[line] * ((a == i ? 1 : 0) - (b == i ? 1 : 0));
        if (factor == 0) continue;
        for (const auto& [square, sign] : {std::pair(line_between[a][0], 1), std::pair(line_between[b][j], 1),
                                           std::pair(line_between[a][j], -1), std::pair(line_between[b][0], -1)}) {
            if (square < 0) continue;
            Integral moved = seed;
            ++moved.index[line];
            if (seed.mass[square] != Massless) add(moved, seed.mass[square] == Light ? 2 : 0, -factor * sign);
            --moved.index[square];
            add(moved, 0, factor * sign);
        }
    }
    Row row;
    for (const auto& [number, coefficient] : terms) {
        if (coefficient != Linear{}) row.emplace_back(number, tape_.linear(coefficient));
    }
    return row;
}

void Elimination::solve(const Row& equation) {
    Row row = substituted(equation);
    if (row.empty()) return;
    const auto hardest = std::ranges::max_element(row, {}, [&](const auto& term) { return unknowns_[term.first].key; });
    const auto [number, pivot] = *hardest;
    row.erase(hardest);
    const Number minus_one = tape_.constant(-1), scale = tape_.multiply_add(tape_.inverse(pivot), minus_one);
    for (auto& term : row) term.second = tape_.multiply_add(term.second, scale);
    unknowns_[number].solution = std::move(row);
}

/// An identity that removes a line leaves one more dot on the others.
void Elimination::cover(const Integral& target) {
    const Lines all = target.lines();
    for (Lines lines = all; lines != 0; lines = (lines - 1) & all) {
        const Integral corner = target.corner(lines);
        if (corner.is_scaleless()) continue;
        for (const Key sector : {symmetries_.least_of_tetrahedron(corner), symmetries_.least(corner)}) {
            Reach& reach = sectors_[sector];
            reach = {std::max(reach.dots, target.dots() + (lines == all ? 0 : 1)), std::max(reach.rank, target.rank())};
        }
    }
}

void Elimination::collect_seeds(Integral seed, int line, Reach left, std::set<Key>& seeds) const {
    if (line == line_count) {
        seeds.insert(symmetries_.least_of_tetrahedron(seed));
        return;
    }
    const bool is_present = seed.index[line] > 0;
    for (int& steps = is_present ? left.dots : left.rank; steps >= 0; --steps) {
        collect_seeds(seed, line + 1, left, seeds);
        seed.index[line] += is_present ? 1 : -1;
    }
}

void Elimination::reduce(const std::set<int>& targets) {
    std::set<Key> used;
    for (std::set<int> open = targets; !open.empty();) {
        for (const int number : open) cover(integral(number));
        const std::size_t before = used.size();
        for (const auto& [sector, reach] : sectors_) {
            std::set<Key> seeds;
            collect_seeds(Integral::from_key(sector), 0, reach, seeds);
            for (const Key seed : seeds) {
                if (!used.insert(seed).second) continue;
                for (int n = 0; n < 9; ++n) solve(identity(Integral::from_key(seed), 1 + n / 3, 1 + n % 3));
            }
        }
        if (used.size() == before) throw std::runtime_error("the identities leave an integral unreduced");
        open.clear();
        for (const int target : targets) {
            for (const auto& term : substituted({{target, tape_.one}})) {
                const Integral master = integral(term.first);
                if (master.rank() > 0 || master.dots() > 1) open.insert(term.first);
            }
        }
    }
}

}  // namespace reducer
