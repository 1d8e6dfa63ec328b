// Decimal text of Wide. The powers of ten are taken in Extended, so that they cost no digit.
#include <fmt/format.h>

#include <algorithm>
#include <matchrun/errors.hpp>
#include <ostream>
#include <string_view>

#include "core/decimal.hpp"
#include "core/scalar_extended.hpp"

namespace matchrun {
namespace {

Extended times_power_of_ten(const Extended& x, int exponent) {
    Extended power = 1, square = 10;
    for (int rest = std::abs(exponent); rest > 0; rest /= 2, square *= square) {
        if (rest % 2 == 1) power *= square;
    }
    return exponent < 0 ? x / power : x * power;
}

// The first digits of x > 0, rounded, and the power of ten of the first.
std::pair<std::string, int> leading_digits(Wide x, int count) {
    auto exponent = static_cast<int>(std::floor(std::log10(x.high())));
    if (times_power_of_ten(x, -exponent) < 1) --exponent;
    Extended rest = times_power_of_ten(x, -exponent) + times_power_of_ten(5, -count);
    if (rest >= 10) {
        rest /= 10;
        ++exponent;
    }
    std::string digits;
    for (int i = 0; i < count; ++i) {
        int digit = 0;
        while (digit < 9 && rest >= digit + 1) ++digit;
        digits += static_cast<char>('0' + digit);
        rest = (rest - digit) * 10;
    }
    return {digits, exponent};
}

}  // namespace

Wide Wide::parse(const char* text) {
    std::string_view number = text == nullptr ? "" : text;
    const std::string_view whole = number;
    if (number.starts_with('+') && !number.starts_with("+-")) number.remove_prefix(1);
    Real read = 0;
    const bool is_number = read_decimal(number, read) == std::errc{};
    const auto rough = static_cast<double>(read);
    if (!is_number || !std::isfinite(rough) || (rough == 0 && read != 0)) {
        throw InvalidInput(fmt::format("'{}' is not a decimal number between 1e-308 and 1e308 in size", whole));
    }
    if (rough == 0) return rough;
    const std::size_t mark = number.find_first_of("eE");
    int exponent = mark == std::string_view::npos ? 0 : std::stoi(std::string(number.substr(mark + 1)));
    Extended digits = 0;
    bool fraction = false;
    for (const char c : number.substr(0, mark)) {
        fraction = fraction || c == '.';
        if (c == '.' || c == '-') continue;
        digits = digits * 10 + (c - '0');
        if (fraction) --exponent;
    }
    const auto value = static_cast<Wide>(times_power_of_ten(rough < 0 ? -digits : digits, exponent));
    // The division leaves a trace even where the quotient is exact.
    return std::abs(value.low()) < 0x1p-160 * std::abs(value.high()) ? Wide(value.high(), 0) : value;
}

std::ostream& operator<<(std::ostream& out, Wide x) {
    if (x == 0 || !math::isfinite(x)) return out << x.high();
    const auto count = static_cast<int>(std::clamp<std::streamsize>(out.precision(), 1, 33));
    auto [digits, exponent] = leading_digits(math::abs(x), count);
    if (count > 1) digits.insert(digits.begin() + 1, '.');
    return out << fmt::format("{}{}e{:+03}", x < 0 ? "-" : "", digits, exponent);
}

}  // namespace matchrun
