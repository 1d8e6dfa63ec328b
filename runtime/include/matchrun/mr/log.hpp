// lout(logINFO) << ... writes one line to stderr, if `loglevel` is at least that high.
#pragma once
#include <sstream>

namespace mr {

enum loglevel_e { logERROR, logWARNING, logINFO, logDEBUG };

/// logERROR at first, and the same for files with and without MR_DOUBLE. Set it before you start threads.
extern loglevel_e loglevel;

/// Writes its text in one piece when it is destroyed, so that lines of several threads do not mix.
class logIt {
public:
    explicit logIt(loglevel_e level = logERROR) : level_(level) {}
    ~logIt();

    template <class Value>
    logIt& operator<<(const Value& value) {
        text_ << value;
        return *this;
    }
    logIt& operator<<(std::ostream& (*manipulator)(std::ostream&)) {
        text_ << manipulator;
        return *this;
    }

private:
    loglevel_e level_;
    std::ostringstream text_;
};

}  // namespace mr

// A loop, and not an `if`, which would take a following `else` for its own.
#define lout(level) \
    for (bool mr_is_logged = (level) <= ::mr::loglevel; mr_is_logged; mr_is_logged = false) ::mr::logIt(level) << ""
