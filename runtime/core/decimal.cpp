#include "core/decimal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>

namespace matchrun {
namespace {

using Limits = std::numeric_limits<Real>;

/// The digits times ten to the exponent.
struct Decimal {
    std::array<char, 48> digits;
    int count = 0, exponent = 0;
};

/// Up to the highest that fits.
constexpr auto powers_of_five = [] {
    std::array<std::uint64_t, 28> all{1};
    for (std::size_t k = 1; k < all.size(); ++k) all[k] = 5 * all[k - 1];
    return all;
}();

Real value_of(const std::string& digits, long exponent) {
    // With an exact integer and an exact power of ten there is one rounding.
    std::uint64_t integer = 0;
    if (std::ssize(digits) <= std::min(Limits::digits10, 19) && std::abs(exponent) <= (Limits::digits < 64 ? 22 : 27)) {
        std::from_chars(digits.data(), digits.data() + digits.size(), integer);
        const Real power = Real(powers_of_five[std::abs(exponent)]) * Real(1ULL << std::abs(exponent));
        return exponent < 0 ? integer / power : integer * power;
    }
    const std::string text = fmt::format("{}e{}", digits, exponent);  // it has no point for a locale to mistake
    if constexpr (Limits::digits == std::numeric_limits<double>::digits) return std::strtod(text.c_str(), nullptr);
    return std::strtold(text.c_str(), nullptr);
}

/// For the x87 type from 1e-7 to 1e19, where 128 bits hold the ends of the interval that reads back as x. They are
/// scaled so that it is 1 to 10 wide: it then has at most one multiple of ten.
std::optional<Decimal> shortest_by_integers(const Real& x) {
    if constexpr (Limits::digits != 64) return std::nullopt;
    std::array<std::uint64_t, 2> words{};
    std::memcpy(words.data(), &x, std::min(sizeof words, sizeof x));
    const int halvings = 16383 + 63 - static_cast<int>(words[1] & 0x7fff);
    if (halvings < 0 || halvings > 86) return std::nullopt;
    const int k = (halvings * 30103 + 99999) / 100000, shift = halvings - k + 2;
    const __uint128_t unit = powers_of_five[k], middle = 4 * unit * words[0];
    const __uint128_t low = ((middle - (words[0] << 1 == 0 ? 1 : 2) * unit) >> shift) + 1,
                      high = (middle + 2 * unit) >> shift;
    const auto tens = static_cast<std::uint64_t>(high / 10);
    Decimal found;
    found.exponent = 1 - k;
    if (__uint128_t{10} * tens >= low) {
        found.count = std::to_chars(found.digits.data(), &found.digits.back(), tens).ptr - found.digits.data();
        return found;
    }
    const __uint128_t nearest = (middle + (__uint128_t{1} << (shift - 1)) - 1 + (middle >> shift & 1)) >> shift;
    if (nearest < low) return std::nullopt;
    char* end = std::to_chars(found.digits.data(), &found.digits.back(), tens).ptr;
    *end++ = static_cast<char>('0' + static_cast<int>(nearest - __uint128_t{10} * tens));
    found.count = end - found.digits.data();
    --found.exponent;
    return found;
}

/// From text such as 1.25e-3, 0.0125 or 125.
Decimal digits_of(std::string_view text) {
    Decimal found;
    const std::size_t mark = std::min(text.find('e'), text.size()), point = std::min(text.find('.'), mark - 1);
    for (const char c : text.substr(0, mark)) {
        if (c != '.' && (c != '0' || found.count > 0)) found.digits.at(found.count++) = c;
    }
    if (mark < text.size())
        std::from_chars(&text[mark + (text[mark + 1] == '+' ? 2 : 1)], text.data() + text.size(), found.exponent);
    found.exponent -= static_cast<int>(mark - 1 - point);
    return found;
}

/// Of x > 0. It may end in zeros.
Decimal shortest(const Real& x) {
    if constexpr (Limits::digits == std::numeric_limits<double>::digits) return digits_of(fmt::format("{}", double(x)));
    if (const std::optional<Decimal> found = shortest_by_integers(x)) return *found;
    for (int count = Limits::digits10;; ++count) {
        const Decimal found = digits_of(fmt::format("{:.{}e}", x, count - 1));
        if (count == Limits::max_digits10 ||
            value_of(std::string(found.digits.data(), found.count), found.exponent) == x)
            return found;
    }
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool spells(std::string_view text, std::string_view word) {
    return std::ranges::equal(text, word, [](char c, char letter) { return (c | 0x20) == letter; });
}

}  // namespace

std::errc read_decimal(std::string_view text, Real& value) {
    const Real sign = text.starts_with('-') ? -1 : 1;
    text.remove_prefix(sign < 0 ? 1 : 0);
    if (spells(text, "inf") || spells(text, "infinity") || spells(text, "nan")) {
        value = spells(text, "nan") ? Limits::quiet_NaN() : sign * Limits::infinity();
        return {};
    }
    std::string digits;
    long exponent = 0;
    std::size_t at = 0;
    for (bool has_point = false; at < text.size() && (is_digit(text[at]) || (text[at] == '.' && !has_point)); ++at) {
        exponent -= has_point ? 1 : 0;
        has_point = has_point || text[at] == '.';
        if (text[at] != '.') digits += text[at];
    }
    if (digits.empty()) return std::errc::invalid_argument;
    if (std::string_view power = text.substr(at); !power.empty()) {
        if (power.size() < 2 || (power[0] | 0x20) != 'e') return std::errc::invalid_argument;
        const long direction = power[1] == '-' ? -1 : 1;
        power.remove_prefix(power[1] == '-' || power[1] == '+' ? 2 : 1);
        if (power.empty() || !std::ranges::all_of(power, is_digit)) return std::errc::invalid_argument;
        long size = 0;
        for (const char c : power) size = std::min(10 * size + (c - '0'), 100'000'000L);
        exponent += direction * size;
    }
    const Real found = value_of(digits, exponent);
    if ((std::isinf(found) || found == 0) && digits.find_first_not_of('0') != std::string::npos)
        return std::errc::result_out_of_range;
    value = sign * found;
    return {};
}

void append_decimal(std::string& text, Real value) {
    if (std::signbit(value)) text += '-';
    if (value == 0) return text.push_back('0');
    const Decimal decimal = shortest(std::abs(value));
    std::string_view digits(decimal.digits.data(), decimal.count);
    const int whole = decimal.count + decimal.exponent;  // digits before the point
    digits = digits.substr(0, digits.find_last_not_of('0') + 1);
    const bool is_plain = whole > -4 && whole <= 6;
    const std::size_t leading = is_plain ? std::max(whole, 0) : 1;
    text += leading == 0 ? "0" : digits.substr(0, leading);
    if (digits.size() < leading) text.append(leading - digits.size(), '0');
    if (digits.size() > leading)
        (text += '.').append(is_plain ? std::max(-whole, 0) : 0, '0') += digits.substr(leading);
    if (!is_plain) fmt::format_to(std::back_inserter(text), "e{:+03}", whole - 1);
}

}  // namespace matchrun
