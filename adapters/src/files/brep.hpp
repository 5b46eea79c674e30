// OCCT's own format.
#pragma once

#include <Message_ProgressRange.hxx>
#include <TopoDS_Shape.hxx>
#include <string>

namespace reparam::occt {

/// Text or binary. Throws Error if it is truncated or holds a broken curve.
TopoDS_Shape read_brep(const std::string& content, const Message_ProgressRange& progress);

std::string brep_text(const TopoDS_Shape& shape);

/// Throws Error for a broken curve or a missing end, which OCCT's reader would skip, or crash on.
void check_brep_text(std::string_view text);

}  // namespace reparam::occt
