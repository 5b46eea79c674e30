// All that the source has to spell differently between OCCT 7.6 and 8.0.
//
// OCCT 8.0 also deprecates the names of its collections, such as TColStd_Array1OfReal, and makes their Size()
// unsigned. Those need nothing here: NCollection_Array1<double>, Length() and Extent() work in every version.
#pragma once

#include <NCollection_IndexedMap.hxx>
#include <Standard_Failure.hxx>
#include <Standard_Version.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Shape.hxx>
#include <gp_Pnt2d.hxx>

#if OCC_VERSION_MAJOR >= 8
#include <NCollection_HArray1.hxx>
#else
#include <TColStd_HArray1OfReal.hxx>
#include <TColgp_HArray1OfPnt2d.hxx>
#endif

namespace reparam::platform {

/// TopTools_IndexedMapOfShape, by a name that no version deprecates.
using IndexedShapes = NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher>;

#if OCC_VERSION_MAJOR >= 8
// Standard_Failure is a std::exception here, so its handler must come before one for those.
inline const char* message_of(const Standard_Failure& failure) { return failure.what(); }
inline const char* type_of(const Standard_Failure& failure) { return failure.ExceptionType(); }
using SharedReals = NCollection_HArray1<double>;
using SharedPoints2d = NCollection_HArray1<gp_Pnt2d>;
#else
inline const char* message_of(const Standard_Failure& failure) { return failure.GetMessageString(); }
inline const char* type_of(const Standard_Failure& failure) { return failure.DynamicType()->Name(); }
using SharedReals = TColStd_HArray1OfReal;
using SharedPoints2d = TColgp_HArray1OfPnt2d;
#endif

}  // namespace reparam::platform
