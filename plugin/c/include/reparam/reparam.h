/* The C interface of the core. docs/c.md lists the operations, their options and their answers.
 *
 * A call collects curves and options, runs one operation, and then owns the answers: numbered entries, each
 * with named values. Different calls may be used on different threads. A function that returns int gives 0 on
 * success; otherwise reparam_error says why. Strings are UTF-8. */
#ifndef REPARAM_REPARAM_H
#define REPARAM_REPARAM_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if !defined(_WIN32)
#define REPARAM_C_API __attribute__((visibility("default")))
#elif defined(REPARAM_BUILDING_C)
#define REPARAM_C_API __declspec(dllexport)
#else
#define REPARAM_C_API __declspec(dllimport)
#endif

typedef struct reparam_call reparam_call;

typedef struct reparam_curve {
  int dimension; /* 1 to 3 */
  int degree;
  size_t pole_count;
  const double* knots;   /* pole_count + degree + 1 */
  const double* poles;   /* pole_count * dimension, Cartesian, pole by pole */
  const double* weights; /* pole_count, or NULL */
} reparam_curve;

REPARAM_C_API const char* reparam_version(void);

/* NULL if memory is short. */
REPARAM_C_API reparam_call* reparam_new(void);
REPARAM_C_API void reparam_free(reparam_call* call);

/* The cause of the last failure, or "". */
REPARAM_C_API const char* reparam_error(const reparam_call* call);

/* These copy what they are given. */
REPARAM_C_API int reparam_add_curve(reparam_call* call, const reparam_curve* curve);
REPARAM_C_API int reparam_set_option(reparam_call* call, const char* name, const char* value);
REPARAM_C_API int reparam_set_array(reparam_call* call, const char* name, const double* values, size_t count);

/* Replaces the answers of an earlier run. The curves, options and arrays stay. */
REPARAM_C_API int reparam_run(reparam_call* call, const char* operation);

/* What these point to lasts until the call is run again or freed. The first two give NULL for an unknown
 * name. */
REPARAM_C_API const char* reparam_get_text(reparam_call* call, size_t entry, const char* name);
REPARAM_C_API const double* reparam_get_numbers(reparam_call* call, size_t entry, const char* name,
                                                size_t* count);
REPARAM_C_API int reparam_get_curve(reparam_call* call, size_t entry, const char* name, reparam_curve* curve);

/* Applies an entry's change of parameter, or its inverse, to the values in place. */
REPARAM_C_API int reparam_map(reparam_call* call, size_t entry, int inverse, double* values, size_t count);

#ifdef __cplusplus
}
#endif

#endif
