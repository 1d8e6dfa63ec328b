// lout(logINFO) << ... writes one line to stderr, if `loglevel` is at least that high.
#pragma once
#include <sstream>

namespace mr {

enum loglevel_e { logERROR, logWARNING, logINFO, logDEBUG };

/// logERROR at first. Set it before you start threads.
extern loglevel_e loglevel;

namespace detail {

/// Writes its text in one piece when it is destroyed, so that lines of several threads do not mix.
class LogLine {
public:
    explicit LogLine(loglevel_e level) : level_(level) {}
    ~LogLine();

    template <class Value>
    LogLine& operator<<(const Value& value) {
        text_ << value;
        return *this;
    }
    LogLine& operator<<(std::ostream& (*manipulator)(std::ostream&)) {
        text_ << manipulator;
        return *this;
    }

private:
    loglevel_e level_;
    std::ostringstream text_;
};

}  // namespace detail
}  // namespace mr

// A loop, and not an `if`, which would take a following `else` for its own.
#define lout(level)                                                                         \
    for (bool mr_is_logged = (level) <= ::mr::loglevel; mr_is_logged; mr_is_logged = false) \
    ::mr::detail::LogLine(level) << ""
