/* The native kernels as a Node-API addon. It needs GCC or Clang, and no header or library of Node. */
#include <stddef.h>
#include <stdint.h>

/* The part of Node-API that is used. Its binary interface is stable, and many installs of Node lack the headers. */
typedef struct napi_env__ *napi_env;
typedef struct napi_value__ *napi_value;
typedef struct napi_callback_info__ *napi_callback_info;
typedef napi_value (*napi_callback)(napi_env, napi_callback_info);
int napi_get_cb_info(napi_env, napi_callback_info, size_t *count, napi_value *arguments, napi_value *self, void **data);
int napi_get_typedarray_info(napi_env, napi_value, int *type, size_t *length, void **data, napi_value *buffer,
                             size_t *offset);
int napi_get_value_int32(napi_env, napi_value, int32_t *);
int napi_create_object(napi_env, napi_value *);
int napi_create_int32(napi_env, int32_t, napi_value *);
int napi_create_function(napi_env, const char *name, size_t length, napi_callback, void *data, napi_value *);
int napi_set_named_property(napi_env, napi_value, const char *name, napi_value);
int napi_throw_error(napi_env, const char *code, const char *message);

/* As in ../kernels.ts and ../native.ts. */
enum { COMBINE, OUTER, DOT, WIDE_OUTER, PANELS, STEP_WORDS = 7 };
enum { CALL_GATHER, CALL_BLEND, CALL_RUN, CALL_MULTIPLY, CALL_BARYCENTRIC, CALL_SPIN, CALL_STREAM };

/* Doubles by which weights are fetched ahead. */
enum { AHEAD = 256 };

typedef double Two __attribute__((vector_size(16), aligned(8), may_alias));
typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));

typedef struct {
  double *out;
  long outStride;
  const double *a;
  long aStride;
  const double *b;
  long bStride, rows, depth, columns;
  const int32_t *starts;
  double scale;
  long keep;
} Product;

#define LANES 2
#define NAME(name) name##Portable
#define TARGET
#include "loops.h"

#ifdef __x86_64__
#define LANES 4
#define NAME(name) name##Avx2
#define TARGET __attribute__((target("avx2,fma")))
#include "loops.h"

#define LANES 8
#define NAME(name) name##Avx512
/* With this flag the loops for AVX-512 are built of narrower instructions, so that any machine can test them. */
#ifdef EMULATE_AVX512
#define TARGET
#else
#define TARGET __attribute__((target("avx512f,avx2,fma")))
#endif
#include "loops.h"
#endif

typedef void (*Entry)(double *reals, double *arguments, const double *const *outside);

/* The loops for portable C, AVX2 and AVX-512, or NULL where this processor lacks the instructions. */
static Entry entryOf(int set) {
#ifdef __x86_64__
#ifdef EMULATE_AVX512
  if (set == 2) return callAvx512;
#endif
  __builtin_cpu_init();
  const int hasAvx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (set == 1 && hasAvx2) return callAvx2;
  if (set == 2 && hasAvx2 && __builtin_cpu_supports("avx512f")) return callAvx512;
#endif
  return set == 0 ? callPortable : NULL;
}

/* Lies in a Float64Array of the caller. Arguments passed so cost a fifth of those passed as values. */
typedef struct {
  double arguments[14];
  double *reals;
  Entry entry;
} Binding;

static napi_value call(napi_env env, napi_callback_info info) {
  void *data;
  if (napi_get_cb_info(env, info, NULL, NULL, NULL, &data) != 0) return NULL;
  Binding *binding = data;
  binding->entry(binding->reals, binding->arguments, NULL);
  return NULL;
}

/* With one to eight Float64Arrays outside the workspace, which are only read. The first stands for those left out. */
static napi_value callWith(napi_env env, napi_callback_info info) {
  size_t count = 8;
  napi_value given[8];
  void *data, *outside[8];
  int status = napi_get_cb_info(env, info, &count, given, NULL, &data);
  for (size_t k = 0; k < 8 && status == 0; k++) {
    if (k == 0 || k < count) status = napi_get_typedarray_info(env, given[k], NULL, NULL, &outside[k], NULL, NULL);
    else outside[k] = outside[0];
  }
  if (status != 0) {
    napi_throw_error(env, NULL, "a kernel takes nothing but Float64Arrays");
    return NULL;
  }
  Binding *binding = data;
  binding->entry(binding->reals, binding->arguments, (const double *const *)outside);
  return NULL;
}

/* bind(reals, binding, set) gives the functions that run the call written in `binding`. The caller keeps the arrays. */
static napi_value bind(napi_env env, napi_callback_info info) {
  size_t count = 3, length = 0;
  napi_value given[3], result = NULL, function;
  void *reals, *data;
  int32_t set;
  if (napi_get_cb_info(env, info, &count, given, NULL, NULL) != 0 ||
      napi_get_typedarray_info(env, given[0], NULL, NULL, &reals, NULL, NULL) != 0 ||
      napi_get_typedarray_info(env, given[1], NULL, &length, &data, NULL, NULL) != 0 ||
      napi_get_value_int32(env, given[2], &set) != 0 || 8 * length < sizeof(Binding) || !entryOf(set)) {
    napi_throw_error(env, NULL, "bind needs two Float64Arrays and an instruction set of this processor");
    return NULL;
  }
  Binding *binding = data;
  binding->reals = reals;
  binding->entry = entryOf(set);
  napi_create_object(env, &result);
  napi_create_function(env, "call", 4, call, binding, &function);
  napi_set_named_property(env, result, "call", function);
  napi_create_function(env, "callWith", 8, callWith, binding, &function);
  napi_set_named_property(env, result, "callWith", function);
  return result;
}

__attribute__((visibility("default"))) napi_value napi_register_module_v1(napi_env env, napi_value exports) {
  napi_value function, sets;
  napi_create_function(env, "bind", 4, bind, NULL, &function);
  napi_set_named_property(env, exports, "bind", function);
  napi_create_int32(env, 1 | (entryOf(1) ? 2 : 0) | (entryOf(2) ? 4 : 0), &sets);
  napi_set_named_property(env, exports, "sets", sets);
  return exports;
}
