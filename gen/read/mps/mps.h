/* MPS files, and QPS files, which add a quadratic objective. */
#ifndef OPTGEN_MPS_H
#define OPTGEN_MPS_H

#include "model/model.h"

Model *read_mps(Context *ctx, const Source *source);

#endif
