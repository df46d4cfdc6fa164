/* Thalweg through the Basic Model Interface 2.0. The manual's page on it lists the variables and grids.
 *
 * A host that has its own bmi.h includes that first; the struct below has the same layout. */
#ifndef THALWEG_BMI_H
#define THALWEG_BMI_H

#include <thalweg/thalweg.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifndef BMI_SUCCESS
#define BMI_SUCCESS 0
#define BMI_FAILURE 1

/* The sizes of the caller's buffers for text. */
#define BMI_MAX_COMPONENT_NAME 2048
#define BMI_MAX_VAR_NAME 2048
#define BMI_MAX_TYPE_NAME 2048
#define BMI_MAX_UNITS_NAME 2048

typedef struct Bmi {
  void* data;

  int (*initialize)(struct Bmi* self, const char* case_path);
  int (*update)(struct Bmi* self);
  int (*update_until)(struct Bmi* self, double time);
  int (*finalize)(struct Bmi* self);

  int (*get_component_name)(struct Bmi* self, char* name);
  int (*get_input_item_count)(struct Bmi* self, int* count);
  int (*get_output_item_count)(struct Bmi* self, int* count);
  int (*get_input_var_names)(struct Bmi* self, char** names);
  int (*get_output_var_names)(struct Bmi* self, char** names);

  int (*get_var_grid)(struct Bmi* self, const char* name, int* grid);
  int (*get_var_type)(struct Bmi* self, const char* name, char* type);
  int (*get_var_units)(struct Bmi* self, const char* name, char* units);
  int (*get_var_itemsize)(struct Bmi* self, const char* name, int* size);
  int (*get_var_nbytes)(struct Bmi* self, const char* name, int* nbytes);
  int (*get_var_location)(struct Bmi* self, const char* name, char* location);

  int (*get_current_time)(struct Bmi* self, double* time);
  int (*get_start_time)(struct Bmi* self, double* time);
  int (*get_end_time)(struct Bmi* self, double* time);
  int (*get_time_units)(struct Bmi* self, char* units);
  int (*get_time_step)(struct Bmi* self, double* time_step);

  int (*get_value)(struct Bmi* self, const char* name, void* values);
  int (*get_value_ptr)(struct Bmi* self, const char* name, void** values);
  int (*get_value_at_indices)(struct Bmi* self, const char* name, void* values, int* indices, int count);

  int (*set_value)(struct Bmi* self, const char* name, void* values);
  int (*set_value_at_indices)(struct Bmi* self, const char* name, int* indices, int count, void* values);

  int (*get_grid_rank)(struct Bmi* self, int grid, int* rank);
  int (*get_grid_size)(struct Bmi* self, int grid, int* size);
  int (*get_grid_type)(struct Bmi* self, int grid, char* type);

  int (*get_grid_shape)(struct Bmi* self, int grid, int* shape);
  int (*get_grid_spacing)(struct Bmi* self, int grid, double* spacing);
  int (*get_grid_origin)(struct Bmi* self, int grid, double* origin);

  int (*get_grid_x)(struct Bmi* self, int grid, double* x);
  int (*get_grid_y)(struct Bmi* self, int grid, double* y);
  int (*get_grid_z)(struct Bmi* self, int grid, double* z);

  int (*get_grid_node_count)(struct Bmi* self, int grid, int* count);
  int (*get_grid_edge_count)(struct Bmi* self, int grid, int* count);
  int (*get_grid_face_count)(struct Bmi* self, int grid, int* count);
  int (*get_grid_edge_nodes)(struct Bmi* self, int grid, int* edge_nodes);
  int (*get_grid_face_edges)(struct Bmi* self, int grid, int* face_edges);
  int (*get_grid_face_nodes)(struct Bmi* self, int grid, int* face_nodes);
  int (*get_grid_nodes_per_face)(struct Bmi* self, int grid, int* nodes_per_face);
} Bmi;
#endif

/** Fills in the functions. After one of them fails, thalweg_last_error() names the cause.
 * @param[out] bmi the caller's struct, which is also the result; may be null */
THALWEG_API Bmi* thalweg_register_bmi(Bmi* bmi);

/** Gives the model behind an initialised struct, for what BMI lacks: names, results, state, a log.
 * @param[in] bmi the struct
 * @param[out] model the model, which `finalize` destroys */
THALWEG_API int thalweg_bmi_model(Bmi* bmi, thalweg_model** model);

#ifdef __cplusplus
}
#endif

#endif /* THALWEG_BMI_H */
