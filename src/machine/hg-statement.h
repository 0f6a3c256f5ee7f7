/* A statement: the only way in which anything changes a heap. */
#pragma once

#include "heap/hg-policy.h"
#include "machine/hg-names.h"

typedef enum {
  HG_OP_MALLOC,    /* target = malloc(size) */
  HG_OP_MALLOC_AT, /* target = malloc(size) at address */
  HG_OP_REQUEST,   /* RQ target size policy */
  HG_OP_REALLOC,   /* target = realloc(source, size); without a source, of the target itself */
  HG_OP_FREE,
  HG_OP_NULL,
  HG_OP_ASSIGN, /* target = source */
  HG_OP_RELEASE,
  HG_OP_FREE_AT, /* free(address) */
  HG_OP_GC,
  HG_OP_COMPACT,
  HG_OP_POLICY,
  HG_OP_LINE, /* in a recording, a step that neither allocates nor frees */
} HgOp;

/* `name`, `name.field`, or with a chain for its field, `name.field.field`. */
typedef struct {
  HgName name;
  HgName field;
} HgPlace;

typedef struct {
  guint64 size;
  union {
    guint64 address;
    HgPlace source;
    struct {
      HgName no_source;
      guint32 site; /* of a recorded allocation */
    };
  };
  HgPlace target;
  guint32 line;
  guint8 op;    /* an HgOp */
  gint8 policy; /* an HgPolicy, for HG_OP_REQUEST and HG_OP_POLICY */
  guint8 negative_size;
  guint8 negative_address;
} HgStatement;

/* Whether it asks for memory. */
static inline gboolean hg_statement_is_request(const HgStatement *self) {
  return self->op == HG_OP_MALLOC || self->op == HG_OP_MALLOC_AT || self->op == HG_OP_REQUEST ||
         self->op == HG_OP_REALLOC;
}

static inline gboolean hg_statement_has_address(const HgStatement *self) {
  return self->op == HG_OP_MALLOC_AT || self->op == HG_OP_RELEASE || self->op == HG_OP_FREE_AT;
}

static inline guint32 hg_statement_site(const HgStatement *self) {
  return (self->op == HG_OP_MALLOC || self->op == HG_OP_REALLOC) && !self->no_source ? self->site
                                                                                     : 0;
}

static inline HgPolicy hg_statement_policy(const HgStatement *self) {
  return self->op == HG_OP_REQUEST || self->op == HG_OP_POLICY ? (HgPolicy)self->policy
                                                               : HG_POLICY_NONE;
}
