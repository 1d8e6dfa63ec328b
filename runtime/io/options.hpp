// The options of the commands. Flags, keys of files, keywords, help and the repeated inputs all follow from these.
#pragma once
#include "io/numbers.hpp"
#include "io/request.hpp"
#include "io/value.hpp"

namespace matchrun::io {

struct Option {
    /// Of a Single option that is given twice, the later wins.
    enum class Arity { Single, Repeated, Switch, Positional };
    /// What `start` takes the place of: the inputs, and for most commands the orders of the matching.
    enum class Needs { Nothing, Inputs, Matching };

    std::string key;          ///< its flag has '-' for '_'
    std::string placeholder;  ///< also decides the type in Python
    std::string help;
    Arity arity = Arity::Single;
    Needs needs = Needs::Nothing;
    /// A setting has these two. Any other option is for its command to read.
    std::function<void(Request&, const Assignment&)> apply = {};
    std::function<Value(const Request&)> value = {};  ///< to repeat in the output, unless it is absent
    std::function<std::string(const Request&)> remark = {};
};

using Options = std::vector<Option>;

/// Every option that a file may hold.
const Options& settings();
/// One of them, with another text for the help if that is given.
Option setting(std::string_view key, const std::string& help = {});
Options settings(std::initializer_list<std::string_view> keys);

std::string flag_name(std::string key);

/// The values that the request has for those options.
Record repeated(const Request& request, const Options& options);

}  // namespace matchrun::io
