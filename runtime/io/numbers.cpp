#include "io/numbers.hpp"

#include <algorithm>
#include <charconv>

#include "core/checks.hpp"
#include "core/decimal.hpp"

namespace matchrun::io {
namespace {

/// In the syntax of from_chars.
std::string plain_number(std::string_view text) {
    std::string digits(trimmed(text));
    if (const std::size_t minus = digits.find("\u2212"); minus != std::string::npos) digits.replace(minus, 3, "-");
    if (const std::size_t power = digits.find("*^"); power != std::string::npos) digits.replace(power, 2, "e");
    if (const std::size_t fortran = digits.find_first_of("dD"); fortran != std::string::npos) digits[fortran] = 'e';
    if (digits.starts_with('+') && !digits.starts_with("+-")) digits.erase(0, 1);
    return digits;
}

std::errc convert(const std::string& digits, Real& value) { return read_decimal(digits, value); }

std::errc convert(const std::string& digits, int& value) {
    const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return end == digits.data() + digits.size() ? fault : std::errc::invalid_argument;
}

template <class Number>
Number parse(std::string_view name, std::string_view text, std::string_view kind) {
    Number value{};
    const std::errc fault = convert(plain_number(text), value);
    if (fault == std::errc{}) return value;
    if (fault == std::errc::result_out_of_range)
        throw InvalidInput(fmt::format("{} = {} is out of range", name, excerpt(text)));
    const bool has_comma = text.find(',') != std::string_view::npos;
    throw InvalidInput(fmt::format("{} = '{}' is not {}{}", name, excerpt(text), kind,
                                   has_comma ? "; write a decimal point, and no thousands separator" : ""));
}

}  // namespace

std::optional<Real> try_number(std::string_view text) {
    Real value = 0;
    const bool read = convert(plain_number(text), value) == std::errc{};
    return read && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

Real parse_number(std::string_view name, std::string_view text) {
    const auto value = parse<Real>(name, text, "a number");
    require_finite(name, value);
    return value;
}

int parse_integer(std::string_view name, std::string_view text) {
    const std::optional<Real> number = try_number(text);  // 2.0 and 1e4 are integers too
    if (number && std::abs(*number) < 2e9L && *number == std::trunc(*number)) return static_cast<int>(*number);
    return parse<int>(name, text, "an integer");
}

Scale parse_scale(std::string_view name, std::string_view text) {
    const Real mu = lower_case(trimmed(text)) == "planck" ? planck_mass : parse_number(name, text);
    require_positive(name, mu);
    return Scale(mu);
}

std::string with_decimal_point(std::string_view text) {
    std::string changed(text);
    std::ranges::replace(changed, ',', '.');
    return changed == text || try_number(changed) ? changed : std::string(text);
}

WithError with_error_apart(std::string_view text) {
    text = trimmed(text);
    for (const std::string_view sign : {"+-", "+/-", "\u00B1"}) {
        if (const std::size_t at = text.find(sign); at != 0 && at != std::string_view::npos)
            return {std::string(trimmed(text.substr(0, at))), std::string(text.substr(at + sign.size()))};
    }
    constexpr std::string_view digits = "0123456789.";
    const std::size_t open = text.find('('), close = text.find_first_not_of(digits, open + 1);
    if (open == std::string_view::npos || close == std::string_view::npos || close == open + 1 || text[close] != ')')
        return {std::string(text), ""};
    const std::string mantissa(trimmed(text.substr(0, open))), rest(text.substr(close + 1));
    if (mantissa.find_first_not_of(digits) != std::string::npos) return {std::string(text), ""};
    // Without a point of its own, the error counts in the last decimal place.
    std::string error(text.substr(open + 1, close - open - 1));
    if (const std::size_t point = mantissa.find('.');
        point != std::string::npos && error.find('.') == std::string::npos) {
        const std::size_t places = mantissa.size() - point - 1;
        error.insert(0, places, '0');
        error.insert(error.size() - places, ".");
    }
    return {mantissa + rest, error + rest};
}

std::string exact_text(Real value) {
    if (!std::isfinite(value)) throw Error("a result is not finite");
    std::string text;
    append_decimal(text, value);
    return text;
}

}  // namespace matchrun::io
