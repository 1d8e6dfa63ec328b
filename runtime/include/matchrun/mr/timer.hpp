// A stopwatch for processor time.
#pragma once
#include <ctime>
#include <iostream>
#include <matchrun/mr/log.hpp>
#include <matchrun/mr/modes.hpp>

MR_NAMESPACE_BEGIN

/// Each member writes the time since the construction: elapsed() to the log, the others to stdout.
class Timer {
public:
    void elapsed() const { lout(logDEBUG) << "Time: " << 1000 * seconds() << " ms"; }
    void inMs() const { print(1000 * seconds(), "ms"); }
    void inSec() const { print(seconds(), "s"); }
    void inMin() const { print(seconds() / 60, "min"); }

private:
    double seconds() const { return static_cast<double>(std::clock() - start_) / CLOCKS_PER_SEC; }
    static void print(double time, const char* unit) {
        std::cout << "Time: " << time << ' ' << unit << '\n' << std::flush;
    }

    std::clock_t start_ = std::clock();
};

MR_NAMESPACE_END
