// Our decimal text of a Real against the C library's.
#include "core/decimal.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace matchrun {
namespace {

std::string text_of(Real value) {
    std::string text;
    append_decimal(text, value);
    return text;
}

TEST(Decimal, IsTheShortestTextThatReadsBack) {
    std::mt19937_64 random(7);
    for (int trial = 0; trial < 20'000; ++trial) {
        const int exponent = static_cast<int>(random() % (trial % 8 == 0 ? 600 : 100)) - (trial % 8 == 0 ? 300 : 95);
        const Real x = std::ldexp(trial % 10 == 0 ? Real(1) : static_cast<Real>(random() | 1), exponent);
        const std::string text = text_of(x);
        Real read = 0;
        ASSERT_EQ(read_decimal(text, read), std::errc{});
        ASSERT_TRUE(read == x && std::stold(text) == x) << text;
        std::string digits = text.substr(0, text.find('e'));
        std::erase(digits, '.');
        const std::size_t count = digits.find_last_not_of('0') + 1 - digits.find_first_not_of('0');
        ASSERT_TRUE(count == 1 || std::stold(fmt::format("{:.{}e}", x, count - 2)) != x) << text;
    }
}

TEST(Decimal, HasAnExponentOnlyIfItIsLargeOrSmall) {
    for (const char* text :
         {"0", "-0", "172.57", "-100", "999999.5", "1e+06", "0.0001", "9.9e-05", "1.22093e+19", "1e-300"}) {
        Real value = 1;
        EXPECT_EQ(read_decimal(text, value), std::errc{});
        EXPECT_EQ(text_of(value), text);
    }
}

TEST(Decimal, RefusesWhatIsNoNumber) {
    Real value = 0;
    for (const char* text : {"", "-", ".", "1e", "1e+", "1.2.3", "0x10", "1 ", "+1", "e5", "1e5.0", "--1"})
        EXPECT_EQ(read_decimal(text, value), std::errc::invalid_argument) << text;
    for (const char* text : {"1e99999", "1e-99999", "1e99999999999999999999"})
        EXPECT_EQ(read_decimal(text, value), std::errc::result_out_of_range) << text;
}

}  // namespace
}  // namespace matchrun
