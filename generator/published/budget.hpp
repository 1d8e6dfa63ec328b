// A published file is a program, and need not end. This bounds the time and the stack that it may take.
#pragma once
#include <set>

#include "published/term.hpp"

namespace mrgen::published {

class Budget {
public:
    explicit Budget(std::size_t file_size) : allowance_(steps_per_statement + steps_per_byte * file_size) {}

    /// A statement that runs out is refused, and the next starts afresh, until the file has had three allowances.
    void start_statement() { statement_start_ = spent_; }

    /// For a file that the first one loads. Each counts once.
    void extend(std::size_t file_size, const std::string& path) {
        if (loaded_.size() < max_loaded && loaded_.insert(path).second) allowance_ += steps_per_byte * file_size;
    }

    void spend(std::size_t steps, const Location& where) {
        spent_ += steps;
        if (spent_ > 3 * allowance_) throw SourceError(where, "this file takes" + over(3 * allowance_));
        if (spent_ - statement_start_ > allowance_) throw Refusal(where, "this statement takes" + over(allowance_));
    }

    /// One step, and one level of recursion for as long as it lives.
    class Level {
    public:
        Level(Budget& budget, const Location& where) : depth_(budget.depth_) {
            budget.spend(1, where);
            if (depth_ >= max_depth) {
                throw Refusal(where, "definitions are nested over " + std::to_string(max_depth) +
                                         " deep; does one refer to itself?");
            }
            ++depth_;
        }
        ~Level() { --depth_; }
        Level(const Level&) = delete;
        Level& operator=(const Level&) = delete;

    private:
        int& depth_;
    };

private:
    static constexpr std::size_t steps_per_statement = 2'000'000;
    static constexpr std::size_t steps_per_byte = 20;
    static constexpr std::size_t max_loaded = 100;
    static constexpr int max_depth = 600;

    static std::string over(std::size_t steps) { return " over " + std::to_string(steps) + " steps to evaluate"; }

    std::size_t allowance_;
    std::size_t spent_ = 0;
    std::size_t statement_start_ = 0;
    int depth_ = 0;
    std::set<std::string> loaded_;
};

}  // namespace mrgen::published
