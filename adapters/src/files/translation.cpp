#include "files/translation.hpp"

#include <IGESControl_Controller.hxx>
#include <Interface_Static.hxx>
#include <STEPCAFControl_Controller.hxx>
#include <UnitsMethods.hxx>

namespace reparam::occt {
namespace {

/// Each setting of the translators that bears on geometry, structure or names. All but the first three have
/// OCCT's default. Enumerations go by their numbers where their names have changed between versions.
constexpr std::pair<const char*, const char*> kSettings[] = {
    {"read.iges.bspline.continuity", "0"},  // Or the reader splits curves at C0 knots.
    {"write.iges.brep.mode", "1"},          // Solids, not loose faces.
    {"write.stepcaf.subshapes.name", "1"},  // Those of faces that have been sewn.
    {"xstep.cascade.unit", "MM"},
    {"read.encoderegularity.angle", "0.01"},
    {"read.maxprecision.mode", "0"},
    {"read.maxprecision.val", "1."},
    {"read.precision.mode", "0"},
    {"read.stdsameparameter.mode", "0"},
    {"read.surfacecurve.mode", "0"},
    {"write.convertsurface.mode", "0"},
    {"write.precision.mode", "0"},
    {"write.surfacecurve.mode", "1"},
    {"read.iges.bspline.approxd1.mode", "0"},
    {"read.iges.faulty.entities", "0"},
    {"read.iges.onlyvisible", "0"},
    {"read.iges.resource.name", "IGES"},
    {"read.iges.sequence", "FromIGES"},
    {"write.iges.offset.mode", "0"},
    {"write.iges.plane.mode", "0"},
    {"write.iges.resource.name", "IGES"},
    {"write.iges.sequence", "ToIGES"},
    {"read.step.all.shapes", "0"},
    {"read.step.assembly.level", "all"},
    {"read.step.codepage", "UTF8"},
    {"read.step.constructivegeom.relationship", "OFF"},
    {"read.step.ideas", "0"},
    {"read.step.nonmanifold", "0"},
    {"read.step.product.context", "all"},
    {"read.step.product.mode", "ON"},
    {"read.step.resource.name", "STEP"},
    {"read.step.root.transformation", "ON"},
    {"read.step.sequence", "FromSTEP"},
    {"read.step.shape.aspect", "ON"},
    {"read.step.shape.relationship", "ON"},
    {"read.step.shape.repr", "All"},
    {"read.stepcaf.subshapes.name", "0"},
    {"step.angleunit.mode", "File"},
    {"write.step.assembly", "Auto"},
    {"write.step.nonmanifold", "0"},
    {"write.step.resource.name", "STEP"},
    {"write.step.sequence", "ToSTEP"},
    {"write.step.vertex.mode", "0"},
};

std::recursive_mutex& translators() {
  static std::recursive_mutex one;
  return one;
}

}  // namespace

Translation::Translation() : lock_(translators()), length_unit_(UnitsMethods::GetCasCadeLengthUnit()) {
  STEPCAFControl_Controller::Init();
  IGESControl_Controller::Init();
  for (const auto& [name, value] : kSettings) set(name, value);
  UnitsMethods::SetCasCadeLengthUnit(1.0);
}

Translation::~Translation() {
  for (auto old = before_.rbegin(); old != before_.rend(); ++old)
    Interface_Static::SetCVal(old->first, old->second.c_str());
  UnitsMethods::SetCasCadeLengthUnit(length_unit_);
}

void Translation::set(const char* name, const char* value) {
  if (!Interface_Static::IsPresent(name)) return;
  before_.emplace_back(name, Interface_Static::CVal(name));
  // The text of an enumeration may be its number, which only SetIVal is sure to accept.
  const bool number = Interface_Static::Static(name)->ValueType() == MoniTool_ValueEnum &&
                      std::isdigit(value[*value == '-' ? 1 : 0]) != 0;
  if (number) {
    Interface_Static::SetIVal(name, std::stoi(value));
  } else {
    Interface_Static::SetCVal(name, value);
  }
}

}  // namespace reparam::occt
