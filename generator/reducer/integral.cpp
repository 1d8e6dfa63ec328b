#include "integral.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <stdexcept>

namespace reducer {
namespace {

constexpr Lines all_lines = (1 << line_count) - 1;

// A key holds, from the top: the number of lines, whether they are a sunrise, the masses, the sum of dots and rank,
// the rank, and the indices.
constexpr int mass_bits = 2, index_bits = 5, index_offset = 1 << (index_bits - 1);

bool has(Lines lines, int line) { return (lines >> line & 1) != 0; }

/// Whether these are three lines whose momenta are independent, and so no triangle.
bool is_basis(Lines lines) {
    return std::popcount(lines) == 3 && lines != 0b001011 && lines != 0b010110 && lines != 0b100101 &&
           lines != 0b111000;
}

bool is_sunrise(Lines lines) { return lines == 0b011101 || lines == 0b101110 || lines == 0b110011; }

template <class Visit>
void for_each_subset(Lines lines, const Visit& visit) {
    for (Lines subset = lines; subset != 0; subset = (subset - 1) & lines) visit(subset);
}

}  // namespace

Integral Integral::from_key(Key key) {
    Integral integral;
    for (int line = line_count; line-- > 0; key >>= index_bits)
        integral.index[line] = static_cast<int>(key % (1 << index_bits)) - index_offset;
    key >>= 2 * index_bits;
    for (int line = line_count; line-- > 0; key >>= mass_bits)
        integral.mass[line] = std::max(static_cast<int>(key % (1 << mass_bits)) - 1, 0);
    return integral;
}

Key Integral::key() const {
    const int numerator = rank(), extra = dots() + numerator;
    if (std::ranges::max(index) >= index_offset || numerator >= index_offset || extra >= 2 * index_offset)
        throw std::length_error("an index is too large");
    Key key = 2 * std::popcount(lines()) + (is_sunrise(lines()) ? 1 : 0);
    for (int line = 0; line < line_count; ++line) key = key << mass_bits | (index[line] > 0 ? mass[line] + 1 : 0);
    key = (key << index_bits | extra) << index_bits | numerator;
    for (const int power : index) key = key << index_bits | (power + index_offset);
    return key;
}

Lines Integral::lines() const {
    Lines found = 0;
    for (int line = 0; line < line_count; ++line) found |= (index[line] > 0 ? 1U : 0U) << line;
    return found;
}

Integral Integral::corner(Lines kept) const {
    Integral result = *this;
    for (int line = 0; line < line_count; ++line) result.index[line] = has(kept, line) ? 1 : 0;
    return result;
}

int Integral::dots() const {
    int sum = 0;
    for (const int power : index) sum += std::max(power - 1, 0);
    return sum;
}

int Integral::rank() const {
    int sum = 0;
    for (const int power : index) sum += std::max(-power, 0);
    return sum;
}

/// A line that is in every basis is a one-loop factor. Each factor needs a mass, and so does the rest.
bool Integral::is_scaleless() const {
    Lines massive = 0, factors = all_lines;
    for (int line = 0; line < line_count; ++line)
        massive |= (index[line] > 0 && mass[line] != Massless ? 1U : 0U) << line;
    for_each_subset(lines(), [&](Lines subset) { factors &= is_basis(subset) ? subset : all_lines; });
    return factors == all_lines || (factors & ~massive) != 0 || (lines() != factors && (massive & ~factors) == 0);
}

/// A symmetry of some lines is a permutation that takes each basis among them to a basis, and nothing else.
Symmetries::Symmetries() {
    Permutation permutation{0, 1, 2, 3, 4, 5};
    do {
        for (Lines lines = 0; lines <= all_lines; ++lines) {
            bool keeps_bases = true;
            for_each_subset(lines, [&](Lines subset) {
                Lines image = 0;
                for (int line = 0; line < line_count; ++line) image |= (subset >> line & 1) << permutation[line];
                keeps_bases = keeps_bases && is_basis(subset) == is_basis(image);
            });
            if (keeps_bases) of_lines_[lines].push_back(permutation);
        }
    } while (std::ranges::next_permutation(permutation).found);
}

Key Symmetries::least(const Integral& integral, const std::vector<Permutation>& permutations) {
    Key best = std::numeric_limits<Key>::max();
    for (const Permutation& permutation : permutations) {
        Integral image;
        for (int line = 0; line < line_count; ++line) {
            image.mass[permutation[line]] = integral.mass[line];
            image.index[permutation[line]] = integral.index[line];
        }
        best = std::min(best, image.key());
    }
    return best;
}

Key Symmetries::least_of_tetrahedron(const Integral& integral) const { return least(integral, of_lines_[all_lines]); }

Key Symmetries::least(const Integral& integral) const {
    return least(integral, of_lines_[integral.rank() > 0 ? all_lines : integral.lines()]);
}

}  // namespace reducer
