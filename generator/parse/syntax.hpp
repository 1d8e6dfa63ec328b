// The generator shares its tokens, fields and expressions with the library, which reads models.
#pragma once
#include "syntax/encoding.hpp"
#include "syntax/expression.hpp"
#include "syntax/fields.hpp"
#include "syntax/statements.hpp"

namespace mrgen {

using namespace matchrun::syntax;

}  // namespace mrgen
