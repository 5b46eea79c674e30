// Heals a STEP, IGES or BREP model, and prints what OCCT finds in it before and after.
// Usage: heal_model INPUT OUTPUT
#include <OSD.hxx>
#include <iostream>
#include <reparam/occt/heal.hpp>

int main(int count, char** words) try {
  if (count != 3) {
    std::cerr << "usage: heal_model INPUT OUTPUT\n";
    return 2;
  }
  OSD::SetSignal(false);  // A crash of OCCT's translators on a damaged file becomes an Error.
  const reparam::occt::FileReport healed = reparam::occt::heal_file(words[1], words[2], {.verify = true});

  for (const reparam::occt::SurfaceReport& surface : healed.report.surfaces) {
    if (surface.status == reparam::Status::kUnchanged) continue;
    std::cout << surface.id.name << ": " << to_string(surface.status) << ", moved at most "
              << surface.deviation << " mm\n";
  }
  for (const reparam::occt::Comparison& figure : healed.verified)
    std::cout << figure.name << ": " << figure.before << " -> " << figure.after << '\n';
  for (const std::string& warning : healed.report.warnings) std::cerr << "warning: " << warning << '\n';
} catch (const reparam::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
