#include "batch/naming.hpp"

#include <Standard_Failure.hxx>
#include <Standard_OutOfMemory.hxx>

#include "platform/occt_version.hpp"
#include "say.hpp"

namespace reparam::occt {

Diagnostic failure_of(const std::function<void()>& action) {
  try {
    action();
    return {};
  } catch (const Error& error) {
    return error.diagnostic();
  } catch (const Standard_OutOfMemory&) {
    throw std::bad_alloc();
  } catch (const Standard_Failure& failure) {
    const std::string_view text = platform::message_of(failure);
    return say("occt-failed", text.empty() ? "OCCT fails on it" : text);
  }
}

void naming(const CurveName& id, const std::function<void()>& action) {
  const Diagnostic cause = failure_of(action);
  if (cause.empty()) return;
  throw Error(id.part.empty() ? say("named", id.name, cause) : say("named-in-part", id.name, id.part, cause));
}

}  // namespace reparam::occt
