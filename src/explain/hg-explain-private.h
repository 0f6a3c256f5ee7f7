/* What the explanations' files share. */
#pragma once

#include "explain/hg-explain.h"

char *hg_explain_refusal(HgMachine *machine);
/* Why a name that is null holds no block. NULL unless that is because it was freed. */
char *hg_explain_earlier_free(HgMachine *machine, HgName name);
