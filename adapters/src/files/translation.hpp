// OCCT's translators take their options from global settings, and share other state too.
#pragma once

#include <IGESControl_Controller.hxx>
#include <Interface_Static.hxx>
#include <STEPCAFControl_Controller.hxx>
#include <mutex>
#include <string>
#include <vector>

namespace reparam::occt {

/// While it lives, no other thread of ours translates. Then it puts the application's settings back.
class Translation {
 public:
  Translation() : lock_(mutex()) {
    STEPCAFControl_Controller::Init();
    IGESControl_Controller::Init();
    set("xstep.cascade.unit", "MM");
    set("read.iges.bspline.continuity", "0");  // Or the reader splits curves at C0 knots.
  }
  Translation(const Translation&) = delete;
  Translation& operator=(const Translation&) = delete;
  ~Translation() {
    for (auto old = before_.rbegin(); old != before_.rend(); ++old)
      Interface_Static::SetCVal(old->first, old->second.c_str());
  }

  void set(const char* name, const char* value) {
    before_.emplace_back(name, Interface_Static::CVal(name));
    Interface_Static::SetCVal(name, value);
  }

 private:
  static std::recursive_mutex& mutex() {
    static std::recursive_mutex one;
    return one;
  }

  std::lock_guard<std::recursive_mutex> lock_;
  std::vector<std::pair<const char*, std::string>> before_;
};

}  // namespace reparam::occt
